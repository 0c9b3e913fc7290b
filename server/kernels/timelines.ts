// Zones for the local-time reduction (docs/reductions.md), in which each part of a network has a timeline of its own.
// Each timeline has an origin, which plays the part of the zero clock: a clock's value is its difference from the
// origin of its timeline.
import { AT_MOST_ZERO, UNBOUNDED, dimension, entry, rowBytes, rowOf, setEntry } from './matrix';

/** Lets time pass on the timeline of this origin alone. Takes and leaves a canonical matrix. */
export function release(zone: usize, origin: i32): void {
    for (let i = 0; i < dimension; i++) {
        setEntry(zone, i, origin, i == origin ? AT_MOST_ZERO : UNBOUNDED);
    }
}

/**
 * Synchronises the timelines: makes all origins equal, by giving clock 0 the tightest bounds of any of them. The
 * origins are clock 0 and the clocks from `first` on. False if they cannot be equal. Afterwards the clocks before
 * `first` need one round of closure, through clock 0.
 */
export function mergeIntoZero(zone: usize, first: i32): bool {
    for (let origin = first; origin < dimension; origin++) {
        for (let lane: usize = 0; lane < rowBytes; lane += 16) {
            v128.store(zone + lane, i32x4.min_s(v128.load(zone + lane), v128.load(rowOf(zone, origin) + lane)));
        }
    }
    for (let i = 0; i < first; i++) {
        let least = entry(zone, i, 0);
        for (let origin = first; origin < dimension; origin++) {
            least = min(least, entry(zone, i, origin));
        }
        setEntry(zone, i, 0, least);
    }
    return entry(zone, 0, 0) >= AT_MOST_ZERO;
}
