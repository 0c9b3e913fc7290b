// How a stretch of a concrete run stands to the demands of fairness. It looks at every state that the run passes
// through, within its delays too, and uses no zone.

import Fraction from 'fraction.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { allSubformulas, type Formula, type ActionSet, type Demand } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { constraintOfAtom, valueOf } from './atoms.js';
import { edgesOf, fire, firingConstraints, firingsOf, isFiringIn, type Firing } from './firings.js';
import { cutsAt } from './intervals.js';
import type { RunDemand } from './run.js';
import { delayed, type State } from './state.js';
import type { TakenStep } from './taken-steps.js';

/** States that stand for all those of one step. They share their control values, and so their firings. */
interface Passage {
    readonly states: readonly State[];
    readonly firings: readonly Firing[];
}

/** Some steps that are repeated for ever. With no step, it is the wait for ever from `start`. */
export class Stretch {
    private readonly passages: Passage[] = [];

    /** `demands` are those that will be asked about. */
    constructor(
        private readonly model: Model,
        private readonly demands: readonly Demand[],
        private readonly start: State,
        private readonly takenSteps: readonly TakenStep[]
    ) {}

    /** The index of the first step that takes an action of the set, or -1. */
    stepTaking(set: ActionSet): number {
        return this.takenSteps.findIndex(({ step, state }, index) => {
            if (step.kind !== 'transition') {
                return false;
            }
            const action = { edges: edgesOf(step), channel: step.channel };
            return isFiringIn(this.model, set, this.stateBefore(index), { action, control: state.control });
        });
    }

    /** The index of the first step in or after which an action of the set can fire, or cannot, or -1. */
    stepWhereEnabled(set: ActionSet, isEnabled: boolean): number {
        const canFire = (state: State, firing: Firing): boolean =>
            !firing.action.fault && isFiringIn(this.model, set, state, firing) && fire(state, firing) !== undefined;
        return this.stepWhere((state, firings) => firings.some(firing => canFire(state, firing)) === isEnabled);
    }

    /** Whether some step does what the demand asks for. A strong demand that asks nothing is not served. */
    serves(demand: Demand): boolean {
        if (demand.kind === 'often') {
            return this.stepWhereHolds(demand.condition) >= 0;
        }
        const isTaken = this.stepTaking(demand.actions) >= 0;
        return isTaken || (demand.kind === 'weak' && this.stepWhereEnabled(demand.actions, false) >= 0);
    }

    /** How the demand is met, or undefined if it is not. `stepsBefore` counts the steps of the run before these. */
    account(demand: Demand, stepsBefore: number): RunDemand | undefined {
        const { text } = demand;
        const waits = this.takenSteps.length === 0;
        const at = (index: number, say: (where: string) => string): RunDemand | undefined => {
            if (index < 0) {
                return undefined;
            }
            if (waits) {
                return { demand: text, message: say('as time passes for ever') };
            }
            const step = stepsBefore + index + 1;
            const preposition = this.takenSteps[index].step.kind === 'delay' ? 'during' : 'after';
            return { demand: text, step, message: say(`${preposition} step ${step}`) };
        };
        if (demand.kind === 'often') {
            return at(this.stepWhereHolds(demand.condition), where => `holds ${where}`);
        }
        const taking = this.stepTaking(demand.actions);
        if (taking >= 0) {
            const step = stepsBefore + taking + 1;
            return { demand: text, step, message: `is met by step ${step}` };
        }
        if (!waits && this.stepWhereEnabled(demand.actions, true) < 0) {
            return { demand: text, message: 'asks nothing, since no such action can fire in the loop' };
        }
        const pause = demand.kind === 'weak' || waits ? this.stepWhereEnabled(demand.actions, false) : -1;
        return at(pause, where => `asks nothing, since no such action can fire ${where}`);
    }

    private stepWhereHolds(condition: Formula): number {
        return this.stepWhere(state => valueOf(this.model, condition, state));
    }

    private stepWhere(test: (state: State, firings: readonly Firing[]) => boolean): number {
        for (let index = 0; index < Math.max(1, this.takenSteps.length); index++) {
            this.passages[index] ??= this.passageOf(index);
            const { states, firings } = this.passages[index];
            if (states.some(state => test(state, firings))) {
                return index;
            }
        }
        return -1;
    }

    private stateBefore(index: number): State {
        return index === 0 ? this.start : this.takenSteps[index - 1].state;
    }

    private passageOf(index: number): Passage {
        const taken = this.takenSteps.at(index);
        if (taken && taken.step.kind !== 'delay') {
            return { states: [taken.state], firings: firingsOf(this.model, taken.state) };
        }
        const duration = taken?.step.kind === 'delay' ? new Fraction(taken.step.duration) : undefined;
        const from = duration ? delayed(taken!.state, duration.neg()) : this.start;
        const firings = firingsOf(this.model, from);
        const changes = this.momentsOfChange(from, firings);
        if (!duration) {
            return { states: [delayed(from, changes.at(-1)!.add(1))], firings };
        }
        const cuts = [...changes.filter(moment => moment.lt(duration)), duration];
        const between = cuts.slice(1).map((moment, place) => moment.add(cuts[place]).div(2));
        return { states: [...cuts, ...between].map(moment => delayed(from, moment)), firings };
    }

    /** From 0 on, the delays at which a guard or a demand's condition may change its value. */
    private momentsOfChange(from: State, firings: readonly Firing[]): Fraction[] {
        const atoms = this.demands.flatMap(demand => (demand.kind === 'often' ? allSubformulas(demand.condition) : []));
        const constraints = [
            ...firings.flatMap(firingConstraints),
            ...atoms.flatMap(atom => constraintOfAtom(this.model, atom, from) ?? [])
        ];
        return cutsAt(
            constraints.map(({ clock, minus, bound }) =>
                clock === ZERO_CLOCK
                    ? new Fraction(-bound).sub(from.clocks[minus])
                    : new Fraction(bound).sub(from.clocks[clock])
            )
        );
    }
}
