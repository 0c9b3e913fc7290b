// Builds what the run view shows.

import { buildQuery } from '../query/build-query.js';
import { NO_REDUCTIONS } from '../reductions/reductions.js';
import { StateSpace } from '../checker/space/state-space.js';
import { initialStateIn } from '../explain/guide.js';
import { ZERO } from '../concrete/intervals.js';
import { toRunState } from '../concrete/run-states.js';
import type { OpenRun, RunState } from '../concrete/run.js';
import { wholeModelOf, type Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import type { ViewContent } from '../protocol/messages.js';

/** As JSON, a model with more transitions would stall the editor. */
const MAX_TRANSITIONS_SENT = 20_000;

export function viewContentOf(uri: string, model: Model, title: string, run?: OpenRun, equation?: string): ViewContent {
    if (run?.sampled || model.obstacle) {
        return inexactContentOf(uri, model, title, run);
    }
    const isPartial = model.transitions.length > MAX_TRANSITIONS_SENT;
    const used = new Set(run?.steps.flatMap(step => (step.kind === 'transition' ? [step.index] : [])));
    const transitions = !isPartial
        ? model.transitions
        : model.transitions.map((transition, index) => (used.has(index) ? transition : null!));
    const initial = simplestInitialState(model);
    return {
        uri,
        title,
        model: { ...model, transitions, whole: undefined },
        isPartial,
        initial,
        run,
        equation: isPartial ? undefined : equation
    };
}

/** With the real numbers and rates that an exact check leaves out. */
export function inexactContentOf(uri: string, exactPart: Model, title: string, run?: OpenRun): ViewContent {
    const model = wholeModelOf(exactPart);
    const control = model.controls.map(({ initial }) => initial);
    const clocks = model.clocks
        .slice(1)
        .map((name, index) => [name, `${model.network?.clockStarts?.[index + 1] ?? 0}`]);
    const initial = {
        ...toRunState({ ...model, clocks: [] }, { control, clocks: [] }),
        clocks: Object.fromEntries(clocks)
    };
    return { uri, title, model, isPartial: false, isInexact: true, initial, run };
}

function simplestInitialState(model: Model): RunState {
    if (model.network) {
        // Its clocks start at 0, and may be too many for a zone.
        const [first] = systemOf(model).starts;
        return toRunState(model, { control: first, clocks: model.clocks.map(() => ZERO) });
    }
    const span = { offset: 0, end: 0, line: 1, column: 1 };
    const query = buildQuery({ ...model, transitions: [] }, { kind: 'constant', value: true, span });
    const space = new StateSpace(query, { reductions: NO_REDUCTIONS, tick: () => {} });
    return toRunState(model, initialStateIn(space, space.initialZone));
}
