import type Fraction from 'fraction.js';
import { isChoice, Tier, type Goal, type JunctionTerm, type Term } from '../checker/query/terms.js';
import { isCondition } from '../checker/search/reachability-shape.js';
import { allowedDelays, type State } from './concrete.js';
import type { Advance, Branch, Game, Position, Stride } from './game.js';
import type { Interval } from './intervals.js';

/** Settles the choices that the claim leaves open. Every option that it is offered is a good one. */
export interface Policy {
    delay(options: readonly Interval[], state: State): Fraction;
    firing(options: readonly Advance[]): Advance;
}

export type Outcome =
    /** Nothing is left to show. `waits` is the part of the claim that says that time can pass for ever. */
    | { readonly kind: 'settled'; readonly waits: Term | undefined }
    | { readonly kind: 'branches'; readonly branches: readonly Branch[] }
    /** `start` counts the strides before the loop, and `goal` is its outermost fixpoint. */
    | { readonly kind: 'loop'; readonly start: number; readonly goal: Goal; readonly idle: readonly number[] };

export interface Walk {
    readonly strides: readonly Stride[];
    readonly last: Position;
    readonly outcome: Outcome;
    /** Whether the claim's side picked a delay or a transition, so that the claim rests on this very run. */
    readonly chose: boolean;
}

export interface WalkOptions {
    readonly policy: Policy;
    readonly maxStrides: number;
    /** A key that is equal for equivalent states, and the clocks that it leaves out. */
    readonly identify: (position: Position) => { readonly key: string; readonly idle: readonly number[] };
}

/** Follows the claim from a position until it is settled, branches or comes round. Undefined if that takes too long. */
export function walk(game: Game, from: Position, { policy, maxStrides, identify }: WalkOptions): Walk | undefined {
    const strides: Stride[] = [];
    const entered: Goal[] = [];
    const seen = new Map<string, { readonly strides: number; readonly entered: number }>();
    let position = from;
    let chose = false;
    let waits: Term | undefined;
    const end = (outcome: Outcome): Walk => ({ strides, last: position, outcome, chose });
    const take = (advance: Advance): void => {
        strides.push(...advance.strides);
        position = advance.position;
    };

    while (strides.length <= maxStrides) {
        const { term, goal } = position;
        if (term === goal.body && goal.fixpoint && goal.recursive) {
            const { key, idle } = identify(position);
            const earlier = seen.get(`${goal.id} ${key}`);
            const outermost = earlier && entered.slice(earlier.entered).reduce((outer, next) => next.fixpoint!.rank < outer.fixpoint!.rank ? next : outer);
            if (outermost?.fixpoint!.greatest === game.claim) {
                return end({ kind: 'loop', start: earlier!.strides, goal: outermost, idle });
            }
            seen.set(`${goal.id} ${key}`, { strides: strides.length, entered: entered.push(goal) - 1 });
        }

        if (isCondition(term)) {
            return end({ kind: 'settled', waits: term.kind === 'wait' && term.able === game.claim ? term : waits });
        } else if (term.kind === 'jump') {
            take(game.jump(term, position));
            waits = undefined;
        } else if (term.kind === 'act' && isChoice(term, game.claim)) {
            take(policy.firing(game.firings(term, position)));
            [chose, waits] = [true, undefined];
        } else if (term.kind === 'time' && isChoice(term, game.claim)) {
            const options = game.guide.goodDelays(term, position, allowedDelays(game.model, position.state)!);
            take(game.wait(term, position, policy.delay(options, position.state)));
            chose = true;
        } else if (term.kind === 'junction' && isChoice(term, game.claim)) {
            position = { ...position, term: term.operands.find(operand => game.holds(operand, position))! };
        } else {
            if (term.kind === 'junction') {
                waits = term.operands.find(operand => operand.kind === 'wait' && operand.able === game.claim) ?? waits;
                const main = mainOperand(term, game.claim);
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

/** Of operands that must all hold, the one that carries the run on. The others are conditions along the way. */
function mainOperand(term: JunctionTerm, claim: boolean): Term | undefined {
    const only = (candidates: readonly Term[]): Term | undefined => candidates.length === 1 ? candidates[0] : undefined;
    const open = term.operands.filter(operand => operand.tier === Tier.Open);
    const local = term.operands.filter(operand => !isCondition(operand));
    return open.length > 0
        ? only(open) ?? only(open.filter(operand => operand.kind === 'act' && isChoice(operand, claim)))
        : only(local) ?? local.find(operand => 'universal' in operand && isChoice(operand, claim));
}
