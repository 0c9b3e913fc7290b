// The forward half of the fixpoint route: it builds the graph on which solver.ts works. The invariant: each successor
// that the value of an expanded node depends on lies in the zone of the node that its edge leads to.

import { tally } from '../../model/heap-tally.js';
import type { Zone } from '../../zones/kernels.js';
import type { Packing } from '../../zones/packed-zones.js';
import { hull } from '../../zones/unions.js';
import { ZoneIndex } from '../../zones/zone-index.js';
import { allSubterms, Tier, type ActTerm, type JumpTerm, type JunctionTerm, type Term } from '../../query/terms.js';
import { Successors } from '../../system/successors.js';
import { breadthLevel, Frontier, type SearchOrder } from '../space/frontier.js';
import type { DiscreteState } from '../space/discrete-states.js';
import type { ZoneTransform } from '../space/zone-transforms.js';
import type { StateSpace } from '../space/state-space.js';
import { Evaluator } from '../space/evaluator.js';
import type { Edge, Graph, GraphNode } from '../space/graph.js';

/**
 * `shortest` expands even covered nodes, so that breadth-first keeps every shortest path. `hulls` joins all zones of a
 * discrete state into one.
 */
export type ExplorationMode = 'shortest' | 'hulls';

/** Estimates of the heap that a node and an edge take, with what the solver adds to each. */
const NODE_BYTES = 400;
const EDGE_BYTES = 56;
/**
 * After this many joins, a bound that still grows is dropped, and not counted up in small steps. This is the widening
 * of Cousot and Halbwachs, "Automatic Discovery of Linear Restraints among Variables of a Program" (POPL 1978).
 */
const PLAIN_JOINS = 32;

/**
 * Builds the graph forward. Zones are widened freely, because each widened zone is expanded in turn: the graph only
 * has to contain the states that matter, and the solver's backward steps are exact.
 */
export class Explorer {
    expanded: number = 0;

    private readonly nodes: GraphNode[] = [];
    private readonly index: ZoneIndex;
    private readonly whole: Packing;
    /** By discrete state, for hulls: how many nodes it has had, and the last. */
    private readonly visits = new Map<DiscreteState, { count: number; zone: Zone }>();
    private readonly frontier: Frontier;
    private readonly evaluator: Evaluator;
    private readonly successors: Successors;
    private readonly looksAtDelays: readonly boolean[];
    /** Whether the newest node covers one that has been expanded. */
    private supersedes = false;
    /** By term, the node and the zone in which its actions were last followed. A game names one such term thrice. */
    private readonly followedAt: number[];
    private readonly followedIn: Zone[];

    constructor(
        private readonly space: StateSpace,
        order: SearchOrder,
        private readonly mode?: ExplorationMode
    ) {
        this.frontier = new Frontier(order);
        this.index = new ZoneIndex(space.pool, id => this.cover(this.nodes[id]));
        this.whole = { address: 0, packedBytes: space.pool.zoneBytes };
        this.evaluator = new Evaluator(space);
        this.successors = new Successors(space.discreteStates.width);
        this.looksAtDelays = space.query.goals.map(goal => allSubterms(goal.body).some(term => term.kind === 'time'));
        this.followedAt = space.query.terms.map(() => -1);
        this.followedIn = space.query.terms.map(() => 0);
        this.addNode(space.initialDiscrete, space.initialZone, false);
    }

    /** The nodes that no other covers. */
    get stored(): number {
        return this.index.size;
    }

    get crowding(): number {
        return this.index.crowding;
    }

    get complete(): boolean {
        return this.frontier.size === 0;
    }

    /** Goes on until the graph is complete, or `budget` nodes have been expanded in all. */
    run(budget: number): void {
        const { pool } = this.space;
        const mark = pool.draftCount;
        while (this.frontier.size > 0 && this.expanded < budget) {
            const node = this.nodes[this.frontier.take()];
            if (!node.coveredBy) {
                node.edges = [];
                this.evaluator.moveToNode(node);
                this.addEdges(node.goal.body, node.zone, node.edges);
                this.expanded++;
                pool.discardDrafts(mark);
            }
        }
    }

    /** Expands the root if the tests at the top of its formula leave no step to take, and says whether they do. */
    settlesAtOnce(): boolean {
        const [root] = this.nodes;
        this.evaluator.moveToNode(root);
        const { body } = root.goal;
        const settles =
            body.tier !== Tier.Open || (body.kind === 'junction' && this.undecidedPart(body, root.zone) === 0);
        this.run(Number(settles));
        return settles;
    }

    /**
     * The graph so far. An edge to a covered node is redirected to the node that covers it. While the graph is
     * incomplete, an edge to an expanded node stays, since the covering one may not be expanded yet.
     */
    graph(): Graph {
        const { complete } = this;
        // Covering nodes come later, so going backward finds the end of each chain in one step.
        const replacements = [...this.nodes];
        for (let id = replacements.length - 1; id >= 0; id--) {
            const { coveredBy, edges } = replacements[id];
            replacements[id] = coveredBy && (complete || !edges) ? replacements[coveredBy.id] : replacements[id];
        }
        for (const node of this.nodes) {
            node.edges?.forEach(edge => {
                edge.target = replacements[edge.target.id];
            });
        }
        return this.nodes;
    }

    /** Adds the edges that the term's value in the zone depends on. */
    private addEdges(term: Term, zone: Zone, edges: Edge[]): void {
        if (term.tier !== Tier.Open || zone === 0) {
            return;
        }
        switch (term.kind) {
            case 'junction': {
                const undecided = this.undecidedPart(term, zone);
                term.operands.forEach(operand => this.addEdges(operand, undecided, edges));
                break;
            }
            case 'time': {
                const later = this.evaluator.future(zone);
                [term.relative, term.operand].forEach(inner => inner && this.addEdges(inner, later, edges));
                break;
            }
            case 'act': {
                if (this.isFollowed(term, zone)) {
                    break;
                }
                const { count, actions, targets } =
                    this.evaluator.takeSuccessors(term, zone) ??
                    this.evaluator.distinctSuccessors(term, zone, this.successors) ??
                    this.space.successorsFor(term, this.evaluator.values, zone, this.successors);
                for (let index = 0; index < count; index++) {
                    this.follow(term, this.space.transforms.ofAction(actions[index]), targets[index], zone, edges);
                }
                break;
            }
            case 'jump':
                this.follow(
                    term,
                    this.space.transforms.ofJump(term),
                    this.space.updated(this.evaluator.values, term),
                    zone,
                    edges
                );
        }
    }

    /** Whether the node at hand has the term's edges for this zone already. If not, it is about to get them. */
    private isFollowed({ id }: ActTerm, zone: Zone): boolean {
        if (this.followedAt[id] === this.expanded && this.space.pool.kernels.includes(this.followedIn[id], zone)) {
            return true;
        }
        this.followedAt[id] = this.expanded;
        this.followedIn[id] = zone;
        return false;
    }

    /** A zone around the points that the junction's local operands leave open, or 0. */
    private undecidedPart(term: JunctionTerm, zone: Zone): Zone {
        const undecided = this.evaluator.selectAll(
            term.operands.filter(operand => operand.tier !== Tier.Open),
            zone,
            term.universal
        );
        return undecided.length === 0 ? 0 : hull(this.space.pool, undecided);
    }

    private follow(
        term: ActTerm | JumpTerm,
        transform: ZoneTransform,
        after: Int32Array,
        from: Zone,
        edges: Edge[]
    ): void {
        const { space } = this;
        const mark = space.pool.draftCount;
        const zone = space.apply(after, from, transform, term.target);
        if (zone !== 0) {
            tally(EDGE_BYTES);
            edges.push({
                term,
                transform,
                permutation: space.permutation,
                target: this.nodeFor(space.target, zone, this.looksAtDelays[term.target.id])
            });
        }
        space.pool.discardDrafts(mark);
    }

    /** A node that includes the zone, which is a draft and may change. */
    private nodeFor(discrete: DiscreteState, zone: Zone, looksAtDelays: boolean): GraphNode {
        const { kernels } = this.space.pool;
        const including = this.index.findCovering(discrete, zone, this.whole);
        if (including >= 0) {
            return this.nodes[including];
        }
        const { bounds: invariant, urgent } = this.space.discreteStates.invariantOf(discrete);
        const legal = kernels.satisfies(zone, invariant) === 1;
        const delayed = legal && looksAtDelays;
        if (delayed && !urgent) {
            kernels.delay(zone, invariant);
        }
        const visit = this.visits.get(discrete);
        if (visit && visit.count > PLAIN_JOINS) {
            kernels.widen(zone, visit.zone);
        } else if (visit) {
            kernels.hull(zone, zone, visit.zone);
        }
        this.space.extrapolate(zone, discrete, legal, delayed);
        return this.addNode(discrete, zone, delayed);
    }

    private addNode(discrete: DiscreteState, zone: Zone, delayed: boolean): GraphNode {
        const { pool, discreteStates, initialDiscrete } = this.space;
        const node: GraphNode = {
            id: this.nodes.length,
            discrete,
            goal: discreteStates.goalOf(discrete),
            zone: pool.keep(zone),
            delayed,
            edges: undefined,
            coveredBy: undefined,
            uniformTerms: 0
        };
        this.nodes.push(node);
        tally(NODE_BYTES);
        if (this.mode === 'hulls') {
            this.visits.set(discrete, { count: (this.visits.get(discrete)?.count ?? 0) + 1, zone: node.zone });
        }
        this.supersedes = false;
        this.index.add(discrete, node.zone, this.whole, node.id);
        const isNearest = this.frontier.order === 'nearest';
        const level = isNearest ? discreteStates.distance(discrete, initialDiscrete) : breadthLevel(this.supersedes);
        this.frontier.add(node.id, level);
        return node;
    }

    private cover(node: GraphNode): void {
        if (this.mode !== 'shortest') {
            node.coveredBy = this.nodes.at(-1);
            this.supersedes ||= node.edges !== undefined;
        }
    }
}
