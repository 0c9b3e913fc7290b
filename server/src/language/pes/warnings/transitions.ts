import { CanonicalForms, AutomatonForms } from '../../../reductions/symmetry/flat/automaton-forms.js';
import type { ClockConstraint, Condition, Transition } from '../../../model/automaton.js';
import { compare, evaluate, mayHold, requiredValue, testsOf } from '../../../model/conditions.js';
import type { Model } from '../../../model/model.js';
import { isSatisfiable } from '../../../zones/bounds.js';
import type { Lowering } from '../lowering/lowering.js';
import { replaceWith } from '../../common/problems.js';

/** Past this many comparisons of a transition with an invariant, guards are judged alone. */
const MAX_INVARIANT_PAIRS = 2_000_000;
const MAX_TESTS_TO_CONTRADICT = 200;

export function warnOfImpossibleGuards(lowering: Lowering, model: Model): void {
    const holdAtZero = (constraints: readonly ClockConstraint[]): boolean =>
        constraints.every(({ op, bound }) => compare(0, op, bound));
    const invariants =
        model.invariants.length * model.transitions.length <= MAX_INVARIANT_PAIRS ? model.invariants : [];
    const invariantsAllowZero = invariants.every(invariant => holdAtZero(invariant.constraints));
    for (const { condition, guard, span } of model.transitions) {
        if (contradictsItself(condition)) {
            lowering.report(
                'impossible-guard',
                span,
                'This transition can never fire: its control tests contradict each other.'
            );
        } else if (invariantsAllowZero && holdAtZero(guard)) {
            continue;
        } else if (!isSatisfiable(guard)) {
            lowering.report(
                'impossible-guard',
                span,
                'This transition can never fire: no clock values meet its guard.'
            );
        } else {
            const blocking = invariants.find(
                invariant =>
                    implies(condition, invariant.condition) && !isSatisfiable([...guard, ...invariant.constraints])
            );
            if (blocking) {
                lowering.report(
                    'impossible-guard',
                    span,
                    `This transition can never fire: its guard contradicts the invariant at line ${blocking.span.line}.`
                );
            }
        }
    }
}

function contradictsItself(condition: Condition): boolean {
    const tests = testsOf(condition);
    if (tests.length === 0 || tests.length > MAX_TESTS_TO_CONTRADICT) {
        return !mayHold(condition, -1, 0);
    }
    // Only a variable that is tested twice counts here: a single test that always fails has a warning of its own. The
    // tests can change their truth only at the values that they name, so those and their neighbours are enough to try.
    return tests.some(
        ({ variable }, index) =>
            tests.findIndex(test => test.variable === variable) < index &&
            tests
                .filter(test => test.variable === variable)
                .flatMap(({ value }) => [value - 1, value, value + 1])
                .every(value => value < 0 || !mayHold(condition, variable, value))
    );
}

function implies(premise: Condition, conclusion: Condition): boolean {
    return evaluate(conclusion, ({ variable, op, value }) => {
        const required = requiredValue(premise, variable);
        return required !== undefined && compare(required, op, value);
    });
}

export function warnOfDuplicateTransitions(lowering: Lowering, model: Model): void {
    const forms = new AutomatonForms(new CanonicalForms(), (_variable, value) => value);
    const fingerprints = model.transitions.map(fingerprint);
    const sorted = Int32Array.from(fingerprints).sort();
    const shared = new Set(sorted.filter((value, index) => value === sorted[index - 1]));
    const firstOfForm = new Map<number, Transition>();
    for (const transition of model.transitions.filter((_, index) => shared.has(fingerprints[index]))) {
        const form = forms.transition(transition);
        const first = firstOfForm.get(form);
        if (first) {
            lowering.report(
                'duplicate-transition',
                transition.span,
                `This repeats the transition at line ${first.span.line}.`,
                replaceWith(transition.span, '', 'Remove this transition')
            );
        } else {
            firstOfForm.set(form, transition);
        }
    }
}

/** Equal for transitions that differ only in the order of their parts, and much cheaper than their forms. */
function fingerprint({ condition, guard, assignments, copies }: Transition): number {
    let sum = 0;
    const add = (part: number, name: number, value: number): void => {
        const mixed = Math.imul(Math.imul(4 * name + part + 1, 0x9e3779b1) ^ value, 0x85ebca6b);
        sum = (sum + Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35)) | 0;
    };
    testsOf(condition).forEach(test => add(0, test.variable, test.value));
    guard.forEach(constraint => add(1, constraint.clock, constraint.bound));
    assignments.forEach(assignment => add(2, assignment.variable, assignment.value));
    copies.forEach(copy => add(3, copy.clock, copy.source));
    return sum;
}
