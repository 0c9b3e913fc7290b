import type { Update } from '../../model/automaton.js';
import { stronglyConnected } from '../../model/components.js';
import { allSubterms, isStep, Tier, type Query } from '../../query/terms.js';
import type { ProcessGroup, Symmetries } from '../reductions.js';
import { DecisionDiagrams } from './decision-diagrams.js';
import { atomsOfProposition, type GoalParts } from './formula-parts.js';
import { remembered } from './remembered.js';
import { commonClasses, interchangeableClasses, type Cycle } from './renaming.js';
import { NO_FORM } from './canonical-forms.js';
import type { Proposition, RenamedForms } from './renamed-forms.js';

// Symmetry reduction (Ip and Dill, "Better Verification Through Symmetry", 1996), without declared scalar sets. The
// groups of processes are guessed, and nothing rests on the guess. A renaming that maps the model onto itself maps
// runs to runs. If it also keeps the meaning of a formula, a state satisfies the formula exactly if its image does, so
// the search may replace a state with any image. See "Symmetry" in docs/reductions.md.

/** What differs between flat automata and networks. */
export interface ModelProver {
    formsAfter(cycle: Cycle): RenamedForms;
    /** Whether the renaming maps the model onto itself. */
    keepsModel(cycle: Cycle): boolean;
}

/** In steps of decision diagrams. A formula that is not symmetric should cost little, and a diagram may be huge. */
const DIAGRAM_BUDGET = { least: 20_000, perAtom: 150, most: 1_000_000 };

/**
 * Proves which of the guessed processes can trade places. That depends on the goal: in
 * `forall (i : id_t) \AG(…i…)`, each `\AG` singles out one process, and the others remain alike.
 */
export function proveSymmetry(
    query: Query,
    parts: readonly GoalParts[],
    guesses: readonly ProcessGroup[],
    prover: ModelProver,
    tick: () => void
): Symmetries | undefined {
    const byGoal = new FormulaProver(parts, guesses, prover, tick).classesByGoal(query);
    const ofOpenGoals = (classes: ProcessGroup[][]): ProcessGroup[] =>
        query.goals.flatMap(goal => (goal.body.tier === Tier.Open ? classes[goal.id] : []));
    const useful = new Set(ofOpenGoals(byGoal).flat());
    const promising = guesses.filter(guess => guess.some(process => useful.has(process)));
    const groups = promising.flatMap(guess =>
        interchangeableClasses(guess, cycle => {
            tick();
            return prover.keepsModel(cycle);
        })
    );
    const peers = byGoal.map(classes => commonClasses(classes, groups));
    return ofOpenGoals(peers).length > 0 ? { groups, peers } : undefined;
}

class FormulaProver {
    private readonly written: RenamedForms;
    private readonly numbers: Map<object, number>;
    private readonly renamed = new Map<string, RenamedForms>();
    private readonly writtenForms = new Map<Proposition, number>();
    private readonly writtenMeanings = new Map<Proposition, number>();
    private readonly diagrams: DecisionDiagrams;

    constructor(
        private readonly parts: readonly GoalParts[],
        private readonly guesses: readonly ProcessGroup[],
        private readonly prover: ModelProver,
        private readonly tick: () => void
    ) {
        this.written = prover.formsAfter([]);
        this.numbers = new Map(guesses.flat().map((process, number) => [process, number]));
        const atoms = parts.flatMap(({ propositions }) => propositions.flatMap(atomsOfProposition)).length;
        const { least, perAtom, most } = DIAGRAM_BUDGET;
        this.diagrams = new DecisionDiagrams(Math.min(most, least + perAtom * atoms));
    }

    /** For each goal, the processes that neither it nor a goal that it leads to tells apart. */
    classesByGoal({ goals, root }: Query): ProcessGroup[][] {
        const targets = goals.map(goal =>
            allSubterms(goal.body)
                .filter(isStep)
                .map(step => step.target.id)
        );
        const byGoal = goals.map((): ProcessGroup[] => []);
        for (const component of stronglyConnected(goals.length, [root.id], goal => targets[goal])) {
            const inside = new Set(component);
            const later = new Set(component.flatMap(goal => targets[goal]).filter(goal => !inside.has(goal)));
            const allowed = [...later].reduce((classes, goal) => commonClasses(classes, byGoal[goal]), this.guesses);
            const classes = allowed.flatMap(processes =>
                interchangeableClasses(processes, cycle => this.keeps(component, cycle))
            );
            component.forEach(goal => {
                byGoal[goal] = classes;
            });
        }
        return byGoal;
    }

    private keeps(goals: readonly number[], cycle: Cycle): boolean {
        this.tick();
        const key = cycle.map(process => this.numbers.get(process)).join();
        const forms = remembered(this.renamed, key, () => this.prover.formsAfter(cycle));
        const { written } = this;
        const keepsUpdate = (update: Update): boolean =>
            written.table.ofSet('update', forms.changes(update)) ===
            written.table.ofSet('update', written.changes(update));
        return goals
            .map(goal => this.parts[goal])
            .every(
                ({ propositions, updates, namesTransition }) =>
                    !namesTransition &&
                    updates.every(keepsUpdate) &&
                    propositions.every(
                        proposition => this.keepsForm(proposition, forms) || this.keepsMeaning(proposition, forms)
                    )
            );
    }

    private keepsForm(proposition: Proposition, forms: RenamedForms): boolean {
        const before = remembered(this.writtenForms, proposition, () => this.written.proposition(proposition));
        return before !== NO_FORM && forms.proposition(proposition) === before;
    }

    private keepsMeaning(proposition: Proposition, forms: RenamedForms): boolean {
        if (forms.expressions.mayFail(proposition)) {
            return false;
        }
        const before = remembered(this.writtenMeanings, proposition, () =>
            this.diagrams.meaningOf(proposition, this.written)
        );
        return before !== NO_FORM && this.diagrams.meaningOf(proposition, forms) === before;
    }
}
