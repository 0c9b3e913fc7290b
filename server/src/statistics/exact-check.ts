// When no random run reaches a goal, an exact check can tell "impossible" from "rare".
//
// Every random run is a run of the model. So if the check finds no run to the goal within the bound, or within a looser
// one, the probability is exactly 0. The converse does not hold: a run that it finds may need an edge of weight 0 or
// one single moment, and then its probability is 0 too.
import { exactPartOf } from '../analysis/exact/exact-part.js';
import type { DecideOptions } from '../checker/decide.js';
import { timesOf } from '../concrete/run-states.js';
import type { Run } from '../concrete/run.js';
import { watchingEffort } from '../model/effort.js';
import type { Guard } from '../model/expression.js';
import type { Formula } from '../model/formula.js';
import { LimitReached, MAX_CONSTANT } from '../model/limits.js';
import { obstacleTo, wholeModelOf, type Equation, type Model } from '../model/model.js';
import { excerptOf, type Span } from '../model/span.js';
import type { RunBound, RunProperty, StatisticalQuery } from '../model/statistical-query.js';
import { withoutNesting } from '../stochastic/sampler.js';
import type { Verification } from '../verify/verification.js';
import { verify } from '../verify/verify.js';
import type { ExactFinding, Statistics } from './result.js';

/** A property whose goal no random run has reached. For `[] p`, the goal is to break `p`. */
export type UnseenEnding = Exclude<RunProperty, { readonly kind: 'mitl' }>;

export interface ExactCheck {
    readonly finding: ExactFinding;
    readonly run?: Run;
}

/** In looks at the limits, which come about every 256 zone operations. It is not a time, so every machine says the same. */
const MAX_LOOKS = 8000;
const MAX_STATES = 100_000;

/** Undefined unless the runs came to their end, and none of them reached the goal or broke `[] p`. */
export function unseenEndingOf(query: StatisticalQuery, { estimate, stopped }: Statistics): UnseenEnding | undefined {
    const property = propertyOf(query);
    const isUnseen = stopped === undefined && estimate?.value === (property?.kind === 'always' ? 1 : 0);
    return isUnseen ? property : undefined;
}

/** Undefined if the model allows no exact check, or if a small effort does not settle it. */
export function checkExactly(
    model: Model,
    equation: number,
    ending: UnseenEnding,
    options: DecideOptions
): ExactCheck | undefined {
    const { bound } = ending;
    const asked = model.equations[equation];
    if (asked.body.kind === 'under') {
        // A run that the check finds might not keep to the strategy.
        return undefined;
    }
    const withBound = bound.limit <= MAX_CONSTANT ? exactQuestion(model, asked, ending, bound) : undefined;
    // A cost, for one, may be the only thing that an exact check cannot follow.
    const question = withBound ?? exactQuestion(model, asked, ending, undefined);
    const result = question && verifyWithinEffort(question, options);
    const { span } = ending.kind === 'until' ? ending.goal : ending.condition;
    const quoted = `'${excerptOf(model, span)}'`;
    const achieves = { eventually: `reaches ${quoted}`, always: `breaks ${quoted}`, until: 'meets the property' }[
        ending.kind
    ];
    if (result?.verdict === 'invalid') {
        const probability = ending.kind === 'always' ? 1 : 0;
        const message = `An exact check shows that no run ${achieves} within the bound, so the probability is exactly ${probability}.`;
        return { finding: { kind: 'impossible', message } };
    }
    if (result?.verdict === 'valid' && result.run && isWithin(wholeModelOf(model), result.run, bound)) {
        const message =
            `No random run ${achieves}, but an exact check has found a run that does, within the bound. ` +
            'Such runs are rare, or have the probability 0, as they do if they need one exact moment or a weight of 0.';
        return { finding: { kind: 'rare', message }, run: result.run };
    }
    return undefined;
}

function propertyOf(query: StatisticalQuery): UnseenEnding | undefined {
    if (query.kind === 'simulation') {
        return query.filter && { kind: 'eventually', bound: query.bound, condition: query.filter.condition };
    }
    if (query.kind !== 'probability' && query.kind !== 'test') {
        return undefined;
    }
    const property = query.property.kind === 'mitl' ? withoutNesting(query.property.formula) : query.property;
    return property?.kind === 'mitl' ? undefined : property;
}

/** The model with one equation, which is valid if some run has the ending. A limit is rounded up, and actions are not counted. Undefined if no exact check can decide it. */
function exactQuestion(
    model: Model,
    { name, span }: Equation,
    ending: UnseenEnding,
    bound: RunBound | undefined
): Model | undefined {
    const condition = ending.kind === 'until' ? ending.goal : ending.condition;
    const written = formulaOf(condition.guard, condition.span);
    const goal: Formula = ending.kind === 'always' ? { kind: 'not', operand: written, span: condition.span } : written;
    const limit = Math.ceil(bound?.limit ?? 0);
    const inBound: Formula[] = bound?.kind === 'clock' ? [clockAtMost(bound.clock, limit, span)] : [];
    const before = ending.kind === 'until' ? [formulaOf(ending.hold.guard, ending.hold.span), ...inBound] : inBound;
    const all = (operands: Formula[]): Formula => (operands.length > 1 ? { kind: 'and', operands, span } : operands[0]);
    const body: Formula = {
        kind: 'shorthand',
        operator: before.length > 0 ? 'EU' : 'EF',
        operands: [...(before.length > 0 ? [all(before)] : []), all([goal, ...inBound])],
        bound: bound?.kind === 'time' ? { op: '<=', value: limit } : undefined,
        span
    };
    const equations: Equation[] = [{ name, sign: 'nu', block: 1, body, span }];
    const question = exactPartOf({ ...wholeModelOf(model), equations, start: 0 });
    return obstacleTo(question, 0) ? undefined : question;
}

function formulaOf(guard: Guard, span: Span): Formula {
    return guard.kind === 'data' || guard.kind === 'clockTest'
        ? { ...guard, span }
        : { kind: guard.kind, operands: guard.operands.map(operand => formulaOf(operand, span)), span };
}

function clockAtMost(clock: number, limit: number, span: Span): Formula {
    const place = { space: 'clock', offset: clock, indices: [] } as const;
    return { kind: 'clockTest', clock: place, op: '<=', bound: { kind: 'number', value: limit }, span };
}

function verifyWithinEffort(question: Model, { reduce, monitor }: DecideOptions): Verification | undefined {
    let looks = 0;
    let lastZoneBytes = 0;
    const look = (states: number, zoneBytes: number): void => {
        lastZoneBytes = zoneBytes;
        monitor(states, zoneBytes);
        looks++;
        if (looks > MAX_LOOKS || states > MAX_STATES) {
            throw new LimitReached('time', 'the question is not worth more work');
        }
    };
    try {
        return watchingEffort(
            () => look(0, lastZoneBytes),
            () => verify(question, 0, { reduce, monitor: look, trace: true })
        );
    } catch (error) {
        if (error instanceof LimitReached) {
            return undefined;
        }
        throw error;
    }
}

/** The question may have had a looser bound, so the run is held against the real one. */
function isWithin(model: Model, { steps, states }: Run, bound: RunBound): boolean {
    switch (bound.kind) {
        case 'time':
            return timesOf(steps).at(-1)!.valueOf() <= bound.limit;
        case 'actions':
            return steps.filter(step => step.kind === 'transition').length <= bound.limit;
        case 'clock':
            return states.every(({ clocks }) => {
                const [numerator, denominator = 1] = (clocks[model.clocks[bound.clock]] ?? 'NaN')
                    .split('/')
                    .map(Number);
                return numerator / denominator <= bound.limit;
            });
    }
}
