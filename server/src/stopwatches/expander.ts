// The steps of a search with stopwatches. From a goal, a control state and a zone, it follows the goal's term as far as
// the next action or jump, or to a state that gives the term the sought value.

import type { DiscreteState } from '../checker/space/discrete-states.js';
import type { StateSpace } from '../checker/space/state-space.js';
import type { RuntimeFault } from '../model/runtime-fault.js';
import { isChoice, type ActTerm, type JunctionTerm, type Term, type TimeTerm } from '../query/terms.js';
import type { Action } from '../system/action.js';
import { Successors } from '../system/successors.js';
import type { StateInvariant } from '../system/system.js';
import { boundsOfAll, type DifferenceBound } from '../zones/bounds.js';
import { isStateTest } from './fragment.js';
import { oriented, splitByAll, StateTests } from './state-tests.js';
import { ZonePaths, type ZonePath } from './zone-paths.js';

/** Hears where a state leads. Zones and control values last only for the call. */
export interface ExpansionListener {
    step(to: ZonePath, discrete: DiscreteState): void;
    /** `term` is a test of one state, which has the sought value there. */
    target(at: ZonePath, term: Term, control: Int32Array): void;
    /** Without an action, the fault is the formula's. */
    fault(at: ZonePath, fault: RuntimeFault, action?: Action): void;
}

export class Expander {
    private readonly paths: ZonePaths;
    private readonly tests: StateTests;
    private readonly values: Int32Array;
    private readonly successors: Successors;
    private readonly knownBounds = new Map<Action | StateInvariant, readonly DifferenceBound[]>();
    private listener!: ExpansionListener;

    constructor(
        private readonly space: StateSpace,
        private readonly sought: boolean
    ) {
        this.paths = new ZonePaths(space);
        this.values = new Int32Array(space.discreteStates.width);
        this.successors = new Successors(this.values.length);
        this.tests = new StateTests(space, this.paths, this.values, (at, fault) => this.listener.fault(at, fault));
    }

    expand(discrete: DiscreteState, at: ZonePath, listener: ExpansionListener): void {
        const { discreteStates } = this.space;
        this.listener = listener;
        discreteStates.read(discrete, this.values);
        this.advance(discreteStates.goalOf(discrete).body, at);
    }

    private advance(term: Term, at: ZonePath): void {
        if (isStateTest(term)) {
            oriented(this.tests.split(term, at), this.sought).holding.forEach(part => this.reach(term, part));
        } else if (term.kind === 'junction') {
            this.advanceJunction(term, at);
        } else if (term.kind === 'time') {
            this.advanceTime(term, at);
        } else if (term.kind === 'act') {
            this.fireAll(term, at);
        } else if (term.kind === 'jump') {
            const after = this.paths.updated(at, { kind: 'jump', term });
            if (after) {
                this.listener.step(after, this.space.discreteOf(this.space.updated(this.values, term), term.target));
            }
        }
    }

    private reach(term: Term, at: ZonePath): void {
        const tight = this.paths.tightened(at);
        if (tight) {
            this.listener.target(tight, term, this.values);
        }
    }

    private advanceJunction(term: JunctionTerm, at: ZonePath): void {
        if (isChoice(term, this.sought)) {
            term.operands.forEach(operand => this.advance(operand, at));
            return;
        }
        const rest = term.operands.find(operand => !isStateTest(operand))!;
        const { holding } = splitByAll(at, term.operands.filter(isStateTest), (test, part) =>
            oriented(this.tests.split(test, part), this.sought)
        );
        holding.forEach(part => this.advance(rest, part));
    }

    private advanceTime({ relative, operand }: TimeTerm, at: ZonePath): void {
        const invariant = this.space.system.invariantAt(this.values);
        const bounds = this.boundsOf(invariant);
        const legal = this.paths.tested(at, bounds);
        if (!legal) {
            return;
        }
        const mayWait = !relative || oriented(this.tests.split(relative, legal), this.sought).holding.length > 0;
        const later = mayWait && !invariant.urgent ? this.paths.delayed(legal, invariant.stopped, bounds) : legal;
        if (later) {
            this.advance(operand, later);
        }
    }

    private fireAll(term: ActTerm, at: ZonePath): void {
        const { space } = this;
        const only = 'only' in term.formula ? term.formula.only : undefined;
        const found = this.tests.unlessFaulty(at, () =>
            space.successorsFor(term, this.values, at.zone, this.successors)
        );
        if (!found) {
            return;
        }
        const { count, actions, targets } = found;
        const mark = space.pool.draftCount;
        for (let index = 0; index < count; index++) {
            if (
                only === undefined ||
                actions[index].edges.some(edge => space.system.describer.writtenOf(edge) === only)
            ) {
                this.fire(term, actions[index], targets[index], at);
                space.pool.discardDrafts(mark);
            }
        }
    }

    private fire(term: ActTerm, action: Action, target: Int32Array, at: ZonePath): void {
        const { space, paths, listener } = this;
        const guarded = paths.tested(at, this.boundsOf(action));
        if (guarded && action.fault) {
            listener.fault(guarded, action.fault, action);
            return;
        }
        const after = guarded && paths.updated(guarded, { kind: 'action', action });
        const legal = after && paths.tested(after, this.boundsOf(space.system.invariantAt(target)));
        if (legal) {
            listener.step(legal, space.discreteOf(target, term.target));
        }
    }

    /** Those of an action's guard, or of an invariant. */
    private boundsOf(owner: Action | StateInvariant): readonly DifferenceBound[] {
        if (!this.knownBounds.has(owner)) {
            this.knownBounds.set(
                owner,
                boundsOfAll('guard' in owner ? owner.guard : owner.constraints, this.space.unit)
            );
        }
        return this.knownBounds.get(owner)!;
    }
}
