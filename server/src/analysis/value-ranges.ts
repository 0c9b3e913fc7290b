import type { Update } from '../model/automaton.js';
import {
    allExpressions,
    ANY_INTEGER,
    atomsOf,
    expressionsOfTest,
    type Expression,
    type Operator,
    type Place,
    type Range,
    type Statement
} from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import { cornerRange } from './corner-range.js';
import { cellsOf, restOfVariable } from './places.js';

const TRUTH: Range = { min: 0, max: 1 };
/** A cell whose range has grown this often is taken to count, and gets all that its type allows. */
const MAX_GROWTHS = 12;

interface Cell {
    readonly declared: Range;
    /** Undefined for a local that nothing has set yet. */
    held: Range | undefined;
    growths: number;
}

/**
 * An interval around the values that each variable can have anywhere. A plain `int` that bounds a clock mostly holds
 * a few small numbers, and limits of 32,767 would leave the clock without any abstraction.
 */
export class ValueRanges {
    private readonly cells: Record<'state' | 'local', Cell[]>;
    private hasGrown = true;

    constructor(
        private readonly model: Model,
        private readonly network: Network,
        formulaTests: readonly Expression[],
        formulaUpdates: readonly Update[]
    ) {
        this.cells = {
            state: model.controls.map(({ initial, range }) => ({
                declared: range ?? ANY_INTEGER,
                held: exactly(initial),
                growths: 0
            })),
            local: network.locals.map(declared => ({ declared, held: undefined, growths: 0 }))
        };
        const setFromOutside = [
            ...network.processes.keys(),
            ...formulaUpdates.flatMap(update => update.assignments.map(({ variable }) => variable))
        ];
        setFromOutside.forEach(variable => this.include(this.cells.state[variable], ANY_INTEGER));
        network.routines
            .flatMap(({ body }) => countersOf(body))
            .forEach(({ cell, low, high }) => this.include(this.cells.local[cell], { min: low, max: high }));
        const all = [...allExpressions([...expressionsOfNetwork(network), ...formulaTests], network.routines)];
        if (all.some(part => (part.kind === 'assign' && part.place.base) || (part.kind === 'copy' && part.to.base))) {
            this.widenReferenced(all);
        }
        while (this.hasGrown) {
            this.hasGrown = false;
            all.forEach(expression => this.apply(expression));
        }
    }

    of(expression: Expression): Range {
        switch (expression.kind) {
            case 'number':
                return exactly(expression.value);
            case 'read':
                return this.heldAt(expression.place);
            case 'not':
            case 'and':
            case 'or':
            case 'forall':
            case 'exists':
                return TRUTH;
            case 'conditional':
                return hull([this.of(expression.then), this.of(expression.otherwise)]);
            case 'binary':
                return combine(this.of(expression.left), expression.op, this.of(expression.right));
            case 'call': {
                const { body, result } = this.network.routines[expression.routine];
                return clamp(hull(returnedBy(body).map(value => this.of(value))), result ?? ANY_INTEGER);
            }
            default:
                return ANY_INTEGER;
        }
    }

    cellsOf(place: Place): number[] {
        return cellsOf(place, index => this.of(index.value));
    }

    private heldAt(place: Place): Range {
        const { space } = place;
        if (place.base || space === 'clock' || space === 'channel') {
            return ANY_INTEGER;
        }
        return hull(
            this.cellsOf(place).map(cell =>
                space === 'constant'
                    ? exactly(this.network.constants[cell])
                    : (this.cells[space][cell].held ?? exactly(0))
            )
        );
    }

    private apply(expression: Expression): void {
        if (expression.kind === 'assign') {
            const { place, op, value } = expression;
            this.store(place, op ? ANY_INTEGER : this.of(value));
        } else if (expression.kind === 'copy') {
            const { to, from, size } = expression;
            for (let cell = 0; cell < size; cell++) {
                this.store({ ...to, offset: to.offset + cell }, this.heldAt({ ...from, offset: from.offset + cell }));
            }
        } else if (expression.kind === 'call') {
            const { parameters } = this.network.routines[expression.routine];
            parameters.forEach((cell, index) =>
                this.include(this.cells.local[cell], this.of(expression.operands[index]))
            );
        } else if ('cell' in expression) {
            this.include(this.cells.local[expression.cell], { min: expression.low, max: expression.high });
        }
    }

    /** A write through a reference may reach the rest of any variable whose address is taken. */
    private widenReferenced(all: readonly Expression[]): void {
        const names = {
            state: this.model.controls.map(({ name }) => name),
            local: this.network.locals.map(({ name }) => name)
        };
        for (const part of all) {
            const space = part.kind === 'address' && !part.place.base ? part.place.space : undefined;
            if (part.kind === 'address' && (space === 'state' || space === 'local')) {
                const first = part.place.offset;
                this.cells[space]
                    .slice(first, first + restOfVariable(names[space], first))
                    .forEach(cell => this.include(cell, ANY_INTEGER));
            }
        }
    }

    private store(place: Place, range: Range): void {
        const { space } = place;
        if (!place.base && (space === 'state' || space === 'local')) {
            this.cellsOf(place).forEach(cell => this.include(this.cells[space][cell], range));
        }
    }

    private include(cell: Cell, range: Range): void {
        const { held, declared } = cell;
        const wider = clamp(held ? hull([held, range]) : range, declared);
        if (!held || wider.min < held.min || wider.max > held.max) {
            cell.held = ++cell.growths > MAX_GROWTHS ? declared : wider;
            this.hasGrown = true;
        }
    }
}

/** The outermost expressions of all guards, invariants, channels and updates. */
function expressionsOfNetwork({ processes, edges }: Network): Expression[] {
    const guards = [...processes.flatMap(process => process.invariants), ...edges.map(edge => edge.guard)];
    return [
        ...guards.flatMap(atomsOf).flatMap(expressionsOfTest),
        ...edges.flatMap(({ sync }): Expression[] =>
            sync && sync.kind !== 'event' ? [{ kind: 'address', place: sync.channel }] : []
        ),
        ...edges.flatMap(edge => edge.updates)
    ];
}

function statementsIn(statement: Statement | undefined): Statement[] {
    if (!statement) {
        return [];
    }
    switch (statement.kind) {
        case 'block':
            return statement.statements.flatMap(statementsIn);
        case 'if':
            return [statement.then, statement.otherwise].flatMap(statementsIn);
        case 'loop':
        case 'each':
            return [statement, ...statementsIn(statement.body)];
        default:
            return [statement];
    }
}

function countersOf(body: Statement): (Statement & { kind: 'each' })[] {
    return statementsIn(body).filter(statement => statement.kind === 'each');
}

function returnedBy(body: Statement): Expression[] {
    return statementsIn(body).flatMap(statement =>
        statement.kind === 'return' && statement.value ? [statement.value] : []
    );
}

function exactly(value: number): Range {
    return { min: value, max: value };
}

/** Of no ranges at all, that of 0: such an expression always faults, so any value will do. */
function hull(ranges: readonly Range[]): Range {
    return ranges.reduce(
        (a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }),
        ranges[0] ?? exactly(0)
    );
}

function clamp({ min, max }: Range, within: Range): Range {
    const inside = (value: number): number => Math.max(within.min, Math.min(within.max, value));
    return { min: inside(min), max: inside(max) };
}

function combine(left: Range, op: Operator, right: Range): Range {
    const range = cornerRange(left, op, right);
    if (range) {
        return clamp(range, ANY_INTEGER);
    }
    const magnitude = ({ min, max }: Range): number => Math.max(-min, max);
    switch (op) {
        case '/':
            return { min: -magnitude(left), max: magnitude(left) };
        case '%': {
            const most = Math.max(0, Math.min(magnitude(left), magnitude(right) - 1));
            return { min: left.min < 0 ? -most : 0, max: most };
        }
        case '**':
        case '<<':
        case '>>':
        case '&':
        case '|':
        case '^':
            return ANY_INTEGER;
        default:
            return TRUTH;
    }
}
