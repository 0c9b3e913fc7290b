import { isFixed, type Expression, type Guard, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import {
    describeType,
    DOUBLE,
    forEachLeaf,
    areCompatible,
    isNumberType,
    STRING,
    WIDE_INT,
    type NumberType,
    type Type
} from '../types.js';
import { conditionValue, describeValue, type NumberValue, type Stored, type Value } from '../values.js';
import type { Build } from './build.js';
import { binary, dataGuard, isConstantGuard, numeral, shifted, ZERO } from './folding.js';
import { isReal, realNumeral, valueOfGuard, valueOfTime } from './reals.js';

// Takes a value as what its place in an expression needs, or says why it is none.

export function intValue(expression: Expression): NumberValue {
    return { kind: 'number', type: WIDE_INT, expression };
}

export function constantValue(value: number, type: NumberType): NumberValue {
    return { kind: 'number', type, expression: type.isReal ? realNumeral(value) : numeral(value) };
}

/** An integer or a double, whichever the expression gives. */
export function numberValue(build: Build, expression: Expression): NumberValue {
    return { kind: 'number', type: isReal(build, expression) ? DOUBLE : WIDE_INT, expression };
}

export function mismatch(build: Build, value: Value, span: Span, needed: string): never {
    return build.fail(
        'type-mismatch',
        span,
        `${build.quote(span)} is ${describeValue(value)}, but ${needed} is needed here.${adviceOn(value)}`
    );
}

function adviceOn(value: Value): string {
    const kind = value.kind === 'stored' || value.kind === 'number' ? value.type.kind : value.kind;
    switch (kind) {
        case 'clock':
        case 'time':
            return ' A clock can be compared, as in x <= 5 or x - y < 2, and set, as in x = 0.';
        case 'double':
            return ' fint(…) makes an integer of it, by rounding toward 0.';
        case 'channel':
            return ' A channel is used as sync c! or sync c?.';
        case 'array':
            return ' Pick an element with [ ].';
        case 'struct':
            return " Pick a field with '.'.";
        case 'function':
            return ' Call it with ( ).';
        case 'process':
            return " Name one of its locations or variables after a '.'.";
        case 'family':
            return ' Pick one with ( ).';
        case 'guard':
            return ' Clocks are tested in guards, invariants and formulas, with the logical operators.';
        default:
            return '';
    }
}

export function readCell(build: Build, place: Place, isDouble: boolean = false): Expression {
    if (place.space === 'constant' && isFixed(place)) {
        return (isDouble ? realNumeral : numeral)(build.layout.constants[place.offset]);
    }
    return isDouble ? { kind: 'read', place, isReal: true } : { kind: 'read', place };
}

/** Reads each cell of data of an array or a struct. */
export function readCells(build: Build, first: Place, type: Type): Expression[] {
    const cells: Expression[] = [];
    forEachLeaf(type, '', leaf => {
        if (isNumberType(leaf)) {
            cells.push(readCell(build, shifted(first, cells.length), leaf.isReal));
        }
    });
    return cells;
}

/** A number, a boolean or a scalar. The value of a clock is a double. */
export function asNumber(build: Build, value: Value, span: Span, needed: string = 'a number'): NumberValue {
    if (value.kind === 'stored' && isNumberType(value.type)) {
        return { kind: 'number', type: value.type, expression: readCell(build, value.places.data!, value.type.isReal) };
    }
    if (value.kind === 'stored' && value.type.kind === 'clock') {
        return numberValue(build, readCell(build, value.places.clock!, true));
    }
    if (value.kind === 'time') {
        return numberValue(build, valueOfTime(build, value, span));
    }
    if (value.kind === 'guard') {
        return conditionValue(valueOfGuard(build, value.guard));
    }
    if (value.kind === 'choice') {
        const [then, otherwise] = [value.choice.then, value.choice.otherwise].map(side =>
            asArithmetic(build, side.value, side.span, needed)
        );
        return numberValue(build, { kind: 'conditional', test: value.choice.test, then, otherwise });
    }
    return value.kind === 'number' ? value : mismatch(build, value, span, needed);
}

/** An integer or a double. */
export function asArithmetic(build: Build, value: Value, span: Span, needed: string = 'a number'): Expression {
    const { type, expression } = asNumber(build, value, span, needed);
    if (type.scalar) {
        const uses =
            type === STRING
                ? 'assigned, or compared with == or !='
                : 'assigned, compared with == or !=, or be an index';
        build.fail('type-mismatch', span, `${build.quote(span)} is ${describeType(type)}, which can only be ${uses}.`);
    }
    return expression;
}

export function asInteger(build: Build, value: Value, span: Span, needed: string = 'an integer'): Expression {
    const expression = asArithmetic(build, value, span, needed === 'an integer' ? 'a number' : needed);
    return isReal(build, expression) ? mismatch(build, value, span, needed) : expression;
}

/** A condition, as an expression that gives 0 or 1. */
export function asTruth(build: Build, value: Value, span: Span): Expression {
    if (value.kind === 'guard') {
        return valueOfGuard(build, value.guard);
    }
    const expression = asInteger(build, value, span, 'a condition');
    if (value.kind === 'number' && value.isSumOfTests) {
        const message =
            "'sum' reaches as far to the right as it can, so this counts how often the comparison holds. " +
            'To compare the total, put the sum in parentheses: (sum (i : T) a[i]) <= 1.';
        build.report('sum-as-condition', span, message);
    }
    return (value as NumberValue | Stored).type.kind === 'bool' ? expression : binary(expression, '!=', ZERO, span);
}

export function asGuard(build: Build, value: Value, span: Span): Guard {
    return value.kind === 'guard' ? value.guard : dataGuard(asTruth(build, value, span));
}

export function guardValue(guard: Guard): Value {
    if (guard.kind === 'data') {
        return conditionValue(guard.expression);
    }
    const isConstant = isConstantGuard(guard, true) || isConstantGuard(guard, false);
    return isConstant ? conditionValue(numeral(Number(guard.kind === 'and'))) : { kind: 'guard', guard };
}

/** What to store in a cell of this type. */
export function asCell(build: Build, value: Value, type: NumberType, span: Span): Expression {
    if (type.kind === 'bool') {
        return asTruth(build, value, span);
    }
    if (type.isReal) {
        return asArithmetic(build, value, span);
    }
    if (!type.scalar) {
        return asInteger(build, value, span);
    }
    const given = asNumber(build, value, span, describeType(type));
    return given.type.scalar === type.scalar
        ? given.expression
        : mismatch(build, value, span, type === STRING ? 'a string' : 'a scalar of the same set');
}

/** A variable, or a constant array or struct, that can stand for one of this type. */
export function asStored(build: Build, value: Value, type: Type, span: Span): Stored {
    if (value.kind !== 'stored' || !areCompatible(value.type, type)) {
        const differsInLength = value.kind === 'stored' && areCompatible(value.type, type, false);
        const what = value.kind === 'number' ? 'no variable' : describeValue(value);
        const message = `${build.quote(span)} is ${what}, but ${describeType(type)} is needed here.`;
        return build.fail(differsInLength ? 'bad-value' : 'type-mismatch', span, message);
    }
    return value;
}

/** Checks that the value may be changed here, and records that it is. */
export function asTarget(build: Build, value: Value, span: Span): Stored {
    if (value.kind !== 'stored' || value.isReadonly) {
        const isVariable = value.kind === 'stored' || value.kind === 'number';
        const what = isVariable ? 'is not a variable' : `is ${describeValue(value)}`;
        return build.fail('not-assignable', span, `${build.quote(span)} ${what}, so it cannot be changed.`);
    }
    if (build.restriction) {
        build.fail(
            'side-effect',
            span,
            `${build.restriction.what} cannot change anything, but this changes ${build.quote(span)}.`
        );
    }
    const effects = value.owner === 'state' ? build.openFunction?.effects : value.owner;
    if (typeof effects === 'object') {
        effects.writes = true;
    }
    return value;
}
