import { allSubformulas, namedEquations, subformulas, type Formula, type Shorthand } from './formula.js';
import type { Model } from './model.js';
import { expandShorthand, FormulaBuilder, SHORTHAND_SIGN } from './shorthands.js';

/** The shorthand, such as `\AG(p)`, that an equation spells out. */
export interface RecognisedShorthand {
    readonly operator: Shorthand;
    readonly operands: readonly Formula[];
}

/** The standard encodings have only a few places for operands; an equation with more is none of them. */
const MAX_CANDIDATES = 12;

/** Recognises an equation that spells out a shorthand, in any order of `&&` and `||`. */
export function recogniseShorthand(model: Model, equation: number): RecognisedShorthand | undefined {
    const { body, sign } = model.equations[equation];
    const self: Formula = { kind: 'predicate', equation, span: body.span };
    const byForm = new Map(operandCandidates(body, equation).map(candidate => [normalForm(candidate), candidate]));
    const candidates = [...byForm.values()];
    if (!namedEquations(body).includes(equation) || candidates.length > MAX_CANDIDATES) {
        return undefined;
    }
    const written = normalForm(body);
    for (const operator of (Object.keys(SHORTHAND_SIGN) as Shorthand[]).filter(name => SHORTHAND_SIGN[name] === sign)) {
        const choices = operator.endsWith('U')
            ? candidates.flatMap(a => candidates.map(b => [a, b]))
            : candidates.map(a => [a]);
        const operands = choices.find(choice =>
            spellings(operator, choice, self).some(spelling => normalForm(spelling) === written)
        );
        if (operands) {
            return { operator, operands };
        }
    }
    return undefined;
}

/** The defining equation, and the shorter ones that mean the same if time cannot change the operand. */
function spellings(operator: Shorthand, operands: readonly Formula[], self: Formula): Formula[] {
    const standard = expandShorthand(operator, operands, self);
    const [a] = operands;
    if (!allSubformulas(a).every(part => ['test', 'constant', 'not', 'and', 'or', 'implies'].includes(part.kind))) {
        return [standard];
    }
    const make = new FormulaBuilder(self.span);
    const allNext = make.time('forallTime', make.act('allAct', self));
    const mustMove = make.wait('unableWaitInf');
    switch (operator) {
        case 'AG':
            return [standard, make.and(a, allNext)];
        case 'EF':
            return [standard, make.or(a, make.time('existsTime', make.act('existAct', self)))];
        case 'AF':
            return [
                standard,
                make.or(a, make.and(mustMove, allNext)),
                make.and(make.or(a, allNext), make.or(mustMove, a))
            ];
        default:
            return [standard];
    }
}

/** The parts that may be operands of the shorthand: the largest ones that do not name the equation itself. */
function operandCandidates(formula: Formula, equation: number): Formula[] {
    const isRecursive = (part: Formula): boolean => namedEquations(part).includes(equation);
    const beside = subformulas(formula).filter(part => !isRecursive(part));
    const deeper = subformulas(formula)
        .filter(isRecursive)
        .flatMap(part => operandCandidates(part, equation));
    if (beside.length > 1 && (formula.kind === 'and' || formula.kind === 'or')) {
        const span = { ...beside[0].span, end: beside[beside.length - 1].span.end };
        return [{ kind: formula.kind, operands: beside, span }, ...deeper];
    }
    // The left operand of an until may stand only inside a part that does not recur.
    const relatives = beside
        .flatMap(subformulas)
        .flatMap(part => (part.kind === 'existsTime' && part.relative ? [part.relative] : []));
    return [...beside, ...relatives, ...deeper];
}

/** A text that is equal for formulas that differ only in position, grouping and the order of operands. */
function normalForm(formula: Formula): string {
    if (formula.kind === 'and' || formula.kind === 'or') {
        const flatten = (part: Formula): string[] =>
            part.kind === formula.kind ? subformulas(part).flatMap(flatten) : [normalForm(part)];
        return `${formula.kind}(${flatten(formula).sort().join()})`;
    }
    const inner = ['span', 'updateSpan', 'operand', 'operands', 'relative', 'premise', 'conclusion'];
    const own = Object.entries(formula)
        .filter(([key, value]) => value !== undefined && !inner.includes(key))
        .sort();
    return `${JSON.stringify(own)}(${subformulas(formula).map(normalForm).join()})`;
}
