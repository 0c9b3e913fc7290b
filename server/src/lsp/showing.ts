import { buildQuery } from '../checker/query/build-query.js';
import { NO_REDUCTIONS } from '../checker/reductions/reductions.js';
import { StateSpace } from '../checker/space/state-space.js';
import { initialStateIn } from '../explain/guide.js';
import { findReplayFault } from '../explain/replay.js';
import { toRunState } from '../explain/run-states.js';
import type { OpenRun, RunState } from '../explain/run.js';
import type { Model } from '../model/model.js';
import type { Showing } from './protocol.js';

/** As JSON, a model with more transitions would stall the editor. */
const MAX_TRANSITIONS_SENT = 20_000;

export function showingOf(uri: string, model: Model, title: string, run?: OpenRun, equation?: string): Showing {
    const isPartial = model.transitions.length > MAX_TRANSITIONS_SENT;
    const used = new Set(run?.steps.flatMap(step => step.kind === 'transition' ? [step.index] : []));
    const transitions = isPartial ? model.transitions.map((transition, index) => used.has(index) ? transition : null!) : model.transitions;
    return { uri, title, model: { ...model, transitions }, isPartial, initial: simplestInitialState(model), run, equation: isPartial ? undefined : equation };
}

function simplestInitialState(model: Model): RunState {
    const query = buildQuery({ ...model, transitions: [] }, { kind: 'constant', value: true, span: model.equations[0].span });
    const space = new StateSpace(query, { reductions: NO_REDUCTIONS, tick: () => { } });
    return toRunState(model, initialStateIn(space, space.initialZone));
}

/** What is wrong with a run that comes from a file, which may hold anything. */
export function findImportFault(model: Model, run: OpenRun): string | undefined {
    try {
        const isComplete = run.states.every(({ clocks }) => model.clocks.slice(1).every(name => typeof clocks[name] === 'string'));
        return isComplete ? findReplayFault(model, run, (a, b) => a.control.join() === b.control.join()) : 'a state lacks the value of a clock';
    } catch {
        return 'its states and steps are not in the form that PES exports';
    }
}
