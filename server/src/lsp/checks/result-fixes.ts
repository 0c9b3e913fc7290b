import { replaceWith, type Fix, type TextRange } from '../../language/common/problems.js';
import { findDeadline } from '../../measures/deadline.js';
import { boundText } from '../../measures/words.js';
import { markEdit, type HealthMark } from '../../model/health-marks.js';
import { intendedVerdict, type Model } from '../../model/model.js';
import type { Span } from '../../model/span.js';
import { systemOf } from '../../system/system-of.js';
import { expectationFix } from './expectation-fix.js';
import { fairnessFix } from './fairness-fix.js';
import type { FileState } from './file-state.js';
import { asksForEstimate } from './presentation.js';

type IsNear = (range: TextRange) => boolean;

/** The edits that the results of checks suggest, for the part of the text that `isNear` picks. They change no other file. */
export function resultFixes(file: FileState, isNear: IsNear): Fix[] {
    const {
        reading,
        reading: { model },
        checks
    } = file;
    if (!model) {
        return [];
    }
    const forEquations = model.equations.flatMap((equation, index) => {
        const { verdict, advice } = checks.get(equation.name)?.result ?? {};
        const isStale =
            (verdict === 'valid' || verdict === 'invalid') &&
            verdict !== intendedVerdict(equation) &&
            !asksForEstimate(equation);
        return [
            boundFix(file, index),
            advice && fairnessFix(model, equation, advice),
            isStale ? expectationFix(reading, equation, verdict) : undefined
        ]
            .filter(fix => fix !== undefined)
            .filter(fix => [equation.span, ...fix.edits].some(isNear));
    });
    return [...forEquations, ...healthFixes(file, model, isNear)];
}

/** Writes the tightest deadline in, if one was found and does not stand there already. */
export function boundFix({ reading: { model }, bounds }: FileState, equation: number): Fix | undefined {
    const bound = bounds.get(model!.equations[equation].name)?.result?.bound;
    const written = bound && findDeadline(model!, equation);
    if (!bound || typeof written !== 'object' || boundText(written.bound) === boundText(bound)) {
        return undefined;
    }
    return replaceWith(written.boundSpan, boundText(bound), `Change the deadline to ${boundText(bound)}`);
}

function healthFixes({ reading: { heading }, health }: FileState, model: Model, isNear: IsNear): Fix[] {
    if (!health?.result) {
        return [];
    }
    const {
        deadlock: { finals = [] },
        deadTransitions
    } = health.result;
    const isOwn = ({ file }: Span): boolean => file === undefined;
    const marking = (title: string, spans: readonly Span[], mark: HealthMark): Fix => ({
        title,
        edits: spans.map(span => markEdit(model, span, mark))
    });
    const offersFinal =
        finals.length > 0 && finals.every(isOwn) && [...(heading ? [heading] : []), ...finals].some(isNear);
    const { describer } = systemOf(model);
    const dead = deadTransitions.transitions
        .map(index => describer.written(index).span)
        .filter(isOwn)
        .filter(isNear);
    return [
        ...(offersFinal ? [marking('Mark the state of this deadlock as final', finals, 'final')] : []),
        ...(dead.length > 0 ? [marking('Mark as never meant to fire', dead, 'never fires')] : [])
    ];
}
