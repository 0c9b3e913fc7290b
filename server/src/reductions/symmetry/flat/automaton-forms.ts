import type { Invariant, Transition } from '../../../model/automaton.js';
import { operandsOf, RenamedForms } from '../renamed-forms.js';

export { CanonicalForms } from '../canonical-forms.js';

/** The forms of an automaton's parts after processes have traded places. With no renaming, the forms as written. */
export class AutomatonForms extends RenamedForms {
    transition(transition: Transition): number {
        const parts = this.changes(
            transition,
            operandsOf(transition.condition, 'and').map(test => this.proposition(test))
        );
        transition.guard.forEach(constraint => parts.push(this.constraint(constraint)));
        return this.table.ofSet('transition', parts);
    }

    invariant({ condition, constraints }: Invariant): number[] {
        return constraints.map(constraint =>
            this.table.of('invariant', [this.proposition(condition), this.constraint(constraint)])
        );
    }
}
