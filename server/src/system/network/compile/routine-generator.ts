// A function of the model that runs often is worth turning into JavaScript. The run view's page forbids that, and the
// compiler belongs to a later layer, so whoever runs a check hands the compiler in.
import type { Expression } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import type { Memory, Program } from './memory.js';

/** Does a call whose arguments have these values, just as the machine's closures would. */
export type CallCode = (state: Int32Array, values: readonly number[]) => number;

/** The part of a `Machine` that generated code works on. */
export interface RoutineHost {
    readonly memory: Memory;
    readonly program: Program;
    steps: number;
    writeClock(clock: number, source: number, offset: number, span: Span): number;
}

export interface RoutineGenerator {
    /** A function is generated once its calls have taken this many steps, so that small checks pay nothing. */
    readonly afterSteps: number;
    /** Undefined if the platform forbids generated code. */
    generate(machine: RoutineHost, call: Expression & { readonly kind: 'call' }): CallCode | undefined;
}

let current: RoutineGenerator | undefined;

export function routineGenerator(): RoutineGenerator | undefined {
    return current;
}

export function generatingRoutines<T>(generator: RoutineGenerator, work: () => T): T {
    const outer = current;
    current = generator;
    try {
        return work();
    } finally {
        current = outer;
    }
}
