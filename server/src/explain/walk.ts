// A walk is one play of the game in game.ts. It goes on until the claim is settled, a deadline passes, the challenger
// has a choice, or the play comes back to a region in a loop that the prover wins.

import type Fraction from 'fraction.js';
import {
    isChoice,
    Tier,
    type Deadline,
    type Goal,
    type JunctionTerm,
    type Term,
    type TimeTerm
} from '../query/terms.js';
import { isCondition } from '../checker/reachability/fragment.js';
import { allowedDelays, type State } from '../concrete/state.js';
import type { Advance, Branch, Game, Position } from './game.js';
import type { TakenStep } from '../concrete/taken-steps.js';
import type { Interval } from '../concrete/intervals.js';
import { FairRound } from './fair-rounds.js';
import { Trail } from './retiming.js';
import { missedDeadline, settlingDelay } from './settling.js';

/** Settles the choices that the claim leaves open. Every option that it is offered is a good one. */
export interface Policy {
    delay(options: readonly Interval[], state: State): Fraction;
    firing(options: readonly Advance[]): Advance;
}

export type WalkOutcome =
    /** Nothing is left to show. `waits` is the part of the claim that says that time can pass for ever. */
    | { readonly kind: 'settled'; readonly waits: Term | undefined }
    | { readonly kind: 'deadline'; readonly deadline: Deadline }
    | { readonly kind: 'branches'; readonly branches: readonly Branch[] }
    /** `start` counts the steps before the loop, and `goal` is its outermost fixpoint. */
    | { readonly kind: 'loop'; readonly start: number; readonly goal: Goal; readonly idle: readonly number[] };

export interface Walk {
    readonly takenSteps: readonly TakenStep[];
    readonly last: Position;
    readonly outcome: WalkOutcome;
    /** Whether the claim's side picked a delay or a transition, so that the claim rests on this very run. */
    readonly chose: boolean;
    /** The number of steps before the last time bound began, if one did. */
    readonly boundStart: number | undefined;
    /** Where each goal was first entered, in order, and after how many steps. */
    readonly entries: ReadonlyMap<Goal, { readonly position: Position; readonly stepsBefore: number }>;
}

export interface WalkOptions {
    readonly policy: Policy;
    readonly maxSteps: number;
    /** A key that is equal for equivalent states, and the clocks that it leaves out. Undefined if no loop is sought. */
    readonly identify: (position: Position) => { readonly key: string; readonly idle: readonly number[] } | undefined;
}

/** Follows the claim from a position until it is settled, branches or comes round. Undefined if that takes too long. */
export function walk(game: Game, from: Position, { policy, maxSteps, identify }: WalkOptions): Walk | undefined {
    const takenSteps: TakenStep[] = [];
    const entered: Goal[] = [];
    const seen = new Map<string, { readonly stepsBefore: number; readonly entered: number }>();
    let position = from;
    let chose = false;
    let waits: Term | undefined;
    let boundStart: number | undefined;
    let round: FairRound | undefined;
    const entries = new Map<Goal, { position: Position; stepsBefore: number }>();
    const trail = new Trail(from.state);
    const end = (outcome: WalkOutcome): Walk => {
        const walked = { takenSteps, last: position, outcome, chose, boundStart, entries };
        return trail.hasStandIns ? retimed(game, walked, trail) : walked;
    };
    const take = (advance: Advance): void => {
        for (const taken of advance.takenSteps) {
            takenSteps.push(taken);
            trail.add(taken.state, taken.step.kind === 'delay' ? taken.step.duration : undefined);
        }
        // An update that the user did not write has no step.
        trail.add(advance.position.state);
        const state = trail.simplified();
        position = state === advance.position.state ? advance.position : { ...advance.position, state };
    };

    while (takenSteps.length <= maxSteps) {
        const { term, goal } = position;
        const deadline = missedDeadline(game, position);
        if (deadline) {
            return end({ kind: 'deadline', deadline });
        }
        if (!entries.has(goal)) {
            entries.set(goal, { position, stepsBefore: takenSteps.length });
        }
        const fair = goal.fixpoint?.fair;
        if (fair && fair.exists !== game.claim) {
            return end({ kind: 'settled', waits: undefined });
        }
        const isAtFairCore = fair?.errands !== undefined && term === goal.body;
        const errand = isAtFairCore ? round?.errandAt(position, takenSteps) : undefined;
        if (errand) {
            position = { ...position, term: errand };
            continue;
        }
        // A fair loop is made of whole rounds.
        const mayCloseLoop = fair ? isAtFairCore : term === goal.body && goal.fixpoint && goal.recursive;
        const identity = mayCloseLoop ? identify(position) : undefined;
        if (identity) {
            const { key, idle } = identity;
            const earlier = seen.get(`${goal.id} ${key}`);
            const outermost =
                earlier &&
                entered
                    .slice(earlier.entered)
                    .reduce((outer, next) => (next.fixpoint!.rank < outer.fixpoint!.rank ? next : outer));
            if (outermost?.fixpoint!.greatest === game.claim) {
                return end({ kind: 'loop', start: earlier!.stepsBefore, goal: outermost, idle });
            }
            seen.set(`${goal.id} ${key}`, { stepsBefore: takenSteps.length, entered: entered.length });
            entered.push(goal);
        }

        if (isAtFairCore) {
            round = new FairRound(game, fair, position.state, takenSteps.length);
        } else if (isCondition(term)) {
            return end({ kind: 'settled', waits: term.kind === 'wait' && term.able === game.claim ? term : waits });
        } else if (term.kind === 'jump') {
            take(game.jump(term, position));
            waits = undefined;
            boundStart = term.formula.kind === 'shorthand' && term.formula.bound ? takenSteps.length : boundStart;
        } else if (term.kind === 'act' && isChoice(term, game.claim)) {
            take(policy.firing(game.firings(term, position)));
            chose = true;
            waits = undefined;
        } else if (term.kind === 'time' && isChoice(term, game.claim)) {
            const options = goodDelays(game, term, position);
            const duration = settlingDelay(game, term, position, options) ?? policy.delay(options, position.state);
            take(game.wait(term, position, duration));
            chose = true;
        } else if (term.kind === 'junction' && isChoice(term, game.claim)) {
            position = { ...position, term: chosenOperand(game, term, position) };
        } else {
            if (term.kind === 'junction') {
                waits = term.operands.find(operand => operand.kind === 'wait' && operand.able === game.claim) ?? waits;
                const main = fair ? term.operands.at(-1) : mainOperand(term, game.claim);
                if (main) {
                    position = { ...position, term: main };
                    continue;
                }
            }
            const branches = game.branches(position);
            if (branches.length !== 1 || branches[0].isSample) {
                return end(branches.length === 0 ? { kind: 'settled', waits } : { kind: 'branches', branches });
            }
            take(branches[0]);
        }
    }
    return undefined;
}

/** The walk with a real run in the place of its trail. */
function retimed(game: Game, walked: Walk, trail: Trail): Walk {
    const real = trail.retimed();
    const moved = (position: Position): Position => ({ ...position, state: real.get(position.state)!.state });
    const takenSteps = walked.takenSteps.map((taken): TakenStep => {
        const { state, delay } = real.get(taken.state)!;
        const step = taken.step.kind === 'delay' ? { ...taken.step, duration: delay.toFraction() } : taken.step;
        return { ...taken, step, state };
    });
    const last = moved(walked.last);
    const entries = new Map(
        [...walked.entries].map(([goal, entry]) => [goal, { ...entry, position: moved(entry.position) }])
    );
    const outcome: WalkOutcome =
        walked.outcome.kind === 'branches' ? { kind: 'branches', branches: game.branches(last) } : walked.outcome;
    return { ...walked, takenSteps, last, entries, outcome };
}

function goodDelays(game: Game, term: TimeTerm, position: Position): Interval[] {
    return game.guide.goodDelays(term, position, allowedDelays(game.model, position.state)!);
}

/**
 * Of operands of which one must hold, the first that does, which is the simplest. An until prefers an operand that a
 * finite wait settles, so that its run ends there and does not wait for ever.
 */
function chosenOperand(game: Game, term: JunctionTerm, position: Position): Term {
    const { fixpoint, body } = position.goal;
    const isUntil = term === body && (fixpoint?.deadline !== undefined || fixpoint?.shorthand?.operator === 'AU');
    const endsByWaiting = (operand: Term): boolean =>
        operand.kind === 'time' &&
        game.holds(operand, position) &&
        settlingDelay(game, operand, position, goodDelays(game, operand, position)) !== undefined;
    return (
        (isUntil ? term.operands.find(endsByWaiting) : undefined) ??
        term.operands.find(operand => game.holds(operand, position))!
    );
}

/** Of operands that must all hold, the one that carries the run on. The others are conditions along the way. */
function mainOperand(term: JunctionTerm, claim: boolean): Term | undefined {
    const only = (candidates: readonly Term[]): Term | undefined =>
        candidates.length === 1 ? candidates[0] : undefined;
    const open = term.operands.filter(operand => operand.tier === Tier.Open);
    const local = term.operands.filter(operand => !isCondition(operand));
    return open.length > 0
        ? (only(open) ?? only(open.filter(operand => operand.kind === 'act' && isChoice(operand, claim))))
        : (only(local) ?? local.find(operand => 'universal' in operand && isChoice(operand, claim)));
}
