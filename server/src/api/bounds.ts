import type { BoundJob, BoundResult } from '../jobs/job.js';
import { findDeadline } from '../measures/deadline.js';
import { propertiesOf, type Model } from '../model/model.js';
import { listOf } from './names.js';
import { diagnosticAt, diagnosticsOfResult, healthJob, subjectsOf } from './reports.js';
import type { Source } from './sources.js';
import type { BoundOptions, BoundReport } from './types.js';

/** The equation of that name, or else START; or the report to give if it has not exactly one deadline. */
export function boundSubject(source: Source, name: string | undefined): number | BoundReport {
    const [subject] = subjectsOf(source, { equation: name });
    if (typeof subject !== 'number') {
        return { equation: subject.equation, status: 'error', diagnostics: subject.diagnostics };
    }
    const model = source.model!;
    const { name: equation, span, statistical } = model.equations[subject];
    const deadline = statistical
        ? `${equation} is a statistical query, which has no tightest deadline. To see how it depends on a constant, sweep that.`
        : findDeadline(model, subject);
    if (typeof deadline !== 'string') {
        return subject;
    }
    const others = propertiesOf(model)
        .filter(other => typeof findDeadline(model, other) !== 'string')
        .map(other => model.equations[other].name);
    const hint = others.length > 0 ? ` These have one: ${listOf(others)}.` : '';
    return {
        equation,
        status: 'error',
        diagnostics: [...source.diagnostics, diagnosticAt(source, 'no-deadline', span, deadline + hint)]
    };
}

export function boundJob(model: Model, equation: number, options: BoundOptions): BoundJob {
    return { ...healthJob(model, options), kind: 'bound', equation, trace: options.trace ?? false };
}

export function boundReport(source: Source, { model, equation: index }: BoundJob, result: BoundResult): BoundReport {
    const equation = model.equations[index];
    const { status, bound, message, reason, known, checkMs, states } = result;
    return {
        equation: equation.name,
        bound: status === 'none' ? null : bound,
        status,
        message,
        reason,
        known,
        diagnostics: [...source.diagnostics, ...diagnosticsOfResult(source, equation, result)],
        stats: { parseMs: source.parseMs, checkMs, states },
        trace: result.run,
        traceError: result.runError
    };
}
