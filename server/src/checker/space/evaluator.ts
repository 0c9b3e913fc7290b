// The meaning of each operator, on sets of clock values. With [t] for the set in which the term t holds:
//
//   [a && b], [a || b]   intersection and union
//   [some action: a]     the union, over the actions, of guard ∩ update⁻¹(invariant after it ∩ [a])
//   [some delay: a]      the values from which an allowed delay leads into [a]
//
// A delay with a `relative` condition must also avoid, on its way, the values that meet neither that condition nor a.
// "All actions" and "all delays" are the complements of these. They are the predecessor operators of Henzinger,
// Nicollin, Sifakis and Yovine, "Symbolic Model Checking for Real-Time Systems" (Information and Computation, 1994).
// Each result is cut down to a `domain`, the zone that the caller asks about.

import { ALWAYS, NEVER } from '../../model/conditions.js';
import type { Zone } from '../../zones/kernels.js';
import {
    addZone,
    EMPTY,
    halvesOf,
    intersect,
    MANY,
    merge,
    past,
    subtract,
    unite,
    until,
    type Union
} from '../../zones/unions.js';
import type { ZonePool } from '../../zones/zone-pool.js';
import {
    isChoice,
    Tier,
    type ActTerm,
    type ClockTerm,
    type JumpTerm,
    type Term,
    type TimeTerm
} from '../../query/terms.js';
import { Successors } from '../../system/successors.js';
import { ForcedMoves } from './forced-moves.js';
import { IDENTITY } from './symmetry.js';
import type { DiscreteState } from './discrete-states.js';
import type { StateSpace } from './state-space.js';
import type { ZoneTransform } from './zone-transforms.js';
import type { Edge, GraphNode } from './graph.js';

/** The part of a node's zone in which its goal has this value, as far as is known. */
export type Lookup = (node: GraphNode, value: boolean) => Union;

const NO_EDGES: readonly Edge[] = [];
/** A node has two bits for each. */
const MAX_NOTED_TERMS = 15;

/** Evaluates terms exactly at one discrete state, given the values at the nodes that its edges lead to. */
export class Evaluator {
    /** The control values at hand. */
    readonly values: Int32Array;
    private readonly pool: ZonePool;
    private readonly successors: Successors;
    private discrete: DiscreteState = 0;
    private edges = NO_EDGES;
    private delayedZone: Zone = 0;
    private node: GraphNode | undefined;
    /** Whether `successors` has all those of the delayed zone. */
    private hasSuccessors = false;
    /** The local terms whose values are noted in the nodes, since finding their actions again would be costly. */
    private readonly notedTerms: readonly Term[];
    private afterStep: Evaluator | undefined;
    private forcedMoves: ForcedMoves | undefined;

    /**
     * With `wholeDelays`, only delays that end in whole clock values count. The results are then subsets of the exact
     * ones, from which a run without fractions can be read.
     */
    constructor(
        private readonly space: StateSpace,
        private readonly lookup: Lookup = () => EMPTY,
        private readonly wholeDelays: boolean = false
    ) {
        this.pool = space.pool;
        const localDelays = space.query.terms.filter(term => term.kind === 'time' && term.tier === Tier.Local);
        this.notedTerms = wholeDelays ? [] : localDelays.slice(0, MAX_NOTED_TERMS);
        this.values = new Int32Array(space.discreteStates.width);
        this.successors = new Successors(space.discreteStates.width);
    }

    /** `delayedZone`, unless 0, is a legal zone that holds all its own delays. */
    moveTo(discrete: DiscreteState, delayedZone: Zone, edges: readonly Edge[] = NO_EDGES): void {
        this.discrete = discrete;
        this.delayedZone = delayedZone;
        this.edges = edges;
        this.node = undefined;
        this.hasSuccessors = false;
        this.space.discreteStates.read(discrete, this.values);
    }

    moveToNode(node: GraphNode): void {
        this.moveTo(node.discrete, node.delayed ? node.zone : 0, node.edges);
        this.node = node;
    }

    /** The term's successors of the zone, if a local test has just found them. The caller may change them. */
    takeSuccessors(term: ActTerm, zone: Zone): Successors | undefined {
        const areKnown = this.hasSuccessors && zone === this.delayedZone && !term.among;
        this.hasSuccessors = false;
        return areKnown ? this.successors : undefined;
    }

    /** The term's successors, less those that mirror others at every point. Undefined if that would save little. */
    distinctSuccessors(term: ActTerm, zone: Zone, into: Successors): Successors | undefined {
        return this.space.pointwiseDistinctSuccessors(term, this.discrete, this.values, zone, into);
    }

    /** All that allowed delays lead to, or 0. */
    future(domain: Zone): Zone {
        return domain === this.delayedZone ? domain : this.space.future(domain, this.discrete);
    }

    /** The part of the domain in which the term has this value. */
    select(term: Term, domain: Zone, value: boolean): Union {
        switch (term.kind) {
            case 'control':
                return this.space.atoms.holds(term, this.values) === value ? [domain] : EMPTY;
            case 'clock':
                return this.selectConstraint(term, domain, value);
            case 'junction':
                return isChoice(term, value)
                    ? this.selectAny(term.operands, domain, value)
                    : this.selectAll(term.operands, domain, value);
            case 'wait': {
                const able = this.space.discreteStates.invariantOf(this.discrete).stopsTime
                    ? 0
                    : this.space.legalPart(domain, this.discrete);
                return this.keepOrInvert(able === 0 ? EMPTY : [able], domain, term.able === value);
            }
            case 'table': {
                const zones = this.space.atoms
                    .zonesInTable(term, this.values)
                    .map(bounds => this.pool.restrict(domain, bounds));
                const inside = zones.includes(domain) ? [domain] : zones.filter(zone => zone !== 0);
                return this.keepOrInvert(inside, domain, term.negated !== value);
            }
            case 'forced': {
                this.forcedMoves ??= new ForcedMoves(this.space);
                const { stopsTime } = this.space.discreteStates.invariantOf(this.discrete);
                const forced = stopsTime ? this.forcedMoves.select(this.values, domain, term.nearStrictBounds) : EMPTY;
                return this.keepOrInvert(forced, domain, term.negated !== value);
            }
            case 'time':
                return this.keepOrInvert(this.selectSomeDelayOnce(term, domain), domain, isChoice(term, value));
            case 'act': {
                const some =
                    term.tier === Tier.Local
                        ? this.selectSomeTransition(term, domain, false)
                        : this.selectOverEdges(term, domain, !term.universal);
                return this.keepOrInvert(some, domain, isChoice(term, value));
            }
            case 'jump':
                return this.selectOverEdges(term, domain, value);
        }
    }

    /** The part of the domain in which every one of the terms has this value. */
    selectAll(terms: readonly Term[], domain: Zone, value: boolean): Union {
        if (terms.length > MANY) {
            const [first, second] = halvesOf(terms);
            const part = this.selectAll(first, domain, value);
            return part.length === 0 ? part : intersect(this.pool, part, this.selectAll(second, domain, value));
        }
        let result: Union = [domain];
        for (let index = 0; index < terms.length && result.length > 0; index++) {
            const part = this.select(terms[index], domain, value);
            if (part[0] !== domain) {
                result = result[0] === domain ? part : intersect(this.pool, result, part);
            }
        }
        return result;
    }

    private selectAny(terms: readonly Term[], domain: Zone, value: boolean): Union {
        if (terms.length > MANY) {
            const [first, second] = halvesOf(terms);
            const part = this.selectAny(first, domain, value);
            return part[0] === domain ? part : unite(this.pool, part, this.selectAny(second, domain, value));
        }
        let result = EMPTY;
        for (let index = 0; index < terms.length && result[0] !== domain; index++) {
            const part = this.select(terms[index], domain, value);
            result = part[0] === domain ? part : unite(this.pool, result, part);
        }
        return result;
    }

    private keepOrInvert(part: Union, domain: Zone, keep: boolean): Union {
        if (keep) {
            return part;
        }
        if (part.length === 0) {
            return [domain];
        }
        return part[0] === domain ? EMPTY : subtract(this.pool, [domain], part);
    }

    private selectConstraint(term: ClockTerm, domain: Zone, value: boolean): Union {
        const result: Zone[] = [];
        for (const bounds of this.space.atoms.boundsWhere(term, value, this.values)) {
            addZone(this.pool, result, this.pool.restrict(domain, bounds));
        }
        return result;
    }

    /** As `selectSomeDelay`, but a node remembers a local term that has one value in all of its zone. */
    private selectSomeDelayOnce(term: TimeTerm, domain: Zone): Union {
        const { node } = this;
        const place = node?.delayed ? this.notedTerms.indexOf(term) : -1;
        if (!node || place < 0) {
            return this.selectSomeDelay(term, domain);
        }
        const everywhere = 1 << (2 * place);
        const nowhere = 2 * everywhere;
        if (node.uniformTerms & (everywhere | nowhere)) {
            return node.uniformTerms & everywhere ? [domain] : EMPTY;
        }
        const part = this.selectSomeDelay(term, domain);
        if (domain === node.zone && (part.length === 0 || part[0] === domain)) {
            node.uniformTerms |= part.length === 0 ? nowhere : everywhere;
        }
        return part;
    }

    /** Where `\exists time` is true or `\forall time` is false. */
    private selectSomeDelay(term: TimeTerm, domain: Zone): Union {
        const { pool } = this;
        const value = !term.universal;
        const later = this.future(domain);
        if (later === 0) {
            return EMPTY;
        }
        const { operand } = term;
        const { urgent } = this.space.discreteStates.invariantOf(this.discrete);
        const waitsForAction = operand.kind === 'act' && operand.tier === Tier.Local && isChoice(operand, value);
        if (waitsForAction && !urgent && !term.relative && !this.wholeDelays) {
            const earlier = this.selectSomeTransition(operand, later, true);
            return later === domain ? earlier : intersect(pool, earlier, [domain]);
        }
        let goal = this.select(operand, later, value);
        if (this.wholeDelays) {
            goal = goal.map(zone => pool.draftOf(zone)).filter(zone => pool.kernels.keepWholePoints(zone));
        }
        if (goal.length === 0) {
            return EMPTY;
        }
        if (urgent) {
            return goal;
        }
        const avoided = term.relative ? subtract(pool, this.select(term.relative, later, !value), goal) : EMPTY;
        const earlier =
            avoided.length === 0
                ? past(pool, goal, later)
                : until(pool, merge(pool, goal), merge(pool, avoided), later);
        return later === domain ? earlier : intersect(pool, earlier, [domain]);
    }

    /** Where some edge of the term leads to this value. */
    private selectOverEdges(term: ActTerm | JumpTerm, domain: Zone, value: boolean): Union {
        const result: Zone[] = [];
        for (let index = 0; index < this.edges.length && result[0] !== domain; index++) {
            const { term: owner, transform, permutation, target } = this.edges[index];
            const wanted = owner === term ? this.lookup(target, value) : EMPTY;
            const guarded = wanted.length === 0 ? 0 : this.pool.restrict(domain, transform.guard);
            for (const zone of guarded === 0 ? EMPTY : wanted) {
                const allowed =
                    !transform.action || target.delayed ? zone : this.space.legalPart(zone, target.discrete);
                addZone(this.pool, result, allowed && this.space.before(allowed, transform, permutation, guarded));
            }
        }
        return result;
    }

    /**
     * Where some action leads to the wanted value of an operand that only tests the next state. That needs no nodes.
     * With `mayWait`, a delay within the domain may come first.
     */
    private selectSomeTransition(term: ActTerm, domain: Zone, mayWait: boolean): Union {
        const result: Zone[] = [];
        const known = this.takeSuccessors(term, domain);
        const distinct = known ? undefined : this.distinctSuccessors(term, domain, this.successors);
        const { count, actions, targets } =
            known ?? distinct ?? this.space.successorsFor(term, this.values, domain, this.successors);
        this.hasSuccessors = domain === this.delayedZone && !term.among && !distinct;
        const only = 'only' in term.formula ? term.formula.only : undefined;
        for (let index = 0; index < count; index++) {
            if (
                only !== undefined &&
                !actions[index].edges.some(edge => this.space.system.describer.writtenOf(edge) === only)
            ) {
                continue;
            }
            const transform = this.space.transforms.ofAction(actions[index]);
            const guarded = this.pool.restrict(domain, transform.guard);
            if (guarded === 0 || !this.space.mayTake(transform)) {
                continue;
            }
            const able = this.selectBefore(term, transform, targets[index], guarded);
            for (const zone of mayWait ? past(this.pool, able, domain) : able) {
                if (this.pool.kernels.includes(zone, domain)) {
                    return [domain];
                }
                addZone(this.pool, result, zone);
            }
        }
        return result;
    }

    /** The part of `guarded` from which the transform, which leads to `after`, gives the operand the wanted value. */
    private selectBefore(term: ActTerm, transform: ZoneTransform, after: Int32Array, guarded: Zone): Union {
        const { pool, space } = this;
        const { body } = term.target;
        const invariant = space.discreteStates.invariantAt(after).bounds;
        // With `deadlock`, the operand is a constant, and the target's invariant mostly holds anyway.
        const isAlwaysWanted = body.kind === 'control' && body.condition === (term.universal ? NEVER : ALWAYS);
        if (isAlwaysWanted && pool.kernels.satisfies(space.clocksAfter(guarded, transform), invariant)) {
            return [guarded];
        }
        const legal = pool.restrict(pool.universe, invariant);
        let wanted = legal === 0 ? EMPTY : [legal];
        if (legal !== 0 && !isAlwaysWanted) {
            this.afterStep ??= new Evaluator(space);
            this.afterStep.moveTo(space.discreteOf(after, term.target), 0);
            wanted = this.afterStep.select(body, legal, !term.universal);
        }
        return wanted.map(zone => space.before(zone, transform, IDENTITY, guarded)).filter(zone => zone !== 0);
    }
}
