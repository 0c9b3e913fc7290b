import { isFixed, type Expression, type Operator, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { replaceWith } from '../../problems.js';
import { isNumberType, isPlainData, sizeOf, WIDE_INT } from '../types.js';
import { conditionValue, type Stored, type Value } from '../values.js';
import { mapPlaces } from './access.js';
import type { Build } from './build.js';
import { addTimes, asTime, compareTimes, isTime, setClock } from './clocks.js';
import {
    binary,
    dataGuard,
    guardJunction,
    isComparison,
    junction,
    negateGuard,
    not,
    numeral,
    shifted
} from './folding.js';
import {
    asCell,
    asGuard,
    asInteger,
    asNumber,
    asStored,
    asTarget,
    asTruth,
    guardValue,
    intValue,
    mismatch,
    readCell
} from './operands.js';
import type { TermOf } from './terms.js';

/** A value, and the text that it came from. */
export interface Operand {
    readonly value: Value;
    readonly span: Span;
}

const SPELLED: Readonly<Partial<Record<string, Operator>>> = { '<?': 'min', '>?': 'max' };

export function applyBinary(build: Build, left: Operand, op: string, right: Operand, span: Span): Value {
    if ((isTime(left.value) || isTime(right.value)) && (op === '+' || op === '-' || isComparison(op))) {
        const [a, b] = [asTime(build, left.value, left.span), asTime(build, right.value, right.span)];
        return op === '+' || op === '-' ? addTimes(build, a, op, b, span) : compareTimes(build, a, op, b, span);
    }
    if (op === '==' || op === '!=') {
        const equal = equality(build, left, right, span);
        return conditionValue(op === '==' ? equal : not(equal));
    }
    if (op === 'xor') {
        return conditionValue(
            binary(asTruth(build, left.value, left.span), '!=', asTruth(build, right.value, right.span), span)
        );
    }
    const [a, b] = [asInteger(build, left.value, left.span), asInteger(build, right.value, right.span)];
    const expression = binary(a, SPELLED[op] ?? (op as Operator), b, span);
    return isComparison(op) ? conditionValue(expression) : intValue(expression);
}

function equality(build: Build, left: Operand, right: Operand, span: Span): Expression {
    const { value } = left;
    if (value.kind === 'stored' && !isNumberType(value.type) && isPlainData(value.type)) {
        const other = asStored(build, right.value, value.type, right.span);
        const setUp: Expression[] = [];
        const [a, b] = [value, other].map(side => evaluatedOnce(build, side.places.data!, setUp, span));
        const { data } = sizeOf(value.type);
        build.countWork(span, data);
        const cells = Array.from({ length: data }, (_, cell) =>
            binary(readCell(build, shifted(a, cell)), '==', readCell(build, shifted(b, cell)), span)
        );
        return setUp.length > 0
            ? { kind: 'sequence', operands: [...setUp, junction('and', cells)] }
            : junction('and', cells);
    }
    const { type, expression } = asNumber(build, value, left.span);
    return binary(
        expression,
        '==',
        type.scalar ? asCell(build, right.value, type, right.span) : asInteger(build, right.value, right.span),
        span
    );
}

/** The same place, for use after `setUp` has worked out where it is. */
function evaluatedOnce(build: Build, place: Place, setUp: Expression[], span: Span): Place {
    if (isFixed(place)) {
        return place;
    }
    const pointer = build.layout.addLocal('address', WIDE_INT, span);
    setUp.push({ kind: 'assign', place: pointer, value: { kind: 'address', place }, span });
    return pointedTo({ kind: 'read', place: pointer }, place.space);
}

export function pointedTo(base: Expression, space: Place['space']): Place {
    return { space, base, offset: 0, indices: [] };
}

export function applyJunction(build: Build, kind: 'and' | 'or', operands: readonly Operand[]): Value {
    return operands.some(({ value }) => value.kind === 'guard')
        ? guardValue(
              guardJunction(
                  kind,
                  operands.map(({ value, span }) => asGuard(build, value, span))
              )
          )
        : conditionValue(
              junction(
                  kind,
                  operands.map(({ value, span }) => asTruth(build, value, span))
              )
          );
}

export function applyNot(build: Build, { value, span }: Operand): Value {
    return value.kind === 'guard'
        ? guardValue(negateGuard(value.guard))
        : conditionValue(not(asTruth(build, value, span)));
}

export function applyConditional(build: Build, test: Expression, then: Operand, otherwise: Operand): Value {
    const { value } = then;
    if (value.kind === 'guard' || otherwise.value.kind === 'guard') {
        return guardValue(
            guardJunction('and', [
                guardJunction('or', [dataGuard(not(test)), asGuard(build, value, then.span)]),
                guardJunction('or', [dataGuard(test), asGuard(build, otherwise.value, otherwise.span)])
            ])
        );
    }
    const choose = (a: Expression, b: Expression): Expression => ({ kind: 'conditional', test, then: a, otherwise: b });
    if (value.kind === 'effect' || otherwise.value.kind === 'effect') {
        return { kind: 'effect', expression: choose(effectOf(build, then), effectOf(build, otherwise)) };
    }
    if (value.kind === 'stored' && !isNumberType(value.type) && isPlainData(value.type)) {
        const other = asStored(build, otherwise.value, value.type, otherwise.span);
        const places = mapPlaces(value.places, (place, store) =>
            pointedTo(choose({ kind: 'address', place }, { kind: 'address', place: other.places[store]! }), place.space)
        );
        return { ...value, places, isReadonly: true };
    }
    const [a, b] = [asNumber(build, value, then.span), asNumber(build, otherwise.value, otherwise.span)];
    if (a.type.scalar !== b.type.scalar) {
        mismatch(build, otherwise.value, otherwise.span, 'a value of the same type as the other choice');
    }
    return {
        kind: 'number',
        type: a.type.kind === b.type.kind ? a.type : WIDE_INT,
        expression: choose(a.expression, b.expression)
    };
}

/** What to evaluate for a value that nothing uses. */
export function effectOf(build: Build, { value, span }: Operand): Expression {
    if (value.kind === 'effect') {
        return value.expression;
    }
    return value.kind === 'stored' && isPlainData(value.type) && !isNumberType(value.type)
        ? { kind: 'address', place: value.places.data! }
        : asNumber(build, value, span, 'an assignment or a call').expression;
}

/** Stops at an `=` where only a test can stand. */
export function refuseAssignment(build: Build, { op, left, right }: TermOf<'assign'>): void {
    const place = build.textOf({ offset: left.span.end, end: right.span.offset }).indexOf('=');
    if (build.demand && op === '=' && place >= 0) {
        const range = { offset: left.span.end + place, end: left.span.end + place + 1 };
        build.fail(
            'assignment-in-test',
            range,
            "'=' assigns a value. To compare, write '=='.",
            replaceWith(range, '==')
        );
    }
}

/** `op` is `+` for `+=`, and so on. */
export function applyAssignment(
    build: Build,
    left: Operand,
    op: Operator | undefined,
    right: Operand,
    span: Span
): Value {
    const target = asTarget(build, left.value, left.span);
    const { type } = target;
    if (type.kind === 'clock') {
        if (op && op !== '+') {
            build.fail(
                'unsupported',
                span,
                'A clock can be set with = or moved forward with +=, but not changed in this way.'
            );
        }
        const time = asTime(build, right.value, right.span);
        return setClock(
            build,
            target.places.clock!,
            op ? addTimes(build, asTime(build, target, span), op, time, span) : time,
            span
        );
    }
    if (op) {
        asInteger(build, target, left.span);
        const value = asInteger(build, right.value, right.span);
        return intValue({ kind: 'assign', place: target.places.data!, op, value, span });
    }
    if (!isPlainData(type)) {
        const what = type.kind === 'channel' ? 'A channel' : 'An array or a struct with clocks or channels';
        build.fail('not-assignable', left.span, `${what} cannot be assigned to.`);
    }
    const expression = store(build, target, right, span);
    return isNumberType(type) ? { kind: 'number', type, expression } : { kind: 'effect', expression };
}

/** The target holds only data. */
export function store(build: Build, { type, places }: Stored, source: Operand, span: Span): Expression {
    if (isNumberType(type)) {
        return { kind: 'assign', place: places.data!, value: asCell(build, source.value, type, source.span), span };
    }
    const from = asStored(build, source.value, type, source.span).places.data!;
    return { kind: 'copy', to: places.data!, from, size: sizeOf(type).data, span };
}

export function applyIncrement(build: Build, operand: Operand, term: TermOf<'prefix' | 'postfix'>): Value {
    asInteger(build, operand.value, operand.span);
    const place = asTarget(build, operand.value, operand.span).places.data!;
    const op = term.op === '++' ? '+' : '-';
    return intValue({
        kind: 'assign',
        place,
        op,
        value: numeral(1),
        givesOld: term.kind === 'postfix',
        span: term.span
    });
}
