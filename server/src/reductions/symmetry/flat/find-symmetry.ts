import type { Transition } from '../../../model/automaton.js';
import { stronglyConnected } from '../../../model/components.js';
import { valueDomains } from '../../../model/domains.js';
import { formulaUpdates } from '../../../query/formula-updates.js';
import type { Query } from '../../../query/terms.js';
import type { Symmetries } from '../../reductions.js';
import type { GoalParts } from '../formula-parts.js';
import { proveSymmetry, type ModelProver } from '../prove-symmetry.js';
import { Renaming, type Cycle } from '../renaming.js';
import type { Representative } from '../renamed-forms.js';
import { guessProcesses, NAMING_SCHEMES } from './guess-processes.js';
import { CanonicalForms, AutomatonForms } from './automaton-forms.js';

// Symmetry in a flat automaton: the names suggest the processes, and a renaming is proved if the start, the invariants
// and the transitions have the same canonical forms after it. The argument is in ../prove-symmetry.ts.

/** The interchangeable processes of a flat automaton, by the first way of reading its names that gives any. */
export function findSymmetry(
    query: Query,
    parts: readonly GoalParts[],
    representative: Representative,
    tick: () => void
): Symmetries | undefined {
    const names = [...query.model.clocks, ...query.model.controls.map(control => control.name)];
    const tried = new Set<string>();
    let prover: FlatProver | undefined;
    for (const scheme of NAMING_SCHEMES) {
        const naming = JSON.stringify(names.map(name => scheme.exec(name)?.[0]));
        const guesses = tried.has(naming) ? [] : guessProcesses(query.model, scheme, representative);
        tried.add(naming);
        if (guesses.length > 0) {
            prover ??= new FlatProver(query, representative, tick);
            const proved = proveSymmetry(query, parts, guesses, prover, tick);
            if (proved) {
                return { ...proved, transitionOrbits: prover.transitionOrbits() };
            }
        }
    }
    return undefined;
}

interface TransitionIndex {
    readonly forms: number[];
    readonly byForm: Map<number, number>;
    /** By control variable, one transition that sets it. */
    readonly setters: Map<number, Transition>;
}

class FlatProver implements ModelProver {
    private readonly table = new CanonicalForms();
    private readonly written: AutomatonForms;
    private readonly domains: number[][];
    private index: TransitionIndex | undefined;
    /** For each proved renaming, the transition that it turns each transition into. */
    private readonly images: number[][] = [];

    constructor(
        private readonly query: Query,
        private readonly representative: Representative,
        private readonly tick: () => void
    ) {
        this.written = this.formsAfter([]);
        this.domains = valueDomains(query.model, formulaUpdates(query));
    }

    formsAfter(cycle: Cycle): AutomatonForms {
        return new AutomatonForms(this.table, this.representative, new Renaming(cycle));
    }

    /** Whether the renaming preserves the initial states, the invariants and the transitions. */
    keepsModel(cycle: Cycle): boolean {
        const {
            domains,
            query: { model }
        } = this;
        const renamed = this.formsAfter(cycle);
        const keepsSet = (formsOf: (forms: AutomatonForms) => number[]): boolean =>
            this.table.ofSet('all', formsOf(renamed)) === this.table.ofSet('all', formsOf(this.written));
        const keepsDomain = (variable: number): boolean =>
            domains[variable].join() === domains[renamed.renaming.variable(variable)].join();
        const start = model.controls.map(({ initial }, variable) => ({ variable, value: initial, copies: false }));
        const setters = (): Transition[] =>
            cycle[1].variables.flatMap(variable => this.transitions.setters.get(variable) ?? []);
        return (
            cycle.every(({ variables }) => variables.every(keepsDomain)) &&
            cycle.every(({ ids }) => ids.every(({ variable, value }) => domains[variable].includes(value))) &&
            // Most wrong guesses fail here already, which spares them a look at the whole model.
            setters().every(setter => this.transitions.byForm.has(renamed.transition(setter))) &&
            keepsSet(forms => start.map(assignment => forms.assignment(assignment))) &&
            keepsSet(forms => model.initially.map(constraint => forms.constraint(constraint))) &&
            keepsSet(forms => model.invariants.flatMap(invariant => forms.invariant(invariant))) &&
            this.keepsTransitions(renamed)
        );
    }

    transitionOrbits(): number[] {
        const { forms, byForm } = this.transitions;
        const orbits: number[] = [];
        stronglyConnected(forms.length, forms.keys(), index => this.images.map(image => image[index])).forEach(
            (members, orbit) =>
                members.forEach(member => {
                    orbits[member] = orbit;
                })
        );
        return forms.map(form => orbits[byForm.get(form)!]);
    }

    private get transitions(): TransitionIndex {
        if (!this.index) {
            const { transitions } = this.query.model;
            const forms = transitions.map(transition => this.written.transition(transition));
            const setters = new Map<number, Transition>();
            transitions.forEach(transition =>
                transition.assignments.forEach(({ variable }) => setters.set(variable, transition))
            );
            this.index = { forms, byForm: new Map(forms.map((form, index) => [form, index])), setters };
        }
        return this.index;
    }

    private keepsTransitions(renamed: AutomatonForms): boolean {
        const image: number[] = [];
        for (const transition of this.query.model.transitions) {
            const index = this.transitions.byForm.get(renamed.transition(transition));
            if (index === undefined) {
                return false;
            }
            image.push(index);
            if (image.length % 1024 === 0) {
                this.tick();
            }
        }
        this.images.push(image);
        return true;
    }
}
