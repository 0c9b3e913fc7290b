// Verdicts on models with stopwatches. One side needs a run that is timed and replayed, and the other needs zones that
// do not reach the state. With neither, the check ends as unknown.

import type { Monitor } from '../checker/decide.js';
import { canMove, stepOf } from '../concrete/firings.js';
import { endAt } from '../concrete/run-end.js';
import type { Run, RunEnd } from '../concrete/run.js';
import type { State } from '../concrete/state.js';
import { crashEnd, plainEnd } from '../explain/endings.js';
import type { Formula } from '../model/formula.js';
import { LimitReached } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { rewrite } from '../model/rewrite.js';
import { buildQuery } from '../query/build-query.js';
import { allSubterms, type Term } from '../query/terms.js';
import { testsDeadlock, valueShownByRun } from '../stopwatches/fragment.js';
import { faultOfInitialRates } from '../stopwatches/initial-rates.js';
import { playPath } from '../stopwatches/play.js';
import { ANY_STATE, FaultReached, RunSearch } from '../stopwatches/run-search.js';
import { RuntimeError } from './runtime-errors.js';

export interface StopwatchDecision {
    readonly valid: boolean;
    readonly states: number;
    /** Set if the verdict is the one that a run shows. */
    readonly run?: Run;
}

const NEEDS_MORE_THAN_A_RUN =
    'with stopwatches, only what one finite run proves or refutes can be decided, such as A[] p or E<> p';

/** It throws a `RuntimeError` if a run meets one, and `LimitReached` if the verdict is unknown. */
export function decideWithStopwatches(model: Model, formula: Formula, monitor: Monitor): StopwatchDecision {
    const query = buildQuery(model, formula);
    const sought = valueShownByRun(query);
    if (sought === undefined) {
        throw new LimitReached('precision', NEEDS_MORE_THAN_A_RUN);
    }
    const search = new RunSearch(query, sought, [ANY_STATE], monitor);
    const isFound = (): boolean => search.witnesses[0] !== undefined;
    reportingFaults(model, formula, () => {
        search.explore(isFound);
        search.persist(isFound);
    });
    const [witness] = search.witnesses;
    if (witness) {
        const { last, ...run } = witness.run;
        return { valid: sought, states: search.states, run: { ...run, end: endOf(model, witness.term, last) } };
    }
    if (search.isSettled) {
        return { valid: !sought, states: search.states };
    }
    const suspicion = search.upperLevel(0) === -Infinity ? suspectedError(search) : undefined;
    throw new LimitReached(
        'precision',
        suspicion ?? withoutRun(`a state that ${sought ? 'proves' : 'refutes'} the property`)
    );
}

/** The reason for an unknown verdict, if an error at run time is in doubt. */
export function suspectedError({ suspectedFault }: RunSearch): string | undefined {
    return suspectedFault && withoutRun(`an error at line ${suspectedFault.span.line}`);
}

function withoutRun(suspected: string): string {
    return `with stopwatches, zones hold more than runs reach. They reach ${suspected}, but no run to it was found`;
}

/** Does a search for the formula, and turns a run to a fault into a `RuntimeError`. */
export function reportingFaults(model: Model, formula: Formula, search: () => void): void {
    checkInitialRates(model, formula);
    try {
        search();
    } catch (error) {
        if (!(error instanceof FaultReached)) {
            throw error;
        }
        const { fault, action, run } = error;
        const end = action
            ? crashEnd(model, stepOf(model, action), fault)
            : endAt('state', fault.span, `In this state the property has no value. ${fault.message}`);
        throw new RuntimeError(fault, () => ({ fault, run: { states: run.states, steps: run.steps, end } }));
    }
}

function checkInitialRates(model: Model, formula: Formula): void {
    const fault = faultOfInitialRates(model);
    if (fault) {
        const { states, steps } = playPath(buildQuery(model, formula), undefined, [], 1);
        const end = endAt('state', fault.span, `In this state a rate has no value. ${fault.message}`);
        throw new RuntimeError(fault, () => ({ fault, run: { states, steps, end } }));
    }
}

function endOf(model: Model, term: Term, state: State): RunEnd {
    const deadlock = allSubterms(term).find(testsDeadlock);
    if (!deadlock) {
        return plainEnd(model, term.formula, state);
    }
    const moves = canMove(model, state);
    const fact = moves
        ? 'A transition can fire, now or after a delay.'
        : 'This is a deadlock: no transition can fire, now or after any delay.';
    if (deadlock === term) {
        return endAt('state', term.formula.span, fact);
    }
    const plain = rewrite(term.formula, part =>
        part.kind === 'forallTime' || part.kind === 'existsTime'
            ? { kind: 'constant', value: moves === (part.kind === 'existsTime'), span: part.span }
            : part
    );
    const end = plainEnd(model, plain, state);
    return { ...end, message: `${end.message} ${fact}` };
}
