// The binary, logical and conditional operators, on values whose types decide what each does.
import { isFixed, type Expression, type Operator, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { DOUBLE, isNumberType, isPlainData, sizeOf, WIDE_INT } from '../types.js';
import { conditionValue, type Choice, type Value } from '../values.js';
import { mapPlaces } from './access.js';
import type { Build } from './build.js';
import { addTimes, asTime, compareTimes, isTime } from './clocks.js';
import { binary, dataGuard, guardJunction, isComparison, junction, negateGuard, not } from './folding.js';
import {
    asArithmetic,
    asCell,
    asGuard,
    asNumber,
    asStored,
    asTruth,
    guardValue,
    mismatch,
    numberValue,
    readCells
} from './operands.js';
import { arithmetic } from './reals.js';

/** A value, and the text that it came from. */
export interface Operand {
    readonly value: Value;
    readonly span: Span;
}

const MIN_AND_MAX: Readonly<Partial<Record<string, Operator>>> = { '<?': 'min', '>?': 'max' };

export function applyBinary(build: Build, left: Operand, op: string, right: Operand, span: Span): Value {
    const mayBeOfTimes = op === '+' || op === '-' || isComparison(op);
    if (left.value.kind === 'choice' && mayBeOfTimes) {
        return onEachSide(build, left, side => applyBinary(build, side, op, right, span));
    }
    if (right.value.kind === 'choice' && mayBeOfTimes) {
        return onEachSide(build, right, side => applyBinary(build, left, op, side, span));
    }
    if (left.value.kind === 'guard' && isComparison(op) && op !== '==' && op !== '!=') {
        const message = "Comparisons do not chain. Join two with '&&', as in 2 <= x && x <= 5.";
        build.fail('type-mismatch', span, message);
    }
    if ((isTime(left.value) || isTime(right.value)) && mayBeOfTimes) {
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
    const [a, b] = [asArithmetic(build, left.value, left.span), asArithmetic(build, right.value, right.span)];
    const expression = arithmetic(build, a, MIN_AND_MAX[op] ?? (op as Operator), b, span);
    return isComparison(op) ? conditionValue(expression) : numberValue(build, expression);
}

function equality(build: Build, left: Operand, right: Operand, span: Span): Expression {
    const { value } = left;
    if (value.kind === 'stored' && !isNumberType(value.type) && isPlainData(value.type)) {
        const other = asStored(build, right.value, value.type, right.span);
        const setUp: Expression[] = [];
        const [a, b] = [value, other].map(side => evaluatedOnce(build, side.places.data!, setUp, span));
        build.countWork(span, sizeOf(value.type).data);
        const others = readCells(build, b, value.type);
        const cells = readCells(build, a, value.type).map((cell, index) =>
            arithmetic(build, cell, '==', others[index], span)
        );
        return setUp.length > 0
            ? { kind: 'sequence', operands: [...setUp, junction('and', cells)] }
            : junction('and', cells);
    }
    const { type, expression } = asNumber(build, value, left.span);
    const compared = type.scalar
        ? asCell(build, right.value, type, right.span)
        : asArithmetic(build, right.value, right.span);
    return arithmetic(build, expression, '==', compared, span);
}

/** The same place, with its indices evaluated only once: by a step that is added to `setUp`, which must run first. */
export function evaluatedOnce(build: Build, place: Place, setUp: Expression[], span: Span): Place {
    if (isFixed(place)) {
        return place;
    }
    const pointer = build.layout.addLocal('address', WIDE_INT, span);
    setUp.push({ kind: 'assign', place: pointer, value: { kind: 'address', place }, span });
    return pointedTo({ kind: 'read', place: pointer }, place.space);
}

/** The place at the address that `base` gives. */
export function pointedTo(base: Expression, space: Place['space']): Place {
    return { space, base, offset: 0, indices: [] };
}

export function applyJunction(build: Build, kind: 'and' | 'or', operands: readonly Operand[]): Value {
    if (operands.some(({ value }) => value.kind === 'guard')) {
        const guards = operands.map(({ value, span }) => asGuard(build, value, span));
        return guardValue(guardJunction(kind, guards));
    }
    const conditions = operands.map(({ value, span }) => asTruth(build, value, span));
    return conditionValue(junction(kind, conditions));
}

export function applyNot(build: Build, { value, span }: Operand): Value {
    return value.kind === 'guard'
        ? guardValue(negateGuard(value.guard))
        : conditionValue(not(asTruth(build, value, span)));
}

export function choiceIn(value: Value): Choice | undefined {
    return 'choice' in value ? value.choice : undefined;
}

/** Turns `f(c ? a : b)` into `c ? f(a) : f(b)`. An operand that is no conditional has one side. */
export function onEachSide(build: Build, operand: Operand, apply: (side: Operand) => Value): Value {
    const choice = choiceIn(operand.value);
    if (!choice) {
        return apply(operand);
    }
    build.countWork(operand.span);
    const [then, otherwise] = [choice.then, choice.otherwise].map(side => ({
        value: onEachSide(build, side, apply),
        span: side.span
    }));
    return applyConditional(build, choice.test, then, otherwise);
}

function hasClockOrChannel(value: Value): boolean {
    return value.kind === 'stored' ? !isPlainData(value.type) : value.kind === 'time' || value.kind === 'choice';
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
    const choice = { test, then, otherwise };
    if (hasClockOrChannel(value) || hasClockOrChannel(otherwise.value)) {
        return { kind: 'choice', choice };
    }
    if (value.kind === 'stored' && !isNumberType(value.type)) {
        const other = asStored(build, otherwise.value, value.type, otherwise.span);
        const places = mapPlaces(value.places, (place, store) =>
            pointedTo(choose({ kind: 'address', place }, { kind: 'address', place: other.places[store]! }), place.space)
        );
        return { ...value, places, isReadonly: true, choice };
    }
    const [a, b] = [asNumber(build, value, then.span), asNumber(build, otherwise.value, otherwise.span)];
    if (a.type.scalar !== b.type.scalar) {
        mismatch(build, otherwise.value, otherwise.span, 'a value of the same type as the other choice');
    }
    const wider = a.type.isReal || b.type.isReal ? DOUBLE : WIDE_INT;
    return {
        kind: 'number',
        type: a.type.kind === b.type.kind ? a.type : wider,
        expression: choose(a.expression, b.expression),
        choice
    };
}

/** What to evaluate for a value that nothing uses. */
export function effectOf(build: Build, { value, span }: Operand): Expression {
    if (value.kind === 'effect') {
        return value.expression;
    }
    if (value.kind === 'guard' || isTime(value)) {
        mismatch(build, value, span, 'an assignment or a call');
    }
    return value.kind === 'stored' && isPlainData(value.type) && !isNumberType(value.type)
        ? { kind: 'address', place: value.places.data! }
        : asNumber(build, value, span, 'an assignment or a call').expression;
}
