import { RuntimeFault } from '../model/runtime-fault.js';
import type { RunBound } from '../model/statistical-query.js';
import type { Span } from '../model/span.js';
import type { Actions } from '../stepper/actions.js';
import type { Pending } from '../stepper/compile/compiler.js';
import type { Longest } from '../stepper/compile/condition-compiler.js';
import { NOBODY, Race } from './race.js';
import type { Stepper } from '../stepper/stepper.js';
import type { Supervisor } from './supervisor.js';
import { compileWindows, windowSourcesOf, type FindWindow } from './windows.js';
import { compileFiring, type Firing } from './compiled-firing.js';
import { compileRace, type CompiledRace } from './compiled-race.js';

/** A run that takes this many steps while time stands still is Zeno. */
export const MAX_STEPS_IN_NO_TIME = 1_000_000;
/** An action can fail by an unlucky choice of receivers or branches, so a timelock is reported only after these tries. */
const TRIES_BEFORE_TIMELOCK = 200;
/** Where no time bound would end it, a run in which this many winners in a row cannot act is taken to stand still. */
const MAX_VAIN_RACES = 100_000;
const STEPS_PER_TICK = 1024;

/** Watches a run, and may end it early. */
export interface Observer {
    restart(): void;
    /** Is told of each state before anything happens in it. True ends the run. */
    atState(): boolean;
    /** Is told of each delay before it passes. Gives the part of it after which the run ends, or else Infinity. */
    duringDelay(delay: number): number;
}

/** Is told of each step once it is made. */
export interface StepListener {
    delayed(delay: number): void;
    acted(): void;
}

/** Why a run ended without an error. `still` means that nothing can ever happen again, and no bound stops time. */
export type RunEnding = 'settled' | 'bound' | 'still';

/** Makes random runs of a network up to a bound, by the stochastic semantics in docs/statistics.md. */
export class RandomRun {
    actionCount: number = 0;
    /** The number of actions before time last moved on. */
    actionsBeforeStandstill: number = 0;
    private readonly pendingClockBound: Pending<Longest> | undefined;
    private readonly windows: Pending<FindWindow[]>;
    private readonly compiledRace: Pending<CompiledRace> | undefined;
    private readonly pendingFiring: Pending<Firing> | undefined;
    private fire: Firing = (actions, process) => actions.fireOneOf(process);
    private readonly timeBound: number;
    private clockBound: Longest | undefined;
    private race: Race | undefined;
    private stepsToTick = STEPS_PER_TICK;

    /** `tick` is called often, and may throw to stop the work. Without `writesOut`, every step goes the general way. */
    constructor(
        private readonly stepper: Stepper,
        private readonly bound: RunBound,
        span: Span,
        private readonly tick: () => void,
        private readonly supervisor?: Supervisor,
        writesOut: boolean = true
    ) {
        const sources = windowSourcesOf(stepper.network, stepper.compiler);
        this.windows = compileWindows(sources, stepper.compiler);
        this.compiledRace = writesOut ? compileRace(stepper.network, sources, stepper.compiler) : undefined;
        this.pendingFiring = writesOut && !supervisor ? compileFiring(stepper) : undefined;
        this.timeBound = bound.kind === 'time' ? bound.limit : Infinity;
        if (bound.kind === 'clock') {
            const clock = { space: 'clock', offset: bound.clock, indices: [] } as const;
            this.pendingClockBound = stepper.compiler.longest({
                kind: 'clockTest',
                clock,
                op: '<=',
                bound: { kind: 'number', value: bound.limit },
                span
            });
        }
    }

    /** How far the run has come, on the scale of its bound. */
    get position(): number {
        const { bound } = this;
        const { time, clocks } = this.stepper.valuation;
        return bound.kind === 'clock' ? clocks[bound.clock] : bound.kind === 'time' ? time : this.actionCount;
    }

    /** Throws `RuntimeFault`. */
    make(seed: number, number: number, observer: Observer, listener?: StepListener): RunEnding {
        const { stepper, bound, supervisor } = this;
        const { actions, valuation } = stepper;
        const race = this.race ?? this.prepare();
        const maxActions = bound.kind === 'actions' ? bound.limit : Infinity;
        stepper.restart(seed, number);
        race.restart();
        observer.restart();
        supervisor?.restart();
        this.actionCount = this.actionsBeforeStandstill = 0;
        let standstill = 0;
        let vainRaces = 0;
        for (let stepsInNoTime = 0; ; stepsInNoTime++) {
            if (--this.stepsToTick === 0) {
                this.stepsToTick = STEPS_PER_TICK;
                this.tick();
            }
            stepper.updateTolerance();
            if (this.clockBound && this.clockBound() < 0) {
                return 'bound';
            }
            if (observer.atState()) {
                return 'settled';
            }
            if (this.actionCount >= maxActions) {
                return 'bound';
            }
            const isCommitted = actions.committed > 0;
            supervisor?.atState();
            if (!isCommitted) {
                race.run();
            }
            const isDue = !isCommitted && supervisor !== undefined && supervisor.due <= race.delay;
            if (isDue && supervisor.due < race.delay) {
                race.delay = supervisor.due;
                race.winner = NOBODY;
            }
            const ending = !isCommitted && race.delay > 0 ? this.wait(race, observer, listener) : undefined;
            if (ending) {
                return ending;
            }
            const isTimeStopped = isCommitted || race.limit <= valuation.tolerance;
            const hasActed =
                (!isCommitted && race.winner !== NOBODY && this.fire(actions, race.winner)) ||
                (isDue && fireForController(actions, supervisor)) ||
                (isTimeStopped && fireIfPossible(actions));
            if (hasActed) {
                this.actionCount++;
                vainRaces = 0;
                stepper.noteChange();
                listener?.acted();
            } else if (isTimeStopped) {
                if (this.timeLeft() <= valuation.tolerance) {
                    return 'bound';
                }
                throw this.timelock();
            } else if (++vainRaces > MAX_VAIN_RACES && bound.kind === 'actions') {
                return 'still';
            }
            // Steps that crowd ever closer to one moment are Zeno too.
            if (valuation.time - standstill > MAX_STEPS_IN_NO_TIME * valuation.tolerance) {
                standstill = valuation.time;
                stepsInNoTime = 0;
                this.actionsBeforeStandstill = this.actionCount;
            } else if (stepsInNoTime >= MAX_STEPS_IN_NO_TIME) {
                throw this.zeno();
            }
        }
    }

    /** The longest delay that keeps within the bound. */
    timeLeft(): number {
        const left = this.clockBound ? this.clockBound() : this.timeBound - this.stepper.valuation.time;
        return left > 0 ? left : 0;
    }

    private prepare(): Race {
        const { actions, compiler } = this.stepper;
        this.clockBound = this.pendingClockBound?.();
        this.race = new Race(
            this.stepper,
            () => this.timeLeft(),
            this.windows(),
            compiler.isNumerical ? undefined : this.compiledRace?.()
        );
        this.fire = this.pendingFiring?.() ?? this.fire;
        this.race.isGoverned = this.supervisor?.governs;
        actions.permits = this.supervisor?.permits;
        return this.race;
    }

    /** Lets the delay pass, or as much of it as the bound and the observer allow. */
    private wait({ delay }: Race, observer: Observer, listener: StepListener | undefined): RunEnding | undefined {
        const { stepper } = this;
        const left = this.timeLeft();
        const isLast = delay > left + stepper.valuation.tolerance;
        const allowed = isLast ? left : delay;
        if (allowed < Infinity) {
            stepper.flow.horizon = allowed;
        }
        const settlesAfter = observer.duringDelay(allowed);
        const passing = settlesAfter < allowed ? settlesAfter : allowed;
        if (passing === Infinity) {
            return 'still';
        }
        stepper.flow.advance(passing);
        this.supervisor?.waited(passing);
        listener?.delayed(passing);
        if (stepper.flow.isCurved) {
            stepper.noteChange();
        }
        stepper.flow.horizon = 0;
        return settlesAfter < Infinity ? 'settled' : isLast ? 'bound' : undefined;
    }

    private timelock(): RuntimeFault {
        const { actions, network, valuation } = this.stepper;
        const processes = [...network.processes.keys()];
        const causeOf = (process: number): string | undefined => {
            const { isCommitted, stopsTime, invariant, outputs } = actions.locationOf(process);
            const { name } = this.stepper.describeLocation(process);
            if (isCommitted || actions.committed > 0) {
                return isCommitted ? `${name} is committed` : undefined;
            }
            if (stopsTime) {
                return `${name} is urgent`;
            }
            if (invariant && invariant() <= valuation.tolerance) {
                return `the invariant of ${name} has run out`;
            }
            return outputs.some(edge => edge.isUrgent && actions.earliest(edge) === 0)
                ? `${name} offers an urgent synchronisation`
                : undefined;
        };
        // A numerical invariant is seen to end only if the search may look a little way ahead.
        this.stepper.flow.horizon = 2 * valuation.tolerance;
        const culprit = processes.find(process => causeOf(process) !== undefined) ?? 0;
        const cause = causeOf(culprit) ?? 'an invariant has run out';
        return new RuntimeFault(
            this.stepper.describeLocation(culprit).span,
            `Time stops at ${this.now()}, because ${cause}, and no edge can fire (a timelock).`
        );
    }

    private zeno(): RuntimeFault {
        const { actions, network } = this.stepper;
        const lastActor = actions.taken.count > 0 ? network.edges[actions.taken.items[0]].process : 0;
        const { name, span } = this.stepper.describeLocation(lastActor);
        return new RuntimeFault(
            span,
            `The run takes a million steps at the time ${this.now()}, the last of them to ${name} (a Zeno run).`
        );
    }

    private now(): number {
        return Number(this.stepper.valuation.time.toPrecision(6));
    }
}

function fireForController(actions: Actions, supervisor: Supervisor): boolean {
    supervisor.isDue = true;
    const hasFired = fireIfPossible(actions);
    supervisor.isDue = false;
    return hasFired;
}

function fireIfPossible(actions: Actions): boolean {
    for (let tries = 0; tries < TRIES_BEFORE_TIMELOCK; tries++) {
        if (actions.fireAny()) {
            return true;
        }
    }
    return false;
}
