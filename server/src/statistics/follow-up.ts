// What is done once a study has its conclusion: an exact check where all runs ended alike, and the run to show.
import type { DecideOptions } from '../checker/decide.js';
import type { Run } from '../concrete/run.js';
import type { Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import { Sampler } from '../stochastic/sampler.js';
import { experimentsOf } from './batch.js';
import { checkExactly, unseenEndingOf } from './exact-check.js';
import type { SampleRun, Statistics } from './result.js';
import { strategyFor } from './strategies.js';

export interface FollowUpOptions extends DecideOptions {
    readonly trace: boolean;
}

export interface RecordedRun {
    readonly run?: Run;
    readonly runError?: string;
}

export function needsFollowUp(model: Model, equation: number, statistics: Statistics, trace: boolean): boolean {
    const query = model.equations[equation].statistical!;
    return (trace && statistics.sampleRuns.length > 0) || unseenEndingOf(query, statistics) !== undefined;
}

export function followUp(
    model: Model,
    equation: number,
    statistics: Statistics,
    options: FollowUpOptions
): RecordedRun & { readonly statistics: Statistics } {
    const unseen = unseenEndingOf(model.equations[equation].statistical!, statistics);
    const checked = unseen && checkExactly(model, equation, unseen, options);
    const completed = checked ? { ...statistics, exact: checked.finding } : statistics;
    const [sampleRun] = statistics.sampleRuns;
    if (!options.trace || !sampleRun) {
        return { statistics: completed };
    }
    const recorded = checked?.run
        ? { run: checked.run }
        : recordRun(model, equation, statistics.seed, sampleRun, options);
    return { statistics: completed, ...recorded };
}

/** Makes one run again, step by step. */
export function recordRun(
    model: Model,
    equation: number,
    seed: number,
    { number, isOfSecond }: SampleRun,
    { monitor }: DecideOptions
): RecordedRun {
    const { statistical, span } = model.equations[equation];
    const experiment = experimentsOf(statistical!).at(isOfSecond ? -1 : 0)!;
    try {
        const tick = (): void => monitor(0, 0);
        const strategy = strategyFor(model, equation, tick);
        return { run: new Sampler(model, experiment, span, tick, strategy).record(seed, number) };
    } catch (error) {
        if (error instanceof RuntimeFault) {
            return { runError: 'There is no run, because the error comes before the first state.' };
        }
        throw error;
    }
}
