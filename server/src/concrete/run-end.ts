// Builds the end of a run: a message, and the piece of the text that it is about.

import type { Formula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { excerptOf, type Span } from '../model/span.js';
import { namedBy } from './atoms.js';
import { placeOf, type RunEnd } from './run.js';
import type { State } from './state.js';

export function endAt(kind: RunEnd['kind'], span: Span, message: string): RunEnd {
    return { kind, ...placeOf(span), length: span.end - span.offset, message };
}

/** An ending that a formula decides. The state says which element of an array the formula names. */
export function endAbout(kind: RunEnd['kind'], model: Model, formula: Formula, state: State, message: string): RunEnd {
    const names = namedBy(model, formula, state).flatMap(
        ({ kind: sort, number }) => (sort === 'control' ? model.controls[number]?.name : model.clocks[number]) ?? []
    );
    return { ...endAt(kind, formula.span, message), ...(names.length > 0 && { names: [...new Set(names)] }) };
}

export function quoted(model: Model, span: Span): string {
    return `'${excerptOf(model, span)}'`;
}
