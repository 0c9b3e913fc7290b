import { isFixed, type Expression, type Guard, type Place } from '../../../model/expression.js';
import type { Span } from '../../../model/span.js';
import { describeType, haveSameShape, isNumberType, STRING, WIDE_INT, type NumberType, type Type } from '../types.js';
import { conditionValue, describeValue, type NumberValue, type Stored, type Value } from '../values.js';
import type { Build } from './build.js';
import { binary, dataGuard, isConstantGuard, numeral, ZERO } from './folding.js';

// Takes a value as what its place in an expression needs, or says why it is none.

export function intValue(expression: Expression): NumberValue {
    return { kind: 'number', type: WIDE_INT, expression };
}

export function constantValue(value: number, type: NumberType): NumberValue {
    return { kind: 'number', type, expression: numeral(value) };
}

export function mismatch(build: Build, value: Value, span: Span, needed: string): never {
    return build.fail(
        'type-mismatch',
        span,
        `${build.quote(span)} is ${describeValue(value)}, but ${needed} is needed here.${adviceOn(value)}`
    );
}

function adviceOn(value: Value): string {
    const kind = value.kind === 'stored' ? value.type.kind : value.kind;
    switch (kind) {
        case 'clock':
        case 'time':
            return ' A clock can be compared, as in x <= 5 or x - y < 2, and set, as in x = 0.';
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

export function readCell(build: Build, place: Place): Expression {
    return place.space === 'constant' && isFixed(place)
        ? numeral(build.layout.constants[place.offset])
        : { kind: 'read', place };
}

/** A number, a boolean or a scalar. */
export function asNumber(build: Build, value: Value, span: Span, needed: string = 'a number'): NumberValue {
    if (value.kind === 'stored' && isNumberType(value.type)) {
        return { kind: 'number', type: value.type, expression: readCell(build, value.places.data!) };
    }
    return value.kind === 'number' ? value : mismatch(build, value, span, needed);
}

export function asInteger(build: Build, value: Value, span: Span, needed: string = 'a number'): Expression {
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

/** It gives 0 or 1. */
export function asTruth(build: Build, value: Value, span: Span): Expression {
    const expression = asInteger(build, value, span, value.kind === 'guard' ? 'one on data' : 'a condition');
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
    if (value.kind !== 'stored' || !haveSameShape(value.type, type)) {
        const differsInLength = value.kind === 'stored' && haveSameShape(value.type, type, false);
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
    if (build.demand) {
        build.fail(
            'side-effect',
            span,
            `${build.demand.what} cannot change anything, but this changes ${build.quote(span)}.`
        );
    }
    const effects = value.owner === 'state' ? build.openFunction?.effects : value.owner;
    if (typeof effects === 'object') {
        effects.writes = true;
    }
    return value;
}
