import type { Fix, TextRange } from '../../language/problems.js';
import { intendedVerdict } from '../../model/model.js';
import { expectationFix } from './expectation-fix.js';
import type { FileState } from './file-state.js';

/** The edits that the results of checks suggest, for the part of the text that `isNear` picks. */
export function resultFixes({ reading, checks }: FileState, isNear: (range: TextRange) => boolean): Fix[] {
    return (reading.model?.equations ?? []).flatMap(equation => {
        const verdict = checks.get(equation.name)?.result?.verdict;
        const isStale = (verdict === 'valid' || verdict === 'invalid') && verdict !== intendedVerdict(equation);
        const fix = isStale ? expectationFix(reading, equation, verdict) : undefined;
        return fix && [equation.span, ...fix.edits].some(isNear) ? [fix] : [];
    });
}
