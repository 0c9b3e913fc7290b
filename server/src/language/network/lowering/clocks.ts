import type { Comparison } from '../../../model/automaton.js';
import { MIRRORED } from '../../../model/conditions.js';
import { isFixed, type Expression, type Place } from '../../../model/expression.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import type { Span } from '../../../model/span.js';
import { formatCount } from '../limits.js';
import { conditionValue, type TimeValue, type Value } from '../values.js';
import type { Build } from './build.js';
import { binary, ZERO } from './folding.js';
import { asInteger, intValue } from './operands.js';

export function isTime(value: Value): boolean {
    return value.kind === 'time' || (value.kind === 'stored' && value.type.kind === 'clock');
}

export function asTime(build: Build, value: Value, span: Span): TimeValue {
    if (value.kind === 'stored' && value.type.kind === 'clock') {
        return { kind: 'time', clock: value.places.clock, offset: ZERO };
    }
    return value.kind === 'time' ? value : { kind: 'time', offset: asInteger(build, value, span) };
}

export function addTimes(build: Build, left: TimeValue, op: '+' | '-', right: TimeValue, span: Span): TimeValue {
    const [added, subtracted] = op === '+' ? [right.clock, right.minus] : [right.minus, right.clock];
    if ((left.clock && added) || (left.minus && subtracted)) {
        build.fail(
            'type-mismatch',
            span,
            'Clocks cannot be added up. A condition has one clock or the difference of two, as in x - y < 3.'
        );
    }
    return {
        kind: 'time',
        clock: left.clock ?? added,
        minus: left.minus ?? subtracted,
        offset: binary(left.offset, op, right.offset, span)
    };
}

export function compareTimes(build: Build, left: TimeValue, op: Comparison, right: TimeValue, span: Span): Value {
    if (build.openFunction) {
        build.fail('unsupported', span, 'A function cannot test a clock. Move the test to a guard or an invariant.');
    }
    const { clock, minus } = addTimes(build, { ...left, offset: ZERO }, '-', { ...right, offset: ZERO }, span);
    if (!clock) {
        return compareTimes(build, right, MIRRORED[op], left, span);
    }
    const bound = binary(right.offset, '-', left.offset, span);
    if (minus && isFixed(clock) && isFixed(minus) && clock.offset === minus.offset) {
        return conditionValue(binary(ZERO, op, bound, span));
    }
    checkClockConstant(build, bound, span);
    return { kind: 'guard', guard: { kind: 'clockTest', clock, minus, op, bound, span } };
}

export function checkClockConstant(build: Build, bound: Expression, span: Span): void {
    if (bound.kind === 'number' && Math.abs(bound.value) > MAX_CONSTANT) {
        const sizes = `${formatCount(bound.value)} is too large for a clock: the limit is ${formatCount(MAX_CONSTANT)}`;
        build.fail('constant-too-large', span, `${sizes}. Use a coarser unit of time.`);
    }
}

export function setClock(build: Build, clock: Place, { clock: source, minus, offset }: TimeValue, span: Span): Value {
    if (minus) {
        build.fail(
            'unsupported',
            span,
            'A clock can be set to a number, or to another clock plus a number, but not to a difference of clocks.'
        );
    }
    if (offset.kind === 'setClock' && offset.value.kind === 'number') {
        // In x = y = 0, the analysis of clock bounds needs to see that x gets a constant too.
        return intValue({
            kind: 'sequence',
            operands: [offset, { kind: 'setClock', clock, source, value: offset.value, span }]
        });
    }
    const expression: Expression = { kind: 'setClock', clock, source, value: offset, span };
    return source ? { kind: 'effect', expression } : intValue(expression);
}
