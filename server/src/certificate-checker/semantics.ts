// What the checker needs to know of a model, and how a flat automaton gives it. network-semantics.ts does so for networks.
import type { ClockCopy, Condition, ControlTest, Update } from '../model/automaton.js';
import type { Model } from '../model/model.js';
import type { Control } from './expressions.js';
import { allOf, type Filter, type Guards } from './guards.js';
import { requireKnownFields } from './refusal.js';
import type { Zones } from './zones.js';

/** An action whose guard holds in `enabled`. It fires where the state after it meets the invariant of `target`. */
export interface Step {
    readonly enabled: Zones;
    readonly copies: readonly ClockCopy[];
    readonly target: Control;
}

export interface Semantics {
    readonly starts: readonly Control[];
    /** The part of the zones that meets the invariant, which is convex. */
    readonly legal: Filter;
    /** Whether only a delay of 0 is allowed. */
    isUrgent(control: Control): boolean;
    steps(control: Control, zones: Zones): Step[];
}

/** The control state after assignments that all read the state before them. */
export function assigned(control: Control, { assignments }: Update): Control {
    const target = control.slice();
    for (const { variable, value, copies } of assignments) {
        target[variable] = copies ? control[value] : value;
    }
    return target;
}

export function flatSemantics(model: Model, guards: Guards): Semantics {
    const invariants = model.invariants.map(invariant => {
        requireKnownFields(invariant, 'condition constraints span');
        const demand = allOf(invariant.constraints.map(constraint => guards.constraint(constraint)));
        return { applies: guards.compile(invariant.condition), demand };
    });
    // A transition that demands `variable == value` is filed under these, so that most are never looked at.
    const filed = model.controls.map(() => new Map<number, { guard: Filter; update: Update }[]>());
    const unfiled: { guard: Filter; update: Update }[] = [];
    for (const transition of model.transitions) {
        requireKnownFields(transition, 'condition guard assignments copies span');
        const constraints = transition.guard.map(constraint => guards.constraint(constraint));
        const test = requiredEquality(transition.condition);
        const list = test ? (filed[test.variable].get(test.value) ?? []) : unfiled;
        list.push({ guard: allOf([guards.compile(transition.condition), ...constraints]), update: transition });
        if (test) {
            filed[test.variable].set(test.value, list);
        }
    }
    return {
        starts: [model.controls.map(({ initial }) => initial)],
        legal: (control, zones) =>
            invariants.reduce(
                (part, { applies, demand }) => (applies(control, part).length > 0 ? demand(control, part) : part),
                zones
            ),
        isUrgent: () => false,
        steps(control, zones) {
            const steps: Step[] = [];
            for (const list of [unfiled, ...filed.map((byValue, variable) => byValue.get(control[variable]) ?? [])]) {
                guards.algebra.spend(list.length);
                for (const { guard, update } of list) {
                    const enabled = guard(control, zones);
                    if (enabled.length > 0) {
                        steps.push({ enabled, copies: update.copies, target: assigned(control, update) });
                    }
                }
            }
            return steps;
        }
    };
}

function requiredEquality(condition: Condition): ControlTest | undefined {
    if (condition.kind === 'and') {
        return condition.operands.map(requiredEquality).find(test => test !== undefined);
    }
    return condition.kind === 'test' && condition.op === '==' ? condition : undefined;
}
