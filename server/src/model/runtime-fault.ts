import type { Span } from './span.js';

/** An expression of a network has no value, or an update cannot be made. The message is a sentence for the user. */
export class RuntimeFault extends Error {
    constructor(
        readonly span: Span,
        message: string
    ) {
        super(message);
    }
}

/** The result of `compute`, or undefined if it throws a `RuntimeFault`. */
export function unlessFaulty<T>(compute: () => T): T | undefined {
    try {
        return compute();
    } catch (error) {
        if (error instanceof RuntimeFault) {
            return undefined;
        }
        throw error;
    }
}

/** For a `catch` that expects a `RuntimeFault`. Any other error is thrown again. */
export function faultOrThrow(error: unknown): RuntimeFault {
    if (error instanceof RuntimeFault) {
        return error;
    }
    throw error;
}
