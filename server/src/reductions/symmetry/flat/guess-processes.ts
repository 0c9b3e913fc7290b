import type { Automaton, Transition } from '../../../model/automaton.js';
import { testsOf } from '../../../model/conditions.js';
import type { SymmetricProcess } from '../../reductions.js';

/** Where a name may say which process it belongs to: x12, t1_x2, left_timer, timer_left, timerA. */
export const NAMING_SCHEMES: readonly RegExp[] = [
    /\d+(?=\D*$)/,
    /\d+/,
    /^[^_]+(?=_)/,
    /(?<=_)[^_]+$/,
    /(?<=[a-z])[A-Z][a-z]*$/
];

/** The processes that the names suggest, grouped by the parts they have. These are guesses, to be proved. */
export function guessProcesses(
    automaton: Automaton,
    scheme: RegExp,
    representative: (variable: number, value: number) => number
): SymmetricProcess[][] {
    const variableLabels = automaton.controls.map(control => scheme.exec(control.name)?.[0]);
    const clockLabels = automaton.clocks.map((name, clock) => (clock === 0 ? undefined : scheme.exec(name)?.[0]));
    const labels = new Set([...variableLabels, ...clockLabels].filter(label => label !== undefined));
    if (labels.size < 2) {
        return [];
    }
    const ids = guessIds(automaton.transitions, variableLabels, clockLabels, representative);
    const partsOf = (
        names: readonly string[],
        owners: readonly (string | undefined)[],
        label: string
    ): { role: string; index: number }[] =>
        [...names.keys()]
            .filter(index => owners[index] === label)
            .map(index => ({ role: names[index].replace(scheme, '#'), index }))
            .sort((a, b) => (a.role < b.role ? -1 : 1));

    const alike = new Map<string, SymmetricProcess[]>();
    for (const label of labels) {
        const variables = partsOf(
            automaton.controls.map(control => control.name),
            variableLabels,
            label
        );
        const clocks = partsOf(automaton.clocks, clockLabels, label);
        const process: SymmetricProcess = {
            variables: variables.map(part => part.index),
            clocks: clocks.map(part => part.index),
            ids: ids.get(label) ?? []
        };
        const signature = JSON.stringify([
            variables.map(part => part.role),
            clocks.map(part => part.role),
            process.ids.map(id => id.variable)
        ]);
        alike.set(signature, [...(alike.get(signature) ?? []), process]);
    }
    return [...alike.values()].filter(processes => processes.length > 1);
}

/** A value of a shared variable is taken for a process's id if only that process's transitions mention it. */
function guessIds(
    transitions: readonly Transition[],
    variableLabels: readonly (string | undefined)[],
    clockLabels: readonly (string | undefined)[],
    representative: (variable: number, value: number) => number
): Map<string, SymmetricProcess['ids']> {
    // By shared variable and value, the processes that take part in every transition that mentions it.
    const mentionedBy = variableLabels.map(() => new Map<number, (string | undefined)[]>());
    for (const { condition, assignments, guard, copies } of transitions) {
        const mentions = [...testsOf(condition), ...assignments.filter(assignment => !assignment.copies)];
        for (const { variable, value } of mentions.filter(mention => variableLabels[mention.variable] === undefined)) {
            const standIn = representative(variable, value);
            const before = mentionedBy[variable].get(standIn);
            if (before?.length !== 0) {
                const involved = [
                    ...mentions.map(mention => variableLabels[mention.variable]),
                    ...[...guard, ...copies].map(({ clock }) => clockLabels[clock])
                ];
                mentionedBy[variable].set(
                    standIn,
                    (before ?? [...new Set(involved)]).filter(label => label !== undefined && involved.includes(label))
                );
            }
        }
    }
    const ids = new Map<string, SymmetricProcess['ids']>();
    mentionedBy.forEach((owners, variable) => {
        const valuesOf = new Map<string, number[]>();
        for (const [value, [label, ...others]] of owners) {
            if (label !== undefined && others.length === 0) {
                valuesOf.set(label, [...(valuesOf.get(label) ?? []), value].slice(0, 2));
            }
        }
        for (const [label, values] of valuesOf) {
            if (values.length === 1) {
                ids.set(label, [...(ids.get(label) ?? []), { variable, value: values[0] }]);
            }
        }
    });
    return ids;
}
