import { describeConstraint, describeValue } from '../../../server/src/explain/describe.js';
import { ZERO_CLOCK, type Transition } from '../../../server/src/model/automaton.js';
import { conjunctsOf, mayHold, requiredValue, testsOf } from '../../../server/src/model/conditions.js';
import type { Model } from '../../../server/src/model/model.js';

/** Stands for every value, as the source of transitions that do not test the variable. */
export const ANY_VALUE = -1;

export interface ProjectedEdge {
    readonly from: number;
    readonly to: number;
    readonly transitions: readonly number[];
    /** What all of those transitions have in common. */
    readonly label: readonly string[];
}

/** The automaton as one control variable sees it. */
export interface Projection {
    readonly nodes: readonly { readonly value: number; readonly name: string; readonly invariants: readonly string[] }[];
    readonly edges: readonly ProjectedEdge[];
}

export function project(model: Model, variable: number, domain: readonly number[]): Projection {
    const between = new Map<string, { from: number; to: number; transitions: number[] }>();
    model.transitions.forEach((transition, index) => {
        for (const [from, to] of movesOf(transition, variable, domain)) {
            const edge = between.get(`${from} ${to}`) ?? { from, to, transitions: [] };
            between.set(`${from} ${to}`, edge);
            edge.transitions.push(index);
        }
    });
    const edges = [...between.values()].map(edge => ({ ...edge, label: labelOf(model, variable, edge.transitions.map(index => model.transitions[index])) }));
    const invariantsAt = (value: number): string[] => model.invariants
        .filter(({ condition }) => testsOf(condition).some(test => test.variable === variable) && mayHold(condition, variable, value))
        .flatMap(({ condition, constraints }) => constraints.map(constraint =>
            describeConstraint(model, constraint) + (testsOf(condition).every(test => test.variable === variable) ? '' : ' *')));
    return {
        nodes: [
            ...domain.map(value => ({ value, name: describeValue(model.controls[variable], value), invariants: invariantsAt(value) })),
            ...edges.some(edge => edge.from === ANY_VALUE) ? [{ value: ANY_VALUE, name: 'any', invariants: [] }] : []
        ],
        edges
    };
}

function movesOf(transition: Transition, variable: number, domain: readonly number[]): [from: number, to: number][] {
    const { condition, assignments } = transition;
    const own = assignments.find(assignment => assignment.variable === variable);
    const isTested = testsOf(condition).some(test => test.variable === variable);
    // A variable that stays put is shown a loop only if no other moves, or the diagrams would be all loops.
    const movesAnother = assignments.some(other => other !== own && (other.copies || requiredValue(condition, other.variable) !== other.value));
    const sources = isTested ? domain.filter(value => mayHold(condition, variable, value)) : own ? [ANY_VALUE] : [];
    return sources.flatMap(from => (!own ? [from] : own.copies ? domain : [own.value]).filter(to => to !== from || !movesAnother).map((to): [number, number] => [from, to]));
}

function labelOf(model: Model, variable: number, transitions: readonly Transition[]): string[] {
    const common = (partsOf: (transition: Transition) => string[]): string[] =>
        transitions.map(partsOf).reduce((shared, parts) => shared.filter(part => parts.includes(part)));
    const tests = common(({ condition }) => conjunctsOf(condition).flatMap(part =>
        part.kind === 'test' && part.variable !== variable ? [`${model.controls[part.variable].name} ${part.op} ${describeValue(model.controls[part.variable], part.value)}`] : []));
    const guard = common(transition => transition.guard.map(constraint => describeConstraint(model, constraint)));
    const resets = common(({ copies }) => copies.map(({ clock, source }) => source === ZERO_CLOCK ? model.clocks[clock] : `${model.clocks[clock]} = ${model.clocks[source]}`));
    const abridged = (parts: readonly string[], most: number): string[] => parts.length > most ? [...parts.slice(0, most - 1), '…'] : [...parts];
    return [...abridged([...guard, ...tests], 3), ...resets.length > 0 ? [`{${abridged(resets, 4).join(', ')}}`] : []];
}
