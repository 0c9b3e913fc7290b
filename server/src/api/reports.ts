import type { Finding, Health } from '../explain/health.js';
import { DEFAULT_MEGABYTES, type CheckJob, type CheckResult, type HealthJob } from '../jobs/job.js';
import type { Analysis } from '../language/analysis.js';
import { decodeSource, UnreadableFile } from '../language/encoding.js';
import { LineMap } from '../language/line-map.js';
import { analyseText } from '../language/pes-module.js';
import { at, problem, quote, SEVERITY_OF, type Problem } from '../language/problems.js';
import { closestTo } from '../language/suggestions.js';
import { intendedVerdict, type Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import type { CheckOptions, CheckReport, Diagnostic, HealthFinding, HealthReport } from './types.js';

/** A text after reading, or after failing to read it. */
export interface Source {
    readonly lines: LineMap;
    readonly diagnostics: readonly Diagnostic[];
    readonly model: Model | undefined;
    readonly parseMs: number;
}

function toDiagnostic({ code, message, offset, end }: Problem, lines: LineMap): Diagnostic {
    const { line, column } = lines.span(at(offset));
    const last = lines.span(at(end));
    return { severity: SEVERITY_OF[code], line, column, endLine: last.line, endColumn: last.column, code, message };
}

export function sourceOf({ syntax: { lines }, problems, model }: Analysis, parseMs: number = 0): Source {
    return { lines, diagnostics: problems.map(found => toDiagnostic(found, lines)), model, parseMs };
}

export function unreadable({ code, message }: UnreadableFile): Source {
    const lines = new LineMap('');
    return { lines, diagnostics: [toDiagnostic(problem(code, at(0), message), lines)], model: undefined, parseMs: 0 };
}

export function readSource(content: string | Uint8Array): Source {
    const started = performance.now();
    try {
        const analysis = analyseText(typeof content === 'string' ? content : decodeSource(content).text);
        return sourceOf(analysis, Math.round(performance.now() - started));
    } catch (error) {
        if (error instanceof UnreadableFile) {
            return unreadable(error);
        }
        throw error;
    }
}

export function errorReport({ diagnostics, parseMs }: Source): CheckReport {
    return { verdict: 'error', diagnostics, stats: { parseMs, checkMs: 0, states: 0 } };
}

/** The equation of that name or else START, or the report to give instead of a check. */
export function findEquation(source: Source, name: string | undefined): number | CheckReport {
    const { model, lines } = source;
    if (!model) {
        return errorReport(source);
    }
    const names = model.equations.map(equation => equation.name);
    const index = name === undefined ? model.start : names.indexOf(name);
    if (index >= 0) {
        return index;
    }
    const meant = closestTo(name!, names);
    const message = `There is no equation ${quote(name!)}. ${meant ? `Did you mean '${meant}'?` : `The file has ${names.slice(0, 20).join(', ')}.`}`;
    return errorReport({ ...source, diagnostics: [toDiagnostic(problem('unknown-equation', at(0), message), lines)] });
}

export function healthJob(model: Model, { timeout, maxMemory, reduce }: CheckOptions): HealthJob {
    return { kind: 'health', model, reduce: reduce ?? true, limits: { seconds: timeout, megabytes: maxMemory ?? DEFAULT_MEGABYTES } };
}

export function checkJob(model: Model, equation: number, options: CheckOptions): CheckJob {
    return { ...healthJob(model, options), kind: 'check', equation, trace: options.trace ?? false, branches: options.branches };
}

export function checkReport({ lines, diagnostics, parseMs }: Source, { model, equation: index }: CheckJob, result: CheckResult): CheckReport {
    const equation = model.equations[index];
    const { verdict, reason, caveat, checkMs, states, reductions } = result;
    return {
        equation: equation.name,
        verdict,
        expected: intendedVerdict(equation),
        reason,
        diagnostics: [...diagnostics, ...caveat ? [toDiagnostic(problem(caveat.code, equation.span, caveat.message), lines)] : []],
        stats: { parseMs, checkMs, states },
        reductions,
        trace: result.run,
        timelockTrace: caveat?.run,
        traceError: result.runError
    };
}

export function healthReport({ diagnostics }: Source, model: Model, health: Health, trace: boolean): HealthReport {
    const finding = ({ status, reason, run }: Finding): HealthFinding => ({ status, reason, trace: trace ? run : undefined });
    const transitions = health.deadTransitions.transitions.map(index => ({ index, line: systemOf(model).narrator.written(index).span.line }));
    return { diagnostics, deadlock: finding(health.deadlock), timelock: finding(health.timelock), deadTransitions: { ...finding(health.deadTransitions), transitions } };
}
