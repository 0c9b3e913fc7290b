import type { Update } from '../../model/automaton.js';
import { allSubterms, picksActions, subterms, Tier, type Goal, type Query, type Term } from '../../query/terms.js';
import type { Proposition } from './renamed-forms.js';

/**
 * What a renaming has to leave alone in a goal's body. Each modal operator must stay where it is, so that a run can
 * follow the formula as written; the plain operands between them need only keep their joint meaning.
 */
export interface GoalParts {
    readonly propositions: readonly Proposition[];
    readonly updates: readonly Update[];
    /** Whether it speaks of some actions only, which a renaming may turn into others. */
    readonly namesTransition: boolean;
}

/** The parts of each goal, by its id. The `observed` terms have to keep their meanings everywhere, each by itself. */
export function partsOfQuery({ goals }: Query, observed: readonly Term[]): GoalParts[] {
    const watched = observed.filter(isPlain).map(propositionOf);
    return goals.map(partsOfGoal).map(parts => ({ ...parts, propositions: [...parts.propositions, ...watched] }));
}

function partsOfGoal({ body }: Goal): GoalParts {
    if (isPlain(body)) {
        return { propositions: [propositionOf(body)], updates: [], namesTransition: false };
    }
    const modal = allSubterms(body).filter(term => !isPlain(term));
    return {
        propositions: modal.flatMap(term => {
            const operands = subterms(term).filter(isPlain).map(propositionOf);
            return term.kind === 'junction' ? [{ kind: term.universal ? 'and' : 'or', operands }] : operands;
        }),
        updates: modal.flatMap(term => (term.kind === 'jump' ? [term.update] : [])),
        namesTransition: modal.some(picksActions)
    };
}

export function atomsOfProposition(proposition: Proposition): Proposition[] {
    return 'operands' in proposition ? proposition.operands.flatMap(atomsOfProposition) : [proposition];
}

function isPlain(term: Term): boolean {
    return term.tier <= Tier.Plain;
}

function propositionOf(term: Term): Proposition {
    switch (term.kind) {
        case 'control':
            return term.condition;
        case 'clock':
            return 'kind' in term.constraint ? term.constraint : { kind: 'constraint', constraint: term.constraint };
        case 'junction':
            return { kind: term.universal ? 'and' : 'or', operands: term.operands.map(propositionOf) };
        default:
            throw new Error('A modal term is no proposition.');
    }
}
