import type { Formula, Shorthand } from '../../../model/formula.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { Span } from '../../../model/span.js';
import * as ast from '../generated/ast.js';
import { quote, replaceWith } from '../../common/problems.js';
import { rangeOf } from '../../common/node-range.js';
import { tooDeep } from '../../logic/too-deep.js';
import { comparisonOperator, lowerComparison } from './comparisons.js';
import { checkShorthand, negatable } from '../../logic/formula-rules.js';
import type { Lowering } from './lowering.js';
import { integerOf } from './numbers.js';
import { lowerUpdate } from './updates.js';

/** `updates` counts the postfix updates around the expression, which nest without nesting any brackets. */
export function lowerFormula(lowering: Lowering, expression: ast.Expression, updates: number = 0): Formula {
    return (
        tryFormula(lowering, expression, updates) ?? {
            kind: 'constant',
            value: true,
            span: lowering.spanOf(expression)
        }
    );
}

function tryFormula(lowering: Lowering, node: ast.Expression, updates: number): Formula | undefined {
    const span = lowering.spanOf(node);
    const lower = (inner: ast.Expression): Formula => lowerFormula(lowering, inner, updates);
    switch (node.$type) {
        case 'Chain':
            return lowerChain(lowering, node, node.operands.map(lower));
        case 'Comparison':
            return lowerComparison(lowering, node);
        case 'Group':
            return lower(node.inner);
        case 'Negation':
            return { kind: 'not', operand: negatable(lowering, lower(node.operand), "after '!'"), span };
        case 'Word':
            return node.word === 'TRUE' || node.word === 'FALSE'
                ? { kind: 'constant', value: node.word === 'TRUE', span }
                : { kind: node.word === 'AbleWaitInf' ? 'ableWaitInf' : 'unableWaitInf', span };
        case 'Name': {
            const symbol = lowering.resolve(node, ['predicate'], ({ name, kind }) =>
                kind === 'constant'
                    ? 'A condition is needed here, such as p == 1.'
                    : `A condition compares it with a number, as in ${name} ${kind === 'clock' ? '<= 5' : '== 1'}.`
            );
            return symbol && { kind: 'predicate', equation: symbol.index, span };
        }
        case 'Act':
            return { kind: node.operator === '\\AllAct' ? 'allAct' : 'existAct', operand: lower(node.operand), span };
        case 'Time':
            return {
                kind: node.operator === '\\forall' ? 'forallTime' : 'existsTime',
                relative: node.relative && lower(node.relative),
                operand: lower(node.operand),
                span
            };
        case 'Shorthand':
            return lowerShorthand(lowering, node, node.operands.map(lower), span);
        case 'Updated':
            return lowerUpdated(lowering, node, updates + node.updates.length, span);
        default:
            return lowering.report(
                'bad-condition',
                node,
                `A condition is needed here, such as p == 1 or x <= 5, but ${quote(lowering.textOf(node))} is a number.`
            );
    }
}

/** Applies the precedence: `&&`, then `||`, then `->`. */
function lowerChain(lowering: Lowering, node: ast.Chain, operands: readonly Formula[]): Formula {
    warnOfBraces(lowering, node);
    const spanOver = (from: number, to: number): Span => ({
        ...lowering.spanOf(node.operands[from]),
        end: rangeOf(node.operands[to]).end
    });
    const split = <T>(
        from: number,
        to: number,
        isCut: (operator: string) => boolean,
        part: (from: number, to: number) => T
    ): T[] => {
        const parts: T[] = [];
        for (let index = from, start = from; index <= to; index++) {
            if (index === to || isCut(node.operators[index])) {
                parts.push(part(start, index));
                start = index + 1;
            }
        }
        return parts;
    };
    const join = (kind: 'and' | 'or', parts: Formula[], span: Span): Formula =>
        parts.length === 1 ? parts[0] : { kind, operands: parts, span };
    const conjunction = (from: number, to: number): Formula =>
        join('and', operands.slice(from, to + 1), spanOver(from, to));
    const disjunction = (from: number, to: number): Formula =>
        join(
            'or',
            split(from, to, operator => operator !== '&&', conjunction),
            spanOver(from, to)
        );

    const premises = split(0, operands.length - 1, operator => operator === '->', disjunction);
    const conclusion = premises.pop()!;
    if (premises.length === 0) {
        return conclusion;
    }
    // a -> (b -> c) is (a && b) -> c, which keeps a long chain flat.
    const premise = join('and', premises, spanOver(0, node.operators.lastIndexOf('->')));
    return {
        kind: 'implies',
        premise: negatable(lowering, premise, "before '->'"),
        conclusion,
        span: lowering.spanOf(node)
    };
}

function warnOfBraces(lowering: Lowering, { operands, operators }: ast.Chain): void {
    operands.forEach((operand, index) => {
        if (
            ast.isGroup(operand) &&
            operand.bracket === '{' &&
            operators[index - 1] === '&&' &&
            operators[index] === '||'
        ) {
            lowering.report(
                'brace-precedence',
                operand,
                'a && {b} || c means (a && b) || c here, but TimeSolver reads it as a && (b || c). Add parentheses to say which you mean.',
                replaceWith(
                    rangeOf(operand),
                    `(${lowering.textOf(operand).slice(1, -1)})`,
                    'Use parentheses, and keep the meaning (a && b) || c'
                )
            );
        }
    });
}

function lowerShorthand(lowering: Lowering, node: ast.Shorthand, operands: Formula[], span: Span): Formula | undefined {
    const operator = node.operator.slice(1) as Shorthand;
    if (!checkShorthand(lowering, node, operands.length)) {
        return undefined;
    }
    if (!node.bound) {
        return { kind: 'shorthand', operator, operands, span };
    }
    const op = comparisonOperator(lowering, node);
    const value = integerOf(lowering, node.bound);
    return value === undefined ? undefined : { kind: 'shorthand', operator, bound: { op, value }, operands, span };
}

function lowerUpdated(lowering: Lowering, node: ast.Updated, updates: number, span: Span): Formula | undefined {
    if (updates > MAX_NESTING) {
        lowering.problems.push(tooDeep(span));
        return undefined;
    }
    return node.updates.reduce(
        (operand: Formula, written): Formula => ({
            kind: 'update',
            update: lowerUpdate(lowering, [
                { changes: written.changes, allowed: written.bracket === '{' ? 'reset' : 'any' }
            ]),
            updateSpan: lowering.spanOf(written),
            operand,
            span: { ...span, end: rangeOf(written).end }
        }),
        lowerFormula(lowering, node.operand, updates)
    );
}
