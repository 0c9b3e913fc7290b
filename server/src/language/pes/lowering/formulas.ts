// The formulas of a flat file: where its tree has the operators of the logic, and what its atoms and updates mean.

import type { Formula, TimeBound, ActionSet } from '../../../model/formula.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { Span } from '../../../model/span.js';
import { rangeOf } from '../../common/node-range.js';
import { quote, type TextRange } from '../../common/problems.js';
import { FormulaLowering } from '../../logic/lower-formula.js';
import { tooDeep } from '../../logic/too-deep.js';
import type { FormulaFormat, Reporter, WrittenCrossing, WrittenFormula } from '../../logic/written-formula.js';
import type * as ast from '../generated/ast.js';
import type { PesSymbol } from '../symbols.js';
import { comparisonOperator, lowerComparison } from './comparisons.js';
import type { Lowering } from './lowering.js';
import { integerOf } from './numbers.js';
import { applyPrecedence, warnOfBraces, type FormulaNode } from './precedence.js';
import { lowerUpdate } from './updates.js';

export function lowerFormula(lowering: Lowering, expression: ast.Expression): Formula {
    return new FlatFormulas(lowering).logic.lower(expression);
}

class FlatFormulas implements FormulaFormat<FormulaNode> {
    readonly logic: FormulaLowering<FormulaNode> = new FormulaLowering(this);
    readonly reporter: Reporter;
    readonly lowersRelativeLast = false;
    /** The updates around the node at hand. They nest without nesting any brackets, so the parser has not limited them. */
    private openUpdates = 0;

    constructor(private readonly lowering: Lowering) {
        this.reporter = lowering;
    }

    spanOf(node: FormulaNode): Span {
        return node.$type === 'Subchain' ? node.span : this.lowering.spanOf(node);
    }

    shownTextOf(range: TextRange): string {
        return this.lowering.textOf(range);
    }

    operatorOf(node: FormulaNode): WrittenFormula<FormulaNode> | undefined {
        switch (node.$type) {
            case 'Chain':
                warnOfBraces(this.lowering, node);
                return applyPrecedence(this.lowering, node);
            case 'Subchain':
                return node.operator;
            case 'Group':
                return { kind: 'group', inner: node.inner };
            case 'Negation':
                return { kind: 'not', operand: node.operand };
            case 'Word':
                return { kind: 'word', word: node.word };
            case 'Act':
                return { kind: 'modal', syntax: node, operands: [node.operand], actions: node.actions };
            case 'Fair': {
                const demands = node.demands.map(({ word, subject }) => ({ kind: 'single', word, subject }) as const);
                return { kind: 'fair', demands, operand: node.operand };
            }
            case 'Time':
                return { kind: 'modal', syntax: node, operands: [node.operand], relative: node.relative };
            case 'Shorthand':
                return {
                    kind: 'modal',
                    syntax: node,
                    operands: node.operands,
                    evaluateBound: node.bound && (() => this.timeBound(node))
                };
            default:
                return undefined;
        }
    }

    lowerOwn(node: FormulaNode): Formula | undefined {
        const { lowering } = this;
        const span = this.spanOf(node);
        switch (node.$type) {
            case 'Comparison':
                return lowerComparison(lowering, node);
            case 'Name': {
                const symbol = lowering.resolve(node, ['predicate'], adviseCondition);
                return symbol && { kind: 'predicate', equation: symbol.index, span };
            }
            case 'Updated':
                return this.updated(node, span);
            case 'Crossing':
                return lowering.report(
                    'bad-condition',
                    span,
                    `A condition is needed here, but ${quote(lowering.textOf(span))} is a set of actions.`
                );
            default:
                return lowering.report(
                    'bad-condition',
                    span,
                    `A condition is needed here, such as p == 1 or x <= 5, but ${quote(lowering.textOf(span))} is a number.`
                );
        }
    }

    crossingOf(node: FormulaNode): WrittenCrossing<FormulaNode> | undefined {
        return node.$type === 'Crossing' ? node : undefined;
    }

    undeclaredWordOf(node: FormulaNode): string | undefined {
        return node.$type === 'Name' && !this.lowering.peek(node) ? node.declaration.$refText : undefined;
    }

    /** A flat automaton has no processes or channels to name. */
    lowerOwnActions(node: FormulaNode): ActionSet | undefined {
        const span = this.spanOf(node);
        const fault = `A set of actions is needed here, but ${quote(this.lowering.textOf(span))} is none.`;
        const advice = 'Write enter(…) or leave(…) around a condition, or controllable or uncontrollable.';
        return this.lowering.report('bad-condition', span, `${fault} ${advice}`);
    }

    /** `TRUE` can stand in any guard, so it causes no further error. */
    orStandIn(node: FormulaNode, lower: () => Formula | undefined): Formula {
        return lower() ?? { kind: 'constant', value: true, span: this.spanOf(node) };
    }

    private timeBound(node: ast.Shorthand): TimeBound | undefined {
        const op = comparisonOperator(this.lowering, node);
        const value = integerOf(this.lowering, node.bound!);
        return value === undefined ? undefined : { op, value };
    }

    private updated(node: ast.Updated, span: Span): Formula | undefined {
        const { lowering } = this;
        if (this.openUpdates + node.updates.length > MAX_NESTING) {
            lowering.problems.push(tooDeep(span));
            return undefined;
        }
        this.openUpdates += node.updates.length;
        let formula = this.logic.lower(node.operand);
        this.openUpdates -= node.updates.length;
        for (const written of node.updates) {
            const allowed = written.bracket === '{' ? 'reset' : 'any';
            formula = {
                kind: 'update',
                update: lowerUpdate(lowering, [{ changes: written.changes, allowed }]),
                updateSpan: lowering.spanOf(written),
                operand: formula,
                span: { ...span, end: rangeOf(written).end }
            };
        }
        return formula;
    }
}

function adviseCondition({ name, kind }: PesSymbol): string {
    return kind === 'constant'
        ? 'A condition is needed here, such as p == 1.'
        : `A condition compares it with a number, as in ${name} ${kind === 'clock' ? '<= 5' : '== 1'}.`;
}
