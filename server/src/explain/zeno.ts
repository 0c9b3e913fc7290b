import type { Regions } from '../concrete/regions.js';
import { timesOf } from '../concrete/run-states.js';
import type { Walk } from './walk.js';

/**
 * Whether the walk ends in a loop that fits infinitely many steps into a finite time: none passes, or a clock that
 * is older than the loop has to stay between two whole numbers.
 */
export function isZeno({ largest }: Regions, { takenSteps, outcome, last }: Walk): boolean {
    if (outcome.kind !== 'loop' || outcome.goal.fixpoint!.paced) {
        return false;
    }
    const duration = timesOf(takenSteps.slice(outcome.start).map(({ step }) => step)).at(-1)!;
    const isCapped = last.state.clocks.some(
        (value, clock) => !outcome.idle.includes(clock) && value.gt(duration) && value.lte(largest[clock])
    );
    return duration.equals(0) || (duration.lt(1) && isCapped);
}
