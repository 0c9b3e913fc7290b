// Plays a strategy on concrete states. In a game with a time bound, a state has one more clock than the model.

import type Fraction from 'fraction.js';
import type { Model } from '../model/model.js';
import { isUncontrollable } from '../system/action-sets.js';
import { edgesOf, possibleFirings, type Firing, type PossibleFiring } from './firings.js';
import { earliest, latest, narrow, ZERO, type Interval } from './intervals.js';
import { allowedDelays, delaysMeeting, type State } from './state.js';
import { constraintsOfZones, controlOf } from './strategy-zones.js';
import type { Player, Strategy, StrategyState, StrategyZones } from './strategy.js';

/** What the strategy does next, unless the other player moves first. */
export interface Plan {
    /** The delays after which it may do so. */
    readonly delays: Interval;
    /** The one of them that it picks. */
    readonly delay: Fraction;
    /** Undefined if the play is then won. */
    readonly firing: Firing | undefined;
}

export function playerOf(model: Model, edges: readonly number[]): Player {
    return edges.some(edge => isUncontrollable(model, edge)) ? 'environment' : 'controller';
}

export class Opponent {
    private readonly byControl: ReadonlyMap<string, StrategyState>;

    constructor(
        private readonly model: Model,
        readonly strategy: Strategy
    ) {
        this.byControl = new Map(strategy.states.map(state => [this.keyOf(controlOf(model, state)), state]));
    }

    entryAt({ control }: State): StrategyState | undefined {
        return this.byControl.get(this.keyOf(control));
    }

    /** Whether the strategy has a rule for the state, or has won there. */
    covers(state: State): boolean {
        const { rules = [], won = [] } = this.entryAt(state) ?? {};
        return this.delaysInto([...won, ...rules.flatMap(rule => rule.zones)], state).some(startsNow);
    }

    hasWon(state: State): boolean {
        return this.delaysInto(this.entryAt(state)?.won ?? [], state).some(startsNow);
    }

    /** The other player's actions, now or after a delay. */
    otherFirings(state: State): PossibleFiring[] {
        return possibleFirings(this.model, state).filter(
            ({ action }) => !action.fault && playerOf(this.model, action.edges) !== this.strategy.player
        );
    }

    /** Undefined if it waits for as long as it can. It acts as early as it may, or if it has the choice, as late. */
    planAt(state: State): Plan | undefined {
        const { rules = [], won = [] } = this.entryAt(state) ?? {};
        const firings = possibleFirings(this.model, state);
        const wins = this.delaysInto(won, state).map(delays => earlyPlan(delays, undefined));
        const moves = rules.flatMap(({ action, zones }) => {
            const key = action === 'wait' ? undefined : edgesOf(action).join();
            return firings
                .filter(firing => firing.action.edges.join() === key)
                .flatMap(firing =>
                    this.delaysInto(zones, state, firing.delays).map(delays => earlyPlan(delays, firing))
                );
        });
        if (!this.strategy.isMostPermissive) {
            return [...wins, ...moves].sort((a, b) => byStart(a.delays, b.delays)).at(0);
        }
        const waits = rules.flatMap(({ action, zones }) => (action === 'wait' ? this.delaysInto(zones, state) : []));
        const end = endOfStretch(waits);
        const isInReach = ({ delays }: Plan): boolean => end === undefined || delays.from.lte(end);
        const win = wins.sort((a, b) => byStart(a.delays, b.delays)).find(isInReach);
        return win ?? (end && lastPlanBy(end, moves, waits));
    }

    /**
     * What the strategy does while the other player waits for `duration`, if anything. If that player `acts` at the
     * end, the tie goes to the environment.
     */
    interruption(state: State, duration: Fraction, acts: boolean): Plan | undefined {
        const plan = this.planAt(state);
        const losesTie = acts && plan?.firing !== undefined && this.strategy.player === 'controller';
        const delays = plan && narrow(plan.delays, losesTie ? '<' : '<=', duration);
        if (!plan || !delays) {
            return undefined;
        }
        const isInTime = losesTie ? plan.delay.lt(duration) : plan.delay.lte(duration);
        return isInTime ? plan : earlyPlan(delays, plan.firing);
    }

    private keyOf(control: readonly number[]): string {
        return control.filter((_, variable) => !this.model.controls[variable].isUnheeded).join();
    }

    private delaysInto(zones: StrategyZones, state: State, within = allowedDelays(this.model, state)): Interval[] {
        return constraintsOfZones(this.model, zones).flatMap(zone => delaysMeeting(state.clocks, zone, within) ?? []);
    }
}

function earlyPlan(delays: Interval, firing: Firing | undefined): Plan {
    return { delays, delay: delays.fromOpen ? earliest(delays) : delays.from, firing };
}

/** The move that is due when waiting ends. If waiting is allowed at that very moment, none is. */
function lastPlanBy(end: Fraction, moves: readonly Plan[], waits: readonly Interval[]): Plan | undefined {
    if (waits.some(delays => narrow(delays, '==', end))) {
        return undefined;
    }
    const onTime = moves.flatMap(({ delays, firing }) => {
        const atEnd = narrow(delays, '==', end);
        return atEnd ? [earlyPlan(atEnd, firing)] : [];
    });
    // If the end itself is too late, the move comes a little before it.
    const justBefore = moves
        .filter(({ delays }) => delays.to?.equals(end))
        .map(({ delays, firing }) => {
            const delay = latest(delays, end);
            return { delays: narrow(delays, '>=', delay)!, delay, firing };
        });
    return onTime.at(0) ?? justBefore.at(0);
}

/** How far the intervals reach from 0 without a gap. Undefined if they have no end. */
function endOfStretch(intervals: readonly Interval[]): Fraction | undefined {
    let end = ZERO;
    let hasEnd = false;
    for (const { from, fromOpen, to, toOpen } of intervals.toSorted(byStart)) {
        if (from.gt(end) || (from.equals(end) && fromOpen && !hasEnd)) {
            break;
        }
        if (!to) {
            return undefined;
        }
        if (to.gt(end) || (to.equals(end) && !toOpen)) {
            end = to;
            hasEnd = !toOpen;
        }
    }
    return end;
}

function byStart(a: Interval, b: Interval): number {
    return a.from.compare(b.from) || Number(a.fromOpen) - Number(b.fromOpen);
}

function startsNow({ from, fromOpen }: Interval): boolean {
    return from.equals(0) && !fromOpen;
}
