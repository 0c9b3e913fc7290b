// Lets a check's limits of time and memory stop work that uses no zones.
//
// Zone operations test the limits by themselves. But the user's functions, the outcomes of a broadcast or the states of
// a run can take long without any. That code is shared by all checks of a model, so it does not know the present
// limits. It reports its work to `spend`, which now and then calls whoever is in `watchingEffort`.

/** A unit is a small step, such as a round of a loop or the reading of a guard. */
export const UNITS_PER_LOOK = 4096;

let untilLook = UNITS_PER_LOOK;
let look: (() => void) | undefined;

/** Reports work. This may throw `LimitReached`, so call it only where nothing that is shared is half changed. */
export function spend(units: number): void {
    untilLook -= units;
    if (untilLook <= 0) {
        untilLook = UNITS_PER_LOOK;
        look?.();
    }
}

/** Does the work, and calls `lookAtLimits` every `UNITS_PER_LOOK` units of it. That may throw to stop the work. */
export function watchingEffort<T>(lookAtLimits: () => void, work: () => T): T {
    const outer = look;
    look = lookAtLimits;
    untilLook = UNITS_PER_LOOK;
    try {
        return work();
    } finally {
        look = outer;
    }
}
