// Finds the tightest deadline with which an equation is valid.
//
// Deadlines are numbered in order as levels: `< c` is 2c, and `<= c` is 2c + 1. A shorthand only gains states as its
// deadline grows, so the verdict changes at most once, and an exponential search finds where.
//
// That search ends. The shorthand without a deadline is a least fixpoint over finitely many regions, so it needs a
// bounded number of steps, each after a bounded delay. Some finite deadline therefore gives the same verdict. So one
// check without a deadline tells whether the verdict changes at all. With stopwatches there are no regions,
// but a deadline is then decided only where one finite run settles it, and that run takes a finite time.

import { decide, type DecideOptions } from '../checker/decide.js';
import type { Run } from '../concrete/run.js';
import { RuntimeError, withoutFalseFaults } from '../verify/runtime-errors.js';
import { decideWithStopwatches } from '../verify/stopwatches.js';
import type { Caveat, Verification } from '../verify/verification.js';
import { hasFormulaUpdates, verify } from '../verify/verify.js';
import { LimitReached, MAX_CONSTANT, type Limit } from '../model/limits.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import { findDeadline, withDeadline, type DeadlineBound, type WrittenDeadline } from './deadline.js';
import { lastHolding } from './exponential-search.js';
import { boundText } from './words.js';

export interface BoundOptions extends DecideOptions {
    readonly trace: boolean;
}

/** The deadlines closest to the answer that have been checked. */
export interface KnownBounds {
    readonly valid?: DeadlineBound;
    readonly invalid?: DeadlineBound;
}

export interface Tightest {
    /** `any` is for a negated deadline that may be as long as one likes. */
    readonly status: 'found' | 'none' | 'any' | 'unknown' | 'error';
    /** The shortest deadline with which the equation is valid, or for a negated one the longest. */
    readonly bound?: DeadlineBound;
    /** The answer, in a sentence or two. */
    readonly message: string;
    readonly known?: KnownBounds;
    readonly limit?: Limit;
    readonly reason?: string;
    readonly fault?: Verification['fault'];
    /** Of the verdict at the bound. */
    readonly caveat?: Caveat;
    /** The run that comes closest. */
    readonly run?: Run;
    readonly runError?: string;
    /** Of the largest check. */
    readonly states: number;
}

type Answer = Omit<Tightest, 'states'>;

const TOP_LEVEL = 2 * MAX_CONSTANT + 1;

function levelOf({ op, value }: DeadlineBound): number {
    return 2 * value + Number(op === '<=');
}

function boundAt(level: number): DeadlineBound {
    return { op: level % 2 === 0 ? '<' : '<=', value: Math.floor(level / 2) };
}

export function findTightest(model: Model, equation: number, options: BoundOptions): Tightest {
    const deadline = findDeadline(model, equation);
    if (typeof deadline === 'string') {
        return { status: 'error', message: deadline, states: 0 };
    }
    const search = new DeadlineSearch(model, equation, deadline, options);
    return { ...search.answer(), states: search.states };
}

class DeadlineSearch {
    states: number = 0;
    private known: KnownBounds = {};
    private readonly verdicts = new Map<number, boolean>();
    private readonly name: string;

    constructor(
        private readonly model: Model,
        private readonly equation: number,
        private readonly deadline: WrittenDeadline,
        private readonly options: BoundOptions
    ) {
        this.name = model.equations[equation].name;
    }

    answer(): Answer {
        try {
            return this.search();
        } catch (error) {
            if (error instanceof RuntimeError) {
                const report = error.report(this.options.trace);
                return { status: 'error', message: report.fault.message, ...report };
            }
            if (error instanceof LimitReached) {
                const { known } = this;
                const facts = Object.entries(known).map(
                    ([verdict, bound]) => `${verdict} with ${boundText(bound as DeadlineBound)}`
                );
                const soFar = facts.length > 0 ? ` So far, ${this.name} is ${facts.join(' and ')}.` : '';
                const message = `The tightest deadline is unknown: ${error.message}.${soFar}`;
                return { status: 'unknown', message, known, limit: error.limit, reason: error.message };
            }
            throw error;
        }
    }

    private search(): Answer {
        const {
            name,
            deadline: { bound, negated }
        } = this;
        const written = Math.max(1, levelOf(bound));
        if (this.isTooShort(written) && this.isValid(undefined) === negated) {
            const message = negated
                ? `${name} is valid with every deadline, however long.`
                : `No deadline makes ${name} valid: it is invalid even without one.`;
            return {
                status: negated ? 'any' : 'none',
                message,
                ...(negated ? {} : this.runAt(undefined, 'This run has no deadline to meet.'))
            };
        }
        const short = lastHolding(level => level < 0 || this.isTooShort(level), written);
        if (short < 0 && negated) {
            const message = `No deadline makes ${name} valid: it is invalid even with < 0.`;
            return { status: 'none', message, ...this.runAt(boundAt(0), 'This run has the deadline < 0.') };
        }
        if (short < 0) {
            const message = `${name} is valid with every deadline, even one that cannot be met.`;
            return { status: 'found', bound: boundAt(1), message };
        }
        return negated
            ? this.found(boundAt(short), boundAt(short + 1))
            : this.found(boundAt(short + 1), boundAt(short));
    }

    private found(valid: DeadlineBound, invalid: DeadlineBound): Answer {
        const {
            name,
            deadline: { operator, negated }
        } = this;
        const headline = `The ${negated ? 'longest' : 'tightest'} deadline of ${name} is ${boundText(valid)}.`;
        const failure = invalid.op === '<' && invalid.value === 0 ? '' : ` With ${boundText(invalid)} it is invalid.`;
        // The fastest way to the goal is a witness. The slowest is a counterexample to the next deadline.
        const prefersWitness = operator.startsWith('E') && !negated;
        const atBound = this.verifyAt(valid, this.options.trace && prefersWitness);
        const closest = atBound.run
            ? { run: introduced(atBound.run, 'This run is among the fastest.') }
            : this.runAt(invalid, `This run comes closest, and refutes ${boundText(invalid)}.`);
        return { status: 'found', bound: valid, message: headline + failure, caveat: atBound.caveat, ...closest };
    }

    private runAt(bound: DeadlineBound | undefined, introduction: string): Pick<Answer, 'run' | 'runError' | 'caveat'> {
        if (!this.options.trace && bound) {
            return {};
        }
        // Where no deadline will do, a Zeno loop is often why, and the user has to hear of it.
        const { run, runError, reason, caveat } = this.verifyAt(bound, this.options.trace);
        const stopped =
            reason && this.options.trace ? `The answer stands, but ${reason} before its run was found.` : undefined;
        return {
            run: run && introduced(run, introduction),
            runError: runError ?? stopped,
            ...(bound ? {} : { caveat })
        };
    }

    private verifyAt(bound: DeadlineBound | undefined, trace: boolean): Verification {
        return verify(withDeadline(this.model, this.deadline, bound), this.equation, { ...this.options, trace });
    }

    /** Whether the verdict at this level is still that of a deadline that cannot be met. */
    private isTooShort(level: number): boolean {
        if (level > TOP_LEVEL) {
            if (this.isTooShort(TOP_LEVEL)) {
                throw new LimitReached('arithmetic', 'it lies beyond 100,000,000, the largest constant');
            }
            return false;
        }
        if (!this.verdicts.has(level)) {
            const valid = this.isValid(boundAt(level));
            this.verdicts.set(level, valid);
            this.known = { ...this.known, [valid ? 'valid' : 'invalid']: boundAt(level) };
        }
        return this.verdicts.get(level) === this.deadline.negated;
    }

    private isValid(bound: DeadlineBound | undefined): boolean {
        const model = withDeadline(this.model, this.deadline, bound);
        const formula = predicateOf(model, this.equation);
        const query = buildQuery(model, formula);
        const { valid, states } = hasStopwatches(model)
            ? decideWithStopwatches(model, formula, this.options.monitor)
            : withoutFalseFaults(model, this.options, hasFormulaUpdates(query), sound => decide(query, sound));
        this.states = Math.max(this.states, states);
        return valid;
    }
}

function introduced(run: Run, introduction: string): Run {
    return { ...run, end: { ...run.end, message: `${introduction} ${run.end.message}` } };
}
