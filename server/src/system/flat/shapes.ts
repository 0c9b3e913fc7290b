import type { Assignment, ClockConstraint, Condition, ControlTest, Invariant, Transition, Update } from '../../model/automaton.js';
import type { Term } from '../../query/terms.js';
import type { Process } from '../reductions.js';
import { fixedConstraintOf } from './terms.js';

/** The shape of something that has no image under a swap. No other shape equals it or contains it. */
const NO_SHAPE = -1;

/** Numbers structures so that equal ones, and only those, get equal numbers. */
export class ShapeTable {
    private readonly byHash = new Map<number, { readonly tag: string; readonly parts: readonly number[]; readonly number: number }[]>();
    private size = 0;

    of(tag: string, parts: readonly number[] = []): number {
        if (parts.includes(NO_SHAPE)) {
            return NO_SHAPE;
        }
        let hash = 0;
        for (let index = 0; index < tag.length + parts.length; index++) {
            hash = Math.imul(hash ^ (index < tag.length ? tag.charCodeAt(index) : parts[index - tag.length]), 0x9e3779b1);
            hash = (hash ^ (hash >>> 15)) >> 1;
        }
        const alike = this.byHash.get(hash) ?? [];
        const known = alike.find(shape => shape.tag === tag && shape.parts.length === parts.length && shape.parts.every((part, index) => part === parts[index]));
        if (!known) {
            this.byHash.set(hash, [...alike, { tag, parts, number: this.size }]);
        }
        return known?.number ?? this.size++;
    }

    ofSet(tag: string, parts: readonly number[]): number {
        const sorted: number[] = [];
        for (const part of new Int32Array(parts).sort()) {
            if (part !== sorted[sorted.length - 1]) {
                sorted.push(part);
            }
        }
        return this.of(tag, sorted);
    }
}

/** The shapes of a query's parts after two processes have traded places. With no pair, the shapes as written. */
export class SwappedShapes {
    private readonly variables = new Map<number, number>();
    private readonly clocks = new Map<number, number>();
    private readonly ids = new Map<number, readonly [number, number]>();
    /** Large files share their atoms between transitions. */
    private readonly known = new Map<object, number>();

    constructor(private readonly table: ShapeTable, private readonly representative: (variable: number, value: number) => number, pair?: readonly [Process, Process]) {
        if (pair) {
            const [a, b] = pair;
            a.variables.forEach((variable, part) => this.variables.set(variable, b.variables[part]).set(b.variables[part], variable));
            a.clocks.forEach((clock, part) => this.clocks.set(clock, b.clocks[part]).set(b.clocks[part], clock));
            a.ids.forEach(({ variable, value }, part) => this.ids.set(variable, [value, b.ids[part].value]));
        }
    }

    transition(transition: Transition): number {
        const parts = this.changes(transition, this.flatten(transition.condition, 'and'));
        transition.guard.forEach(constraint => parts.push(this.constraint(constraint)));
        return this.table.ofSet('transition', parts);
    }

    invariant({ condition, constraints }: Invariant): number[] {
        return constraints.map(constraint => this.table.of('invariant', [this.condition(condition), this.constraint(constraint)]));
    }

    constraint(constraint: ClockConstraint): number {
        const { clock, minus, op, bound } = constraint;
        return this.remember(constraint, () => this.table.of(`clock ${op} ${bound}`, [this.clock(clock), this.clock(minus)]));
    }

    assignment(assignment: Assignment): number {
        const { variable, value, copies } = assignment;
        return this.remember(assignment, () => {
            if (!copies) {
                return this.table.of('set', [this.variable(variable), this.value(variable, this.representative(variable, value))]);
            }
            const swapsAlike = String(this.ids.get(variable)) === String(this.ids.get(value));
            return swapsAlike ? this.table.of('take', [this.variable(variable), this.variable(value)]) : NO_SHAPE;
        });
    }

    term(term: Term): number {
        return this.remember(term, () => {
            switch (term.kind) {
                case 'control': return this.condition(term.condition);
                case 'clock': return this.constraint(fixedConstraintOf(term));
                case 'wait': return this.table.of(`wait ${term.able}`);
                case 'act': return this.table.of(`act ${term.universal}`, [term.target.id]);
                case 'jump': return this.table.ofSet(`jump ${term.target.id}`, this.changes(term.update));
                case 'time': return this.table.of(`time ${term.universal}`, [term.operand, ...term.relative ? [term.relative] : []].map(inner => this.term(inner)));
                case 'junction': return this.table.ofSet(term.universal ? 'and' : 'or', this.flattenTerm(term, term.universal));
            }
        });
    }

    private flattenTerm(term: Term, universal: boolean): number[] {
        if (term.kind === 'junction' && term.universal === universal) {
            return term.operands.flatMap(operand => this.flattenTerm(operand, universal));
        }
        return term.kind === 'control' ? this.flatten(term.condition, universal ? 'and' : 'or') : [this.term(term)];
    }

    private changes({ assignments, copies }: Update, parts: number[] = []): number[] {
        assignments.forEach(assignment => parts.push(this.assignment(assignment)));
        copies.forEach(copy => parts.push(this.remember(copy, () => this.table.of('copy', [this.clock(copy.clock), this.clock(copy.source)]))));
        return parts;
    }

    private condition(condition: Condition): number {
        return condition.kind === 'test'
            ? this.remember(condition, () => this.test(condition))
            : condition.kind === 'data' ? NO_SHAPE : this.table.ofSet(condition.kind, this.flatten(condition, condition.kind));
    }

    private flatten(condition: Condition, kind: 'and' | 'or', parts: number[] = []): number[] {
        if (condition.kind === kind) {
            condition.operands.forEach(operand => this.flatten(operand, kind, parts));
        } else {
            parts.push(this.condition(condition));
        }
        return parts;
    }

    private test({ variable, op, value }: ControlTest): number {
        if (op === '==' || op === '!=') {
            return this.table.of(`test ${op} ${this.value(variable, value)}`, [this.variable(variable)]);
        }
        const [a, b] = this.ids.get(variable) ?? [0, 0];
        const threshold = op === '<' || op === '>=' ? value : value + 1;
        return a < threshold === b < threshold ? this.table.of(`test ${op} ${value}`, [this.variable(variable)]) : NO_SHAPE;
    }

    private variable(variable: number): number {
        return this.variables.get(variable) ?? variable;
    }

    private clock(clock: number): number {
        return this.clocks.get(clock) ?? clock;
    }

    private value(variable: number, value: number): number {
        const pair = this.ids.get(variable);
        return value === pair?.[0] ? pair[1] : value === pair?.[1] ? pair[0] : value;
    }

    private remember(part: object, compute: () => number): number {
        let shape = this.known.get(part);
        if (shape === undefined) {
            shape = compute();
            this.known.set(part, shape);
        }
        return shape;
    }
}
