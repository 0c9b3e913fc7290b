import type { CheckResult } from '../../jobs/job.js';
import type { Model } from '../../model/model.js';
import { plotOf } from '../../plots/plots-of-results.js';
import type { ViewContent } from '../../protocol/messages.js';
import type { PlotContent, PlotSubject } from '../../protocol/plots.js';
import { describeSampleRun, explainStatistics } from '../../statistics/wording.js';
import type { CheckService } from '../checks/check-service.js';
import { isRunning, statisticsOf, type CheckState, type FileState } from '../checks/file-state.js';
import { describeCheck, evidenceOf, onOneLine, runName, verdictMessage } from '../checks/presentation.js';
import { runOfCheck, viewContentOfRun } from '../checks/runs.js';
import { findSampleRun, nameOfSample, sampleRunsOf } from '../checks/sample-runs.js';
import type { Client } from '../client.js';
import { viewContentOf } from '../view-content.js';
import type { Documents } from '../workspace/documents.js';
import { modelOf } from '../workspace/readings/reading.js';
import { withTypedQuery } from '../workspace/readings/typed-query.js';

interface Collaborators {
    readonly Checks: CheckService;
    readonly Client: Client;
    readonly Documents: Documents;
}

/** A statistical query of a file, or one that was typed for it, with its check. */
interface CheckedQuery {
    readonly subject: PlotSubject;
    readonly model: Model;
    readonly index: number;
    readonly check: CheckState;
}

/** The name of the run that comes with a result: that to an error, or a rare one that an exact check found. */
const OWN_RUN = 'result';

/** Tells a plot view what is known about its query. The view asks again whenever it hears of a change. */
export class PlotService {
    /** The statistical query that was typed last for each model. It has no lens, so only its plot shows its check. */
    private readonly typed = new WeakMap<FileState, CheckedQuery>();

    constructor(private readonly pes: Collaborators) {}

    /** Opens the plot of a query, and checks it if that has not been done. */
    show(file: FileState, index: number): void {
        const { name, query, statistical } = modelOf(file.reading).equations[index];
        if (!statistical) {
            throw new Error('Only a statistical query has a plot.');
        }
        if (!file.checks.has(name)) {
            void this.pes.Checks.check(file, index);
        }
        this.pes.Client.notify('pes/showPlot', { uri: file.uri, equation: name, query: onOneLine(query!) });
    }

    /** Checks the one query of a model that was made from the file's, with its plot open. */
    async checkTyped(file: FileState, model: Model, abort: AbortController): Promise<CheckResult | undefined> {
        const { Checks, Client } = this.pes;
        const subject = { uri: file.uri, query: onOneLine(model.equations[0].query!) };
        const check: CheckState = { abort, isQueued: false, progress: undefined, result: undefined };
        const update = (changes: Partial<CheckState>): void => {
            Object.assign(check, changes);
            Client.notify('pes/statisticsChanged', { uri: file.uri });
        };
        this.typed.get(file)?.check.abort?.abort();
        this.typed.set(file, { subject, model, index: 0, check });
        Client.notify('pes/showPlot', subject);
        const result = await Checks.checkAside(file, model, abort.signal, {
            onProgress: progress => update({ progress })
        });
        update({ result, abort: undefined });
        return result;
    }

    async contentOf(subject: PlotSubject): Promise<PlotContent | null> {
        const checked = this.find(await this.pes.Documents.current(subject.uri), subject);
        return checked && (checked.check.result || isRunning(checked.check)) ? contentOf(checked) : null;
    }

    async check(subject: PlotSubject): Promise<null> {
        const file = await this.pes.Documents.current(subject.uri);
        if (subject.equation === undefined) {
            void this.checkTyped(file, withTypedQuery(file.reading, subject.query), new AbortController());
            return null;
        }
        const index = indexOf(modelOf(file.reading), subject);
        if (index < 0) {
            throw new Error('This query has an error, or is no longer in the file.');
        }
        void this.pes.Checks.check(file, index);
        return null;
    }

    async cancel(subject: PlotSubject): Promise<null> {
        this.find(await this.pes.Documents.current(subject.uri), subject)?.check.abort?.abort();
        return null;
    }

    async runOf(subject: PlotSubject, name: string): Promise<ViewContent | null> {
        const file = await this.pes.Documents.current(subject.uri);
        const checked = this.find(file, subject);
        if (!checked) {
            return null;
        }
        const { equation, query } = checked.subject;
        if (equation !== undefined) {
            return (
                (await viewContentOfRun(file, [equation, name === OWN_RUN ? undefined : name], this.pes.Checks)) ?? null
            );
        }
        const { check, model } = checked;
        if (name === OWN_RUN && check.result) {
            const { title, run, summary } = runOfCheck(model.equations[0], check.result);
            return { ...viewContentOf(file.uri, model, title, run), summary };
        }
        // The text may have moved since the query was checked.
        const present = { file, model: withTypedQuery(file.reading, query), index: 0 };
        const sample = await findSampleRun(this.pes.Checks, present, statisticsOf(check), name);
        return sample ? viewContentOf(file.uri, present.model, sample.title, sample.run) : null;
    }

    private find(file: FileState, subject: PlotSubject): CheckedQuery | undefined {
        if (subject.equation === undefined) {
            const typed = this.typed.get(file);
            return typed?.subject.query === subject.query ? typed : undefined;
        }
        const { model } = file.reading;
        const index = model ? indexOf(model, subject) : -1;
        if (!model || index < 0) {
            return undefined;
        }
        const { name, query } = model.equations[index];
        const check = file.checks.get(name);
        return (
            check && { subject: { uri: subject.uri, equation: name, query: onOneLine(query!) }, model, index, check }
        );
    }
}

/** A query's name is only its number in the file, so its text counts for more. If the text was edited, the name decides. */
function indexOf({ equations }: Model, subject: PlotSubject): number {
    const statistical = [...equations.keys()].filter(index => equations[index].statistical);
    const withText = statistical.filter(index => onOneLine(equations[index].query!) === subject.query);
    const hasName = (index: number): boolean => equations[index].name === subject.equation;
    return withText.find(hasName) ?? withText.at(0) ?? statistical.find(hasName) ?? -1;
}

function contentOf({ subject, model, index, check }: CheckedQuery): PlotContent {
    const equation = model.equations[index];
    const { result } = check;
    const statistics = statisticsOf(check);
    const hasFailed = result?.verdict === 'unknown' || result?.verdict === 'error';
    const sentences = result && statistics ? explainStatistics(statistics) : [];
    const samples = sampleRunsOf(statistics).map(sample => ({
        name: nameOfSample(sample),
        label: describeSampleRun(sample, statistics!)
    }));
    return {
        subject,
        isRunning: isRunning(check),
        answer: describeCheck(check, equation),
        explanation: hasFailed ? verdictMessage(equation, result) : sentences.join(' '),
        plot: statistics && !result?.fault ? plotOf(subject.query, statistics) : undefined,
        runs: result && evidenceOf(result) ? [...samples, { name: OWN_RUN, label: `the ${runName(result)}` }] : samples
    };
}
