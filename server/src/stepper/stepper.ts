import type { Model } from '../model/model.js';
import { templateOf, type Network } from '../model/network.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import { cellsOf } from '../analysis/places.js';
import { Actions } from './actions.js';
import { compileNetwork, type CompiledNetwork } from './compile/compiled-network.js';
import { Compiler, type Pending } from './compile/compiler.js';
import { edgeGroupsOf, type EdgeGroup } from './compile/edge-groups.js';
import { Flow } from './flow/flow.js';
import { RandomStream } from './random-stream.js';
import { TIME_PRECISION, Valuation } from './valuation.js';

/**
 * A network in one concrete state, in floating point, with its code compiled. It knows what can happen next, and makes
 * it happen. How long to wait and who acts is up to its user.
 */
export class Stepper {
    readonly random = new RandomStream();
    readonly valuation: Valuation;
    readonly flow: Flow;
    /** Whatever else reads the state, such as a property, must be compiled before the first use of `actions`. */
    readonly compiler: Compiler;
    readonly edgeGroups: readonly EdgeGroup[];
    private readonly pending: Pending<CompiledNetwork>;
    private readonly firstDraws: Pending<() => void> | undefined;
    private linked: { readonly compiled: CompiledNetwork; readonly actions: Actions } | undefined;

    constructor(
        readonly model: Model,
        readonly network: Network
    ) {
        this.valuation = new Valuation(model, network);
        this.flow = new Flow(this.valuation, {
            derive: () => this.setDifferentialRates(),
            faultOf: (clock, delay, isStiff) => this.faultOfEquation(clock, delay, isStiff)
        });
        this.compiler = new Compiler(model, network, this.valuation, this.flow, this.random);
        this.edgeGroups = edgeGroupsOf(network, this.compiler);
        this.pending = compileNetwork(network, this.edgeGroups, this.compiler);
        this.firstDraws = network.firstDraws && this.compiler.updates(network.firstDraws);
    }

    get actions(): Actions {
        return (this.linked ?? this.link()).actions;
    }

    setFirstValues(seed: number, run: number): void {
        this.random.restart(seed, run);
        this.valuation.restart();
        this.firstDraws?.()();
    }

    /** Goes back to the initial state, with the random numbers of that run. */
    restart(seed: number, run: number): void {
        this.setFirstValues(seed, run);
        this.actions.restart();
        this.flow.restart();
        this.noteChange();
    }

    /** Makes the rates and the flow those of the present state. It must follow every delay and action. */
    noteChange(): void {
        const { valuation } = this;
        const { compiled, actions } = this.linked!;
        // Until somebody asks for more, conditions are only asked whether they hold now.
        this.flow.horizon = 0;
        if (compiled.ratedProcesses.length > 0) {
            valuation.rates.fill(1, 1);
            for (const process of compiled.ratedProcesses) {
                actions.locationOf(process).setConstantRates?.();
            }
            this.flow.beginHere(this.setDifferentialRates());
        }
    }

    /** To be called between steps, never between a delay and its action, since both must agree on what "now" is. */
    updateTolerance(): void {
        this.valuation.tolerance = TIME_PRECISION * (1 + this.valuation.time);
    }

    /** The location of a process, for a message. */
    describeLocation(process: number): { readonly name: string; readonly span: Span } {
        const { name, span } = templateOf(this.network, process).locations[this.valuation.cells[process]];
        return { name: `${this.network.processes[process].name}.${name}`, span };
    }

    private link(): NonNullable<Stepper['linked']> {
        const compiled = this.pending();
        const actions = new Actions(this.network, compiled, this.valuation, this.random, () => this.noteChange());
        this.linked = { compiled, actions };
        return this.linked;
    }

    /** Says whether there are any. */
    private setDifferentialRates(): boolean {
        const { compiled, actions } = this.linked!;
        let hasAny = false;
        for (const process of compiled.ratedProcesses) {
            const { setDifferentialRates } = actions.locationOf(process);
            setDifferentialRates?.();
            hasAny ||= setDifferentialRates !== undefined;
        }
        return hasAny;
    }

    private faultOfEquation(clock: number, delay: number, isStiff: boolean): RuntimeFault {
        const { cells, time } = this.valuation;
        const present = this.network.processes.flatMap(({ clockRates }, process) => clockRates?.[cells[process]] ?? []);
        const { span } =
            present.findLast(rate => !rate.clock.base && cellsOf(rate.clock).includes(clock)) ?? present[0];
        const moment = Number((time + delay).toPrecision(6));
        const cause = isStiff
            ? 'it needs too many small steps (it is stiff, or it switches back and forth)'
            : 'its solution grows without bound, or jumps';
        return new RuntimeFault(
            span,
            `The equation for '${this.model.clocks[clock]}' cannot be followed beyond the time ${moment}: ${cause}.`
        );
    }
}
