import { namedEquations, type Formula } from './formula.js';
import type { Model } from './model.js';

/** A copy of a formula with `change` applied to every part, innermost first. */
export function rewrite(formula: Formula, change: (part: Formula) => Formula): Formula {
    const inner = (part: Formula): Formula => rewrite(part, change);
    switch (formula.kind) {
        case 'and':
        case 'or':
        case 'game':
        case 'shorthand':
            return change({ ...formula, operands: formula.operands.map(inner) });
        case 'under':
            return change({ ...formula, game: inner(formula.game), operand: inner(formula.operand) });
        case 'implies':
            return change({ ...formula, premise: inner(formula.premise), conclusion: inner(formula.conclusion) });
        case 'existsTime':
        case 'forallTime':
            return change({
                ...formula,
                relative: formula.relative && inner(formula.relative),
                operand: inner(formula.operand)
            });
        case 'not':
        case 'update':
        case 'existAct':
        case 'allAct':
            return change({ ...formula, operand: inner(formula.operand) });
        default:
            return change(formula);
    }
}

/** The model with the same done to each of its equations. */
export function rewriteEquations(model: Model, change: (part: Formula) => Formula): Model {
    return {
        ...model,
        equations: model.equations.map(equation => ({ ...equation, body: rewrite(equation.body, change) }))
    };
}

/** An equation and all that it depends on. */
export function equationsBehind(model: Model, equation: number): number[] {
    const found = new Set([equation]);
    for (const next of found) {
        namedEquations(model.equations[next].body).forEach(other => found.add(other));
    }
    return [...found];
}
