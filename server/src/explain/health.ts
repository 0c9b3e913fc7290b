import { decide, type DecideOptions } from '../checker/decide.js';
import { buildQuery } from '../checker/query/build-query.js';
import { timeUnit } from '../checker/query/constants.js';
import { findReductions, NO_REDUCTIONS } from '../checker/reductions/reductions.js';
import { soughtValue } from '../checker/search/reachability-shape.js';
import { ReachabilitySearch } from '../checker/search/reachability.js';
import { StateSpace } from '../checker/space/state-space.js';
import type { Condition, Transition } from '../model/automaton.js';
import type { Formula } from '../model/formula.js';
import { LimitReached } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { FormulaBuilder } from '../model/shorthands.js';
import type { Span } from '../model/span.js';
import { timeStop } from './endings.js';
import { explain } from './explain.js';
import { fromRunState } from './run-states.js';
import type { Run } from './run.js';
import { describeRunError } from './verify.js';

export interface Finding {
    readonly status: 'found' | 'none' | 'unknown';
    readonly run?: Run;
    /** Why the status is unknown, or why there is no run. */
    readonly reason?: string;
}

export interface Health {
    /** A reachable state from which no transition can fire, now or after any delay. */
    readonly deadlock: Finding;
    /** A reachable state from which no run lets time grow without bound. */
    readonly timelock: Finding;
    /** The transitions, by number, that fire in no reachable state. */
    readonly deadTransitions: Finding & { readonly transitions: readonly number[] };
}

export function checkHealth(model: Model, options: DecideOptions): Health {
    const span = model.transitions[0]?.span ?? model.equations[0].span;
    const make = new FormulaBuilder(span);
    const unit = timeUnit(buildQuery(model, make.constant(true)));
    const timePasses: Formula = { kind: 'shorthand', operator: 'EF', bound: { op: '>=', value: unit }, operands: [make.constant(true)], span };
    const lastOf = (run: Run): string => timeStop(model, fromRunState(model, run.states.at(-1)!));
    // The three share one time limit, so the dearest goes last.
    return {
        deadlock: withinLimits(() => findViolation(model, make.canMove(), options, run =>
            `This is a deadlock: no transition can fire, now or after any delay${run.end.kind === 'stuck' ? `, and ${lastOf(run)}` : ''}.`)),
        deadTransitions: { transitions: [], ...withinLimits(() => findDeadTransitions(model, span, options)) },
        timelock: withinLimits(() => findViolation(model, timePasses, options, run =>
            `This is a timelock: ${lastOf(run)}, and no choice of transitions lets it go on.`))
    };
}

function withinLimits<T extends Finding>(find: () => T): T | Finding {
    try {
        return find();
    } catch (error) {
        if (error instanceof LimitReached) {
            return { status: 'unknown', reason: error.message };
        }
        throw error;
    }
}

function always(formula: Formula): Formula {
    return { kind: 'shorthand', operator: 'AG', operands: [formula], span: formula.span };
}

function findViolation(model: Model, invariant: Formula, options: DecideOptions, describe: (run: Run) => string): Finding {
    const decision = decide(buildQuery(model, always(invariant)), options);
    if (decision.valid) {
        return { status: 'none' };
    }
    try {
        const run = explain(decision, { branches: [], tick: () => options.monitor(decision.states, decision.space.pool.bytes) })!;
        // No formula of the file is involved, so the end points at the last transition that was taken.
        const last = run.steps.findLast(step => step.kind === 'transition');
        const { line, column, offset, end } = last ? model.transitions[last.index].span : invariant.span;
        const kind = run.end.kind === 'diverges' || run.end.kind === 'stuck' ? run.end.kind : 'state';
        return { status: 'found', run: { ...run, end: { kind, line, column, length: end - offset, message: describe(run) } } };
    } catch (error) {
        return { status: 'found', reason: describeRunError(error) };
    }
}

function findDeadTransitions(model: Model, span: Span, options: DecideOptions): Health['deadTransitions'] {
    const query = buildQuery(model, always(new FormulaBuilder(span).constant(true)));
    let transitions: number[];
    if (soughtValue(query) === undefined) {
        transitions = [...model.transitions.keys()].filter(index => decide(buildQuery(model, always({ kind: 'not', operand: fires(model.transitions[index]), span })), options).valid);
    } else {
        const reductions = options.reduce ? findReductions(query, () => options.monitor(0, 0)) : NO_REDUCTIONS;
        const orbitOf = (transition: number): number => reductions.transitionOrbits?.[transition] ?? transition;
        const unfired = new Set([...model.transitions.keys()].map(orbitOf));
        const space: StateSpace = new StateSpace(query, { reductions, sought: false, tick: () => options.monitor(search.stored, space.pool.bytes) });
        const search = new ReachabilitySearch(space, false, { order: 'breadth', onFire: transition => unfired.delete(orbitOf(transition)) });
        while (unfired.size > 0 && !search.exhausted) {
            search.run(search.expanded + 64);
        }
        transitions = [...model.transitions.keys()].filter(index => unfired.has(orbitOf(index)));
    }
    return { status: transitions.length > 0 ? 'found' : 'none', transitions };
}

/** A formula for "this transition fires". A state is legal exactly if it allows some delay. */
function fires(transition: Transition): Formula {
    const { span } = transition;
    const make = new FormulaBuilder(span);
    const formulaOf = (condition: Condition): Formula => condition.kind === 'test' ? { ...condition, span } : { kind: condition.kind, operands: condition.operands.map(formulaOf), span };
    return make.and(
        formulaOf(transition.condition),
        ...transition.guard.map((constraint): Formula => ({ kind: 'constraint', constraint, span })),
        { kind: 'update', update: transition, updateSpan: span, operand: make.time('existsTime', make.constant(true)), span });
}
