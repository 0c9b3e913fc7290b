// Writes one random run down, in the format of every other run.
import { endAt } from '../concrete/run-end.js';
import { placeOf, type Run, type RunEdge, type RunEnd, type RunState, type RunStep } from '../concrete/run.js';
import type { Model } from '../model/model.js';
import { templateOf, writtenEdge, type Network } from '../model/network.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import { excerptOf, type Span } from '../model/span.js';
import { NO_CHANNEL } from '../stepper/compile/compiled-network.js';
import {
    MAX_STEPS_IN_NO_TIME,
    type Observer,
    type RandomRun,
    type RunEnding,
    type StepListener
} from './random-run.js';
import type { Experiment, Sample } from './experiment.js';
import type { Stepper } from '../stepper/stepper.js';

/** Of a longer run, only the end is kept. */
const MAX_ACTIONS = 1000;
/** The states of a large model take room, so fewer of them are kept. */
const MAX_VALUES = 1_000_000;
/** Enough of a Zeno run's last stretch to see what repeats. */
const ZENO_ACTIONS = 30;

export interface Recording {
    readonly stepper: Stepper;
    readonly run: RandomRun;
    readonly experiment: Experiment;
    /** The query's. */
    readonly span: Span;
    readonly observer: Observer;
    read(): Sample;
}

/** It makes the run twice: once to learn its length and its end, and once to write down the part that is kept. */
export function recordRun(recording: Recording, seed: number, number: number): Run {
    const { stepper, run, observer } = recording;
    const { model, network, valuation } = stepper;
    const make = (listener?: StepListener): RunEnding | RuntimeFault => {
        try {
            return run.make(seed, number, observer, listener);
        } catch (error) {
            if (error instanceof RuntimeFault) {
                return error;
            }
            throw error;
        }
    };
    make();
    const isZeno = run.actionCount - run.actionsBeforeStandstill >= MAX_STEPS_IN_NO_TIME / 2;
    const lastAction = isZeno ? run.actionsBeforeStandstill + ZENO_ACTIONS : run.actionCount;
    const room = Math.max(
        ZENO_ACTIONS,
        Math.min(MAX_ACTIONS, Math.floor(MAX_VALUES / (model.controls.length + model.clocks.length)))
    );
    const firstAction = Math.max(0, lastAction - room);

    stepper.setFirstValues(seed, number);
    let states = [stateOf(stepper, valuation)];
    let omittedTime = 0;
    const steps: RunStep[] = [];
    // Where a winner could not act after all, delays follow each other. They are written as one.
    let waited = 0;
    const afterDelay = { cells: valuation.cells.slice(), clocks: valuation.clocks.slice() };
    const writeDelay = (): void => {
        if (waited > 0) {
            steps.push({ kind: 'delay', duration: decimal(waited) });
            states.push(stateOf(stepper, afterDelay));
            waited = 0;
        }
    };
    const ending = make({
        delayed(delay) {
            if (run.actionCount >= firstAction && run.actionCount <= lastAction) {
                waited += delay;
                afterDelay.cells.set(valuation.cells);
                afterDelay.clocks.set(valuation.clocks);
            }
        },
        acted() {
            writeDelay();
            if (run.actionCount === firstAction) {
                states = [stateOf(stepper, valuation)];
                omittedTime = valuation.time;
            } else if (run.actionCount > firstAction && run.actionCount <= lastAction) {
                steps.push(lastActionOf(stepper, network));
                states.push(stateOf(stepper, valuation));
            }
        }
    });
    writeDelay();
    const omitted = firstAction > 0 ? { omitted: { actions: firstAction, time: Number(decimal(omittedTime)) } } : {};
    const end =
        ending instanceof RuntimeFault ? endAt('state', ending.span, ending.message) : endOf(recording, model, ending);
    return { states, steps, end, sampled: { seed, number, ...omitted } };
}

function endOf({ experiment, span, read }: Recording, model: Model, ending: RunEnding): RunEnd {
    const { isSuccess, value } = read();
    const quoted = (part: { readonly span: Span }): string => `'${excerptOf(model, part.span)}'`;
    const stop = ending === 'still' ? 'Nothing more can happen' : 'The run has reached its bound';
    const endWith = (part: { readonly span: Span }, message: string): RunEnd => endAt('state', part.span, message);
    switch (experiment.kind) {
        case 'eventually': {
            const { condition } = experiment;
            return endWith(
                condition,
                isSuccess ? `Here ${quoted(condition)} holds.` : `${stop}, and ${quoted(condition)} has never held.`
            );
        }
        case 'always': {
            const { condition } = experiment;
            return endWith(
                condition,
                isSuccess
                    ? `${stop}, and ${quoted(condition)} has held throughout.`
                    : `Here ${quoted(condition)} fails.`
            );
        }
        case 'until': {
            const { hold, goal } = experiment;
            if (isSuccess) {
                return endWith(goal, `Here ${quoted(goal)} holds, and ${quoted(hold)} has held until now.`);
            }
            return ending === 'settled'
                ? endWith(hold, `Here ${quoted(hold)} fails, before ${quoted(goal)} has held.`)
                : endWith(goal, `${stop}, and ${quoted(goal)} has never held.`);
        }
        case 'mitl':
            return endWith(experiment, `The formula ${isSuccess ? 'holds' : 'fails'} on this run.`);
        case 'mean': {
            const extreme = experiment.extremum === 'max' ? 'largest' : 'least';
            return endWith(
                experiment.observable,
                `${stop}. The ${extreme} value of ${quoted(experiment.observable)} on it was ${decimal(value)}.`
            );
        }
        case 'simulation': {
            const condition = experiment.filter?.condition;
            return condition && isSuccess
                ? endWith(condition, `Here ${quoted(condition)} holds.`)
                : endWith({ span }, `${stop}.`);
        }
    }
}

function stateOf(
    { model, network }: Stepper,
    { cells, clocks }: Pick<Stepper['valuation'], 'cells' | 'clocks'>
): RunState {
    const processes = network.processes.length;
    const locations = network.processes.map(({ name }, process) => [
        name,
        model.controls[process].valueNames[cells[process]]
    ]);
    const control = model.controls.slice(processes).map(({ name, range }, index) => {
        const value = cells[processes + index];
        return [name, range?.isReal ? rounded(value) : value + 0];
    });
    return {
        locations: Object.fromEntries(locations),
        control: Object.fromEntries(control),
        clocks: Object.fromEntries(model.clocks.slice(1).map((name, index) => [name, decimal(clocks[index + 1])]))
    };
}

function lastActionOf({ actions: { taken, channel } }: Stepper, network: Network): RunStep {
    const edges = taken.items.slice(0, taken.count).map((index): RunEdge => {
        const edge = network.edges[index];
        const { from, to, span } = writtenEdge(network, edge);
        const { locations } = templateOf(network, edge.process);
        const selected = edge.selected && Object.keys(edge.selected).length > 0 ? { selected: edge.selected } : {};
        return {
            process: network.processes[edge.process].name,
            from: locations[from].name,
            to: locations[to].name,
            ...selected,
            index,
            ...placeOf(span)
        };
    });
    const named = channel === NO_CHANNEL ? {} : { channel: network.channels[channel].name };
    return { kind: 'transition', index: edges[0].index, ...placeOf(edges[0]), edges, ...named };
}

/** JSON has no infinity, so that becomes the largest number. */
function rounded(value: number): number {
    return Number.isFinite(value) ? Number(value.toPrecision(7)) + 0 : Math.sign(value) * Number.MAX_VALUE;
}

/** With no exponent, so that it reads as a fraction too. Noise below the integrator's precision becomes 0. */
function decimal(value: number): string {
    const shown = rounded(Math.abs(value) < 1e-8 ? 0 : value);
    return /e/.test(`${shown}`)
        ? shown.toLocaleString('en', { useGrouping: false, maximumFractionDigits: 12 })
        : `${shown}`;
}
