// Finds antecedent failure: an implication that is valid only because its premise never holds (Beatty and Bryant,
// "Formally Verifying a Microprocessor Using a Simulation Methodology", DAC 1994).

import type { DecideOptions } from '../checker/decide.js';
import { quoted } from '../concrete/run-end.js';
import { withinWork } from '../verify/side-checks.js';
import { all, always, not } from '../model/connectives.js';
import { recogniseShorthand } from '../model/recognise-shorthand.js';
import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { excerptOf, type Span } from '../model/span.js';
import { buildQuery } from '../query/build-query.js';

/** A premise that never holds, so that what follows it was never put to the test. */
export interface Vacuity {
    readonly span: Span;
    readonly message: string;
}

/** One `a -> b` under an `\AG`. A quantifier makes several from one text. */
interface Implication {
    readonly premise: Formula;
    readonly conclusion: Formula;
    /** Valid if the premise holds nowhere that the equation looks at it. */
    readonly neverMet: Formula;
    /** Whether the equation looks at it in fewer states than the reachable ones. */
    readonly isConfined: boolean;
}

interface Context {
    /** What the equation would be if this stood in the place of the part at hand, without the parts beside it. */
    readonly around: (part: Formula) => Formula;
    readonly isUnderAlways: boolean;
    readonly isConfined: boolean;
}

/** A premise that holds is mostly met at once. To prove that it never does may take as long as the verdict did. */
const WORK_FACTOR = 2;
const LEAST_WORK = 200_000;

/** The premises that make a valid equation vacuous. `verdictWork` is in zone operations. It gives up in silence. */
export function findVacuities(model: Model, equation: number, verdictWork: number, options: DecideOptions): Vacuity[] {
    const found: Vacuity[] = [];
    const vacuousTexts: Span[] = [];
    for (const instances of implicationsOf(model, equation)) {
        const [{ premise, conclusion, isConfined }] = instances;
        const { span } = premise;
        // `a -> FALSE` is meant to say that `a` never holds, and so is `… -> i == j` for two different processes.
        const isMeant = instances.some(instance => instance.conclusion.kind === 'constant');
        if (isMeant || vacuousTexts.some(({ offset, end }) => offset <= span.offset && span.end <= end)) {
            continue;
        }
        const query = buildQuery(model, all(...instances.map(instance => instance.neverMet)));
        if (withinWork(WORK_FACTOR * verdictWork + LEAST_WORK, options, decide => decide(query).valid)) {
            const where = isConfined ? 'never holds where it is tested' : 'holds in no reachable state';
            const message = `${quotedPremise(model, premise)} ${where}, so ${quoted(model, conclusion.span)} is never put to the test.`;
            found.push({ span, message: `This is valid only vacuously: ${message}` });
            vacuousTexts.push(conclusion.span);
        }
    }
    return found;
}

/** The premise of `a -> b -> c` is `a && b`, but its text is `a -> b`. */
function quotedPremise(model: Model, premise: Formula): string {
    const parts = premise.kind === 'and' ? premise.operands.map(({ span }) => span) : [];
    const isChain =
        parts.length > 1 &&
        excerptOf(model, { ...premise.span, offset: parts[0].end, end: parts[1].offset }).includes('->');
    return isChain ? parts.map(span => quoted(model, span)).join(' together with ') : quoted(model, premise.span);
}

/** By their text, outermost first. */
function implicationsOf(model: Model, root: number): Implication[][] {
    const byText = new Map<number, Implication[]>();
    const entered = new Set<number>();
    const visit = (formula: Formula, context: Context): void => {
        const { around, isUnderAlways, isConfined } = context;
        if (formula.kind === 'and') {
            formula.operands.forEach(operand => visit(operand, context));
        } else if (formula.kind === 'shorthand' && formula.operator === 'AG') {
            const {
                bound,
                operands: [operand]
            } = formula;
            visit(operand, {
                around: part => around(always(part, bound)),
                isUnderAlways: true,
                isConfined: isConfined || bound !== undefined
            });
        } else if (formula.kind === 'implies') {
            const { premise, conclusion } = formula;
            if (isUnderAlways) {
                const instances = byText.get(premise.span.offset) ?? [];
                instances.push({ premise, conclusion, neverMet: around(not(premise)), isConfined });
                byText.set(premise.span.offset, instances);
            }
            visit(conclusion, {
                around: part => around({ ...formula, conclusion: part }),
                isUnderAlways,
                isConfined: true
            });
        } else if (formula.kind === 'predicate' && !entered.has(formula.equation) && !isConfined) {
            // Under a premise an equation is left out, since another place that names it may meet its own premises.
            enter(formula.equation, context);
        }
    };
    const enter = (equation: number, context: Context): void => {
        entered.add(equation);
        const { body } = model.equations[equation];
        const encoding = recogniseShorthand(model, equation);
        visit(encoding?.operator === 'AG' ? always(encoding.operands[0]) : body, context);
    };
    enter(root, { around: part => part, isUnderAlways: false, isConfined: false });
    return [...byText.values()];
}
