import type { Assignment, ClockConstraint, ControlTest, Update } from '../../model/automaton.js';
import type { ClockTest, DataTest } from '../../model/expression.js';
import { Renaming } from './renaming.js';
import { NO_FORM, stretchesOf, type CanonicalForms } from './canonical-forms.js';

/** A condition on one state, without negation. */
export type Proposition =
    | ControlTest
    | DataTest
    | ClockTest
    | { readonly kind: 'constraint'; readonly constraint: ClockConstraint }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Proposition[] };

export type Representative = (variable: number, value: number) => number;

/** What only a network knows of the tests in a formula. */
export interface ExpressionForms {
    formOf(test: DataTest | ClockTest): number;
    mayFail(proposition: Proposition): boolean;
}

const NO_EXPRESSIONS: ExpressionForms = { formOf: () => NO_FORM, mayFail: () => false };

/** The values at which a test of order holds, or for `>` and `>=` fails, are those below this. */
export function thresholdOf({ op, value }: Pick<ControlTest, 'op' | 'value'>): number {
    return op === '<' || op === '>=' ? value : value + 1;
}

/** The canonical forms that conditions and updates have after a renaming. */
export class RenamedForms {
    /** Large files share their atoms between transitions. */
    private readonly known = new Map<object, number>();

    constructor(
        readonly table: CanonicalForms,
        private readonly representative: Representative,
        readonly renaming: Renaming = new Renaming(),
        readonly expressions: ExpressionForms = NO_EXPRESSIONS
    ) {}

    proposition(proposition: Proposition): number {
        switch (proposition.kind) {
            case 'test':
                return this.known.get(proposition) ?? this.remember(proposition, this.test(proposition));
            case 'constraint':
                return this.constraint(proposition.constraint);
            case 'data':
            case 'clockTest':
                return this.expressions.formOf(proposition);
        }
        const { table, expressions } = this;
        const { kind } = proposition;
        const operands = operandsOf(proposition, kind);
        const formOfAll = (all: Proposition[]): number =>
            table.ofSet(
                kind,
                all.map(operand => this.proposition(operand))
            );
        if (!expressions.mayFail(proposition)) {
            return formOfAll(operands);
        }
        // Whether an operand fails depends on those that come before it.
        const stretches = stretchesOf(
            operands,
            (first, second) => !expressions.mayFail(first) && !expressions.mayFail(second)
        );
        return table.of('in turn', stretches.map(formOfAll));
    }

    constraint(constraint: ClockConstraint): number {
        const { clock, minus, op, bound } = constraint;
        return (
            this.known.get(constraint) ??
            this.remember(
                constraint,
                this.table.of(`clock ${op} ${bound}`, [this.renaming.clock(clock), this.renaming.clock(minus)])
            )
        );
    }

    assignment(assignment: Assignment): number {
        return this.known.get(assignment) ?? this.remember(assignment, this.assignmentAfresh(assignment));
    }

    /** Adds a form for each change to `parts`. */
    changes({ assignments, copies }: Update, parts: number[] = []): number[] {
        const { renaming, table } = this;
        assignments.forEach(assignment => parts.push(this.assignment(assignment)));
        for (const copy of copies) {
            const clocks = [renaming.clock(copy.clock), renaming.clock(copy.source), copy.offset ?? 0];
            parts.push(this.known.get(copy) ?? this.remember(copy, table.of('copy', clocks)));
        }
        return parts;
    }

    private assignmentAfresh({ variable, value, copies }: Assignment): number {
        const { renaming, table } = this;
        if (!copies) {
            const image = renaming.value(variable, this.representative(variable, value));
            return table.of(`set ${image}`, [renaming.variable(variable)]);
        }
        const images = [renaming.variable(variable), renaming.variable(value)];
        return renaming.treatsAlike(variable, value) ? table.of('take', images) : NO_FORM;
    }

    private test(test: ControlTest): number {
        const { renaming, table } = this;
        const { variable, op, value } = test;
        if (op === '==' || op === '!=') {
            return table.of(`test ${op} ${renaming.value(variable, value)}`, [renaming.variable(variable)]);
        }
        const isKept = renaming.keepsRange(variable, thresholdOf(test), Infinity);
        return isKept ? table.of(`test ${op} ${value}`, [renaming.variable(variable)]) : NO_FORM;
    }

    private remember(part: object, form: number): number {
        this.known.set(part, form);
        return form;
    }
}

/** The operands of a chain of one operator, however it is bracketed. */
export function operandsOf(proposition: Proposition, kind: 'and' | 'or', found: Proposition[] = []): Proposition[] {
    if (proposition.kind === kind) {
        proposition.operands.forEach(operand => operandsOf(operand, kind, found));
    } else {
        found.push(proposition);
    }
    return found;
}
