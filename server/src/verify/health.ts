// Model health: the checks that need no property. They look for deadlocks, timelocks and transitions that never fire.

import { decide, tickOf, type DecideOptions } from '../checker/decide.js';
import { soughtValue } from '../checker/reachability/fragment.js';
import { ReachabilitySearch } from '../checker/reachability/reachability.js';
import { StateSpace } from '../checker/space/state-space.js';
import { always } from '../model/connectives.js';
import type { Formula } from '../model/formula.js';
import { finalStates, markedSpans, spansToMarkFinal } from '../model/health-marks.js';
import { LimitReached, whyNoZones } from '../model/limits.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { FormulaBuilder } from '../model/shorthands.js';
import type { Span } from '../model/span.js';
import { buildQuery } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import { findReductions } from '../reductions/find-reductions.js';
import { timeUnit } from '../system/bounds/clock-operations.js';
import { NO_REDUCTIONS } from '../reductions/reductions.js';
import { systemOf } from '../system/system-of.js';
import type { Action } from '../system/action.js';
import { timeStop } from '../concrete/state.js';
import { writtenStep } from '../concrete/describe.js';
import { endAt } from '../concrete/run-end.js';
import { describeRunError, explain } from '../explain/explain.js';
import { fromRunState } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { RuntimeError, withoutFalseFaults } from './runtime-errors.js';
import { neverFiring, timelockAmong } from './stopwatch-health.js';
import { decideWithStopwatches } from './stopwatches.js';

export interface Finding {
    readonly status: 'found' | 'none' | 'unknown';
    readonly run?: Run;
    /** Why the status is unknown, or why there is no run. */
    readonly reason?: string;
}

export interface Health {
    /** A reachable state from which no transition can fire, now or after any delay, and that is not marked final. */
    readonly deadlock: Finding & {
        /** What to mark, if this deadlock is intended. */
        readonly finals?: readonly Span[];
    };
    /** A reachable state from which no run lets time grow without bound. */
    readonly timelock: Finding;
    /** The written transitions, by number, that fire in no reachable state and are not marked so. */
    readonly deadTransitions: Finding & { readonly transitions: readonly number[] };
}

const START_OF_TEXT: Span = { offset: 0, end: 0, line: 1, column: 1 };

export function checkHealth(model: Model, options: DecideOptions): Health {
    const reason = whyNoZones(model);
    if (reason) {
        const unknown = { status: 'unknown', reason } as const;
        return { deadlock: unknown, deadTransitions: { ...unknown, transitions: [] }, timelock: unknown };
    }
    const system = systemOf(model);
    const span =
        system.describer.writtenCount > 0
            ? system.describer.written(0).span
            : (model.equations[0]?.span ?? START_OF_TEXT);
    const make = new FormulaBuilder(span);
    const unit = timeUnit(system.clockOperations(buildQuery(model, make.constant(true))));
    const timePasses: Formula = {
        kind: 'shorthand',
        operator: 'EF',
        bound: { op: '>=', value: unit },
        operands: [make.constant(true)],
        span
    };
    // The three share one time limit, so the slowest goes last.
    const deadlock = withinLimits(model, options, sound => findDeadlock(model, span, sound));
    const deadTransitions = {
        transitions: [],
        ...withinLimits(model, options, sound => findDeadTransitions(model, span, sound))
    };
    if (hasStopwatches(model)) {
        return {
            deadlock,
            deadTransitions,
            timelock: timelockAmong(model, deadlock.status === 'found' ? deadlock.run : undefined)
        };
    }
    return {
        deadlock,
        deadTransitions,
        timelock: withinLimits(model, options, sound =>
            findViolation(
                model,
                timePasses,
                sound,
                run => `This is a timelock: ${lastTimeStop(model, run)}, and no choice of transitions lets it go on.`
            )
        )
    };
}

function withinLimits<T extends Finding>(
    model: Model,
    options: DecideOptions,
    find: (options: DecideOptions) => T
): T | Finding {
    try {
        return withoutFalseFaults(model, options, false, find);
    } catch (error) {
        if (error instanceof RuntimeError) {
            const { fault, run } = error.report(true);
            return {
                status: 'unknown',
                reason: `a run meets an error at line ${fault.span.line}. ${fault.message}`,
                run
            };
        }
        if (error instanceof LimitReached) {
            return { status: 'unknown', reason: error.message };
        }
        throw error;
    }
}

function lastTimeStop(model: Model, run: Run): string {
    return timeStop(model, fromRunState(model, run.states.at(-1)!));
}

function findDeadlock(model: Model, span: Span, options: DecideOptions): Health['deadlock'] {
    const make = new FormulaBuilder(span);
    const final = finalStates(model, span);
    const finding = findViolation(
        model,
        final ? make.or(final, make.canMove()) : make.canMove(),
        options,
        run =>
            `This is a deadlock: no transition can fire, now or after any delay${run.end.kind === 'stuck' ? `, and ${lastTimeStop(model, run)}` : ''}.`
    );
    if (!finding.run) {
        return finding;
    }
    const { control } = fromRunState(model, finding.run.states.at(-1)!);
    return { ...finding, finals: spansToMarkFinal(model, control, lastTransitionOf(model, finding.run)) };
}

function lastTransitionOf(model: Model, { steps }: Run): Span | undefined {
    const last = steps.findLast(step => step.kind === 'transition');
    return last && writtenStep(model, last).span;
}

function findViolation(
    model: Model,
    invariant: Formula,
    options: DecideOptions,
    describe: (run: Run) => string
): Finding {
    const decision = hasStopwatches(model)
        ? decideWithStopwatches(model, always(invariant), options.monitor)
        : decide(buildQuery(model, always(invariant)), options);
    if (decision.valid) {
        return { status: 'none' };
    }
    try {
        const run =
            'space' in decision
                ? explain(decision, { branches: [], tick: tickOf(decision, options.monitor) })!
                : decision.run!;
        // No formula of the file is involved, so the end points at the last transition that was taken.
        const span = lastTransitionOf(model, run) ?? invariant.span;
        const kind = run.end.kind === 'diverges' || run.end.kind === 'stuck' ? run.end.kind : 'state';
        return { status: 'found', run: { ...run, end: endAt(kind, span, describe(run)) } };
    } catch (error) {
        return { status: 'found', reason: describeRunError(error) };
    }
}

function findDeadTransitions(model: Model, span: Span, options: DecideOptions): Health['deadTransitions'] {
    const make = new FormulaBuilder(span);
    const query = buildQuery(model, always(make.constant(true)));
    const firesNowhere = (only: number): Formula =>
        always({ kind: 'allAct', operand: make.constant(false), only, span });
    const neverFires = (only: number): boolean =>
        decide(buildQuery(model, firesNowhere(only)), { ...options, reduce: false }).valid;
    const { describer } = systemOf(model);
    const marked = markedSpans(model, 'never fires');
    const all = Array.from({ length: describer.writtenCount }, (_, number) => number).filter(
        number => !marked.has(describer.written(number).span)
    );
    const transitions = hasStopwatches(model)
        ? neverFiring(model, all, firesNowhere, options.monitor)
        : all.filter(soughtValue(query) === undefined ? neverFires : searchForFirings(query, all, options));
    return { status: transitions.length > 0 ? 'found' : 'none', transitions };
}

/** Explores until each of the written transitions has fired, and gives a test for those that never do. */
function searchForFirings(query: Query, all: readonly number[], options: DecideOptions): (written: number) => boolean {
    const system = systemOf(query.model);
    const found = options.reduce ? findReductions(query, () => options.monitor(0, 0)) : NO_REDUCTIONS;
    // Under symmetry a firing speaks for the transition's orbit: all that renamings map it to. That needs the orbits.
    const reductions = found.groups.length > 0 && !found.transitionOrbits ? NO_REDUCTIONS : found;
    const orbitOf = (written: number): number => reductions.transitionOrbits?.[written] ?? written;
    const unfired = new Set(all.map(orbitOf));
    const onFire = ({ edges }: Action): void =>
        edges.forEach(edge => unfired.delete(orbitOf(system.describer.writtenOf(edge))));
    for (const start of system.starts) {
        const tick = (): void => options.monitor(search.stored, space.pool.bytes);
        const space: StateSpace = new StateSpace(query, {
            reductions,
            start,
            sought: false,
            faults: options.faults,
            tick
        });
        const search = new ReachabilitySearch(space, false, { order: 'breadth', onFire });
        while (space.initialZone !== 0 && unfired.size > 0 && !search.exhausted) {
            search.run(search.expanded + 64);
        }
    }
    return written => unfired.has(orbitOf(written));
}
