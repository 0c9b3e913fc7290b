// Sums, comparisons and assignments of clocks. Where it can, a value keeps the form `x - y + c`, which zones can hold.
import type { Comparison } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import { isFixed, type Expression, type Place } from '../../../model/expression.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import type { Span } from '../../../model/span.js';
import { formatCount } from '../limits.js';
import { conditionValue, type TimeValue, type Value } from '../values.js';
import type { Build } from './build.js';
import { ZERO } from './folding.js';
import { asArithmetic, numberValue } from './operands.js';
import { arithmetic, math, valueOfTime, wholeIfPossible } from './reals.js';

export function isTime(value: Value): boolean {
    return value.kind === 'time' || (value.kind === 'stored' && value.type.kind === 'clock');
}

export function asTime(build: Build, value: Value, span: Span): TimeValue {
    if (value.kind === 'stored' && value.type.kind === 'clock') {
        return { kind: 'time', clock: value.places.clock, offset: ZERO };
    }
    return value.kind === 'time' ? value : { kind: 'time', offset: asArithmetic(build, value, span) };
}

/** Whether the result is at most one clock, less at most one other. Any other sum of clocks is just a double. */
function staysTime(left: TimeValue, op: '+' | '-', right: TimeValue): boolean {
    const [added, subtracted] = op === '+' ? [right.clock, right.minus] : [right.minus, right.clock];
    return !(left.clock && added) && !(left.minus && subtracted);
}

export function addTimes(build: Build, left: TimeValue, op: '+' | '-', right: TimeValue, span: Span): TimeValue {
    if (!staysTime(left, op, right)) {
        return {
            kind: 'time',
            offset: math(op, [valueOfTime(build, left, span), valueOfTime(build, right, span)], span)
        };
    }
    const [added, subtracted] = op === '+' ? [right.clock, right.minus] : [right.minus, right.clock];
    return {
        kind: 'time',
        clock: left.clock ?? added,
        minus: left.minus ?? subtracted,
        offset: arithmetic(build, left.offset, op, right.offset, span)
    };
}

/** A clock test `x - y op c` if the comparison has that form, and else, or in a function, a comparison of doubles. */
export function compareTimes(build: Build, left: TimeValue, op: Comparison, right: TimeValue, span: Span): Value {
    const hasClock = [left, right].some(({ clock, minus }) => clock ?? minus);
    if (build.openFunction || !hasClock || !staysTime(left, '-', right)) {
        return conditionValue(math(op, [valueOfTime(build, left, span), valueOfTime(build, right, span)], span));
    }
    const { clock, minus } = addTimes(build, { ...left, offset: ZERO }, '-', { ...right, offset: ZERO }, span);
    if (!clock) {
        return compareTimes(build, right, MIRRORED[op], left, span);
    }
    const bound = wholeIfPossible(arithmetic(build, right.offset, '-', left.offset, span));
    if (minus && isFixed(clock) && isFixed(minus) && clock.offset === minus.offset) {
        return conditionValue(arithmetic(build, ZERO, op, bound, span));
    }
    checkClockConstant(build, bound, span);
    return { kind: 'guard', guard: { kind: 'clockTest', clock, minus, op, bound, span } };
}

export function checkClockConstant(build: Build, bound: Expression, span: Span): void {
    if (bound.kind === 'number' && !bound.isReal && Math.abs(bound.value) > MAX_CONSTANT) {
        const sizes = `${formatCount(bound.value)} is too large for a clock: the limit is ${formatCount(MAX_CONSTANT)}`;
        build.fail('constant-too-large', span, `${sizes}. Use a coarser unit of time.`);
    }
}

export function setClock(build: Build, clock: Place, time: TimeValue, span: Span): Value {
    const source = time.minus ? undefined : time.clock;
    const offset = wholeIfPossible(time.minus ? valueOfTime(build, time, span) : time.offset);
    if (offset.kind === 'setClock' && offset.value.kind === 'number') {
        // In x = y = 0, the analysis of clock bounds needs to see that x gets a constant too.
        return numberValue(build, {
            kind: 'sequence',
            operands: [offset, { kind: 'setClock', clock, source, value: offset.value, span }]
        });
    }
    const expression: Expression = { kind: 'setClock', clock, source, value: offset, span };
    return source ? { kind: 'effect', expression } : numberValue(build, expression);
}
