import { at, type Fix } from '../../language/common/problems.js';
import type { Equation, Model } from '../../model/model.js';
import type { FairnessAdvice } from '../../verify/fair-runs.js';

const MAX_DEMANDS_IN_TITLE = 3;

/** Writes in the demands that would rule out a counterexample. Undefined if they belong in another file. */
export function fairnessFix(
    { source }: Model,
    equation: Equation,
    { demands, span, fairSpan }: FairnessAdvice
): Fix | undefined {
    if (equation.span.file !== undefined) {
        return undefined;
    }
    const listed = demands.join(', ');
    const more = demands.length > MAX_DEMANDS_IN_TITLE ? ', …' : '';
    const title = listed
        ? `Assume fairness: ${demands.slice(0, MAX_DEMANDS_IN_TITLE).join(', ')}${more}`
        : 'Assume fairness: leave out Zeno runs';
    const inserting = (...insertions: [offset: number, text: string][]): Fix => ({
        title,
        edits: insertions.map(([offset, text]) => ({ ...at(offset), text }))
    });
    if (equation.query !== undefined) {
        return inserting([equation.span.end, ` /* fair: ${listed || 'often true'} */`]);
    }
    // The list of the enclosing `\Fair` takes them, if it has one.
    const opening = fairSpan && /^\\+\w+\s*\[(?!\s*\])/.exec(source.slice(fairSpan.offset, fairSpan.end));
    if (opening) {
        return inserting([fairSpan.offset + opening[0].length, `${listed}, `]);
    }
    return inserting([span.offset, `\\Fair${listed && `[${listed}]`}(`], [span.end, ')']);
}
