// The largest inputs that are accepted, and the error by which a check stops when it runs out of a resource.

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
/** The tokens of a file, not counting those of flat transitions. Each takes over a kilobyte of the syntax tree. */
export const MAX_TOKENS = 1_000_000;
export const MAX_NESTING = 200;
export const MAX_CLOCKS = 250;
export const MAX_CONSTANT = 100_000_000;
/** Rounds of loops and calls of functions, in one guard, invariant or action of a network. */
export const MAX_FUNCTION_STEPS = 1_000_000;

export type Limit = 'time' | 'memory' | 'arithmetic';

/** Ends a check as "unknown". */
export class LimitReached extends Error {
    constructor(
        readonly limit: Limit,
        message: string
    ) {
        super(message);
    }
}
