// The moves of a walk on the stepper: which edges can fire and when, and taking a step so that it can be taken again.

import { atomsOf, type Guard } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import type { Actions } from '../stepper/actions.js';
import type { CompiledEdge } from '../stepper/compile/compiled-network.js';
import type { Earliest } from '../stepper/compile/condition-compiler.js';
import { Stepper } from '../stepper/stepper.js';
import { FINEST_GRAIN, roundDown, roundUp } from './delays.js';
import { compileDistance, type Distance } from './distance.js';
import { guardOf, type Target } from './target.js';

/** A delay, and then an action, if there is one. */
export interface WalkStep {
    readonly delay: number;
    /** The internal or sending edge, and then those that receive. */
    readonly team: readonly CompiledEdge[];
    /** What has chosen the receivers. */
    readonly seed: number;
}

/** Steps from the initial state to a target state, or to one in which an error at run time comes next. */
export interface Finding {
    readonly steps: readonly WalkStep[];
    readonly fault?: RuntimeFault;
}

/** What a step costs apart from its loops over processes, variables and clocks. */
const WORK_PER_STEP = 12;
const WORK_PER_TICK = 50_000;

export class Walker {
    /** A measure of all that it has done, which is the same on every machine. A unit is about the reading of a guard. */
    work: number = 0;
    /** Those that have led to the present state. */
    steps: WalkStep[] = [];
    readonly stepper: Stepper;
    readonly actions: Actions;
    readonly distance: Distance;
    /** The longest wait that a guard is known to ask for. */
    longestWait: number = 1;
    private readonly target: Earliest;
    private readonly targetSize: number;
    /** By the number of an edge, the first delay at which its guard fails. Undefined if time does not change it. */
    private readonly closings: readonly (Earliest | undefined)[];
    /** The processes that set rates of clocks after each action. */
    private readonly ratedCount: number;
    private nextTick = WORK_PER_TICK;

    /** `tick` is called often, and may throw to stop the work. */
    constructor(
        model: Model,
        { network, condition, sought }: Target,
        private readonly tick: () => void
    ) {
        // An exact check takes any branch, whatever its weight.
        const edges = network.edges.map(edge => (edge.branch ? { ...edge, branch: undefined } : edge));
        this.stepper = new Stepper(model, { ...network, edges });
        this.ratedCount = network.processes.filter(({ clockRates }) => clockRates).length;
        const { compiler } = this.stepper;
        const guard = guardOf(condition, sought);
        const target = compiler.earliest(guard);
        const distance = compileDistance(this.stepper, guard);
        const closings = network.edges.map(edge =>
            compiler.changesWithTime(edge.guard) ? compiler.earliest(edge.guard, true) : undefined
        );
        this.actions = this.stepper.actions;
        this.target = target();
        this.targetSize = atomsOf(guard).length;
        this.distance = distance();
        this.closings = closings.map(closing => closing?.());
        [guard, ...network.edges.map(edge => edge.guard)].forEach(each => this.noteBoundsOf(each));
    }

    /** Goes back to the initial state, and takes steps that were taken from there before. */
    repeat(steps: WalkStep[], afterEach?: () => void): void {
        const { stepper, actions } = this;
        this.count(WORK_PER_STEP + stepper.model.controls.length / 4);
        this.steps = steps;
        stepper.restart(0, 0);
        for (const { delay, team } of steps) {
            this.advance(delay);
            actions.fireAgain(team);
            this.noteAction(team);
            afterEach?.();
        }
    }

    wait(delay: number): void {
        if (delay > 0) {
            this.advance(delay);
            this.steps.push({ delay, team: [], seed: 0 });
        }
    }

    /** Says whether the edge fired after the delay, which passes either way. It may throw a `RuntimeFault`. */
    take(delay: number, edge: CompiledEdge, seed: number): boolean {
        const { actions, steps } = this;
        const index = steps.length;
        this.count(WORK_PER_STEP);
        this.wait(delay);
        if (edge.guard && edge.guard(0) !== 0) {
            return false;
        }
        if (edge.channel) {
            this.stepper.random.restart(seed, 0);
            this.work += 2 * actions.countReceivers(edge);
        }
        if (!actions.fire(edge)) {
            return false;
        }
        steps[index] = { delay, team: edge.channel ? actions.lastTeam() : [edge], seed };
        this.noteAction(steps[index].team);
        return true;
    }

    /** The longest delay that the invariants and urgency allow. */
    delayLimit(): number {
        const { actions } = this;
        const processCount = this.stepper.network.processes.length;
        let limit = actions.committed > 0 ? 0 : Infinity;
        let process = 0;
        for (; process < processCount && limit > 0; process++) {
            const { stopsTime, invariant, outputs } = actions.locationOf(process);
            limit = stopsTime ? 0 : Math.min(limit, invariant ? invariant() : Infinity);
            for (let index = 0; index < outputs.length && limit > 0; index++) {
                if (outputs[index].isUrgent && actions.earliest(outputs[index]) === 0) {
                    limit = 0;
                }
            }
        }
        this.work += process;
        return Math.max(0, roundDown(limit));
    }

    /** The first delay after which an edge can fire, whatever the invariants allow. */
    firstDelay(edge: CompiledEdge): number {
        this.work += edge.channel ? 3 : 1;
        const first = roundUp(this.actions.earliest(edge));
        if (first > this.longestWait && first < Infinity) {
            this.longestWait = first;
        }
        return first;
    }

    /** Up to which delay an edge that can fire after `first` stays able to, along with some receiver if it needs one. */
    lastDelay(edge: CompiledEdge, first: number, limit: number): number {
        if (first === limit) {
            return limit;
        }
        let closes = this.closingOf(edge, first);
        if (edge.channel && !edge.isBroadcast) {
            const ready = this.actions.receiversAfter(edge, first);
            const lastReceiver = ready.reduce((last, receiver) => Math.max(last, this.closingOf(receiver, first)), 0);
            closes = Math.min(closes, lastReceiver);
            this.work += WORK_PER_STEP + ready.length;
        }
        return Math.max(first, Math.min(limit, roundUp(closes) - FINEST_GRAIN));
    }

    /** If a delay within the limit leads to a target state, this takes the simplest such delay. */
    waitForTarget(limit: number): boolean {
        this.work += this.targetSize;
        const first = this.target(0);
        for (let grain = 1; first <= limit && first < Infinity && grain >= FINEST_GRAIN; grain /= 2) {
            const delay = roundUp(first, grain);
            if (delay <= limit && this.target(delay) === delay) {
                this.wait(delay);
                return true;
            }
        }
        return false;
    }

    private advance(delay: number): void {
        if (delay > 0) {
            this.stepper.flow.advance(delay);
            this.work += this.stepper.valuation.clocks.length / 16;
        }
    }

    private noteAction(team: readonly CompiledEdge[]): void {
        this.stepper.noteChange();
        this.count(1 + 3 * team.length + this.ratedCount);
    }

    private count(work: number): void {
        this.work += work;
        if (this.work >= this.nextTick) {
            this.nextTick = this.work + WORK_PER_TICK;
            this.tick();
        }
    }

    private closingOf(edge: CompiledEdge, from: number): number {
        return this.closings[numberOf(edge)]?.(from) ?? Infinity;
    }

    private noteBoundsOf(guard: Guard): void {
        for (const atom of atomsOf(guard)) {
            if (atom.kind === 'clockTest' && atom.bound.kind === 'number') {
                this.longestWait = Math.max(this.longestWait, atom.bound.value);
            }
        }
    }
}

/** Its number among the network's edges. */
export function numberOf(edge: CompiledEdge): number {
    return edge.numbers[0];
}
