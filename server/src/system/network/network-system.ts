import type { ClockConstraint } from '../../model/automaton.js';
import type { ClockTest, DataTest, Range } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import { templateOf, type Network } from '../../model/network.js';
import type { Query, Term } from '../../query/terms.js';
import type { LuAnalysis } from '../bounds/lu-bounds.js';
import { NO_REDUCTIONS, type Reductions, type Timelines, type Twins } from '../../reductions/reductions.js';
import { Successors } from '../successors.js';
import { partsOfQuery } from '../../reductions/symmetry/formula-parts.js';
import { CRASHED } from '../action.js';
import type { Admits, ClockOperations, StateInvariant, System } from '../system.js';
import { ActionFinder, type Workshop } from './actions/action-finder.js';
import { ActionTable } from './actions/action-table.js';
import { analysisCostOf } from '../../analysis/analysis-cost.js';
import { NetworkLuAnalysis } from '../bounds/network-bounds.js';
import { ClockUsage } from '../bounds/clock-usage.js';
import { EdgeIndex } from './actions/edge-index.js';
import { compileClockTest, GuardCompiler } from './compile/guard-code.js';
import { GuardTable } from './compile/guard-table.js';
import { Invariants } from './actions/invariants.js';
import { Machine } from './compile/machine.js';
import { NetworkDescriber } from './network-describer.js';
import { applyPriorities, hasPriorities } from './actions/priorities.js';
import { TestMemo } from './compile/test-memo.js';
import { slicesOf } from '../../reductions/slicing/slices.js';
import { findSymmetry } from '../../reductions/symmetry/network/find-symmetry.js';
import { timelinesOf } from '../../reductions/local-time/timelines.js';

/** A network. Its actions are worked out state by state; nothing is flattened. */
export class NetworkSystem implements System {
    readonly starts: readonly (readonly number[])[];
    readonly describer: NetworkDescriber;
    private readonly shop: Workshop;
    private readonly finder: ActionFinder;
    private readonly isRanked: boolean;
    /** By the width of the caller's states, the actions before priorities. */
    private readonly unranked: Successors[] = [];
    private readonly usages = new WeakMap<Query, ClockUsage>();
    private cost: number | undefined;

    constructor(
        private readonly model: Model,
        private readonly network: Network
    ) {
        const machine = new Machine(model.controls, network);
        const table = new GuardTable();
        const guards = new GuardCompiler(machine, table, new TestMemo(machine, model.controls, network));
        const index = new EdgeIndex(network, machine, guards);
        const invariants = new Invariants(network, table, guards, index);
        const actions = new ActionTable(network.processes.map(process => process.priority));
        this.shop = { network, machine, table, guards, index, invariants, actions };
        this.finder = new ActionFinder(this.shop);
        this.isRanked = hasPriorities(network);
        this.describer = new NetworkDescriber(this.shop);
        this.starts = network.processes.reduce(
            (starts, _, process) =>
                starts.flatMap(start =>
                    templateOf(network, process).initial.map(location => start.with(process, location))
                ),
            [model.controls.map(control => control.initial)]
        );
    }

    invariantAt(control: Int32Array): StateInvariant {
        return this.shop.invariants.at(control);
    }

    successors(
        control: Int32Array,
        admits: Admits,
        into: Successors,
        twins?: Twins,
        among?: ReadonlySet<number>
    ): Successors {
        into.count = 0;
        if (control[0] === CRASHED) {
            return into;
        }
        if (!this.isRanked) {
            this.finder.find(control, admits, into, twins, among);
            return into;
        }
        // An action that the caller has no use for may still block another, so none is left out.
        const found = (this.unranked[control.length] ??= new Successors(control.length));
        found.count = 0;
        this.finder.find(control, admits, found);
        applyPriorities(this.shop, found, admits, into);
        return into;
    }

    compileData({ expression }: DataTest): (control: Int32Array) => number {
        return this.shop.machine.compile(expression);
    }

    compileClockTest(test: ClockTest): (control: Int32Array) => ClockConstraint {
        return compileClockTest(this.shop.machine, test);
    }

    clockOperations(query: Query): ClockOperations {
        return this.usageOf(query).operations;
    }

    luAnalysis(query: Query, unit: number, sought: boolean | undefined): LuAnalysis {
        return new NetworkLuAnalysis(query, this.network, this.usageOf(query), unit, sought);
    }

    findReductions(query: Query, tick: () => void, observed: readonly Term[] = []): Reductions {
        const rangeOf = (offset: number): Range =>
            this.usageOf(query).ranges.of({ kind: 'read', place: { space: 'state', offset, indices: [] } });
        const { network, describer } = this;
        const symmetry = findSymmetry(query, partsOfQuery(query, observed), { network, describer, rangeOf }, tick);
        return symmetry ? { ...NO_REDUCTIONS, ...symmetry, names: ['symmetry'] } : NO_REDUCTIONS;
    }

    slices(query: Query): Iterator<Query | undefined, void> {
        return slicesOf(query, this.network);
    }

    timelines(): Timelines | undefined {
        return timelinesOf(this.model, this.network);
    }

    analysisCost(): number {
        return (this.cost ??= analysisCostOf(this.network));
    }

    private usageOf(query: Query): ClockUsage {
        if (!this.usages.has(query)) {
            this.usages.set(query, new ClockUsage(query, this.network));
        }
        return this.usages.get(query)!;
    }
}
