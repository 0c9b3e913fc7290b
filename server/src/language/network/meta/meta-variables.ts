import type { ControlVariable } from '../../../model/automaton.js';
import { atomsOf, expressionsOfTest, type Expression } from '../../../model/expression.js';
import { allSubformulas } from '../../../model/formula.js';
import type { Equation } from '../../../model/model.js';
import { ratesAndWeightsOf, writtenEdge, type Edge, type Network } from '../../../model/network.js';
import { expressionsOfStatistic } from '../../../model/statistical-query.js';
import { problem, quote, type Problem } from '../../common/problems.js';
import { numeral } from '../lowering/folding.js';
import { fixedPlace, type Instance, type MetaVariable } from '../values.js';
import { common, FlowFinder } from './flow.js';
import { cellsFrom, MetaCells } from './meta-cells.js';
import { talliesOf, withoutTallies } from './tallies.js';

// A `meta` variable keeps its cells, but where no verdict can depend on it, they hold their first values in every state.
// There are three cases:
// - The assignments to a tally, which nothing else depends on, are dropped (tallies.ts).
// - A scratch variable, which each edge sets before it reads it, is set back at the end of that edge.
// - Any other stays an ordinary variable, since a search that ignored it would depend on its own order.

/** Setting back a larger one could cost more than the states that it saves. */
const MAX_SCRATCH_CELLS = 64;

/** The network, with the `meta` variables out of its states as far as it and the equations allow. */
export function withoutMetaState({ network, controls, metas = [] }: Instance, equations: readonly Equation[]): Network {
    if (metas.length === 0) {
        return network;
    }
    const cells = new MetaCells(metas);
    const tested = new Set(
        cells.touchedBy([...testsOf(network), ...equations.flatMap(testsOfEquation)], network.routines)
    );
    const lean = withoutTallies(network, cells, talliesOf(network, cells, tested));
    const finder = new FlowFinder(cells, lean.routines);
    const flows = lean.edges.map(({ updates }) => finder.of(updates));
    const kept = new Set(tested);
    flows.forEach(({ inherited }) => inherited.forEach(cell => kept.add(cells.ownerOf(cell)!)));
    const edges = lean.edges.map((edge, index): Edge => {
        const { span } = writtenEdge(lean, edge);
        const resets = [...flows[index].changed]
            .filter(variable => !kept.has(variable) && variable.size <= MAX_SCRATCH_CELLS)
            .flatMap(({ first, size }) => cellsFrom(first, size))
            .map((cell): Expression => ({
                kind: 'assign',
                place: fixedPlace('state', cell),
                value: numeral(controls[cell].initial),
                ...(controls[cell].range?.isReal && { isReal: true }),
                span
            }));
        return { ...edge, updates: [...edge.updates, ...resets] };
    });
    return { ...lean, edges };
}

/**
 * Marks the `meta` variables that carry no value between actions. Whether a run shows their values depends on the
 * properties, so a replay must not compare them.
 */
export function markUnheeded(
    { network, metas = [] }: Instance,
    controls: readonly ControlVariable[]
): readonly ControlVariable[] {
    const carried = carriedMetas(network, metas);
    const cells = new MetaCells(metas.filter(variable => !carried.has(variable)));
    return metas.length === 0
        ? controls
        : controls.map((control, cell) => (cells.ownerOf(cell) ? { ...control, isUnheeded: true } : control));
}

export function warnOfMetas({ network, metas = [] }: Instance): Problem[] {
    const byPlace = new Map([...carriedMetas(network, metas)].map(one => [one.range.offset, one]));
    return [...byPlace.values()].map(({ name, range }) =>
        problem(
            'meta-in-state',
            range,
            `${quote(name)} is meta, but the value that an earlier action left in it may change what the network does. ` +
                "So it stays part of the state here, and UPPAAL's verdicts may differ. Remove 'meta', or set it before each use."
        )
    );
}

/** The variables that carry a value from one action to another. A receiver may read what all its senders set. */
function carriedMetas(network: Network, metas: readonly MetaVariable[]): Set<MetaVariable> {
    if (metas.length === 0) {
        return new Set();
    }
    const cells = new MetaCells(metas);
    const carried = new Set<MetaVariable>();
    const tests = testsOf(network);
    const lean = withoutTallies(network, cells, talliesOf(network, cells, cells.touchedBy(tests, network.routines)));
    const finder = new FlowFinder(cells, lean.routines);
    const flows = lean.edges.map(({ updates }) => finder.of(updates));
    const channelOf = ({ sync }: Edge, kind: 'send' | 'receive'): string | undefined =>
        sync?.kind === kind ? network.channels[sync.channel.offset].name.replace(/\[.*/, '') : undefined;
    const sent = new Map<string, Set<number>>();
    lean.edges.forEach((edge, index) => {
        const channel = channelOf(edge, 'send');
        if (channel !== undefined) {
            sent.set(channel, common([flows[index].set, sent.get(channel) ?? flows[index].set]));
        }
    });
    lean.edges.forEach((edge, index) => {
        const given = sent.get(channelOf(edge, 'receive') ?? '');
        flows[index].inherited.forEach(cell => given?.has(cell) || carried.add(cells.ownerOf(cell)!));
    });
    cells.touchedBy(tests, network.routines).forEach(variable => carried.add(variable));
    const changed = new Set(flows.flatMap(flow => [...flow.changed]));
    return new Set([...carried].filter(variable => changed.has(variable)));
}

/** The expressions that read a state between two actions. */
function testsOf(network: Network): Expression[] {
    const { processes, edges } = network;
    const guards = [...processes.flatMap(({ invariants }) => invariants), ...edges.map(({ guard }) => guard)];
    const channels = edges.flatMap(({ sync }): Expression[] =>
        sync && sync.kind !== 'event' ? [{ kind: 'address', place: sync.channel }] : []
    );
    return [...guards.flatMap(atomsOf).flatMap(expressionsOfTest), ...channels, ...ratesAndWeightsOf(network)];
}

function testsOfEquation({ body, measure, statistical }: Equation): Expression[] {
    const tests = statistical ? expressionsOfStatistic(statistical) : [];
    const read = (variable: number): Expression => ({ kind: 'read', place: fixedPlace('state', variable) });
    for (const part of allSubformulas(body)) {
        if (part.kind === 'test') {
            tests.push(read(part.variable));
        } else if (part.kind === 'data' || part.kind === 'clockTest') {
            tests.push(...expressionsOfTest(part));
        }
    }
    for (const quantity of measure?.quantities ?? []) {
        if (quantity.kind === 'integer') {
            tests.push(quantity.expression);
        } else {
            [quantity.clock, quantity.minus ?? []].flat().forEach(place => tests.push({ kind: 'address', place }));
        }
    }
    return tests;
}
