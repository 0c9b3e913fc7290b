// Assignments, `++` and `--`. As in C++, an assignment stands for its variable, so it can itself be assigned to.
import { mayAct } from '../../../analysis/effects.js';
import { extentOf } from '../../../analysis/places.js';
import {
    allExpressions,
    isFixed,
    subexpressions,
    type Expression,
    type Operator,
    type Place
} from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { replaceWith } from '../../common/problems.js';
import { hasDoubles, isNumberType, isPlainData, sizeOf, WIDE_INT, type Type } from '../types.js';
import { conditionValue, type Stored, type Value } from '../values.js';
import type { Build } from './build.js';
import { asTime, isTime, setClock } from './clocks.js';
import { binary, numeral, ZERO } from './folding.js';
import {
    asArithmetic,
    asCell,
    asInteger,
    asNumber,
    asStored,
    asTarget,
    intValue,
    mismatch,
    numberValue
} from './operands.js';
import { applyBinary, evaluatedOnce, onEachSide, type Operand } from './operators.js';
import type { PhraseOf } from './phrases.js';

/** Stops at an `=` where only a test can stand, and at `m = 1 && n = 2`. */
export function refuseAssignment(build: Build, { op, left, right }: PhraseOf<'assign'>): void {
    const place = build.textOf({ offset: left.span.end, end: right.span.offset }).indexOf('=');
    if (build.restriction && op === '=' && place >= 0) {
        const range = { offset: left.span.end + place, end: left.span.end + place + 1 };
        build.fail(
            'assignment-in-test',
            range,
            "'=' assigns a value. To compare, write '=='.",
            replaceWith(range, '==')
        );
    }
    if (!build.restriction && left.kind === 'and') {
        const [before, after] = left.operands.slice(-2);
        const message =
            "'&&' and 'and' join conditions. Separate assignments with commas, as in m = 1, n = 2, or compare with '=='.";
        build.fail('not-assignable', { offset: before.span.end, end: after.span.offset }, message);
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
    return onVariable(build, left, variable => {
        const assign = (source: Operand): Value => assignTo(build, variable, op, source, span);
        // A clock that is chosen, or the struct that `s = t` gives, is no value that could be stored as it is.
        return right.value.kind === 'choice' || right.value.kind === 'effect'
            ? onVariable(build, right, assign)
            : assign(right);
    });
}

export function applyIncrement(build: Build, operand: Operand, phrase: PhraseOf<'prefix' | 'postfix'>): Value {
    return onVariable(build, operand, ({ value, span }) => {
        if (isTime(value)) {
            mismatch(build, value, span, 'a variable');
        }
        asArithmetic(build, value, span);
        const target = asTarget(build, value, span);
        const givesOld = phrase.kind === 'postfix';
        const expression: Expression = {
            kind: 'assign',
            place: target.places.data!,
            op: phrase.op === '++' ? '+' : '-',
            value: numeral(1),
            givesOld,
            ...realMark(target.type),
            span: phrase.span
        };
        return { ...numberValue(build, expression), assigned: givesOld ? undefined : ifPlaceStays(target, expression) };
    });
}

/** The expression that stores `source` in a variable which holds no clock or channel. */
export function store(build: Build, { type, places }: Stored, source: Operand, span: Span): Expression {
    if (isNumberType(type)) {
        return {
            kind: 'assign',
            place: places.data!,
            value: asCell(build, source.value, type, source.span),
            ...realMark(type),
            span
        };
    }
    const from = asStored(build, source.value, type, source.span).places.data!;
    return copyOf(type, places.data!, from, span);
}

export function copyOf(type: Type, to: Place, from: Place, span: Span): Expression {
    return { kind: 'copy', to, from, size: sizeOf(type).data, ...(hasDoubles(type) && { hasReals: true }), span };
}

/** To spread into an assignment: `isReal` if its cell holds a double. */
export function realMark(type: Type): { isReal?: true } {
    return type.kind === 'double' ? { isReal: true } : {};
}

/** Applies something to the variable that an operand names, also if that is `c ? a : b` or the assignment `a = 1`. */
function onVariable(build: Build, operand: Operand, apply: (variable: Operand) => Value): Value {
    return onEachSide(build, operand, side => {
        const { value, span } = side;
        if ((value.kind !== 'number' && value.kind !== 'effect') || !value.assigned) {
            return apply(side);
        }
        const result = apply({ value: value.assigned, span }) as typeof value;
        return { ...result, expression: { kind: 'sequence', operands: [value.expression, result.expression] } };
    });
}

/** The target, if its place is sure to be the same after the assignment, so that it can be named again. */
function ifPlaceStays(target: Stored, assignment: Expression): Stored | undefined {
    const place = target.places.data!;
    if (place.indices.length === 0) {
        return !place.base || place.base.kind === 'read' ? target : undefined;
    }
    const [first, last] = extentOf(place);
    const mayChange = (part: Expression): boolean =>
        part.kind === 'read' &&
        (!isFixed(part.place) ||
            (part.place.space === place.space &&
                part.place.offset >= first &&
                part.place.offset < last + sizeOf(target.type).data));
    const parts = [...allExpressions(place.indices.map(index => index.value))];
    return place.base || parts.some(mayChange) || subexpressions(assignment).some(mayAct) ? undefined : target;
}

function assignTo(build: Build, left: Operand, op: Operator | undefined, right: Operand, span: Span): Value {
    const target = asTarget(build, left.value, left.span);
    const { type } = target;
    if (type.kind === 'clock') {
        const changed = op ? applyBinary(build, left, op, right, span) : right.value;
        return setClock(build, target.places.clock!, asTime(build, changed, right.span), span);
    }
    if (op && type.kind === 'double') {
        if (!'+-*/'.includes(op)) {
            build.fail('type-mismatch', span, `'${op}=' takes integers, but ${build.quote(left.span)} is a double.`);
        }
        const value = asArithmetic(build, right.value, right.span);
        const expression: Expression = { kind: 'assign', place: target.places.data!, op, value, isReal: true, span };
        return { kind: 'number', type, expression, assigned: ifPlaceStays(target, expression) };
    }
    if (op) {
        asInteger(build, target, left.span);
        const value = asInteger(build, right.value, right.span);
        const keepsToTruth = '&|^'.includes(op) && asNumber(build, right.value, right.span).type.kind === 'bool';
        if (type.kind === 'bool' && !keepsToTruth) {
            return conditionValue(changeOfBoolean(build, target, op, value, span));
        }
        const expression: Expression = { kind: 'assign', place: target.places.data!, op, value, span };
        return { ...intValue(expression), assigned: ifPlaceStays(target, expression) };
    }
    if (!isPlainData(type)) {
        const what = type.kind === 'channel' ? 'A channel' : 'An array or a struct with clocks or channels';
        build.fail('not-assignable', left.span, `${what} cannot be assigned to.`);
    }
    const expression = store(build, target, right, span);
    const assigned = ifPlaceStays(target, expression);
    return isNumberType(type)
        ? { kind: 'number', type, expression, assigned }
        : { kind: 'effect', expression, assigned };
}

/** `b op= value` is `b = (b op value) != 0`, with the place and then the value worked out first, and only once. */
function changeOfBoolean(build: Build, target: Stored, op: Operator, value: Expression, span: Span): Expression {
    const setUp: Expression[] = [];
    let place = target.places.data!;
    let right = value;
    if (mayAct(value) || mayAct({ kind: 'read', place })) {
        place = evaluatedOnce(build, place, setUp, span);
        const operand = build.layout.addLocal('operand', WIDE_INT, span);
        setUp.push({ kind: 'assign', place: operand, value, span });
        right = { kind: 'read', place: operand };
    }
    const result = binary(binary({ kind: 'read', place }, op, right, span), '!=', ZERO, span);
    const assignment: Expression = { kind: 'assign', place, value: result, span };
    return setUp.length > 0 ? { kind: 'sequence', operands: [...setUp, assignment] } : assignment;
}
