// The prover's strategy in the game of game.ts. It is not enough to stay where the claim holds: a play could then
// circle for ever in a fixpoint that has to end, such as a least one for a true claim. So the graph is solved again in
// synchronous rounds, and the round in which a state got its value is its rank. In such a fixpoint the prover only
// moves to states of a lower rank. These ranks are the signatures of Streett and Emerson, "An Automata Theoretic
// Decision Procedure for the Propositional Mu-Calculus" (Information and Computation, 1989).

import type Fraction from 'fraction.js';
import type { ActTerm, JumpTerm, Term, TimeTerm } from '../query/terms.js';
import { IDENTITY, type Order } from '../checker/space/symmetry.js';
import { Evaluator } from '../checker/space/evaluator.js';
import type { Graph, GraphNode } from '../checker/space/graph.js';
import { History } from '../checker/fixpoint/history.js';
import { Solver, type SolverOptions } from '../checker/fixpoint/solver.js';
import { partWhere, type Truth } from '../checker/fixpoint/truth.js';
import type { StateSpace } from '../checker/space/state-space.js';
import type { ClockConstraint } from '../model/automaton.js';
import { constantOf, isStrict, UNBOUNDED } from '../zones/bounds.js';
import type { Zone } from '../zones/kernels.js';
import { EMPTY, hull, intersect, subtract, type Union } from '../zones/unions.js';
import { delaysMeeting, meets, simplestPoint, type State } from '../concrete/state.js';
import { narrow, type Interval } from '../concrete/intervals.js';

/** Where a real state lies in the checker's graph. */
export interface Cursor {
    readonly node: GraphNode;
    /** How the graph has renamed the real processes by now. */
    readonly order: Order | undefined;
    /** The solver's round whose values are to be used. */
    readonly round: number;
}

/** A concrete state, with its place in the checker's graph if there is a graph. */
export interface Located {
    readonly state: State;
    readonly cursor: Cursor | undefined;
}

/** Knows which choices keep a claim true: that the root has the value `claim`. */
export interface Guide {
    start(): Located;
    holds(term: Term, at: Located): boolean;
    /** Those of the allowed delays that lead on. */
    goodDelays(term: TimeTerm, at: Located, allowed: Interval): Interval[];
    /** The state after one of the term's steps, if the claim holds there and is nearer its end. */
    enter(term: ActTerm | JumpTerm, from: Located, after: State): Located | undefined;
}

function constraintsOf(space: StateSpace, zone: Zone): ClockConstraint[] {
    const { pool, unit } = space;
    const constraints: ClockConstraint[] = [];
    for (let clock = 0; clock < pool.dimension; clock++) {
        for (let minus = 0; minus < pool.dimension; minus++) {
            const bound = pool.boundOf(zone, clock, minus);
            if (clock !== minus && bound !== UNBOUNDED) {
                constraints.push({ clock, minus, op: isStrict(bound) ? '<' : '<=', bound: constantOf(bound) * unit });
            }
        }
    }
    return constraints;
}

export function initialStateIn(space: StateSpace, zone: Zone): State {
    return { control: space.start, clocks: simplestPoint(space.pool.dimension, constraintsOf(space, zone)) };
}

/** For a search that found no run: the claim then holds wherever the formula leads, and leaves no choice to make. */
export function guideWithoutChoices(space: StateSpace): Guide {
    return {
        start: () => ({ state: initialStateIn(space, space.initialZone), cursor: undefined }),
        holds: () => true,
        goodDelays: () => [],
        enter: (_term, _from, after) => ({ state: after, cursor: undefined })
    };
}

/** A union of zones, each as its constraints, against which exact clock values can be tested. */
type Polytopes = readonly (readonly ClockConstraint[])[];

/** Solves the graph again, round by round, and reads the choices off those rounds. */
export class GraphGuide implements Guide {
    private readonly history = new History();
    private readonly evaluator: Evaluator;
    private readonly cache = new Map<string, Polytopes>();
    private readonly claimed = new Map<GraphNode, Map<Truth, Polytopes>>();
    private round = 0;

    constructor(
        private readonly space: StateSpace,
        private readonly graph: Graph,
        private readonly claim: boolean,
        options: Pick<SolverOptions, 'only' | 'wholeDelays'> = {}
    ) {
        new Solver(space, graph, { ...options, frontier: !claim, history: this.history }).solve();
        this.evaluator = new Evaluator(
            space,
            (node, value) => this.partOf(node, value, this.round),
            options.wholeDelays
        );
    }

    /** The initial clock values at which the claim holds. */
    get starts(): Union {
        return intersect(this.space.pool, this.partOf(this.graph[0], this.claim, this.history.round), [
            this.space.initialZone
        ]);
    }

    start(): Located {
        const states = this.starts.map(zone => initialStateIn(this.space, zone));
        const state = states.find(candidate => candidate.clocks.every(value => value.d === 1n)) ?? states[0];
        return this.locate(state, this.graph[0], this.space.symmetry?.identity, this.history.round)!;
    }

    holds(term: Term, { state, cursor }: Located): boolean {
        return includes(
            this.select(cursor!, `${term.id}`, domain => this.evaluator.select(term, domain, this.claim)),
            this.renamedClocks(state, cursor!.order)
        );
    }

    goodDelays({ id, operand, relative }: TimeTerm, { state, cursor }: Located, allowed: Interval): Interval[] {
        const clocks = this.renamedClocks(state, cursor!.order);
        const goalIn = (domain: Zone): Union => this.evaluator.select(operand, domain, this.claim);
        const avoided = !relative
            ? []
            : this.select(cursor!, `avoided by ${id}`, domain =>
                  subtract(this.space.pool, this.evaluator.select(relative, domain, !this.claim), goalIn(domain))
              );
        let safe: Interval | undefined = allowed;
        for (const constraints of avoided) {
            const blocked = delaysMeeting(clocks, constraints, allowed);
            if (blocked) {
                safe = narrow(safe, '<=', blocked.from);
            }
        }
        return this.select(cursor!, `${operand.id}`, goalIn).flatMap(
            constraints => delaysMeeting(clocks, constraints, safe) ?? []
        );
    }

    enter(term: ActTerm | JumpTerm, { cursor }: Located, after: State): Located | undefined {
        const { symmetry, reductions, discreteStates } = this.space;
        const { node, order: orderBefore, round } = cursor!;
        const merged = Int32Array.from([
            ...after.control.map((value, variable) => reductions.representative(variable, value)),
            term.target.id
        ]);
        for (const { permutation, target } of node.edges!.filter(edge => edge.term === term)) {
            const order =
                permutation === IDENTITY
                    ? orderBefore
                    : symmetry!.orderOf(permutation).map(place => orderBefore![place]);
            const values = merged.slice();
            symmetry?.permuteValues(values, order!);
            const located =
                discreteStates.read(target.discrete).every((value, index) => value === values[index]) &&
                this.locate(after, target, order, round);
            if (located) {
                return located;
            }
        }
        return undefined;
    }

    private locate(state: State, node: GraphNode, order: Order | undefined, round: number): Located | undefined {
        const clocks = this.renamedClocks(state, order);
        const known = this.claimed.get(node) ?? new Map<Truth, Polytopes>();
        this.claimed.set(node, known);
        const holdsIn = (truth: Truth): boolean => {
            if (!known.has(truth)) {
                known.set(
                    truth,
                    partWhere(this.space.pool, truth, this.claim, node.zone).map(zone =>
                        constraintsOf(this.space, zone)
                    )
                );
            }
            return includes(known.get(truth)!, clocks);
        };
        const truth = this.history.truthAt(node, round);
        return truth && holdsIn(truth)
            ? { state, cursor: { node, order, round: this.history.justifyingRound(node, round, this.claim, holdsIn) } }
            : undefined;
    }

    private partOf(node: GraphNode, value: boolean, round: number): Union {
        const truth = this.history.truthAt(node, round);
        if (truth) {
            return partWhere(this.space.pool, truth, value, node.zone);
        }
        // A node that was never solved counts against the claim.
        return value === this.claim ? EMPTY : [node.zone];
    }

    private select({ node, round }: Cursor, what: string, compute: (domain: Zone) => Union): Polytopes {
        const key = `${what} at ${node.id} in ${round}`;
        if (!this.cache.has(key)) {
            const { pool } = this.space;
            const mark = pool.draftCount;
            this.round = round;
            this.evaluator.moveToNode(node);
            const later = this.evaluator.future(node.zone);
            const domain = later === 0 || later === node.zone ? node.zone : hull(pool, [node.zone, later]);
            this.cache.set(
                key,
                compute(domain).map(zone => constraintsOf(this.space, zone))
            );
            pool.discardDrafts(mark);
        }
        return this.cache.get(key)!;
    }

    private renamedClocks({ clocks }: State, order: Order | undefined): readonly Fraction[] {
        return order ? this.space.symmetry!.clockSources(order).map(source => clocks[source]) : clocks;
    }
}

function includes(polytopes: Polytopes, clocks: readonly Fraction[]): boolean {
    return polytopes.some(constraints => constraints.every(constraint => meets(clocks, constraint)));
}
