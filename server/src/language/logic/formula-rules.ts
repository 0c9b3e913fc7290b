import type { AstNode } from 'langium';
import { allSubformulas, type Formula } from '../../model/formula.js';
import { quote, type ProblemCode, type TextRange } from '../common/problems.js';
import { rangeOf } from '../common/node-range.js';

// The rules of the logic, which hold whether a formula is about a flat automaton or a network.

interface Reporter {
    report(code: ProblemCode, range: TextRange, message: string): undefined;
    textOf(range: TextRange): string;
}

/** The formula, or a stand-in if it names an equation. `where` says which operator would negate it. */
export function negatable(reporter: Reporter, formula: Formula, where: string): Formula {
    const named = allSubformulas(formula).find(part => part.kind === 'predicate');
    if (!named) {
        return formula;
    }
    const fault = `The predicate ${quote(reporter.textOf(named.span))} cannot stand ${where}, which negates it.`;
    const advice = 'Write its opposite as an equation of its own, or use a shorthand such as \\AG here.';
    reporter.report('negated-predicate', named.span, `${fault} ${advice}`);
    return { kind: 'constant', value: true, span: formula.span };
}

/** Whether a shorthand has as many operands as it takes, and a comparison that can bound it. */
export function checkShorthand(
    reporter: Reporter,
    node: AstNode & { operator: string; op?: string },
    operands: number
): boolean {
    const isUntil = node.operator.endsWith('U');
    if (operands !== (isUntil ? 2 : 1)) {
        const shape = isUntil
            ? `two formulas: ${node.operator}(a, b) means a until b`
            : "one formula. Join several with '&&' or '||'";
        reporter.report('bad-shorthand', rangeOf(node, 'operator'), `${node.operator} takes ${shape}.`);
        return false;
    }
    if (node.op === '!=') {
        reporter.report('bad-shorthand', rangeOf(node, 'op'), 'A time bound uses one of <, <=, ==, >= and >.');
    }
    return node.op !== '!=';
}
