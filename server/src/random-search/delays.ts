// Every delay of a walk is a multiple of a power of two. So its sums are exact in floating point, and are fractions
// that the exact replay can take as they are.

/** It is coarser than the stepper's slack at a strict bound, even for the largest constant. */
export const FINEST_GRAIN = 2 ** -10;

export function roundUp(delay: number, grain: number = FINEST_GRAIN): number {
    return Math.ceil(delay / grain) * grain;
}

export function roundDown(delay: number, grain: number = FINEST_GRAIN): number {
    return Math.floor(delay / grain) * grain;
}

/**
 * The delay from `first` to `last` that is nearest to `wanted`, among the multiples of `grain`. If there are none, the
 * grain is halved. Both ends must be multiples of the finest grain.
 */
export function delayNear(wanted: number, first: number, last: number, grain: number): number {
    let fitting = grain;
    while (fitting > FINEST_GRAIN && roundUp(first, fitting) > last) {
        fitting /= 2;
    }
    return Math.max(roundUp(first, fitting), roundDown(Math.min(wanted, last), fitting));
}
