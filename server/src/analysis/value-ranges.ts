import type { Update } from '../model/automaton.js';
import { spend } from '../model/effort.js';
import {
    allExpressions,
    ANY_INTEGER,
    atomsOf,
    expressionsOfTest,
    isFixed,
    type Expression,
    type Place,
    type Range,
    type Statement
} from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import { placeUsesOf, targetOf } from './effects.js';
import { clamp, exactly, hull, isWithin, rangeOfOperation, TRUTH } from './intervals.js';
import { cellsOf } from './places.js';
import { VariableTable } from './variables.js';

/** The widening: a cell whose range has grown this often is taken for a counter, and gets its declared range. */
const MAX_GROWTHS = 12;

interface Cell {
    readonly declared: Range;
    /** Undefined for a local that nothing has set yet. */
    held: Range | undefined;
    growths: number;
}

/**
 * An interval around the values that each integer variable can have anywhere. A plain `int` that bounds a clock mostly
 * holds a few small numbers, and LU bounds of 32,767 would leave the clock without any abstraction.
 *
 * This is interval analysis with widening (Cousot and Cousot, POPL 1977), blind to guards and to the order of
 * statements. It finds ranges that hold the initial values, and in which range(v) holds range(e) for each `v = e`, as
 * far as the declaration of v allows. It serves exact checks, whose models have no real numbers.
 */
export class ValueRanges {
    private readonly cells: Record<'state' | 'local', Cell[]>;
    /** How often any cell has grown. What was worked out from the cells stays right until this changes. */
    private version = 0;
    // Thousands of edges may use the same cells of an array. These three spare all but the first a visit to each cell.
    private readonly stored = new Map<string, Range>();
    private readonly loaded = new Map<string, { readonly version: number; readonly range: Range }>();
    private readonly copiedAt = new Map<string, number>();

    constructor(
        model: Model,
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
        if (all.some(part => part.kind !== 'setClock' && targetOf(part)?.base)) {
            this.widenReferenced(all);
        }
        let before: number;
        do {
            before = this.version;
            for (const expression of all) {
                spend(1);
                this.apply(expression);
            }
        } while (this.version > before);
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
                return clamp(
                    rangeOfOperation(this.of(expression.left), expression.op, this.of(expression.right)),
                    ANY_INTEGER
                );
            case 'call': {
                const { body, result } = this.network.routines[expression.routine];
                return clamp(hull(returnedBy(body).map(value => this.of(value))), result ?? ANY_INTEGER);
            }
            default:
                return ANY_INTEGER;
        }
    }

    ofVariable(variable: number): Range {
        return this.cells.state[variable].held!;
    }

    /** The cells that the place can be, given the ranges of its indices. */
    cellsOf(place: Place): number[] {
        return cellsOf(place, index => this.of(index.value));
    }

    private heldAt(place: Place): Range {
        const { space } = place;
        if (place.base || space === 'clock' || space === 'channel') {
            return ANY_INTEGER;
        }
        const heldIn = (cell: number): Range =>
            space === 'constant' ? exactly(this.network.constants[cell]) : (this.cells[space][cell].held ?? exactly(0));
        if (isFixed(place)) {
            return heldIn(place.offset);
        }
        const { key, listCells } = this.resolve(place);
        const known = this.loaded.get(key);
        if (known?.version === this.version) {
            return known.range;
        }
        const range = hull(listCells().map(heldIn));
        this.loaded.set(key, { version: this.version, range });
        return range;
    }

    /** Places that have the same key can be the same cells. */
    private resolve(place: Place): { readonly key: string; listCells(): number[] } {
        const ranges = new Map(place.indices.map(index => [index, this.of(index.value)]));
        const axes = place.indices.map(index => {
            const { min, max } = ranges.get(index)!;
            return `${index.low} ${index.high} ${index.stride} ${min} ${max}`;
        });
        return {
            key: `${place.base ? 'reference' : place.space} ${place.offset} ${axes.join()}`,
            listCells: () => cellsOf(place, index => ranges.get(index)!)
        };
    }

    private apply(expression: Expression): void {
        if (expression.kind === 'assign') {
            const { place, op, value } = expression;
            this.store(place, op ? ANY_INTEGER : this.of(value));
        } else if (expression.kind === 'copy') {
            this.copy(expression);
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
        const variables = new VariableTable(this.network);
        for (const { place, mode } of all.flatMap(placeUsesOf)) {
            const { space } = place;
            if (mode === 'reference' && !place.base && (space === 'state' || space === 'local')) {
                const cells = variables.cellsBehind(place);
                cells.forEach(cell => this.include(this.cells[space][cell], ANY_INTEGER));
                spend(cells.length);
            }
        }
    }

    private copy({ to, from, size }: Expression & { kind: 'copy' }): void {
        const key = `${this.resolve(to).key} = ${this.resolve(from).key} of ${size}`;
        if (this.copiedAt.get(key) === this.version) {
            return;
        }
        this.copiedAt.set(key, this.version);
        for (let cell = 0; cell < size; cell++) {
            this.store({ ...to, offset: to.offset + cell }, this.heldAt({ ...from, offset: from.offset + cell }));
        }
        spend(size);
    }

    private store(place: Place, range: Range): void {
        const { space } = place;
        if (place.base || (space !== 'state' && space !== 'local')) {
            return;
        }
        if (isFixed(place)) {
            this.include(this.cells[space][place.offset], range);
            return;
        }
        const { key, listCells } = this.resolve(place);
        const before = this.stored.get(key);
        // Cells only ever grow, so they still hold all that was stored in them.
        if (!before || !isWithin(range, before)) {
            this.stored.set(key, before ? hull([before, range]) : range);
            const cells = listCells();
            cells.forEach(cell => this.include(this.cells[space][cell], range));
            spend(cells.length);
        }
    }

    private include(cell: Cell, range: Range): void {
        const { held, declared } = cell;
        const wider = clamp(held ? hull([held, range]) : range, declared);
        if (!held || wider.min < held.min || wider.max > held.max) {
            cell.growths++;
            cell.held = cell.growths > MAX_GROWTHS ? declared : wider;
            this.version++;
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
