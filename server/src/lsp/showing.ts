import { buildQuery } from '../query/build-query.js';
import { NO_REDUCTIONS } from '../system/reductions.js';
import { StateSpace } from '../checker/space/state-space.js';
import { initialStateIn } from '../explain/guide.js';
import { findReplayFault } from '../explain/replay.js';
import { toRunState } from '../explain/run-states.js';
import type { OpenRun, Place, RunState } from '../explain/run.js';
import type { Model } from '../model/model.js';
import type { Showing } from './protocol.js';

/** As JSON, a model with more transitions would stall the editor. */
const MAX_TRANSITIONS_SENT = 20_000;
const MALFORMED = 'it is not in the form that PES exports';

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
        return isWellFormed(model, run) ? findReplayFault(model, run, (a, b) => a.control.join() === b.control.join()) : MALFORMED;
    } catch {
        return MALFORMED;
    }
}

/** The parts that the view shows and that replay does not look at. */
function isWellFormed(model: Model, { states, steps, end }: OpenRun): boolean {
    const isPlace = ({ line, column }: Place): boolean => Number.isInteger(line) && Number.isInteger(column) && line > 0 && column > 0;
    return states.every(({ clocks }) => model.clocks.slice(1).every(name => typeof clocks[name] === 'string'))
        && steps.every(step => step.kind === 'delay' || isPlace(step))
        && (end === undefined || (isPlace(end) && Number.isInteger(end.length) && typeof end.message === 'string'
            && ['state', 'loop', 'diverges', 'stuck', 'branches'].includes(end.kind) && [end.branches, end.idleClocks].every(list => Array.isArray(list ?? []))));
}
