import type { Zone } from '../../zones/kernels.js';
import type { ActTerm, Goal, JumpTerm } from '../query/terms.js';
import type { PathStep } from '../search/reachability.js';
import type { Location } from '../space/locations.js';
import type { Move, StateSpace } from '../space/state-space.js';

/** A goal at a symbolic state. Its edges lead to nodes that hold every successor on which its value depends. */
export interface GraphNode {
    readonly id: number;
    readonly location: Location;
    readonly goal: Goal;
    readonly zone: Zone;
    /** Whether the zone is legal and holds all that allowed delays lead to. */
    readonly delayed: boolean;
    /** Undefined until the node is expanded. */
    edges: Edge[] | undefined;
    /** A later node whose zone includes this one's. */
    coveredBy: GraphNode | undefined;
}

export interface Edge {
    readonly term: ActTerm | JumpTerm;
    readonly move: Move;
    readonly permutation: number;
    target: GraphNode;
}

/** Nodes by their ids. The first is the root goal at the initial states. */
export type Graph = readonly GraphNode[];

/** A path as a graph whose zones allow everything, so that solving it finds exactly the clock values that can follow it. */
export function graphOfPath(space: StateSpace, path: readonly PathStep[]): Graph {
    const nodes = [space.initialLocation, ...path.map(step => step.target)].map((location, id): GraphNode =>
        ({ id, location, goal: space.locations.goalOf(location), zone: space.pool.universe, delayed: false, edges: [], coveredBy: undefined }));
    path.forEach((step, id) => nodes[id].edges!.push({ ...step, target: nodes[id + 1] }));
    return nodes;
}
