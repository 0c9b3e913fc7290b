// The backward half of the fixpoint route. Each node n of the graph has one unknown, the set X(n) of the clock values
// in its zone at which its goal holds, and one equation:
//
//   X(n) = zone(n) ∩ [body of the goal of n]
//
// Here [·] is the meaning that space/evaluator.ts gives, with X(m) at each node m that an edge leads to. Terms have no
// negation, so the equations are monotone. A least fixpoint is iterated up from the empty set, and a greatest one down
// from the whole zone. Every step is exact, and every set is a union of regions within a zone, so the iteration ends
// (Henzinger, Nicollin, Sifakis and Yovine, "Symbolic Model Checking for Real-Time Systems", 1994).
//
// Strongly connected components are solved one by one, successors first. Within one, iterations are nested only where
// least and greatest fixpoints alternate (Emerson and Lei, "Efficient Model Checking in Fragments of the Propositional
// Mu-Calculus", LICS 1986).

import { stronglyConnected } from '../../model/components.js';
import type { Union } from '../../zones/unions.js';
import { allSubterms, type Fixpoint } from '../../query/terms.js';
import type { StateSpace } from '../space/state-space.js';
import { Evaluator } from '../space/evaluator.js';
import type { Graph, GraphNode } from '../space/graph.js';
import type { History, Pass } from './history.js';
import { everywhere, freeTruth, hasChanged, keepTruth, partWhere, type Truth } from './truth.js';

export interface SolverOptions {
    /** The value to assume at nodes that are not expanded. Where the result is the other value, it is certain. */
    readonly frontier: boolean;
    /** Solve in synchronous rounds, so that a state's round is its distance from the end, and record them here. */
    readonly history?: History;
    /** The one value to compute, for a graph that lacks the edges which the other would need. */
    readonly only?: boolean;
    readonly wholeDelays?: boolean;
}

/** The nodes of a component at one depth of alternation. Their fixpoints are all least or all greatest. */
interface Level {
    readonly greatest: boolean;
    readonly nodes: GraphNode[];
}

/** Solves the equations backward over a graph, exactly, one component after another. */
export class Solver {
    private readonly truths: Truth[];
    private readonly evaluator: Evaluator;
    /**
     * By goal, the truth value whose set is computed. "Some delay" and "some action" give the true set directly, and
     * their duals the false set. The other set would take a subtraction of zones, which is slow.
     */
    private readonly naturalValue: readonly boolean[];
    /** By node, the nodes of its level that have an edge to it. */
    private readonly dependents: (GraphNode[] | undefined)[];
    private readonly queued: Uint8Array;

    constructor(
        private readonly space: StateSpace,
        private readonly graph: Graph,
        private readonly options: SolverOptions
    ) {
        this.truths = graph.map(() => everywhere(options.frontier));
        this.evaluator = new Evaluator(space, (node, value) => this.partOf(node, value), options.wholeDelays);
        this.naturalValue = space.query.goals.map(
            goal =>
                options.only ??
                !allSubterms(goal.body).find(term => term.kind === 'act' || term.kind === 'time')?.universal
        );
        this.dependents = graph.map(() => undefined);
        this.queued = new Uint8Array(graph.length);
    }

    solve(): void {
        for (const component of this.components()) {
            const [first] = component;
            if (!this.options.history && component.length === 1 && first.edges!.every(edge => edge.target !== first)) {
                this.truths[first.id] = this.evaluate(first, undefined)!;
            } else {
                const levels = levelsOf(component);
                levels.forEach(level => this.linkDependents(level.nodes));
                this.solveFrom(levels, 0);
            }
        }
    }

    partOf(node: GraphNode, value: boolean): Union {
        return partWhere(this.space.pool, this.truths[node.id], value, node.zone);
    }

    dispose(): void {
        this.truths.forEach(truth => freeTruth(this.space.pool, truth));
    }

    /**
     * Successors first. With a history, all nodes of mutually recursive goals go together, so that their rounds
     * compare.
     */
    private components(): GraphNode[][] {
        const { graph } = this;
        const ofNodes = stronglyConnected(graph.length, [0], id => graph[id].edges?.map(edge => edge.target.id) ?? [])
            .map(ids => ids.map(id => graph[id]))
            .filter(([first]) => first.edges);
        if (!this.options.history) {
            return ofNodes;
        }
        const ofGoals: GraphNode[][] = [];
        for (const node of ofNodes.flat()) {
            ofGoals[node.goal.component] ??= [];
            ofGoals[node.goal.component].push(node);
        }
        return ofGoals.filter(nodes => nodes.length > 0);
    }

    private linkDependents(nodes: readonly GraphNode[]): void {
        // The queue is empty now, so its flags can mark the nodes of this level.
        nodes.forEach(node => {
            this.queued[node.id] = 1;
        });
        for (const node of nodes) {
            for (const { target } of node.edges!) {
                if (this.queued[target.id]) {
                    this.dependents[target.id] ??= [];
                    this.dependents[target.id]!.push(node);
                }
            }
        }
        nodes.forEach(node => {
            this.queued[node.id] = 0;
        });
    }

    /** Emerson and Lei's nesting: the inner levels start afresh whenever an outer one has changed. */
    private solveFrom(levels: readonly Level[], depth: number): void {
        const { greatest, nodes } = levels[depth];
        const pass: Pass = { greatest, end: 0 };
        this.commit(
            nodes.map(node => [node, everywhere(greatest)]),
            pass
        );
        if (depth + 1 === levels.length) {
            this.stabilise(nodes, pass);
        } else {
            do {
                this.solveFrom(levels, depth + 1);
            } while (this.stabilise(nodes, pass));
        }
        pass.end = this.options.history?.round ?? 0;
    }

    /** Evaluates until no node changes, and says whether any did. */
    private stabilise(nodes: readonly GraphNode[], pass: Pass): boolean {
        let changed = false;
        nodes.forEach(node => {
            this.queued[node.id] = 1;
        });
        for (let round = nodes; round.length > 0;) {
            const next: GraphNode[] = [];
            const updates: [GraphNode, Truth][] = [];
            const publish = (): void => {
                changed = true;
                this.commit(updates, pass);
                for (const [node] of updates.splice(0)) {
                    for (const dependent of this.dependents[node.id] ?? []) {
                        if (!this.queued[dependent.id]) {
                            this.queued[dependent.id] = 1;
                            next.push(dependent);
                        }
                    }
                }
            };
            for (const node of round) {
                this.queued[node.id] = 0;
                // The iteration is monotone, so a value that has reached the far end cannot change again.
                const isFinal = this.truths[node.id] === everywhere(!pass.greatest);
                const truth = isFinal ? undefined : this.evaluate(node, pass);
                if (!truth) {
                    continue;
                }
                updates.push([node, truth]);
                // A history needs synchronous rounds. Without one, the next node may use the new value at once.
                if (!this.options.history) {
                    publish();
                }
            }
            if (updates.length > 0) {
                publish();
            }
            round = next;
        }
        return changed;
    }

    /** The node's value from those of its successors. Within a pass, undefined if it has not changed. */
    private evaluate(node: GraphNode, pass: Pass | undefined): Truth | undefined {
        const { pool } = this.space;
        const mark = pool.draftCount;
        // The pool checks the time and memory limits as drafts are taken, and this node may need no other.
        pool.draft();
        const value = this.naturalValue[node.goal.id];
        this.evaluator.moveToNode(node);
        const part = this.evaluator.select(node.goal.body, node.zone, value);
        const isNew = !pass || hasChanged(pool, this.truths[node.id], value, part, node.zone, value !== pass.greatest);
        const truth = isNew ? keepTruth(pool, value, part, node.zone) : undefined;
        pool.discardDrafts(mark);
        return truth;
    }

    private commit(updates: readonly (readonly [GraphNode, Truth])[], pass: Pass): void {
        const { history } = this.options;
        if (history) {
            history.round++;
        }
        for (const [node, truth] of updates) {
            if (history) {
                history.record(node, truth, pass);
            } else {
                freeTruth(this.space.pool, this.truths[node.id]);
            }
            this.truths[node.id] = truth;
        }
    }
}

/**
 * Outermost first. A goal without a fixpoint is a mere operand, whose every cycle passes an equation, so it may join
 * any level.
 */
function levelsOf(component: readonly GraphNode[]): Level[] {
    const fixpoints = [...new Set(component.flatMap(node => node.goal.fixpoint ?? []))].sort(
        (a, b) => a.rank - b.rank || Number(a.greatest) - Number(b.greatest)
    );
    const levels: Level[] = [{ greatest: fixpoints[0]?.greatest ?? false, nodes: [] }];
    const levelOf = new Map<Fixpoint, Level>();
    for (const fixpoint of fixpoints) {
        if (levels.at(-1)!.greatest !== fixpoint.greatest) {
            levels.push({ greatest: fixpoint.greatest, nodes: [] });
        }
        levelOf.set(fixpoint, levels.at(-1)!);
    }
    for (const node of component) {
        const level = node.goal.fixpoint ? levelOf.get(node.goal.fixpoint)! : levels.at(-1)!;
        level.nodes.push(node);
    }
    return levels;
}
