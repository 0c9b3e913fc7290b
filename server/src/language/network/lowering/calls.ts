// Calls of the network's own functions and of the built-in ones, and how their arguments are passed.
import { mayAct } from '../../../analysis/effects.js';
import { isFixed, type Expression } from '../../../model/expression.js';
import {
    isRandomFunction,
    PURE_FUNCTIONS,
    RANDOM_FUNCTIONS,
    type PureFunctionName,
    type RandomFunctionName
} from '../../../model/real-operations.js';
import type { Span } from '../../../model/span.js';
import { quote } from '../../common/problems.js';
import { MAX_CALL_DEPTH, MAX_READING_STEPS } from '../limits.js';
import { isNumberType, STORES, WIDE_INT } from '../types.js';
import { conditionValue, type FunctionValue, type FormalParameter, type Value } from '../values.js';
import { checkArity } from './access.js';
import { copyOf, realMark } from './assignments.js';
import type { Build } from './build.js';
import { binary, ZERO } from './folding.js';
import { asArithmetic, asCell, asStored, asTarget, constantValue, intValue, numberValue } from './operands.js';
import { choiceIn, pointedTo, type Operand } from './operators.js';
import { isReal, math } from './reals.js';
import type { PhraseOf } from './phrases.js';

/** Calls with constant arguments are made while reading, until this many steps have gone into that. */
const MAX_FOLDING_STEPS = MAX_READING_STEPS / 40;

export function applyCall(
    build: Build,
    callee: FunctionValue,
    operands: readonly Operand[],
    phrase: PhraseOf<'call'>
): Value {
    const { name, routine, parameters, result, effects } = callee;
    const { span } = phrase;
    noteCall(build, callee, phrase.receiver.span);
    checkArity(build, name, parameters.length, phrase.entries, span);
    const values = parameters.flatMap((parameter, index) => argumentFor(build, parameter, operands[index]));
    const call: Expression = { kind: 'call', routine, operands: values, span };
    if (result.kind === 'void') {
        return { kind: 'effect', expression: call };
    }
    if (!isNumberType(result)) {
        // An array or a struct is copied out of the function's own cells, which its next call overwrites.
        const to = build.layout.addLocal(`${name}()`, result, span);
        const base = copyOf(result, to, pointedTo(call, 'local'), span);
        return {
            kind: 'stored',
            type: result,
            places: { data: pointedTo(base, 'local') },
            isReadonly: true,
            owner: 'local'
        };
    }
    const isKnown = !effects.reads && !effects.writes && values.every(value => value.kind === 'number');
    const known =
        isKnown && build.stepsTaken < MAX_FOLDING_STEPS ? build.tryOut(() => build.evaluate(call, span)) : undefined;
    return typeof known === 'number'
        ? constantValue(known, result)
        : { kind: 'number', type: result, expression: call };
}

/** Checks that the function may be called here, and adds its effects and its depth to those of the caller. */
function noteCall(build: Build, { name, effects, depth, routine }: FunctionValue, span: Span): void {
    const { restriction, openFunction: caller } = build;
    if (routine < 0) {
        build.fail('unsupported', span, `${quote(name)} calls itself, which a function cannot do. Use a loop.`);
    }
    if (restriction && effects.writes) {
        build.fail(
            'side-effect',
            span,
            `${restriction.what} cannot change anything, but ${quote(name)} changes a variable or a clock.`
        );
    }
    if (restriction?.isConstant && effects.reads) {
        build.fail('not-constant', span, `${restriction.what} must be constant, but ${quote(name)} reads a variable.`);
    }
    if (caller) {
        if (depth >= MAX_CALL_DEPTH) {
            build.fail(
                'limit-exceeded',
                span,
                `Functions call each other more than ${MAX_CALL_DEPTH} deep here, which is the limit.`
            );
        }
        caller.depth = Math.max(caller.depth, depth + 1);
        caller.effects.reads ||= effects.reads;
        caller.effects.writes ||= effects.writes;
    }
}

function isDouble(value: Value): boolean {
    return value.kind === 'stored' && value.type.kind === 'double';
}

/** A number, or the address of each kind of cell that the argument has. */
function argumentFor(build: Build, parameter: FormalParameter, { value, span }: Operand): Expression[] {
    const { name, type, isConstant, effects } = parameter;
    if (isNumberType(type) && !effects) {
        return [asCell(build, value, type, span)];
    }
    // A constant reference also takes a computed value, which gets a local cell so that it has an address.
    if (isNumberType(type) && isConstant && (value.kind === 'number' || (type.isReal && !isDouble(value)))) {
        const place = build.layout.addLocal(name, type, span);
        const stored: Expression = {
            kind: 'assign',
            place,
            value: asCell(build, value, type, span),
            ...realMark(type),
            span
        };
        return [{ kind: 'sequence', operands: [stored, { kind: 'address', place }] }];
    }
    const choice = effects && choiceIn(value);
    if (choice) {
        const { test } = choice;
        const [first, second] = [choice.then, choice.otherwise].map(side => argumentFor(build, parameter, side));
        if (first.length > 1 && mayAct(test)) {
            build.fail('unsupported', span, 'Store the condition of this choice in a variable first.');
        }
        return first.map((then, index) => ({ kind: 'conditional', test, then, otherwise: second[index] }));
    }
    if (effects && value.kind === 'number' && value.assigned) {
        const [address] = argumentFor(build, parameter, { value: value.assigned, span });
        return [{ kind: 'sequence', operands: [value.expression, address] }];
    }
    const argument = asStored(build, value, type, span);
    if (effects?.writes) {
        asTarget(build, argument, span);
    }
    if (effects && isNumberType(type) && (type.kind === 'bool') !== (argument.type.kind === 'bool')) {
        const needed = type.kind === 'bool' ? 'a boolean' : 'an integer';
        build.fail(
            'type-mismatch',
            span,
            `The parameter ${quote(name)} is a reference, so ${build.quote(span)} must be ${needed} variable.`
        );
    }
    return STORES.flatMap(store =>
        argument.places[store] ? [{ kind: 'address', place: argument.places[store] }] : []
    );
}

export function applyAbs(build: Build, operands: readonly Operand[], phrase: PhraseOf<'call'>): Value {
    checkArity(build, 'abs', 1, phrase.entries, phrase.span);
    const value = asArithmetic(build, operands[0].value, operands[0].span);
    if (isReal(build, value)) {
        return numberValue(build, math('fabs', [value], phrase.span));
    }
    const larger = (first: Expression, again: Expression): Value =>
        intValue(binary(first, 'max', binary(ZERO, '-', again, phrase.span), phrase.span));
    if (value.kind === 'number' || (value.kind === 'read' && isFixed(value.place))) {
        return larger(value, value);
    }
    const place = build.layout.addLocal('abs', WIDE_INT, phrase.span);
    return larger({ kind: 'assign', place, value, span: phrase.span }, { kind: 'read', place });
}

/** A mathematical or a random function. */
export function applyBuiltIn(
    build: Build,
    name: PureFunctionName | RandomFunctionName,
    operands: readonly Operand[],
    { entries, span }: PhraseOf<'call'>
): Value {
    const isRandom = isRandomFunction(name);
    const { parameters, result } = isRandom ? RANDOM_FUNCTIONS[name] : PURE_FUNCTIONS[name];
    checkArity(build, name, parameters.length, entries, span);
    if (isRandom && build.restriction?.isConstant && !build.restriction.mayDraw) {
        build.fail(
            'not-constant',
            span,
            `${build.restriction.what} must be constant, but ${quote(name)} draws a random number.`
        );
    }
    if (isRandom && build.openFunction) {
        build.openFunction.effects.reads = true;
    }
    const expression = math(
        name,
        operands.map(operand => asArithmetic(build, operand.value, operand.span)),
        span
    );
    return result === 'bool' ? conditionValue(expression) : numberValue(build, expression);
}
