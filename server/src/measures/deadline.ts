// Finds the one deadline that an equation depends on, and puts another in its place.

import { subformulas, type Formula, type Shorthand, type TimeBound, type Fairness } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { equationsBehind, rewriteEquations } from '../model/rewrite.js';
import type { Span } from '../model/span.js';

export interface DeadlineBound extends TimeBound {
    readonly op: '<' | '<=';
}

/** The one `\AF`, `\AU`, `\EF` or `\EU` with `<` or `<=` on which an equation depends. */
export interface WrittenDeadline {
    readonly operator: Shorthand;
    readonly bound: DeadlineBound;
    /** Under a negation, a longer deadline asks for more and not for less. */
    readonly negated: boolean;
    readonly span: Span;
    /** The text between its square brackets. */
    readonly boundSpan: Span;
}

const MAX_LINES_NAMED = 5;

type Bounded = Formula & { kind: 'shorthand' | 'game'; operator: Shorthand; bound: DeadlineBound; fairness?: Fairness };

function isDeadline(formula: Formula): formula is Bounded {
    const hasOperator = formula.kind === 'shorthand' || formula.kind === 'game';
    return hasOperator && !formula.operator.endsWith('G') && formula.bound?.op.startsWith('<') === true;
}

/** The deadline of an equation, or a sentence that says why it has not exactly one. */
export function findDeadline(model: Model, equation: number): WrittenDeadline | string {
    const found: Omit<WrittenDeadline, 'boundSpan'>[] = [];
    const visit = (formula: Formula, negated: boolean): void => {
        if (isDeadline(formula)) {
            found.push({ operator: formula.operator, bound: formula.bound, negated, span: formula.span });
        }
        const isNegating = (index: number): boolean =>
            formula.kind === 'not' || (formula.kind === 'implies' && index === 0);
        subformulas(formula).forEach((inner, index) => visit(inner, negated !== isNegating(index)));
    };
    equationsBehind(model, equation).forEach(each => visit(model.equations[each].body, false));

    // A quantifier repeats one written deadline.
    const written = [...new Map(found.map(deadline => [deadline.span.offset, deadline])).values()];
    const { name } = model.equations[equation];
    if (written.length === 0) {
        return `${name} has no deadline. It needs one \\AF, \\AU, \\EF or \\EU with < or <=, as in \\AF[<= 10](…).`;
    }
    if (written.length > 1) {
        const places = written
            .slice(0, MAX_LINES_NAMED)
            .map(({ span }) => `${span.line}:${span.column}`)
            .join(', ');
        const more = written.length > MAX_LINES_NAMED ? ', …' : '';
        return `${name} has ${written.length} deadlines (at ${places}${more}), so none is the tightest. Give each an equation of its own.`;
    }
    const [deadline] = written;
    if (found.some(({ bound }) => bound.value !== deadline.bound.value)) {
        return `The deadline of ${name} depends on a quantified name, so it stands for several. Give each an equation of its own.`;
    }
    return { ...deadline, boundSpan: boundSpanOf(model.source, deadline.span) };
}

/**
 * The model with another bound in the place of a deadline, or with none. No demand of fairness helps to meet a deadline,
 * so the demands go with it: what is left holds exactly if some deadline does.
 */
export function withDeadline(model: Model, { span }: WrittenDeadline, bound: DeadlineBound | undefined): Model {
    return rewriteEquations(model, part =>
        isDeadline(part) && part.span.offset === span.offset
            ? { ...part, bound, fairness: part.fairness && { ...part.fairness, demands: [] } }
            : part
    );
}

function boundSpanOf(source: string, span: Span): Span {
    let depth = 0;
    let { offset, end } = span;
    // Comments are matched too, so that brackets inside them are passed over.
    for (const { 0: token, index } of source.slice(span.offset, span.end).matchAll(/\/\/.*|\/\*[^]*?\*\/|[[\]]/g)) {
        if (token === '[') {
            if (depth === 0) {
                offset = span.offset + index + 1;
            }
            depth++;
        } else if (token === ']') {
            depth--;
            if (depth === 0) {
                end = span.offset + index;
                break;
            }
        }
    }
    const lines = source.slice(span.offset, offset).split(/\r\n?|\n/);
    const column = (lines.length === 1 ? span.column : 1) + lines.at(-1)!.length;
    return { offset, end, line: span.line + lines.length - 1, column };
}
