import type { Zone } from '../../zones/kernels.js';
import { hull } from '../../zones/unions.js';
import type { ActTerm, Goal, JumpTerm } from '../../query/terms.js';
import type { DiscreteState } from './discrete-states.js';
import type { ZoneTransform } from './zone-transforms.js';
import type { StateSpace } from './state-space.js';

/** A goal at a symbolic state. Its edges lead to nodes that hold every successor on which its value depends. */
export interface GraphNode {
    readonly id: number;
    readonly discrete: DiscreteState;
    readonly goal: Goal;
    readonly zone: Zone;
    /** Whether the zone is legal and holds all that allowed delays lead to. */
    readonly delayed: boolean;
    /** Undefined until the node is expanded. */
    edges: Edge[] | undefined;
    /** A later node whose zone includes this one's. */
    coveredBy: GraphNode | undefined;
    /** Bits in which the evaluator notes that a costly term is true, or false, in the whole zone. */
    uniformTerms: number;
}

export interface Edge {
    readonly term: ActTerm | JumpTerm;
    readonly transform: ZoneTransform;
    /** How symmetry renamed the processes after the step. */
    readonly permutation: number;
    target: GraphNode;
}

export interface PathStep extends Omit<Edge, 'target'> {
    readonly target: DiscreteState;
}

/** Nodes by their ids. The first is the root goal at the initial states. */
export type Graph = readonly GraphNode[];

/** A path as a graph, so that solving it finds exactly the clock values that can follow it to its end. */
export function graphOfPath(space: StateSpace, path: readonly PathStep[]): Graph {
    const { pool, discreteStates } = space;
    const nodes: GraphNode[] = [];
    const add = (discrete: DiscreteState, zone: Zone): GraphNode => {
        const node: GraphNode = {
            id: nodes.length,
            discrete,
            goal: discreteStates.goalOf(discrete),
            zone: pool.keep(zone),
            delayed: false,
            edges: [],
            coveredBy: undefined,
            uniformTerms: 0
        };
        nodes.push(node);
        return node;
    };
    let last = add(space.initialDiscrete, space.initialZone);
    for (const step of path) {
        const mark = pool.draftCount;
        const later = space.future(last.zone, last.discrete);
        const source = later === 0 ? last.zone : hull(pool, [last.zone, later]);
        const zone = space.renamed(space.clocksAfter(source, step.transform), step.permutation);
        pool.kernels.extrapolate(zone, discreteStates.luBoundsOf(step.target).address);
        const target = add(step.target, zone);
        last.edges!.push({ ...step, target });
        last = target;
        pool.discardDrafts(mark);
    }
    return nodes;
}
