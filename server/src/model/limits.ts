// The largest inputs that are accepted, and the error by which a check stops when it runs out of a resource.

export const MAX_FILE_BYTES = 64 * 1024 * 1024;
/** The tokens of a file, not counting those of flat transitions. Each takes over a kilobyte of the syntax tree. */
export const MAX_TOKENS = 1_000_000;
export const MAX_NESTING = 200;
/** A zone grows with the square of its clocks. A network with more than this is searched by random walks alone. */
export const MAX_ZONE_CLOCKS = 250;
export const MAX_NETWORK_CLOCKS = 20_000;
export const MAX_CONSTANT = 100_000_000;
/** Rounds of loops and calls of functions, in one guard, invariant or action of a network. */
export const MAX_FUNCTION_STEPS = 1_000_000;

/** `precision` means that the method has come to its end without an answer, as it may with stopwatches. */
export type Limit = 'time' | 'memory' | 'arithmetic' | 'precision';

/** Undefined if zones can hold the model's clocks, among which is the zero clock. */
export function whyNoZones({ clocks }: { readonly clocks: readonly string[] }): string | undefined {
    const count = clocks.length - 1;
    return count > MAX_ZONE_CLOCKS
        ? `the model has ${count.toLocaleString('en-US')} clocks, but an exhaustive search can follow only ${MAX_ZONE_CLOCKS}`
        : undefined;
}

export function requireZones(model: { readonly clocks: readonly string[] }): void {
    const reason = whyNoZones(model);
    if (reason) {
        throw new LimitReached('memory', reason);
    }
}

/** Ends a check as "unknown". */
export class LimitReached extends Error {
    constructor(
        readonly limit: Limit,
        message: string
    ) {
        super(message);
    }
}
