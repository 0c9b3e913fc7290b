// The steps that the library and the command share: choose what to check, make its job, and turn the result into a report.
import type { Finding, Health } from '../verify/health.js';
import { DEFAULT_MEGABYTES, type CheckJob, type CheckResult, type HealthJob } from '../jobs/job.js';
import type { AskedQuery } from '../language/load/ask.js';
import { expectationOf } from '../language/load/written-query.js';
import { at, problem, quote, type ProblemCode } from '../language/common/problems.js';
import { closestTo } from '../language/common/suggestions.js';
import { intendedVerdict, obstacleTo, propertiesOf, type Equation, type Model } from '../model/model.js';
import type { Span } from '../model/span.js';
import type { Statistics } from '../statistics/result.js';
import { systemOf } from '../system/system-of.js';
import { diagnosticsOf, toDiagnostic } from './diagnostics.js';
import { offer } from './names.js';
import type { Source } from './sources.js';
import type { CheckOptions, CheckReport, Diagnostic, HealthFinding, HealthReport } from './types.js';

/** The number of an equation to check, or the report to give instead of a check. */
export type Subject = number | CheckReport;

interface SubjectChoice {
    readonly equation?: string;
    readonly all?: boolean;
}

const NO_QUERIES =
    "The model has no queries. Give one with --query 'A[] not deadlock', or a file of them with --queries.";

export function errorReport({ diagnostics, parseMs }: Source, added: readonly Diagnostic[] = []): CheckReport {
    return { verdict: 'error', diagnostics: [...diagnostics, ...added], stats: { parseMs, checkMs: 0, states: 0 } };
}

/** The report for options that make no sense for this text. The text's own warnings would only distract from them. */
export function optionsReport(source: Source, code: ProblemCode, messages: readonly string[]): CheckReport {
    const diagnostics = messages.map(message => diagnosticAt(source, code, at(0), message));
    return errorReport({ ...source, diagnostics });
}

export function diagnosticAt(
    { lines, others }: Source,
    code: ProblemCode,
    span: Pick<Span, 'offset' | 'end' | 'file'>,
    message: string
): Diagnostic {
    const { file } = span;
    return toDiagnostic(problem(code, span, message), { file, lines: file === undefined ? lines : others.get(file)! });
}

/** The equation or query of that name; else START; or with `all`, or if there are only queries, every property. Never empty. */
export function subjectsOf(source: Source, choice: SubjectChoice): Subject[] {
    return chosenSubjects(source, choice).map(subject =>
        typeof subject === 'number' ? (refusalOfExactCheck(source, subject) ?? subject) : subject
    );
}

function refusalOfExactCheck(source: Source, index: number): CheckReport | undefined {
    const obstacle = obstacleTo(source.model!, index);
    const equation = source.model!.equations[index];
    return (
        obstacle && {
            equation: equation.name,
            query: equation.query,
            ...errorReport(source, [diagnosticAt(source, 'unsupported', obstacle.span, obstacle.message)]),
            expected: intendedVerdict(equation)
        }
    );
}

function chosenSubjects(source: Source, { equation: name, all }: SubjectChoice): Subject[] {
    const { model, queries } = source;
    if (!model) {
        return [errorReport(source)];
    }
    if (queries?.length === 0) {
        return [errorReport(source, [diagnosticAt(source, 'no-equations', at(0), NO_QUERIES)])];
    }
    const own = model.equations.filter(({ query }) => query === undefined);
    const asked = (queries ?? []).map(query => query.equation ?? refusal(source, query));
    if (name === undefined) {
        return all || own.length === 0
            ? [...propertiesOf(model).filter(index => index < own.length), ...asked]
            : [model.start];
    }
    const names = [...own, ...(queries ?? [])].map(named => named.name);
    const index = names.indexOf(name);
    if (index >= 0) {
        return [index < own.length ? index : asked[index - own.length]];
    }
    const meant = own.length === 0 ? undefined : closestTo(name, names);
    return [optionsReport(source, 'unknown-equation', [`There is no equation ${quote(name)}. ${offer(meant, names)}`])];
}

function refusal(source: Source, query: AskedQuery): CheckReport {
    return {
        equation: query.name,
        query: query.text,
        ...errorReport(source, diagnosticsOf(query)),
        expected: expectationOf(query) ?? 'valid'
    };
}

/** Those of the file and of all its queries. */
export function allDiagnostics(source: Source): Diagnostic[] {
    const { diagnostics, model, queries = [] } = source;
    const obstacles = new Set(model?.equations.flatMap((_, index) => obstacleTo(model, index) ?? []));
    return [
        ...diagnostics,
        ...queries.flatMap(diagnosticsOf),
        ...[...obstacles].map(({ span, message }) => diagnosticAt(source, 'unsupported', span, message))
    ];
}

/** The source for a check of the model alone. It has no model if an exact check cannot follow that. */
export function forHealth(source: Source): Source {
    const obstacle = source.model?.obstacle;
    return obstacle
        ? {
              ...source,
              model: undefined,
              diagnostics: [...source.diagnostics, diagnosticAt(source, 'unsupported', obstacle.span, obstacle.message)]
          }
        : source;
}

export function healthJob(model: Model, { timeout, maxMemory, reduce }: CheckOptions): HealthJob {
    return {
        kind: 'health',
        model,
        reduce: reduce ?? true,
        limits: { seconds: timeout, megabytes: maxMemory ?? DEFAULT_MEGABYTES }
    };
}

export function checkJob(model: Model, equation: number, options: CheckOptions): CheckJob {
    return {
        ...healthJob(model, options),
        kind: 'check',
        equation,
        trace: options.trace ?? false,
        branches: options.branches,
        sampling: { seed: options.seed, runs: options.runs, precision: options.precision }
    };
}

/** The error at run time or the warnings that a check has found. */
export function diagnosticsOfResult(
    source: Source,
    equation: Equation,
    { fault, caveat, advice, vacuous = [] }: Pick<CheckResult, 'fault' | 'caveat' | 'advice' | 'vacuous'>
): Diagnostic[] {
    return [
        ...(fault ? [diagnosticAt(source, 'runtime-error', fault.span, fault.message)] : []),
        ...(caveat ? [diagnosticAt(source, caveat.code, equation.span, caveat.message)] : []),
        ...(advice ? [diagnosticAt(source, 'unfair-run', equation.span, advice.message)] : []),
        ...vacuous.map(({ span, message }) => diagnosticAt(source, 'vacuous', span, message))
    ];
}

export function checkReport(source: Source, { model, equation: index }: CheckJob, result: CheckResult): CheckReport {
    const equation = model.equations[index];
    const { verdict, reason, caveat, values, known, checkMs, states, reductions, statistics } = result;
    const query = source.queries?.find(candidate => candidate.equation === index);
    return {
        equation: equation.name,
        query: equation.query,
        verdict,
        expected: intendedVerdict(equation),
        reason,
        // The first run is the report's own `trace`.
        values: values?.map(({ run, ...value }, number) => (run && number > 0 ? { ...value, trace: run } : value)),
        known,
        ...(statistics && statisticalFieldsOf(statistics)),
        diagnostics: [
            ...source.diagnostics,
            ...(query ? diagnosticsOf(query) : []),
            ...diagnosticsOfResult(source, equation, result)
        ],
        stats: { parseMs: source.parseMs, checkMs, states, ...(statistics && { runs: statistics.runs }) },
        reductions,
        trace: result.run,
        strategy: result.strategy,
        timelockTrace: caveat?.run,
        traceError: result.runError
    };
}

function statisticalFieldsOf(statistics: Statistics): Partial<CheckReport> {
    const { estimate, histogram, series, axis, test, stopped, exact } = statistics;
    return { estimate, histogram, series, axis: series && axis, statistical: test && true, test, stopped, exact };
}

export function healthReport({ diagnostics }: Source, model: Model, health: Health, trace: boolean): HealthReport {
    const finding = ({ status, reason, run }: Finding): HealthFinding => ({
        status,
        reason,
        trace: trace ? run : undefined
    });
    const transitions = health.deadTransitions.transitions.map(index => {
        const { line, file } = systemOf(model).describer.written(index).span;
        return file === undefined ? { index, line } : { index, line, file };
    });
    return {
        diagnostics,
        deadlock: finding(health.deadlock),
        timelock: finding(health.timelock),
        deadTransitions: { ...finding(health.deadTransitions), transitions }
    };
}
