import { describeConstraint, describeValue } from '../../../../server/src/explain/describe.js';
import type { Condition, Transition } from '../../../../server/src/model/automaton.js';
import { conjunctsOf, mayHold, requiredValue, testsOf } from '../../../../server/src/model/conditions.js';
import type { Model } from '../../../../server/src/model/model.js';
import type { Template, TemplateEdge, TemplateLocation } from '../../../../server/src/model/network.js';
import { describeAssignment, describeCopy } from '../deeds.js';

/** More ways than this between two values are drawn as one edge, with what they share. */
const MAX_VARIANTS = 2;

/** A flat automaton as one control variable sees it. */
export interface Projection {
    /** It has a location for each value of the domain. */
    readonly template: Template;
    /** For each of its edges, the transitions that it stands for. */
    readonly transitions: readonly (readonly number[])[];
}

interface Wording {
    readonly guard: readonly string[];
    readonly update: readonly string[];
}

export function project(model: Model, variable: number, domain: readonly number[]): Projection {
    const between = new Map<string, { from: number; to: number; members: number[] }>();
    model.transitions.forEach((transition, index) => {
        for (const [from, to] of movesOf(transition, variable, domain)) {
            const pair = between.get(`${from} ${to}`) ?? { from: domain.indexOf(from), to: domain.indexOf(to), members: [] };
            between.set(`${from} ${to}`, pair);
            pair.members.push(index);
        }
    });
    const drawn = [...between.values()].flatMap(({ from, to, members }) =>
        (members.length > MAX_VARIANTS ? [members] : members.map(member => [member])).map(group => ({ from, to, group })));
    const { name, initial } = model.controls[variable];
    const edges = drawn.map(({ from, to, group }) => ({ from, to, ...labelsOf(model, variable, group) }));
    const locations = domain.map(value => locationOf(model, variable, value));
    return { template: { name, locations, edges, initial: [domain.indexOf(initial)] }, transitions: drawn.map(({ group }) => group) };
}

function movesOf({ condition, assignments }: Transition, variable: number, domain: readonly number[]): [from: number, to: number][] {
    const own = assignments.find(assignment => assignment.variable === variable);
    if (!own && !testsOf(condition).some(test => test.variable === variable)) {
        return [];
    }
    // A variable that stays put is shown a loop only if no other moves, or the diagrams would be all loops.
    const movesAnother = assignments.some(other =>
        other !== own && (other.copies || requiredValue(condition, other.variable) !== other.value));
    return domain.filter(value => mayHold(condition, variable, value)).flatMap(from => {
        const targets = !own ? [from] : own.copies ? domain : [own.value];
        return targets.filter(to => to !== from || !movesAnother).map((to): [number, number] => [from, to]);
    });
}

function locationOf(model: Model, variable: number, value: number): TemplateLocation {
    const invariants = model.invariants.filter(({ condition }) =>
        testsOf(condition).some(test => test.variable === variable) && mayHold(condition, variable, value));
    const texts = invariants.map(({ condition, constraints }) => {
        const bounds = constraints.map(constraint => describeConstraint(model, constraint)).join(' && ') || 'TRUE';
        const others = otherTests(model, variable, condition);
        return others.length > 0 ? `${bounds} if ${others.join(' && ')}` : bounds;
    });
    const span = invariants[0]?.span ?? { offset: 0, end: 0, line: 1, column: 1 };
    return { name: describeValue(model.controls[variable], value), invariant: { text: texts.join('\n') }, span };
}

function labelsOf(model: Model, variable: number, group: readonly number[]): Omit<TemplateEdge, 'from' | 'to'> {
    const wordings = group.map(index => wordingOf(model, variable, model.transitions[index]));
    const shared = (part: keyof Wording): readonly string[] =>
        wordings.map(wording => wording[part]).reduce((common, texts) => common.filter(text => texts.includes(text)));
    return {
        ...group.length > 1 ? { select: { text: `one of ${group.length}` } } : {},
        guard: { text: shared('guard').join(' && ') },
        update: { text: shared('update').join(', ') },
        span: model.transitions[group[0]].span
    };
}

function wordingOf(model: Model, variable: number, { condition, guard, assignments, copies }: Transition): Wording {
    const changes = assignments.filter(other =>
        other.variable !== variable && (other.copies || requiredValue(condition, other.variable) !== other.value));
    return {
        guard: [...otherTests(model, variable, condition), ...guard.map(constraint => describeConstraint(model, constraint))],
        update: [...changes.map(change => describeAssignment(model, change)), ...copies.map(copy => describeCopy(model, copy))]
    };
}

/** The parts of a condition that the variable's own value does not settle. */
function otherTests(model: Model, variable: number, condition: Condition): string[] {
    return conjunctsOf(condition).filter(part => testsOf(part).some(test => test.variable !== variable))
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
