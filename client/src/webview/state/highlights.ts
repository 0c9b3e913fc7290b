// Which text of the model belongs to a step, or to the end of a run.

import { describeState } from '../../../../server/src/concrete/describe.js';
import { placeOf, type OpenRun, type RunState, type RunStep } from '../../../../server/src/concrete/run.js';
import type { Model } from '../../../../server/src/model/model.js';
import { writtenEdge } from '../../../../server/src/model/network.js';
import type { Span } from '../../../../server/src/model/span.js';
import type { Highlight, SourceRange } from '../../run-view/messages.js';
import type { Session } from './session.js';
import { abridge } from '../text-layout.js';

const MAX_VALUES = 40;

export function sourceRangeOf(span: Span): SourceRange {
    return { ...placeOf(span), length: span.end - span.offset };
}

export function highlightOfEnding({ model }: Session, { end, states }: OpenRun): Highlight {
    const places = end ? [{ ...placeOf(end), length: end.length }] : [];
    return { places, values: valuesOf(model, states.at(-1)!, states.at(-2)) };
}

/** The text behind the selected step. A delay has none, and takes that of what it waits for. */
export function highlightOfStep(session: Session): Highlight {
    const { model, run, selected } = session;
    const { steps, states } = run;
    const step = steps[selected - 1]?.kind === 'delay' || selected === 0 ? steps[selected] : steps[selected - 1];
    return step
        ? { places: sourceRangesOf(model, step), values: valuesOf(model, states[selected], states[selected - 1]) }
        : highlightOfEnding(session, run);
}

function sourceRangesOf({ network, transitions }: Model, step: RunStep): SourceRange[] {
    switch (step.kind) {
        case 'delay':
            return [];
        case 'update':
            return [{ ...placeOf(step), length: 1 }];
        case 'transition': {
            const written = !network
                ? [transitions[step.index]]
                : step.edges!.map(({ index }) => writtenEdge(network, network.edges[index]));
            return [...new Set<{ readonly span: Span }>(written)].map(({ span }) => sourceRangeOf(span));
        }
    }
}

/** The changed ones come first. */
function valuesOf(model: Model, state: RunState, before: RunState | undefined): string {
    const values = [...new Set([...describeState(model, state, before), ...describeState(model, state)])];
    return abridge(values, MAX_VALUES).join(', ');
}
