// Zones with several origins of time. A clock's value is its distance from the origin of its timeline.
import { AT_MOST_ZERO, UNBOUNDED, dimension, entry, rowBytes, rowOf, setEntry } from './matrix';

/** Lets time pass on the timeline of this origin alone. Takes and leaves a canonical matrix. */
export function release(zone: usize, origin: i32): void {
    for (let i = 0; i < dimension; i++) {
        setEntry(zone, i, origin, i == origin ? AT_MOST_ZERO : UNBOUNDED);
    }
}

/**
 * Gives number 0 the tightest bounds of all origins, which are 0 and those from `first` on; false if they cannot agree.
 * The part before `first` then needs one round of closure, through 0.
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
