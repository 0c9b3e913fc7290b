import { isChoice, subterms, Tier, type Term } from '../../query/terms.js';
import type { Graph } from '../space/graph.js';

/**
 * Whether the root can hardly be shown to have this value yet, because it depends with no alternative on a node that
 * is not expanded. Only a guess, to save solving a graph in vain.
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
        edges.forEach(edge => steps.has(edge.term) && reached.add(edge.target));
    }
    return false;
}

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
