// A flat model has no automata of its own. To draw it, its transitions are projected onto each control variable.

import { describeConstraint, describeValue } from '../../../../server/src/concrete/describe.js';
import type { Assignment, Condition, Transition } from '../../../../server/src/model/automaton.js';
import { conjunctsOf, mayHold, requiredValue, testsOf } from '../../../../server/src/model/conditions.js';
import type { Model } from '../../../../server/src/model/model.js';
import type { Template, TemplateEdge, TemplateLocation } from '../../../../server/src/model/network.js';
import { describeAssignment, describeCopy } from '../state/step-summary.js';

/** More ways than this between two values are drawn as one edge, with what they share. */
const MAX_VARIANTS = 2;
/** In a picture that would have more edges than this, any two ways are. */
const MAX_DETAILED_EDGES = 10;

/** A flat automaton as one control variable sees it. */
export interface Projection {
    /** It has a location for each value of the domain. */
    readonly template: Template;
    /** For each of its edges, the transitions that it stands for. */
    readonly transitions: readonly (readonly number[])[];
}

interface Wording {
    readonly guard: readonly string[];
    /** How other actors move along. */
    readonly sync: readonly string[];
    readonly update: readonly string[];
}

export function project(
    model: Model,
    actors: readonly number[],
    variable: number,
    domain: readonly number[]
): Projection {
    const between = new Map<string, { from: number; to: number; members: number[] }>();
    model.transitions.forEach((transition, index) => {
        for (const [from, to] of movesOf(transition, variable, domain)) {
            const key = `${from} ${to} ${transition.uncontrollable === true}`;
            const pair = between.get(key) ?? {
                from: domain.indexOf(from),
                to: domain.indexOf(to),
                members: []
            };
            between.set(key, pair);
            pair.members.push(index);
        }
    });
    const edgesWith = (variants: number): { from: number; to: number; group: number[] }[] =>
        [...between.values()].flatMap(({ from, to, members }) =>
            (members.length > variants ? [members] : members.map(member => [member])).map(group => ({
                from,
                to,
                group
            }))
        );
    const drawn = edgesWith(edgesWith(MAX_VARIANTS).length > MAX_DETAILED_EDGES ? 1 : MAX_VARIANTS);
    const { name, initial } = model.controls[variable];
    const edges = drawn.map(({ from, to, group }) => ({ from, to, ...labelsOf(model, actors, variable, group) }));
    const locations = domain.map(value => locationOf(model, variable, value));
    const template = { name, locations, edges, initial: [domain.indexOf(initial)] };
    return { template, transitions: drawn.map(({ group }) => group) };
}

function movesOf(transition: Transition, variable: number, domain: readonly number[]): [from: number, to: number][] {
    const { condition, assignments } = transition;
    const own = assignments.find(assignment => assignment.variable === variable);
    if (!own && !testsOf(condition).some(test => test.variable === variable)) {
        return [];
    }
    // A variable that stays put is shown a loop only if no other moves, or the diagrams would be all loops.
    const movesAnother = assignments.some(
        other => other !== own && (other.copies || requiredValue(condition, other.variable) !== other.value)
    );
    return domain
        .filter(value => mayHold(condition, variable, value))
        .flatMap(from => {
            const assigned = own?.copies ? domain : [own?.value ?? from];
            return assigned.filter(to => to !== from || !movesAnother).map((to): [number, number] => [from, to]);
        });
}

function locationOf(model: Model, variable: number, value: number): TemplateLocation {
    const invariants = model.invariants.filter(
        ({ condition }) =>
            testsOf(condition).some(test => test.variable === variable) && mayHold(condition, variable, value)
    );
    const texts = invariants.map(({ condition, constraints }) => {
        const bounds = constraints.map(constraint => describeConstraint(model, constraint)).join(' && ') || 'TRUE';
        const others = otherTests(model, [variable], condition);
        return others.length > 0 ? `${bounds} if ${others.join(' && ')}` : bounds;
    });
    const span = invariants[0]?.span ?? { offset: 0, end: 0, line: 1, column: 1 };
    return { name: describeValue(model.controls[variable], value), invariant: { text: texts.join('\n') }, span };
}

function labelsOf(
    model: Model,
    actors: readonly number[],
    variable: number,
    group: readonly number[]
): Omit<TemplateEdge, 'from' | 'to'> {
    const wordings = group.map(index => wordingOf(model, actors, variable, model.transitions[index]));
    const shared = (part: keyof Wording): readonly string[] =>
        wordings.map(wording => wording[part]).reduce((common, texts) => common.filter(text => texts.includes(text)));
    return {
        ...(group.length > 1 ? { select: { text: `one of ${group.length}` } } : {}),
        guard: { text: shared('guard').join(' && ') },
        sync: { text: shared('sync').join('\n') },
        update: { text: shared('update').join(', ') },
        ...(model.transitions[group[0]].uncontrollable && { uncontrollable: true }),
        span: model.transitions[group[0]].span
    };
}

function wordingOf(model: Model, actors: readonly number[], variable: number, transition: Transition): Wording {
    const { condition, guard, assignments, copies } = transition;
    const changes = assignments.filter(
        other =>
            other.variable !== variable && (other.copies || requiredValue(condition, other.variable) !== other.value)
    );
    const moves = changes.filter(
        other =>
            actors.includes(other.variable) && !other.copies && requiredValue(condition, other.variable) !== undefined
    );
    const describeMove = ({ variable: actor, value }: Assignment): string => {
        const control = model.controls[actor];
        return `${control.name} ${describeValue(control, requiredValue(condition, actor)!)} → ${describeValue(control, value)}`;
    };
    const tests = otherTests(model, [variable, ...moves.map(move => move.variable)], condition);
    const settings = changes.filter(change => !moves.includes(change)).map(change => describeAssignment(model, change));
    return {
        guard: [...tests, ...guard.map(constraint => describeConstraint(model, constraint))],
        sync: moves.map(describeMove),
        update: [...settings, ...copies.map(copy => describeCopy(model, copy))]
    };
}

/** The parts of a condition that the values of the `known` variables do not settle. */
function otherTests(model: Model, known: readonly number[], condition: Condition): string[] {
    return conjunctsOf(condition)
        .filter(part => testsOf(part).some(test => !known.includes(test.variable)))
        .map(part => describeCondition(model, part));
}

function describeCondition(model: Model, condition: Condition): string {
    if (condition.kind === 'test') {
        const control = model.controls[condition.variable];
        return `${control.name} ${condition.op} ${describeValue(control, condition.value)}`;
    }
    const operands = condition.kind === 'data' ? [] : condition.operands;
    return `(${operands.map(operand => describeCondition(model, operand)).join(condition.kind === 'and' ? ' && ' : ' || ')})`;
}
