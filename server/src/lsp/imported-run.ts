// Checks a run that comes back from an exported file.

import type { State } from '../concrete/state.js';
import { edgesOf, stepOf } from '../concrete/firings.js';
import { findReplayFault } from '../concrete/replay.js';
import type { OpenRun, Place, RunDemand, RunEdge, RunEnd, RunState, RunStep, TransitionStep } from '../concrete/run.js';
import { wholeModelOf, type Model } from '../model/model.js';
import { templateOf, writtenEdge, type Process } from '../model/network.js';

const MALFORMED = 'it is not in the form that PES exports';
const ENDINGS: readonly RunEnd['kind'][] = ['state', 'loop', 'diverges', 'stuck', 'branches'];
const DECIMAL = /^-?\d{1,400}(\.\d{1,400})?$/;

/** What is wrong with a run that comes from a file, which may hold anything. */
export function findImportFault(model: Model, run: OpenRun): string | undefined {
    try {
        if (run.sampled !== undefined) {
            const whole = wholeModelOf(model);
            return isWellFormed(whole, run) && isRandomRun(whole, run) ? findWrongEdge(whole, run) : MALFORMED;
        }
        if (model.obstacle) {
            return 'an exact run cannot follow its real numbers or rates';
        }
        const closesLoop = (a: State, b: State): boolean => a.control.join() === b.control.join();
        const fault = isWellFormed(model, run) ? findReplayFault(model, run, closesLoop) : MALFORMED;
        return fault ?? (run.steps.every(step => namesItsEdges(model, step)) ? undefined : MALFORMED);
    } catch {
        return MALFORMED;
    }
}

/** The parts that the view shows and that replay does not look at. */
function isWellFormed(model: Model, { states, steps, end, deadline }: OpenRun): boolean {
    const isState = (index: number | undefined): boolean => Number.isInteger(index) && states[index!] !== undefined;
    const isDemand = ({ demand, step, message }: RunDemand): boolean =>
        typeof demand === 'string' && typeof message === 'string' && (step === undefined || isState(step));
    const isEnd = ({ kind, length, message, names, branches, idleClocks, loopStart, demands = [] }: RunEnd): boolean =>
        Number.isInteger(length) &&
        typeof message === 'string' &&
        ENDINGS.includes(kind) &&
        (kind !== 'loop' || isState(loopStart)) &&
        demands.every(isDemand) &&
        [names, branches, idleClocks].every(list => Array.isArray(list ?? []));
    return (
        states.every(({ clocks }) => model.clocks.slice(1).every(name => typeof clocks[name] === 'string')) &&
        steps.every(step => (step.kind === 'delay' ? typeof step.duration === 'string' : isPlace(step))) &&
        (deadline === undefined || (isState(deadline.start) && Number.isInteger(deadline.bound))) &&
        (end === undefined || (isPlace(end) && isEnd(end)))
    );
}

function isPlace({ line, column, file }: Place): boolean {
    return (
        Number.isInteger(line) && Number.isInteger(column) && line > 0 && column > 0 && typeof (file ?? '') === 'string'
    );
}

/** Replay goes by the numbers of the edges, and the view by their words. */
function namesItsEdges(model: Model, step: RunStep): boolean {
    if (step.kind !== 'transition') {
        return true;
    }
    const wordsOf = ({ index, edges }: TransitionStep): string =>
        JSON.stringify([index, edges?.map(({ process, from, to }) => [process, from, to])]);
    const proper = stepOf(model, { edges: edgesOf(step), channel: undefined });
    return typeof (step.channel ?? '') === 'string' && wordsOf(step) === wordsOf(proper);
}

/** Whether it has all that the view reads of a random run. */
function isRandomRun({ network, controls }: Model, { states, steps, sampled, end, deadline }: OpenRun): boolean {
    const { seed, number, omitted = { actions: 0, time: 0 } } = sampled!;
    const isState = ({ locations, control, clocks }: RunState): boolean =>
        network!.processes.every(({ name }, process) =>
            templateOf(network!, process).locations.some(location => location.name === locations![name])
        ) &&
        controls.slice(network!.processes.length).every(({ name }) => typeof control[name] === 'number') &&
        Object.values(clocks).every(value => DECIMAL.test(value));
    const isStep = (step: RunStep): boolean =>
        step.kind === 'delay'
            ? DECIMAL.test(step.duration) && Number(step.duration) >= 0
            : step.kind === 'transition' && step.edges!.length > 0 && typeof (step.channel ?? '') === 'string';
    return (
        [seed, number, omitted.actions, omitted.time].every(value => Number.isFinite(value) && value >= 0) &&
        end?.kind === 'state' &&
        deadline === undefined &&
        states.length === steps.length + 1 &&
        states.every(isState) &&
        steps.every(isStep)
    );
}

/** A random run is rounded, so it cannot be replayed. But each process must follow its edges, and move by nothing else. */
function findWrongEdge({ network }: Model, { states, steps }: OpenRun): string | undefined {
    const isWritten = ({ index, process, from, to }: RunEdge): boolean => {
        const edge = network!.edges[index];
        const { locations } = templateOf(network!, edge.process);
        const written = writtenEdge(network!, edge);
        return (
            network!.processes[edge.process].name === process &&
            locations[written.from].name === from &&
            locations[written.to].name === to
        );
    };
    const wrong = steps.findIndex((step, index) => {
        const edges = step.kind === 'transition' ? step.edges! : [];
        const follows = ({ name }: Process): boolean => {
            const before = states[index].locations![name];
            const { from, to } = edges.find(edge => edge.process === name) ?? { from: before, to: before };
            return from === before && to === states[index + 1].locations![name];
        };
        return !edges.every(isWritten) || !network!.processes.every(follows);
    });
    return wrong < 0 ? undefined : `step ${wrong + 1} does not follow the model's edges`;
}
