import { allCommute, jointMode, type CellUse, type Mode } from '../../../analysis/commutation.js';
import type { Guard, Range } from '../../../model/expression.js';
import type { Model } from '../../../model/model.js';
import { templateOf, writtenEdge, type Edge, type Meeting, type Network } from '../../../model/network.js';
import { remembered } from '../remembered.js';
import { stretchesOf } from '../canonical-forms.js';
import { BroadcastUses, type EdgeUses } from './broadcast-uses.js';
import { Cells } from './cells.js';
import { FunctionTranslator } from './function-translator.js';
import { EffectLog, type Observed } from './effect-log.js';
import { bagOf, groupOf, list, listOf, type CodeTree } from './code-tree.js';

interface TranslatedEdge extends EdgeUses {
    readonly tree: CodeTree;
    readonly guardMayFail: boolean;
    /** The addresses of the channels that it may use. */
    readonly channels: readonly number[];
    /** Those of its updates, without the locals, which no other edge reads. */
    readonly accesses: readonly CellUse[];
}

/** All that a network does, as a set of facts. A renaming that maps this set onto itself maps runs onto runs. */
export class NetworkTrees {
    readonly cells: Cells;
    readonly edges: readonly TranslatedEdge[];
    readonly facts: CodeTree[] = [];
    /** By process, the facts that it takes part in. */
    readonly factsOf: CodeTree[][];
    /** The tests of the formula. They are no facts, but what they do with a value counts for its sort. */
    readonly tests: Map<Guard, Observed<CodeTree>> = new Map();
    private readonly effects = new EffectLog();
    private readonly code: FunctionTranslator;

    /** Throws `TooIntricate`. */
    constructor(
        private readonly model: Model,
        private readonly network: Network,
        tests: readonly Guard[],
        rangeOf: (variable: number) => Range,
        tick: () => void
    ) {
        this.cells = new Cells(model, network, tick);
        this.code = new FunctionTranslator(network, this.cells, this.effects);
        this.factsOf = network.processes.map(() => []);
        this.edges = network.edges.map(edge => this.translateEdge(edge));
        const outsideMeetings = this.edges.filter(({ edge }) => edge.sync?.kind !== 'event');
        outsideMeetings.forEach(({ edge, tree }) => this.add(tree, [edge.process]));
        this.addMeetings();
        this.addBroadcastOrders(new BroadcastUses(rangeOf, () => this.cells.spend()));
        this.addLocations();
        this.addOwnership();
        tests.forEach(test => remembered(this.tests, test, () => this.observeGuard(test)));
        [...this.cells.used.keys()].forEach(address => this.facts.push(this.cells.declaration(address)));
    }

    private add(fact: CodeTree, processes: readonly number[]): void {
        this.facts.push(fact);
        processes.forEach(process => this.factsOf[process].push(fact));
    }

    private cell(address: number): CodeTree {
        return this.cells.cell(address).tree;
    }

    private observeGuard(guard: Guard): Observed<CodeTree> {
        return this.effects.observeApart(() => this.code.guard(guard));
    }

    private translateEdge(edge: Edge): TranslatedEdge {
        const { code, effects, cells } = this;
        const { process, sync } = edge;
        const { from, to } = writtenEdge(this.network, edge);
        const guard = this.observeGuard(edge.guard);
        const place = sync?.kind === 'event' ? undefined : sync?.channel;
        const channel = place && effects.observeApart(() => code.access(place, 'read')).result;
        const updates = edge.updates.map(update => effects.observeApart(() => code.effect(update)));
        const accesses = updates.map(update => update.accesses);
        const changes = groupOf(
            'updates',
            updates.map(({ result }) => result),
            allCommute(accesses)
        );
        const usesByUpdate = accesses.map(uses => uses.filter(use => !cells.areLocal(use.cells)));
        const parts = [this.cell(process), guard.result, changes, ...(channel ? [channel.tree] : [])];
        return {
            edge,
            tree: listOf(`edge ${from} ${to} ${sync?.kind}`, parts),
            guardMayFail: !guard.isHarmless,
            channels: channel?.cells ?? [],
            usesByUpdate,
            accesses: usesByUpdate.flat()
        };
    }

    /** The name of an event only says which edges meet. */
    private addMeetings(): void {
        const byEvent = new Map<string, TranslatedEdge[]>();
        for (const translated of this.edges) {
            const { sync, process } = translated.edge;
            if (sync?.kind === 'event') {
                remembered(byEvent, `${process} ${sync.event}`, () => []).push(translated);
            }
        }
        const edgesOf = ({ process, event }: Meeting['parts'][number]): TranslatedEdge[] =>
            byEvent.get(`${process} ${event}`) ?? [];
        for (const { parts } of this.network.meetings) {
            const offers = parts.map(edgesOf);
            this.cells.spend(offers.flat().length);
            const updatesCommute = allCommute(offers.map(edges => edges.flatMap(edge => edge.accesses)));
            const commute = updatesCommute && !offers.flat().some(edge => edge.guardMayFail);
            const trees = parts.map(({ process, weak }, index) =>
                list(
                    `part ${weak}`,
                    this.cell(process),
                    bagOf(
                        'edges',
                        offers[index].map(edge => edge.tree)
                    )
                )
            );
            this.add(
                groupOf('meeting', trees, commute),
                parts.map(part => part.process)
            );
        }
    }

    private addBroadcastOrders(uses: BroadcastUses): void {
        const { cells, network } = this;
        const byChannel = new Map<number, TranslatedEdge[]>();
        for (const translated of this.edges) {
            const broadcasts = translated.channels.filter(
                address => network.channels[cells.offsetOf(address)].broadcast
            );
            broadcasts.forEach(channel => remembered(byChannel, channel, () => []).push(translated));
        }
        for (const [channel, edges] of byChannel) {
            const [senders, receivers] = ['send', 'receive'].map(kind =>
                edges.filter(({ edge }) => edge.sync?.kind === kind)
            );
            for (const byCell of uses.on(senders, receivers)) {
                byCell.forEach((users, cell) => this.addOrder([channel, cell], users));
            }
        }
    }

    /** Keeps processes in their order where their uses of one thing do not commute. */
    private addOrder(subject: readonly number[], users: ReadonlyMap<number, Mode>): void {
        const stretches = stretchesOf([...users], ([, first], [, second]) => jointMode(first, second) !== 'write');
        if (stretches.length > 1) {
            const turns = stretches.map(stretch =>
                bagOf(
                    'turn',
                    stretch.map(([process]) => this.cell(process))
                )
            );
            const about = listOf(
                'subject',
                subject.map(address => this.cell(address))
            );
            this.add(list('order', about, listOf('turns', turns)), [...users.keys()]);
        }
    }

    /** Invariants are read in the order of the processes, and a false one hides a later one's fault. */
    private addLocations(): void {
        const users = new Map<number, Mode>();
        this.network.processes.forEach(({ invariants, priority }, process) => {
            const locations = invariants.map((invariant, location) => {
                const { result, isHarmless } = this.observeGuard(invariant);
                // Faults commute with each other, and so do false invariants, as rises and falls of a counter do.
                const use = (mode: Mode): void => void users.set(process, jointMode(users.get(process), mode));
                if (!isHarmless) {
                    use('raise');
                }
                if (mayBeFalse(invariant)) {
                    use('lower');
                }
                return list(`location ${templateOf(this.network, process).locations[location].urgency}`, result);
            });
            this.add(list(`process ${priority}`, this.cell(process), listOf('locations', locations)), [process]);
        });
        this.addOrder([], users);
    }

    /** Ties to a process what it declares but may never use, and the parameters that it is told apart by. */
    private addOwnership(): void {
        const { cells, model } = this;
        const writes = this.edges.flatMap(edge => edge.accesses).filter(({ mode }) => mode !== 'read');
        const changed = new Set(writes.flatMap(access => access.cells));
        const initialOf = (variable: number): CodeTree => ({
            kind: 'value',
            sort: cells.cell(variable).sort,
            value: model.controls[variable].initial
        });
        this.network.processes.forEach(({ variables, clocks }, process) => {
            cells.spend(variables.length);
            const own = [process, ...variables, ...clocks.map(clock => cells.addressOf('clock', clock))];
            const parameters = variables.filter(variable => !changed.has(variable)).map(initialOf);
            this.add(listOf('owner', [...own.map(address => this.cell(address)), ...parameters]), [process]);
        });
    }
}

/** Whether data alone can make the invariant false. */
function mayBeFalse(invariant: Guard): boolean {
    if (invariant.kind === 'and') {
        return invariant.operands.some(mayBeFalse);
    }
    return invariant.kind !== 'clockTest' || invariant.minus !== undefined;
}
