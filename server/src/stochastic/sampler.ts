import type { Run } from '../concrete/run.js';
import type { Strategy } from '../concrete/strategy.js';
import { wholeModelOf, type Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import type { Span } from '../model/span.js';
import type { MitlFormula, RunBound, RunProperty } from '../model/statistical-query.js';
import type { Experiment, Sample } from './experiment.js';
import { CurveObserver } from './observers/curves.js';
import { ExtremeObserver } from './observers/extreme.js';
import { MitlObserver } from './observers/mitl.js';
import { UntilObserver } from './observers/until.js';
import { RandomRun, type Observer } from './random-run.js';
import { recordRun } from './sample-run.js';
import { Supervisor } from './supervisor.js';
import { Stepper } from '../stepper/stepper.js';

/** An observer, and how to read its finding once a run has ended. */
interface Instrument {
    readonly observer: Observer;
    read(): Sample;
}

/** Makes the random runs of one experiment. A run depends only on the seed and its number. */
export class Sampler {
    private readonly stepper: Stepper;
    private readonly run: RandomRun;
    private readonly instrument: Instrument;
    private readonly experiment: Experiment;

    /** `span` is the query's. `tick` is called often, and may throw to stop the work. */
    constructor(
        exactPart: Model,
        experiment: Experiment,
        private readonly span: Span,
        tick: () => void,
        strategy?: Strategy
    ) {
        const model = wholeModelOf(exactPart);
        const { network } = model;
        if (!network || network.meetings.length > 0 || network.templates.some(({ initial }) => initial.length > 1)) {
            throw new RuntimeFault(span, "Random runs need a network in UPPAAL's notation.");
        }
        this.experiment = experiment.kind === 'mitl' ? (withoutNesting(experiment.formula) ?? experiment) : experiment;
        this.stepper = new Stepper(model, network);
        const supervisor = strategy && new Supervisor(this.stepper, exactPart, strategy, span);
        this.run = new RandomRun(this.stepper, boundOf(this.experiment), span, tick, supervisor);
        this.instrument = this.instrumentFor(this.experiment);
    }

    /** Throws `RuntimeFault` if the run meets an error. */
    sample(seed: number, number: number): Sample {
        this.run.make(seed, number, this.instrument.observer);
        return this.instrument.read();
    }

    /** The same run step by step, for the run view. If it meets an error, that is its end. */
    record(seed: number, number: number): Run {
        const { stepper, run, instrument, experiment, span } = this;
        return recordRun({ stepper, run, experiment, span, ...instrument }, seed, number);
    }

    private instrumentFor(experiment: Experiment): Instrument {
        const { stepper, run } = this;
        switch (experiment.kind) {
            case 'eventually':
            case 'always':
            case 'until': {
                const isAlways = experiment.kind === 'always';
                const observer =
                    experiment.kind === 'until'
                        ? new UntilObserver(stepper, experiment.goal.guard, { hold: experiment.hold.guard })
                        : new UntilObserver(stepper, experiment.condition.guard, { isGoalNegated: isAlways });
                return {
                    observer,
                    read: () => ({
                        isSuccess: observer.isReached !== isAlways,
                        value: observer.isReached ? run.position : NaN
                    })
                };
            }
            case 'mitl': {
                const observer = new MitlObserver(stepper, experiment.formula, () => run.actionCount);
                return { observer, read: () => ({ isSuccess: observer.holds(), value: NaN }) };
            }
            case 'mean': {
                const observer = new ExtremeObserver(stepper, experiment.extremum, experiment.observable);
                return { observer, read: () => ({ isSuccess: true, value: observer.extreme }) };
            }
            case 'simulation': {
                const { bound, observables } = experiment;
                const filter = experiment.filter && new UntilObserver(stepper, experiment.filter.condition.guard);
                // While the flow shows a later moment, the clocks are those of that moment, but the time is not.
                const positionAfter = (delay: number): number => run.position + (bound.kind === 'time' ? delay : 0);
                const observer = new CurveObserver(stepper, bound, observables, positionAfter, filter);
                const read = (): Sample => ({
                    isSuccess: filter?.isReached ?? true,
                    value: filter?.isReached ? run.position : NaN,
                    curves: observer.finish()
                });
                return { observer, read };
            }
        }
    }
}

/** An MITL formula's observer ends the run itself. */
function boundOf(experiment: Experiment): RunBound {
    return experiment.kind === 'mitl' ? { kind: 'time', limit: Infinity } : experiment.bound;
}

/** `<>[0, T] p` and `p U[0, T] q` as plain properties, whose runs end early and have a moment of success. */
export function withoutNesting(formula: MitlFormula): RunProperty | undefined {
    if (formula.kind !== 'until' || formula.from > 0 || formula.goal.kind !== 'atom') {
        return undefined;
    }
    const { hold, goal, to } = formula;
    const bound: RunBound = { kind: 'time', limit: to };
    if (hold.kind === 'atom') {
        return { kind: 'until', bound, hold: hold.condition, goal: goal.condition };
    }
    return hold.kind === 'and' && hold.operands.length === 0
        ? { kind: 'eventually', bound, condition: goal.condition }
        : undefined;
}
