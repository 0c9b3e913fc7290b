// Periodic tasks and polling give a forward search millions of zones. The solver, on convex hulls, goes backward and needs
// few. The zones in which it finds a greatest fixpoint true are closed under successors, so they make a certificate.
import type { Goal } from '../certificate-checker/claim.js';
import type { Control } from '../certificate-checker/expressions.js';
import type { Zones } from '../certificate-checker/zones.js';
import { Solver } from '../checker/fixpoint/solver.js';
import type { Graph } from '../checker/space/graph.js';
import type { StateSpace } from '../checker/space/state-space.js';
import { plainZoneOf } from './kernel-zones.js';
import { counterpartOf } from './widening.js';

/** Zones in which a goal is thought to hold. They are proved like any others. */
export type Candidates = (goal: Goal, control: Control) => Zones | undefined;

/** Where each goal of a complete graph has the value `holds`. */
export function candidatesOf(space: StateSpace, graph: Graph, holds: boolean): Candidates {
    const { pool, unit, discreteStates, query } = space;
    const inModelTime = (bound: number): number => (bound - (bound & 1)) * unit + (bound & 1);
    const solver = new Solver(space, graph, { frontier: false });
    solver.solve();
    const byState = new Map<string, Zones>();
    for (const node of graph.filter(({ coveredBy }) => !coveredBy)) {
        const zones = solver.partOf(node, holds).map(zone => plainZoneOf(pool, zone).map(inModelTime));
        byState.set(discreteStates.read(node.discrete).join(), zones);
    }
    return (goal, control) =>
        goal.isLeast ? undefined : byState.get([...control, counterpartOf(goal, query)?.id].join());
}
