// What `check`, `bound` and `sweep` say about a result.
import type { Source } from '../api/sources.js';
import type { CheckReport, Diagnostic } from '../api/types.js';
import { hitOwnLimit, type CheckResult } from '../jobs/job.js';
import type { Model } from '../model/model.js';
import { excerpt } from '../model/span.js';
import { runTable, strategyTable } from './run-table.js';
import { isUnnamedQuery } from '../model/model.js';
import { describeDiagnostic, Exit } from './terminal.js';

const HOW_TO_RAISE: Readonly<Record<string, string>> = {
    time: ' Raise it with --timeout.',
    memory: ' Raise it with --max-memory.'
};
const CAVEATS = ['timelock', 'zeno-loop', 'no-fair-run', 'unfair-run'];
const MAX_QUERY_WIDTH = 100;

export function oneLine(query: string): string {
    const text = query.replace(/\\(?=\s*[\r\n])/g, ' ');
    return excerpt(text, { offset: 0, end: text.length }, MAX_QUERY_WIDTH);
}

export function howToRaise({ reason, limit }: Pick<CheckResult, 'reason' | 'limit'>): string {
    return hitOwnLimit({ reason }) ? (HOW_TO_RAISE[limit ?? ''] ?? '') : '';
}

/** All but a caveat or a note, which has a line of its own below the verdict. */
export function describeFindings(file: string, diagnostics: readonly Diagnostic[], source: Source): string[] {
    return diagnostics
        .filter(({ code }) => !CAVEATS.includes(code))
        .map(diagnostic => describeDiagnostic(file, diagnostic, source));
}

export function describeRuns(
    model: Model,
    {
        caveat,
        advice,
        strategy,
        run,
        runError,
        values
    }: Pick<CheckResult, 'caveat' | 'advice' | 'strategy' | 'run' | 'runError' | 'values'>
): string[] {
    const runs = values?.map(value => value.run) ?? [run, caveat?.run];
    return [
        ...(caveat ? [`  warning: ${caveat.message}`] : []),
        ...(advice ? [`  note: ${advice.message}`] : []),
        ...runs.filter(each => each !== undefined).map(each => runTable(model, each)),
        ...(strategy ? [strategyTable(model, strategy)] : []),
        ...(runError ? [`  ${runError}`] : [])
    ];
}

export function exitOf({ verdict, expected }: CheckReport): Exit {
    if (verdict === 'error') {
        return Exit.Error;
    }
    if (verdict === 'unknown') {
        return Exit.Limit;
    }
    return verdict === expected ? Exit.Ok : Exit.Unintended;
}

/** An equation or a query by its name, or by its text if it has none. */
export function titleOf(name: string, query: string | undefined): string {
    return isUnnamedQuery({ name, query }) ? oneLine(query!) : name;
}
