import Fraction from 'fraction.js';
import { allSubformulas } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { systemOf } from '../system/system-of.js';
import { allowedDelays, canWaitForEver, delayed, isLegal, meets, stoppedClocks, updated, type State } from './state.js';
import { canMove, edgesOf, fire, firingsAlong } from './firings.js';
import { contains } from './intervals.js';
import { fromRunState } from './run-states.js';
import type { OpenRun, RunStep } from './run.js';

/**
 * Plays a run on the model as written, with no zone and no reduction. Returns what is wrong with it, if anything.
 * `equivalent` judges the two ends of a loop.
 */
export function findReplayFault(
    model: Model,
    { states: written, steps, end }: OpenRun,
    equivalent: (a: State, b: State) => boolean
): string | undefined {
    const states = written.map(state => fromRunState(model, state));
    const [first] = states;
    const last = states[steps.length];
    if (
        states.length !== steps.length + 1 ||
        !systemOf(model).starts.some(start => start.join() === first.control.join()) ||
        !model.initially.every(constraint => meets(first.clocks, constraint)) ||
        !isLegal(model, first)
    ) {
        return 'it does not begin in an initial state';
    }
    const broken = steps.findIndex(
        (step, index) => !isSame(model, stateAfter(model, states[index], step), states[index + 1])
    );
    if (broken >= 0) {
        return `step ${broken + 1} is not possible`;
    }
    switch (end?.kind) {
        case 'loop':
            return end.loopStart! < steps.length && equivalent(states[end.loopStart!], last)
                ? undefined
                : 'its loop does not close';
        case 'diverges':
            return canWaitForEver(model, last) ? undefined : 'time cannot pass for ever at its end';
        case 'stuck':
            return canMove(model, last) || canWaitForEver(model, last) ? 'its last state is not stuck' : undefined;
        default:
            return undefined;
    }
}

export function stateAfter(model: Model, state: State, step: RunStep): State | undefined {
    switch (step.kind) {
        case 'delay':
            return contains(allowedDelays(model, state), new Fraction(step.duration))
                ? delayed(state, new Fraction(step.duration), stoppedClocks(model, state))
                : undefined;
        case 'transition':
            return firingsAlong(model, state, edgesOf(step))
                .filter(({ action }) => !action.fault)
                .map(firing => fire(state, firing))
                .find(after => after !== undefined);
        case 'update': {
            const written = model.equations
                .filter(({ body }) => body.span.line <= step.line)
                .flatMap(({ body }) => allSubformulas(body))
                .find(
                    part =>
                        part.kind === 'update' &&
                        part.updateSpan.line === step.line &&
                        part.updateSpan.column === step.column
                );
            return written?.kind === 'update' ? updated(state, written.update) : undefined;
        }
    }
}

function isSame({ controls }: Model, a: State | undefined, b: State): boolean {
    return (
        a !== undefined &&
        a.control.every((value, variable) => value === b.control[variable] || controls[variable].isUnheeded) &&
        a.clocks.every((value, clock) => value.equals(b.clocks[clock]))
    );
}
