import type { ValueRanges } from '../../analysis/value-ranges.js';
import type { ClockConstraint } from '../../model/automaton.js';
import type { ClockTest, DataTest } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import { templateOf, type Network } from '../../model/network.js';
import type { Query } from '../../query/terms.js';
import type { LuAnalysis } from '../bounds/lu-bounds.js';
import { Successors } from '../successors.js';
import { CRASHED } from '../action.js';
import type { Admits, ClockOperations, StateInvariant, System, TimeKeeper } from '../system.js';
import type { Twins } from '../twins.js';
import { ActionFinder } from './actions/action-finder.js';
import type { NetworkContext } from './actions/context.js';
import { ActionTable } from './actions/action-table.js';
import { NetworkLuAnalysis } from '../bounds/network-bounds.js';
import { ClockUsage } from '../bounds/clock-usage.js';
import { EdgeIndex } from './actions/edge-index.js';
import { compileClockTest, GuardCompiler } from './compile/guard-code.js';
import { GuardTable } from './compile/guard-table.js';
import { Invariants } from './actions/invariants.js';
import { Stopwatches } from './actions/stopwatches.js';
import { Machine } from './compile/machine.js';
import { NetworkDescriber } from './network-describer.js';
import { applyPriorities, hasPriorities } from './actions/priorities.js';
import { TestMemo } from './compile/test-memo.js';

/** A network. Its actions are worked out state by state; nothing is flattened. */
export class NetworkSystem implements System {
    readonly starts: readonly (readonly number[])[];
    readonly describer: NetworkDescriber;
    private readonly context: NetworkContext;
    private readonly finder: ActionFinder;
    private readonly usesPriorities: boolean;
    /** By the width of the caller's states, the actions before priorities. */
    private readonly beforePriorities: Successors[] = [];
    private readonly usages = new WeakMap<Query, ClockUsage>();

    constructor(
        model: Model,
        private readonly network: Network
    ) {
        const machine = new Machine(model.controls, network);
        const table = new GuardTable();
        const guards = new GuardCompiler(machine, table, new TestMemo(machine, model.controls, network));
        const index = new EdgeIndex(network, machine, guards);
        const invariants = new Invariants(
            network,
            table,
            guards,
            index,
            new Stopwatches(network, model.clocks.length, machine)
        );
        const actions = new ActionTable(network.processes.map(process => process.priority));
        this.context = { network, machine, table, guards, index, invariants, actions };
        this.finder = new ActionFinder(this.context);
        this.usesPriorities = hasPriorities(network);
        this.describer = new NetworkDescriber(this.context);
        this.starts = initialStates(model, network);
    }

    invariantAt(control: Int32Array): StateInvariant {
        return this.context.invariants.at(control);
    }

    timeKeepersAt(control: Int32Array): TimeKeeper[] {
        return control[0] === CRASHED ? [] : this.context.invariants.timeKeepersAt(control);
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
        if (!this.usesPriorities) {
            this.finder.find(control, admits, into, twins, among);
            return into;
        }
        // An action that the caller has no use for may still block another, so none is left out.
        this.beforePriorities[control.length] ??= new Successors(control.length);
        const found = this.beforePriorities[control.length];
        found.count = 0;
        this.finder.find(control, admits, found);
        applyPriorities(this.context, found, admits, into);
        return into;
    }

    compileData({ expression }: DataTest): (control: Int32Array) => number {
        return this.context.machine.compile(expression);
    }

    compileClockTest(test: ClockTest): (control: Int32Array) => ClockConstraint {
        return compileClockTest(this.context.machine, test);
    }

    clockOperations(query: Query): ClockOperations {
        return this.usageOf(query).operations;
    }

    luAnalysis(query: Query, unit: number, sought: boolean | undefined): LuAnalysis {
        return new NetworkLuAnalysis(query, this.network, this.usageOf(query), unit, sought);
    }

    /** The ranges of the variables that the bounds of the clocks were worked out from. */
    rangesOf(query: Query): ValueRanges {
        return this.usageOf(query).ranges;
    }

    private usageOf(query: Query): ClockUsage {
        if (!this.usages.has(query)) {
            this.usages.set(query, new ClockUsage(query, this.network));
        }
        return this.usages.get(query)!;
    }
}

/** One control state for each choice of an initial location in each process. */
function initialStates(model: Model, network: Network): number[][] {
    let states = [model.controls.map(control => control.initial)];
    for (const process of network.processes.keys()) {
        const { initial } = templateOf(network, process);
        states = states.flatMap(state => initial.map(location => state.with(process, location)));
    }
    return states;
}
