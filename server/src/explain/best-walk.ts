// Chooses among the plays that show a claim. It tries several policies for the prover's free choices, and prefers a
// short run, with whole numbers, in which time passes.

import type Fraction from 'fraction.js';
import { seededRandom } from '../checker/space/random.js';
import { NO_BOUND, type LuAnalysis } from '../system/bounds/lu-bounds.js';
import type { Advance, Game, Position } from './game.js';
import { earliest, latest, narrow, ZERO, type Interval } from '../concrete/intervals.js';
import { Regions } from '../concrete/regions.js';
import { repeatsDespite, slowClocks } from './slow-clocks.js';
import { walk, type Policy, type Walk, type WalkOptions } from './walk.js';
import { isZeno } from './zeno.js';

export const MAX_RUN_STEPS = 100_000;
const SHORT_RUN_STEPS = 400;
const MAX_ATTEMPTS = 60;
/** All attempts to improve a loop together take no more steps than this. */
const IMPROVEMENT_STEPS = 4000;
/** How many further steps a run may take to be rid of fractions, or of a Zeno loop. */
const FRACTION_COST = 6;
const ZENO_COST = 60;

/** A walk to show. Where it ends in a loop there are many, and this looks for a short one in which time passes. */
export function bestWalk(game: Game, from: Position, tick: () => void): Walk | undefined {
    const regions = new Regions(game.space.query);
    const { query } = game.space;
    let analysis: LuAnalysis | undefined;
    /** Leaves out the clocks from number `first` on wherever nothing reads them before their next reset. */
    const ignoringIdleFrom =
        (first: number, slow: readonly number[] = []): WalkOptions['identify'] =>
        ({ state, goal }) => {
            tick();
            let luBounds: ArrayLike<number> = [];
            if (first < query.dimension) {
                analysis ??= game.space.system.luAnalysis(query, 1, undefined);
                luBounds = analysis.at([...state.control, goal.id], new Int32Array(2 * query.dimension));
            }
            const isUnread = (clock: number): boolean =>
                luBounds[2 * clock] === NO_BOUND && luBounds[2 * clock + 1] === NO_BOUND;
            const idle = [...state.clocks.keys()].filter(
                clock => slow.includes(clock) || (clock >= first && isUnread(clock))
            );
            return { key: regions.keyOf(state, idle), idle };
        };
    // The clock for time bounds comes after the model's own, and is never shown.
    const exactly = ignoringIdleFrom(query.model.clocks.length);
    const cost = (candidate: Walk | undefined): number => {
        if (!candidate) {
            return Infinity;
        }
        const length = candidate.takenSteps.length + (hasFractions(candidate) ? FRACTION_COST : 0);
        return isZeno(regions, candidate) ? 4 * length + ZENO_COST : length;
    };

    let best = walk(game, from, { policy: createPolicy(regions, 0), maxSteps: SHORT_RUN_STEPS, identify: exactly });
    let spent = 0;
    for (
        let attempt = 1;
        attempt < MAX_ATTEMPTS && spent < IMPROVEMENT_STEPS && (!best || best.outcome.kind === 'loop');
        attempt++
    ) {
        const maxSteps = Math.min(SHORT_RUN_STEPS, cost(best));
        const candidate = walk(game, from, { policy: createPolicy(regions, attempt), maxSteps, identify: exactly });
        spent += candidate?.takenSteps.length ?? maxSteps;
        best = cost(candidate) < cost(best) ? candidate : best;
    }
    if (best) {
        return best;
    }

    if (!mayLoop(game)) {
        const identify = (): undefined => void tick();
        const follow = (attempt: number): Walk | undefined =>
            walk(game, from, { policy: createPolicy(regions, attempt), maxSteps: MAX_RUN_STEPS, identify });
        return follow(0) ?? follow(1);
    }

    // The run is long, or some clock takes long to pass its constants; that clock may not matter.
    const leniently = ignoringIdleFrom(1);
    const brief = { policy: createPolicy(regions, 1), maxSteps: SHORT_RUN_STEPS };
    const slow = slowClocks(game, from, { ...brief, identify: leniently });
    const withoutSlowClocks =
        slow.length > 0 ? walk(game, from, { ...brief, identify: ignoringIdleFrom(1, slow) }) : undefined;
    if (withoutSlowClocks && repeatsDespite(game, from, withoutSlowClocks, slow)) {
        return withoutSlowClocks;
    }
    const late = walk(game, from, {
        policy: createPolicy(regions, 1),
        maxSteps: MAX_RUN_STEPS,
        identify: leniently
    });
    if (late?.outcome.kind === 'loop') {
        return late;
    }
    // A run that ends should end as soon as it can.
    const maxSteps = late?.takenSteps.length ?? MAX_RUN_STEPS;
    const early = walk(game, from, { policy: createPolicy(regions, 0), maxSteps, identify: leniently });
    return late && early?.outcome.kind === 'loop' ? late : (early ?? late);
}

/** Only a fixpoint that starts from the claimed value is shown by a loop. */
function mayLoop({ space, claim }: Game): boolean {
    return space.query.goals.some(goal => goal.recursive && goal.fixpoint?.greatest === claim);
}

export function hasFractions({ takenSteps, last }: Walk): boolean {
    return [last, ...takenSteps].some(({ state }) => state.clocks.some(value => value.d !== 1n));
}

/** Which delay a policy takes, among those with the smallest denominator. */
const PACES = ['earliest', 'latest', 'earliest positive'] as const;

/** Attempt 0 takes the earliest delays, and attempt 1 the latest. The others choose at random, from a fixed seed. */
function createPolicy(regions: Regions, attempt: number): Policy {
    const random = attempt < 2 ? (): number => 0 : seededRandom(Math.imul(attempt, 0x9e3779b1));
    const used = new Set<number>();
    const transitionOf = ({ takenSteps: [{ step }] }: Advance): number =>
        step.kind === 'transition' ? step.index : -1;
    return {
        delay(options: readonly Interval[], state): Fraction {
            const pace = PACES[attempt < 2 ? attempt : random(PACES.length)];
            if (pace === 'latest') {
                const durations = options.map(option => latest(option, regions.horizon(state)));
                return durations.sort((a, b) => Number(a.d - b.d) || b.compare(a))[0];
            }
            const positive = options.flatMap(option => narrow(option, '>', ZERO) ?? []);
            const candidates = pace === 'earliest positive' && positive.length > 0 ? positive : options;
            return candidates.map(earliest).sort((a, b) => Number(a.d - b.d) || a.compare(b))[0];
        },
        firing(options: readonly Advance[]): Advance {
            // Repeating transitions keeps few processes busy, which closes a loop soonest.
            const repeated = options.filter(option => used.has(transitionOf(option)));
            const pool = repeated.length > 0 && random(4) < 3 ? repeated : options;
            const chosen = pool[random(pool.length)];
            used.add(transitionOf(chosen));
            return chosen;
        }
    };
}
