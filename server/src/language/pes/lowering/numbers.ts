import { AstUtils } from 'langium';
import { stronglyConnected } from '../../../model/components.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import * as ast from '../generated/ast.js';
import { quote } from '../../common/problems.js';
import type { PesSymbol } from '../symbols.js';
import type { Lowering } from './lowering.js';

/** Evaluates each #define after those that it uses, wherever they stand. */
export function evaluateConstants(lowering: Lowering): void {
    const constants = lowering.symbols.byKind.constant;
    const uses = constants.map(({ node }) =>
        AstUtils.streamAllContents(node)
            .filter(ast.isName)
            .map(name => lowering.peek(name))
            .nonNullable()
            .filter(symbol => symbol.kind === 'constant')
            .map(symbol => symbol.index)
            .toArray()
    );
    for (const members of stronglyConnected(constants.length, constants.keys(), index => uses[index])) {
        const first = constants[members.reduce((a, b) => Math.min(a, b))];
        if (members.length > 1 || uses[first.index].includes(first.index)) {
            lowering.report('circular-constant', first.range, `The value of ${quote(first.name)} depends on itself.`);
        } else {
            lowering.constants.set(first, valueOfConstant(lowering, first));
        }
    }
}

function valueOfConstant(lowering: Lowering, { name, node, range }: PesSymbol): number | undefined {
    const written = integerOf(lowering, (node as ast.Constant).value);
    const given = lowering.overrides.get(name);
    if (given !== undefined && !(Math.abs(given) <= MAX_CONSTANT)) {
        const limit = MAX_CONSTANT.toLocaleString('en-US');
        return lowering.report(
            'constant-too-large',
            range,
            `${quote(name)} is set to ${given}, but the limit for a number is ${limit}.`
        );
    }
    return given ?? written;
}

/** The value of an integer expression, or undefined if it has an error. */
export function integerOf(lowering: Lowering, expression: ast.Expression): number | undefined {
    const value = compute(lowering, expression);
    if (value !== undefined && !(Math.abs(value) <= MAX_CONSTANT)) {
        const limit = MAX_CONSTANT.toLocaleString('en-US');
        return lowering.report(
            'constant-too-large',
            expression,
            `${quote(lowering.textOf(expression))} is too large: the limit for a number is ${limit}. Use a coarser unit of time.`
        );
    }
    // Adding 0 turns -0 into 0.
    return value === undefined ? undefined : value + 0;
}

export function controlValueOf(lowering: Lowering, expression: ast.Expression): number | undefined {
    const value = integerOf(lowering, expression);
    return value !== undefined && value < 0
        ? lowering.report('negative-value', expression, `A control variable cannot have the negative value ${value}.`)
        : value;
}

export function withoutParentheses(expression: ast.Expression): ast.Expression {
    return ast.isGroup(expression) && expression.bracket === '(' ? withoutParentheses(expression.inner) : expression;
}

function compute(lowering: Lowering, written: ast.Expression): number | undefined {
    const expression = withoutParentheses(written);
    switch (expression.$type) {
        case 'Numeral':
            return expression.digits.includes('.')
                ? lowering.report(
                      'not-an-integer',
                      expression,
                      `${quote(expression.digits)} is not a whole number. Use a finer unit of time, so that all constants are whole.`
                  )
                : Number(expression.digits);
        case 'Name': {
            const constant = lowering.resolve(
                expression,
                ['constant'],
                () => 'Only numbers and #define constants can stand here.'
            );
            const value = constant && lowering.constants.get(constant);
            lowering.failedLookups += Number(value === undefined);
            return value;
        }
        case 'Minus': {
            const value = compute(lowering, expression.operand);
            return value === undefined ? undefined : -value;
        }
        case 'Arithmetic':
            return computeChain(lowering, expression);
        default:
            return lowering.report(
                'not-an-integer',
                expression,
                `A number is needed here, but ${quote(lowering.textOf(expression))} is a condition.`
            );
    }
}

function computeChain(lowering: Lowering, { operands, operators }: ast.Arithmetic): number | undefined {
    let sum = 0;
    let product = 1;
    for (const [index, operand] of operands.entries()) {
        const value = compute(lowering, operand);
        if (value === undefined) {
            return undefined;
        }
        if (index > 0 && operators[index - 1] !== '*') {
            sum += product;
            product = operators[index - 1] === '-' ? -1 : 1;
        }
        product *= value;
        if (!Number.isSafeInteger(product) || !Number.isSafeInteger(sum + product)) {
            return Infinity;
        }
    }
    return sum + product;
}
