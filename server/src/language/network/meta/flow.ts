// A definite-assignment analysis of `meta` variables: which cells are sure to be set before they are read.
import {
    isFixed,
    subexpressions,
    type Expression,
    type Place,
    type Routine,
    type Statement
} from '../../../model/expression.js';
import type { MetaVariable } from '../values.js';
import { cellsFrom, type MetaCells } from './meta-cells.js';

/** What the updates of an edge, or the body of a function, do to the cells of `meta` variables. */
export interface Flow {
    /** The cells that it may read before it has set them. */
    readonly inherited: Set<number>;
    /** The cells that it always sets. */
    readonly set: Set<number>;
    readonly changed: Set<MetaVariable>;
}

/**
 * Follows code in the order in which it runs. Code that may be skipped gets a copy of `set`, which is then dropped.
 * This asks what is certain to be set before a read, where analysis/effects.ts asks what may be touched in any order.
 */
export class FlowFinder {
    private readonly summaries: Flow[] = [];

    constructor(
        private readonly cells: MetaCells,
        private readonly routines: readonly Routine[]
    ) {}

    of(updates: readonly Expression[]): Flow {
        const flow = emptyFlow();
        updates.forEach(update => this.expression(update, flow));
        return flow;
    }

    private ofRoutine(routine: number): Flow {
        if (!this.summaries[routine]) {
            const flow = emptyFlow();
            const exits: Set<number>[] = [];
            this.statement(this.routines[routine].body, flow, exits);
            this.summaries[routine] = { ...flow, set: common([flow.set, ...exits]) };
        }
        return this.summaries[routine];
    }

    private expression(expression: Expression, flow: Flow): void {
        const parts = subexpressions(expression);
        const runsAll = !['and', 'or', 'conditional', 'forall', 'exists', 'sum'].includes(expression.kind);
        const isQuantifier = 'cell' in expression;
        parts.forEach((part, index) => {
            const alwaysRuns = runsAll || (index === 0 && !isQuantifier);
            this.expression(part, alwaysRuns ? flow : branchOf(flow));
        });
        switch (expression.kind) {
            case 'read':
                return this.read(expression.place, 1, flow);
            case 'address':
                this.read(expression.place, undefined, flow);
                return this.write(expression.place, 0, flow);
            case 'assign':
                this.read(expression.place, expression.op ? 1 : 0, flow);
                return this.write(expression.place, 1, flow);
            case 'copy':
                this.read(expression.from, expression.size, flow);
                return this.write(expression.to, expression.size, flow);
            case 'call': {
                const { inherited, set, changed } = this.ofRoutine(expression.routine);
                inherited.forEach(cell => flow.set.has(cell) || flow.inherited.add(cell));
                set.forEach(cell => flow.set.add(cell));
                changed.forEach(variable => flow.changed.add(variable));
            }
        }
    }

    /** `exits` gets what is set at each `return`. */
    private statement(statement: Statement, flow: Flow, exits: Set<number>[]): void {
        switch (statement.kind) {
            case 'evaluate':
                return this.expression(statement.expression, flow);
            case 'assert':
                return this.expression(statement.test, flow);
            case 'block':
                return statement.statements.forEach(inner => this.statement(inner, flow, exits));
            case 'each':
                return this.statement(statement.body, branchOf(flow), exits);
            case 'if': {
                this.expression(statement.test, flow);
                const [then, otherwise] = [branchOf(flow), branchOf(flow)];
                this.statement(statement.then, then, exits);
                if (statement.otherwise) {
                    this.statement(statement.otherwise, otherwise, exits);
                }
                return common([then.set, otherwise.set]).forEach(cell => flow.set.add(cell));
            }
            case 'loop':
                this.statement(statement.body, branchOf(flow), exits);
                return [statement.test, statement.step ?? []]
                    .flat()
                    .forEach(part => this.expression(part, branchOf(flow)));
            case 'return':
                if (statement.value) {
                    this.expression(statement.value, flow);
                }
                exits.push(new Set(flow.set));
        }
    }

    /** With no `size`, or with an index that is not known, any part of the variable may be read. */
    private read(place: Place, size: number | undefined, { inherited, set }: Flow): void {
        for (const variable of size === 0 ? [] : this.cells.at(place)) {
            const cells =
                size && isFixed(place) ? cellsFrom(place.offset, size) : cellsFrom(variable.first, variable.size);
            cells.forEach(cell => set.has(cell) || inherited.add(cell));
        }
    }

    private write(place: Place, size: number, { changed, set }: Flow): void {
        for (const variable of this.cells.at(place)) {
            changed.add(variable);
            cellsFrom(place.offset, isFixed(place) ? size : 0).forEach(cell => set.add(cell));
        }
    }
}

function emptyFlow(): Flow {
    return { inherited: new Set(), set: new Set(), changed: new Set() };
}

function branchOf(flow: Flow): Flow {
    return { ...flow, set: new Set(flow.set) };
}

/** The intersection of one or more sets. */
export function common([first, ...others]: readonly ReadonlySet<number>[]): Set<number> {
    return new Set([...first].filter(cell => others.every(other => other.has(cell))));
}
