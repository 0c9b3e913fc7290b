import type { CancellationToken } from 'vscode-languageserver';
import { checkJob } from '../../api/reports.js';
import type { CheckResult } from '../../jobs/job.js';
import { platform } from '../../jobs/platform.js';
import { describeOutcome, VERDICT_MARKS } from '../../jobs/wording.js';
import type { WorkerPool } from '../../jobs/worker-pool.js';
import { quote } from '../../language/common/problems.js';
import type { PesParser } from '../../language/pes/syntax/parser.js';
import { faultOfRange, valuesOf, type SweepRange } from '../../measures/sweep.js';
import type { Equation, Model } from '../../model/model.js';
import { formatNumber } from '../../plots/layout.js';
import { abortOn } from '../cancellation.js';
import type { CheckService } from '../checks/check-service.js';
import type { FileState } from '../checks/file-state.js';
import { describeRun, nameOf, onOneLine, verdictMessage } from '../checks/presentation.js';
import type { Client } from '../client.js';
import type { Documents } from '../workspace/documents.js';
import { fileNameIn } from '../../protocol/paths.js';
import type { ViewContent } from '../../protocol/messages.js';
import { readDocument } from '../workspace/readings/read-document.js';
import { equationIndex, modelOf, type Reading } from '../workspace/readings/reading.js';
import { viewContentOf } from '../view-content.js';
import type { SweepCell, SweepChoices, SweepSubject } from '../../protocol/sweep.js';

interface Collaborators {
    readonly Checks: CheckService;
    readonly Client: Client;
    readonly Documents: Documents;
    readonly Workers: WorkerPool;
}

type Values = NonNullable<ViewContent['set']>;

/** A check at one value, or why the model is wrong there. */
type ValueCheck = { readonly model: Model; readonly equation: Equation; readonly result: CheckResult } | string;

/** Checks a property for other values of a constant than the file's. It changes neither the text nor its verdicts. */
export class SweepService {
    constructor(
        private readonly pes: Collaborators,
        private readonly parser: PesParser
    ) {}

    async choicesOf(uri: string): Promise<SweepChoices> {
        const reading = await this.pes.Documents.readingOf(uri);
        const { equations, start } = modelOf(reading);
        const others = reading.properties.filter(({ name, isTest }) => isTest && name !== equations[start]?.name);
        const properties = [...equations.slice(start, start + 1), ...others];
        if (reading.settable.length === 0 || properties.length === 0) {
            throw new Error(
                `A sweep needs ${properties.length === 0 ? 'a query' : 'a #define or a global const int'}, and this file has none.`
            );
        }
        return {
            constants: reading.settable.map(({ name, value }) => ({ name, value })),
            properties: properties.map(({ name, query }) => ({
                name,
                label: query === undefined ? name : onOneLine(query)
            }))
        };
    }

    async sweep(request: SweepSubject & SweepRange & { readonly id: number }, token: CancellationToken): Promise<null> {
        const fault = faultOfRange(request);
        if (fault) {
            throw new Error(fault);
        }
        const { file, signal } = await this.begin(request, token);
        this.pes.Client.notify('pes/sweepStarted', { id: request.id });
        // A value is read only when a worker is free for it, so the user's own checks need not wait behind them all.
        const values = valuesOf(request).values();
        await Promise.all(
            Array.from({ length: platform.parallelJobs() }, async () => {
                for (const value of values) {
                    const checked = await this.tryValue(file, request, value, false, signal);
                    if (checked === undefined) {
                        return;
                    }
                    this.pes.Client.notify('pes/sweepCell', { id: request.id, ...cellOf(value, checked) });
                }
            })
        );
        return null;
    }

    async showRun(
        request: SweepSubject & { readonly value: number },
        token: CancellationToken
    ): Promise<string | null> {
        const { constant, value } = request;
        const { file, signal } = await this.begin(request, token);
        const checked = await this.tryValue(file, request, value, true, signal);
        if (typeof checked !== 'object') {
            return checked ?? null;
        }
        const { model, equation, result } = checked;
        const run = result.run ?? result.caveat?.run;
        if (run) {
            const title = `${nameOf(equation)} with ${constant} = ${value}: ${result.run ? describeRun(result) : 'timelock'}`;
            this.pes.Client.notify('pes/showRun', {
                ...viewContentOf(file.uri, model, title, run),
                ...describeSet(file.reading, { [constant]: value })
            });
        }
        const hasNone = !run && result.verdict === 'valid' && !result.runError && !result.statistics;
        return `${cellOf(value, checked).message}${hasNone ? ' That rests on all runs, so there is no single one to show.' : ''}`;
    }

    /** The same texts, with other values for constants. Those of an exported run may be anything. */
    readWith(uri: string, { format, lines, inputs, analysis }: Reading, set: Values): Reading {
        if (!Object.values(set).every(Number.isInteger)) {
            throw new Error('A constant can only be set to a whole number.');
        }
        const document = { name: fileNameIn(uri), text: lines.text, languageId: format === 'xta' ? 'uppaal' : format };
        return readDocument(document, inputs, this.parser, analysis?.syntax, new Map(Object.entries(set)));
    }

    private async begin(
        { uri, constant, equation }: SweepSubject,
        token: CancellationToken
    ): Promise<{ file: FileState; signal: AbortSignal }> {
        const file = await this.pes.Documents.current(uri);
        modelOf(file.reading);
        if (!file.reading.settable.some(({ name }) => name === constant)) {
            throw new Error(`There is no #define or global const int ${quote(constant)}.`);
        }
        if (!file.reading.properties.some(({ name }) => name === equation)) {
            throw new Error(`There is no equation ${quote(equation)}.`);
        }
        const abort = abortOn(token);
        this.pes.Checks.lifetimeOf(file).addEventListener('abort', () => abort.abort(), { signal: abort.signal });
        return { file, signal: abort.signal };
    }

    /** Undefined if it is stopped. */
    private async tryValue(
        file: FileState,
        subject: SweepSubject,
        value: number,
        trace: boolean,
        signal: AbortSignal
    ): Promise<ValueCheck | undefined> {
        // Values at which the model is wrong need no worker, and would otherwise leave no time to hear of a cancellation.
        await new Promise(resolve => setTimeout(resolve));
        const options = await this.pes.Checks.optionsFor(file);
        if (signal.aborted) {
            return undefined;
        }
        const reading = this.readWith(file.uri, file.reading, { [subject.constant]: value });
        let index: number;
        try {
            index = equationIndex(reading, subject.equation);
        } catch (error) {
            return reading.error
                ? `Line ${reading.lines.lineAt(reading.error.offset)}: ${reading.error.message}`
                : (error as Error).message;
        }
        const model = reading.model!;
        const result = await this.pes.Workers.run(checkJob(model, index, { ...options, trace }), { signal });
        // A statistical query that is stopped gives what it knows, which would pass for the answer at this value.
        return result && !signal.aborted ? { model, equation: model.equations[index], result } : undefined;
    }
}

/** What the run view has to know about a run whose constants are not those of its text. */
export function describeSet({ settable }: Reading, set: Values): Pick<ViewContent, 'set' | 'summary'> {
    const changes = settable
        .filter(({ name, value }) => Object.hasOwn(set, name) && set[name] !== value)
        .map(({ name, value }) => `This run has ${name} = ${set[name]}, where the file says ${value}.`);
    return changes.length > 0 ? { set, summary: changes.join(' ') } : {};
}

function cellOf(value: number, checked: ValueCheck): SweepCell {
    if (typeof checked === 'string') {
        return { value, kind: 'error', outcome: 'error', mark: VERDICT_MARKS.error[0], message: checked };
    }
    const { equation, result } = checked;
    const { verdict, values, vacuous = [], caveat, statistics } = result;
    const measured = values?.map(each => (each.value === 'unbounded' ? '∞' : (each.value ?? '–'))).join(', ');
    // An `expect` comment speaks of the file's own value.
    const verdictInWords = verdictMessage({ ...equation, expected: undefined }, result);
    if (statistics && (verdict === 'valid' || verdict === 'invalid')) {
        // A test stops as soon as it can decide, which makes its estimate too rough to plot.
        const estimate = statistics.test ? undefined : statistics.estimate;
        const answer = statistics.test && (verdict === 'valid' ? '≈ yes' : '≈ no');
        const mark = answer ?? (estimate ? `≈ ${formatNumber(estimate.value, 2)}` : '≈');
        return { value, kind: 'estimate', outcome: describeOutcome(result), mark, message: verdictInWords, estimate };
    }
    return {
        value,
        kind: values ? 'value' : vacuous.length > 0 ? 'vacuous' : verdict,
        outcome: describeOutcome(result),
        mark: measured ?? (vacuous.length > 0 ? '(✓)' : VERDICT_MARKS[verdict][0]),
        message: [verdictInWords, ...[caveat ?? [], vacuous].flat().map(({ message }) => message)].join(' ')
    };
}
