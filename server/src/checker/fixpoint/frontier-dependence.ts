import { isChoice, subterms, Tier, type Term } from '../../query/terms.js';
import type { Graph } from '../space/graph.js';

/**
 * Whether giving the root this value needs, with no alternative, the value of a node that is not yet expanded. It is
 * only a guess, which saves solving a graph in vain, and no verdict rests on it.
 */
export function dependsOnFrontier(graph: Graph, value: boolean): boolean {
    const unavoidable = new Map<Term, Set<Term>>();
    const reached = new Set([graph[0]]);
    for (const { goal, edges } of reached) {
        if (!edges) {
            return true;
        }
        if (!unavoidable.has(goal.body)) {
            unavoidable.set(goal.body, new Set(unavoidableSteps(goal.body, value)));
        }
        const steps = unavoidable.get(goal.body)!;
        for (const { term, target } of edges) {
            if (steps.has(term)) {
                reached.add(target);
            }
        }
    }
    return false;
}

/** The steps in a term whose every target must have this value for the term to have it. */
function unavoidableSteps(term: Term, value: boolean): Term[] {
    const open = subterms(term).filter(inner => inner.tier === Tier.Open);
    const within = (): Term[] => open.flatMap(inner => unavoidableSteps(inner, value));
    switch (term.kind) {
        case 'jump':
            return [term];
        case 'act':
            return isChoice(term, value) ? [] : [term];
        case 'time':
            return isChoice(term, value) || (term.relative?.tier ?? Tier.Control) !== Tier.Control ? [] : within();
        case 'junction':
            return isChoice(term, value) && open.length > 1 ? [] : within();
        default:
            return [];
    }
}
