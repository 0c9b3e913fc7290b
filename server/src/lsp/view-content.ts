// Builds what the run view shows, and checks the runs that come back from exported files.

import { buildQuery } from '../query/build-query.js';
import { NO_REDUCTIONS } from '../reductions/reductions.js';
import { StateSpace } from '../checker/space/state-space.js';
import type { State } from '../concrete/state.js';
import { edgesOf, stepOf } from '../concrete/firings.js';
import { initialStateIn } from '../explain/guide.js';
import { findReplayFault } from '../concrete/replay.js';
import { toRunState } from '../concrete/run-states.js';
import type { OpenRun, Place, RunEnd, RunState, RunStep, TransitionStep } from '../concrete/run.js';
import type { Model } from '../model/model.js';
import type { ViewContent } from '../protocol/messages.js';

/** As JSON, a model with more transitions would stall the editor. */
const MAX_TRANSITIONS_SENT = 20_000;
const MALFORMED = 'it is not in the form that PES exports';
const ENDINGS: readonly RunEnd['kind'][] = ['state', 'loop', 'diverges', 'stuck', 'branches'];

export function viewContentOf(uri: string, model: Model, title: string, run?: OpenRun, equation?: string): ViewContent {
    const isPartial = model.transitions.length > MAX_TRANSITIONS_SENT;
    const used = new Set(run?.steps.flatMap(step => (step.kind === 'transition' ? [step.index] : [])));
    const transitions = !isPartial
        ? model.transitions
        : model.transitions.map((transition, index) => (used.has(index) ? transition : null!));
    const initial = simplestInitialState(model);
    return {
        uri,
        title,
        model: { ...model, transitions },
        isPartial,
        initial,
        run,
        equation: isPartial ? undefined : equation
    };
}

function simplestInitialState(model: Model): RunState {
    const span = { offset: 0, end: 0, line: 1, column: 1 };
    const query = buildQuery({ ...model, transitions: [] }, { kind: 'constant', value: true, span });
    const space = new StateSpace(query, { reductions: NO_REDUCTIONS, tick: () => {} });
    return toRunState(model, initialStateIn(space, space.initialZone));
}

/** What is wrong with a run that comes from a file, which may hold anything. */
export function findImportFault(model: Model, run: OpenRun): string | undefined {
    try {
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
    const isEnd = ({ kind, length, message, names, branches, idleClocks, loopStart }: RunEnd): boolean =>
        Number.isInteger(length) &&
        typeof message === 'string' &&
        ENDINGS.includes(kind) &&
        (kind !== 'loop' || isState(loopStart)) &&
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
