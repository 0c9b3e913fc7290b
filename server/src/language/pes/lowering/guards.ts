// Guards, invariants and INITIALLY. Each is lowered as a formula, and then taken apart into control tests and clock
// constraints, so that whatever else it holds can be named in an error.

import type { ClockConstraint, Condition, Invariant, Transition } from '../../../model/automaton.js';
import { ALWAYS, negate, NEVER } from '../../../model/conditions.js';
import { allSubformulas, type Formula } from '../../../model/formula.js';
import type { Span } from '../../../model/span.js';
import type * as ast from '../generated/ast.js';
import { rangeOf } from '../../common/node-range.js';
import { quote } from '../../common/problems.js';
import { lowerFormula } from './formulas.js';
import type { Lowering } from './lowering.js';
import { lowerUpdate } from './updates.js';

/** A conjunction taken apart. */
interface Conjuncts {
    readonly conditions: { readonly condition: Condition; readonly span: Span }[];
    readonly constraints: { readonly constraint: ClockConstraint; readonly span: Span }[];
}

export function lowerTransition(lowering: Lowering, node: ast.Transition): Transition {
    const { conditions, constraints } = splitConjuncts(lowering, node.guards, 'a guard');
    const update = lowerUpdate(lowering, [
        { changes: node.assignments, allowed: 'assignment' },
        { changes: node.resets, allowed: 'reset' },
        ...node.copies.map(({ changes }) => ({ changes, allowed: 'copy' as const }))
    ]);
    return {
        condition: { kind: 'and', operands: conditions.map(part => part.condition) },
        guard: constraints.map(part => part.constraint),
        assignments: update.assignments,
        copies: update.copies,
        ...(lowering.textOf(rangeOf(node, 'arrow')) === '-u->' && { uncontrollable: true }),
        span: lowering.spanOf(node)
    };
}

export function lowerInvariant(lowering: Lowering, node: ast.Invariant): Invariant {
    const { conditions, constraints } = splitConjuncts(lowering, [node.condition], 'an invariant');
    if (constraints.length > 0) {
        lowering.report(
            'bad-condition',
            constraints[0].span,
            "Before '->', an invariant tests only control variables. Its clock constraints come after the arrow."
        );
    }
    const advice = "After '->', an invariant has only clock constraints. Its control tests come before the arrow.";
    return {
        condition: { kind: 'and', operands: conditions.map(part => part.condition) },
        constraints: constraints.length > 0 ? [] : lowerConstraints(lowering, node.constraints, 'an invariant', advice),
        span: lowering.spanOf(node)
    };
}

/** A conjunction of clock constraints. `advice` explains why a control test cannot be one of them. */
export function lowerConstraints(
    lowering: Lowering,
    expression: ast.Expression,
    place: string,
    advice: string
): ClockConstraint[] {
    const { conditions, constraints } = splitConjuncts(lowering, [expression], place);
    if (conditions.length > 0) {
        lowering.report('bad-condition', conditions[0].span, advice);
    }
    return constraints.map(part => part.constraint);
}

function splitConjuncts(lowering: Lowering, expressions: readonly ast.Expression[], place: string): Conjuncts {
    const result: Conjuncts = { conditions: [], constraints: [] };
    const visit = (formula: Formula): void => {
        const { span } = formula;
        if (formula.kind === 'and') {
            formula.operands.forEach(visit);
            return;
        }
        const misplaced = allSubformulas(formula).find(part => !CONDITION_KINDS.includes(part.kind));
        if (formula.kind === 'constraint' && formula.constraint.op !== '!=') {
            result.constraints.push({ constraint: formula.constraint, span });
        } else if (misplaced?.kind === 'constraint') {
            const advice = place === 'a guard' ? ' Write one transition for each case.' : '';
            lowering.report(
                'bad-condition',
                misplaced.span,
                `In ${place}, clock constraints can only be joined with '&&': no '||', '!' or '!='.${advice}`
            );
        } else if (misplaced) {
            lowering.report(
                'bad-condition',
                misplaced.span,
                `${quote(lowering.textOf(misplaced.span))} can stand in an equation, but not in ${place}.`
            );
        } else if (formula.kind !== 'constant' || !formula.value) {
            result.conditions.push({ condition: conditionOf(formula), span });
        }
    };
    expressions.forEach(expression => visit(lowerFormula(lowering, expression)));
    return result;
}

const CONDITION_KINDS: readonly Formula['kind'][] = ['test', 'constant', 'not', 'and', 'or', 'implies'];

function conditionOf(formula: Formula): Condition {
    switch (formula.kind) {
        case 'test':
            return { kind: 'test', variable: formula.variable, op: formula.op, value: formula.value };
        case 'not':
            return negate(conditionOf(formula.operand));
        case 'and':
        case 'or':
            return { kind: formula.kind, operands: formula.operands.map(conditionOf) };
        case 'implies':
            return { kind: 'or', operands: [negate(conditionOf(formula.premise)), conditionOf(formula.conclusion)] };
        default:
            return formula.kind === 'constant' && formula.value ? ALWAYS : NEVER;
    }
}
