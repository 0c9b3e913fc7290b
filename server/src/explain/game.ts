// A verdict is explained by a play of the model-checking game (Stirling, "Local Model Checking Games", CONCUR 1995),
// on concrete states. The claim is that the root has the value of the verdict. A position is a state and a term.
//
// The prover moves where one case is enough for the claim: for a true claim at `||`, "some delay" and "some action",
// and for a false one at their duals. The challenger moves where all cases count. A play that ends is won by the
// prover if its last term has the claimed value. An endless play is won by the prover if the outermost fixpoint that
// it passes again and again is a greatest one for a true claim, or a least one for a false claim.
//
// The invariant: in every position of a play, the term has the claimed value at the state. The prover's strategy,
// which keeps it, is in guide.ts. A run shows the prover's moves, and ends with `branches` where the challenger has a
// choice.

import Fraction from 'fraction.js';
import {
    allSubterms,
    isChoice,
    Tier,
    type ActTerm,
    type Goal,
    type JumpTerm,
    type Term,
    type TimeTerm
} from '../query/terms.js';
import { isCondition } from '../checker/reachability/fragment.js';
import type { StateSpace } from '../checker/space/state-space.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import { takeDelay, type TakenStep } from '../concrete/taken-steps.js';
import { excerptOf, type Span } from '../model/span.js';
import { constraintAt, valueOf } from '../concrete/atoms.js';
import { allowedDelays, canWaitForEver, updated, type State } from '../concrete/state.js';
import { describeStep, writtenStep } from '../concrete/describe.js';
import { edgesOf, fire, firingConstraints, firingsOf, isFiringIn, stepOf } from '../concrete/firings.js';
import type { Guide, Located } from './guide.js';
import { contains, cutsAt, earliest } from '../concrete/intervals.js';
import type { TransitionStep } from '../concrete/run.js';

/** A claim that is still to be shown: at this state, the term has the claimed value. */
export interface Position extends Located {
    readonly term: Term;
    /** The goal whose body holds the term. */
    readonly goal: Goal;
}

/** A move of the game: the steps that it adds to the run, if any, and the position that it leads to. */
export interface Advance {
    readonly takenSteps: readonly TakenStep[];
    readonly position: Position;
}

/** One of the cases that a claim about all delays, transitions or operands has to cover. */
export interface Branch extends Advance {
    readonly label: string;
    readonly span: Span;
    /** Whether its delay is only one of many. */
    readonly isSample: boolean;
}

/** The moves of the game, on the model as written. */
export class Game {
    readonly model: Model;

    constructor(
        readonly space: StateSpace,
        readonly guide: Guide,
        readonly claim: boolean
    ) {
        this.model = space.query.model;
    }

    start(): Position {
        const { root } = this.space.query;
        return { ...this.guide.start(), term: root.body, goal: root };
    }

    /** Whether the term has the claimed value there, which may be false. */
    holds(term: Term, at: Located): boolean {
        if (term.tier <= Tier.Plain) {
            return (valueOf(this.model, term.formula, at.state) !== term.negated) === this.claim;
        }
        return term.kind === 'wait'
            ? (canWaitForEver(this.model, at.state) === term.able) === this.claim
            : this.guide.holds(term, at);
    }

    wait(term: TimeTerm, from: Position, duration: Fraction): Advance {
        const taken = takeDelay(from.state, duration);
        const { state } = taken;
        const takenSteps = duration.equals(0) ? [] : [taken];
        return { takenSteps, position: { state, cursor: from.cursor, term: term.operand, goal: from.goal } };
    }

    /** The transitions that fire and keep the claim. */
    firings(term: ActTerm, from: Position): Advance[] {
        return firingsOf(this.model, from.state).flatMap(firing => {
            const { action } = firing;
            if (term.among && !action.fault && !isFiringIn(this.model, term.among.set, from.state, firing)) {
                return [];
            }
            const state = !action.fault || this.space.faults === 'follow' ? fire(from.state, firing) : undefined;
            const located =
                state && (term.tier === Tier.Open ? this.guide.enter(term, from, state) : { ...from, state });
            if (!located || (term.tier !== Tier.Open && !this.holds(term.target.body, located))) {
                return [];
            }
            const taken: TakenStep = { step: stepOf(this.model, action), state, fault: action.fault };
            const position = { state, cursor: located.cursor, term: term.target.body, goal: term.target };
            return [{ takenSteps: [taken], position }];
        });
    }

    jump(term: JumpTerm, from: Position): Advance {
        const state = updated(from.state, term.update);
        const written = term.formula.kind === 'update' ? term.formula.updateSpan : undefined;
        return {
            takenSteps: written
                ? [{ step: { kind: 'update', line: written.line, column: written.column }, state }]
                : [],
            position: { ...this.guide.enter(term, from, state)!, term: term.target.body, goal: term.target }
        };
    }

    /** The cases that the position leaves to the challenger. Those that one state settles are left out. */
    branches(position: Position): Branch[] {
        const { term } = position;
        if (isCondition(term)) {
            return [];
        }
        if (term.kind === 'junction') {
            const operands = isChoice(term, this.claim)
                ? [term.operands.find(operand => this.holds(operand, position))!]
                : term.operands;
            return operands.flatMap(operand => this.branches({ ...position, term: operand }));
        }
        if (term.kind === 'time' && !isChoice(term, this.claim)) {
            return this.branchesOverTime(term, position);
        }
        if (term.kind === 'act' && !isChoice(term, this.claim)) {
            return this.firings(term, position).map(advance => {
                const step = advance.takenSteps[0].step as TransitionStep;
                const { span } = writtenStep(this.model, step);
                const label = step.edges
                    ? describeStep(this.model, step)
                    : `line ${span.line}: ${excerptOf(this.model, span)}`;
                return { ...advance, span, label, isSample: false };
            });
        }
        const { span } = term.formula;
        return [
            {
                takenSteps: [],
                position,
                span,
                label: `see why '${excerptOf(this.model, span)}' ${this.claim !== term.negated ? 'holds' : 'fails'}`,
                isSample: false
            }
        ];
    }

    private branchesOverTime(term: TimeTerm, position: Position): Branch[] {
        const found = new Map<string, Branch>();
        const samples = this.sampleDelays(term, position.state);
        for (const duration of samples) {
            const { takenSteps, position: later } = this.wait(term, position, duration);
            for (const branch of this.holds(term.operand, later) ? this.branches(later) : []) {
                const edges = branch.takenSteps.flatMap(({ step }) =>
                    step.kind === 'transition' ? edgesOf(step) : []
                );
                const key = `${branch.span.offset} ${edges.join()} ${branch.position.term.id}`;
                const label =
                    takenSteps.length === 0 ? branch.label : `wait ${duration.toFraction()}, then ${branch.label}`;
                if (!found.has(key)) {
                    found.set(key, {
                        ...branch,
                        takenSteps: [...takenSteps, ...branch.takenSteps],
                        label,
                        isSample: branch.isSample || samples.length > 1
                    });
                }
            }
            if (term.relative && this.holds(term.relative, later)) {
                break;
            }
        }
        return [...found.values()];
    }

    /** An allowed delay at and between each two moments at which some guard or constraint changes its value. */
    private sampleDelays(term: TimeTerm, state: State): Fraction[] {
        const allowed = allowedDelays(this.model, state);
        const constraints = [
            ...firingsOf(this.model, state).flatMap(firingConstraints),
            ...allSubterms(term).flatMap(inner =>
                inner.kind === 'clock' ? (constraintAt(this.model, inner.constraint, state) ?? []) : []
            )
        ];
        const moments = constraints.map(({ clock, minus, bound }) =>
            clock === ZERO_CLOCK
                ? new Fraction(-bound).sub(state.clocks[minus])
                : new Fraction(bound).sub(state.clocks[clock])
        );
        const sorted = cutsAt([...moments, ...(allowed?.to ? [allowed.to] : [])]);
        return sorted
            .flatMap((from, index) => [from, earliest({ from, fromOpen: true, to: sorted[index + 1], toOpen: true })])
            .filter(duration => contains(allowed, duration));
    }
}
