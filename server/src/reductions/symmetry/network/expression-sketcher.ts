import { calculate } from '../../../model/arithmetic.js';
import {
    ANY_INTEGER,
    isFixed,
    type Counter,
    type Expression,
    type Guard,
    type Operator,
    type Place
} from '../../../model/expression.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import type { Network } from '../../../model/network.js';
import type { Axis, Cells, Table } from './cells.js';
import type { Effects, Mode, Observed } from './effects.js';
import {
    constantOf,
    harmlessSum,
    isWithin,
    junctionOf,
    plain,
    rangeAfter,
    thresholdTest,
    TRUTH,
    type Piece
} from './pieces.js';
import { bagOf, groupOf, list, listOf, NoSketch, PLAIN, type Sketch } from './sketch.js';

type Of<Kind> = Expression & { readonly kind: Kind };

/** A place whose reference and indices are sketched. */
interface Located {
    readonly head: readonly Sketch[];
    /** The cells at this distance from it. */
    tableAt(distance: number, givesAddress?: boolean): Table;
}

const CLOCK_BOUNDS = { min: -MAX_CONSTANT, max: MAX_CONSTANT };

/** Sketches expressions and guards, and infers on the way which values pass where. */
export abstract class ExpressionSketcher {
    /** By the cell of a reference parameter, where it may point in the call at hand. */
    protected readonly references: Map<number, readonly number[] | undefined> = new Map();
    /** By cell, the values of the counters whose loops are being written out. */
    private readonly counters = new Map<number, number>();

    constructor(
        protected readonly network: Network,
        protected readonly cells: Cells,
        protected readonly effects: Effects
    ) {}

    guard(guard: Guard): Sketch {
        if (guard.kind === 'data') {
            return this.number(guard.expression).sketch;
        }
        if (guard.kind !== 'clockTest') {
            return junctionOf(
                guard.kind,
                guard.operands.map(operand => this.effects.observe(() => this.guard(operand)))
            );
        }
        const clocks = [guard.clock, ...(guard.minus ? [guard.minus] : [])].map(
            clock => this.access(clock, 'read').sketch
        );
        const bound = this.number(guard.bound);
        this.effects.mayFailUnless(isWithin(bound.range, CLOCK_BOUNDS));
        return list(`clock ${guard.op}`, bound.sketch, ...clocks);
    }

    /** An expression whose value is not used. Only then can one `n++` trade places with another. */
    effect(expression: Expression): Sketch {
        return (expression.kind === 'assign' ? this.assign(expression, true) : this.expression(expression)).sketch;
    }

    access(place: Place, mode: Mode): Piece & Table {
        const { head, tableAt } = this.locate(place);
        const table = tableAt(0);
        this.note(table, mode);
        const isOneCell = head.length === 0 && table.sketch.kind === 'cell';
        return { ...table, sketch: isOneCell ? table.sketch : list('pick', table.sketch, ...head) };
    }

    protected abstract call(call: Of<'call'>): Piece;

    protected expression(expression: Expression): Piece {
        this.cells.spend();
        switch (expression.kind) {
            case 'number':
                return this.constant(expression.value);
            case 'read':
                return this.read(expression.place);
            case 'address':
                return this.address(this.locate(expression.place));
            case 'not':
                return plain(list('not', this.number(expression.operand).sketch), TRUTH);
            case 'binary':
                return this.binary(expression);
            case 'and':
            case 'or':
                return plain(
                    junctionOf(
                        expression.kind,
                        expression.operands.map(operand => this.observeTruth(operand))
                    ),
                    TRUTH
                );
            case 'sequence': {
                const pieces = expression.operands.map(operand => this.expression(operand));
                return {
                    ...(pieces.at(-1) ?? this.constant(0)),
                    sketch: listOf(
                        'sequence',
                        pieces.map(({ sketch }) => sketch)
                    )
                };
            }
            case 'conditional':
                return this.conditional(expression);
            case 'assign':
                return this.assign(expression, false);
            case 'copy':
                return this.copy(expression);
            case 'setClock':
                return this.setClock(expression);
            case 'call':
                return this.call(expression);
            case 'math':
                throw new Error('An exact check has met a real number.');
            default:
                return this.quantified(expression);
        }
    }

    /** An expression that is calculated with, or taken as a truth value. */
    protected number(expression: Expression): Piece {
        return this.asNumber(this.expression(expression));
    }

    /** The rounds of a loop, one for each value. Undefined if they are too many for the values to be ids. */
    protected writtenOut<Result>({ cell, low, high }: Counter, round: () => Result): Result[] | undefined {
        if (high - low > 2 * this.network.processes.length) {
            return undefined;
        }
        const rounds = Array.from({ length: high - low + 1 }, (_, step) => {
            this.counters.set(cell, low + step);
            return round();
        });
        this.counters.delete(cell);
        return rounds;
    }

    protected countedLoop(kind: string, { cell, low, high }: Counter, body: Sketch): Sketch {
        const counter = this.asNumber(this.access({ space: 'local', offset: cell, indices: [] }, 'write'));
        return list(`${kind} ${low} ${high}`, counter.sketch, body);
    }

    private asNumber(piece: Piece): Piece {
        this.cells.sorts.join(piece.sort, PLAIN);
        return piece;
    }

    private observeTruth(expression: Expression): Observed<Sketch> {
        return this.effects.observe(() => this.number(expression).sketch);
    }

    private constant(value: number): Piece {
        const sort = this.cells.sorts.fresh();
        return { sketch: { kind: 'value', sort, value }, sort, range: { min: value, max: value } };
    }

    private read(place: Place): Piece {
        const local = place.space === 'local' && isFixed(place) ? place.offset : -1;
        if (this.counters.has(local)) {
            return this.constant(this.counters.get(local)!);
        }
        const { sketch, sort, range } = this.access(place, 'read');
        return { sketch, sort, range, origins: this.references.get(local) };
    }

    private locate({ space, base, offset, indices }: Place): Located {
        const { cells, effects } = this;
        const reference = base && this.expression(base);
        const origins = reference ? reference.origins : [cells.addressOf(space, 0)];
        if (!origins || (!base && space === 'local' && this.counters.has(offset))) {
            throw new NoSketch();
        }
        const axes: (Axis & { readonly index: Piece })[] = [];
        let shift = offset;
        for (const { value, low, high, stride } of indices) {
            const index = this.expression(value);
            const isInside = isWithin(index.range, { min: low, max: high });
            effects.mayFailUnless(isInside);
            if (isInside && constantOf(index) !== undefined) {
                shift += (index.range.min - low) * stride;
            } else {
                axes.push({ index, low, high, stride });
            }
        }
        return {
            head: [...(reference ? [reference.sketch] : []), ...axes.map(({ index }) => index.sketch)],
            tableAt: (distance, givesAddress = false) => {
                const table = cells.table(origins, shift + distance, axes, givesAddress);
                axes.forEach(({ index }, axis) => cells.sorts.join(index.sort, table.axes[axis]));
                return table;
            }
        };
    }

    /** Where there is no choice, those who use the address name the cells, since a row may stay while its cells move. */
    private address({ head, tableAt }: Located): Piece {
        const { sketch, cells } = tableAt(0, true);
        const isFixedRow = sketch.kind === 'cell';
        return { ...plain(listOf('address', isFixedRow ? head : [sketch, ...head]), TRUTH), origins: cells };
    }

    private note({ cells }: Table, mode: Mode): void {
        this.effects.accesses.push({ cells, mode });
        this.effects.hazards += Number(mode !== 'read');
    }

    private binary({ left, op, right }: Of<'binary'>): Piece {
        const { hazards } = this.effects;
        const [first, second] = [this.expression(left), this.expression(right)];
        return this.operation(first, op, second, this.effects.hazards === hazards);
    }

    private operation(left: Piece, op: Operator, right: Piece, isHarmless: boolean): Piece {
        const [a, b] = [constantOf(left), constantOf(right)];
        const known = a === undefined || b === undefined ? undefined : calculate(a, op, b);
        if (known !== undefined) {
            return this.constant(known);
        }
        if (op === '==' || op === '!=') {
            this.cells.sorts.join(left.sort, right.sort);
            return plain(groupOf(op, [left.sketch, right.sketch], isHarmless), TRUTH);
        }
        const test =
            op === '<' || op === '<=' || op === '>=' || op === '>' ? thresholdTest(left, op, right) : undefined;
        if (test) {
            return plain(test, TRUTH);
        }
        const range = rangeAfter(left.range, op, right.range);
        const operands = [left, right].map(operand => this.asNumber(operand).sketch);
        this.effects.mayFailUnless(range !== undefined);
        return plain(
            op === '+' && isHarmless && range ? harmlessSum(operands) : listOf(op, operands),
            range ?? ANY_INTEGER
        );
    }

    private conditional({ test, then, otherwise }: Of<'conditional'>): Piece {
        const [choice, first, second] = [this.number(test), this.expression(then), this.expression(otherwise)];
        if (first.origins || second.origins) {
            throw new NoSketch();
        }
        this.cells.sorts.join(first.sort, second.sort);
        const range = {
            min: Math.min(first.range.min, second.range.min),
            max: Math.max(first.range.max, second.range.max)
        };
        return { sketch: list('either', choice.sketch, first.sketch, second.sketch), sort: first.sort, range };
    }

    private assign(assignment: Of<'assign'>, isUnused: boolean): Piece {
        const { place, op, value, givesOld } = isUnused ? asCompound(assignment) : assignment;
        const operand = op ? this.number(value) : this.expression(value);
        const target = this.access(place, isUnused ? modeOf(op, operand) : 'write');
        this.cells.sorts.join(target.sort, operand.sort);
        const sketch = list(`assign ${op} ${givesOld}`, target.sketch, operand.sketch);
        return { sketch, sort: target.sort, range: target.range };
    }

    private copy({ to, from, size }: Of<'copy'>): Piece {
        const [target, source] = [this.locate(to), this.locate(from)];
        this.cells.spend(size);
        const pairs = Array.from({ length: size }, (_, distance) => {
            const [written, read] = [target.tableAt(distance), source.tableAt(distance)];
            this.note(written, 'write');
            this.note(read, 'read');
            this.cells.sorts.join(written.sort, read.sort);
            return list('pair', written.sketch, read.sketch);
        });
        const address = this.address(target);
        return { ...address, sketch: list('copy', address.sketch, listOf('from', source.head), bagOf('row', pairs)) };
    }

    private setClock({ clock, source, value }: Of<'setClock'>): Piece {
        const amount = this.number(value);
        const target = this.access(clock, source ? 'write' : modeOf(undefined, amount));
        const origin = source ? [this.access(source, 'read').sketch] : [];
        return plain(list('set clock', target.sketch, amount.sketch, ...origin), amount.range);
    }

    private quantified(loop: Of<'forall' | 'exists' | 'sum'>): Piece {
        const { kind, body } = loop;
        const { hazards } = this.effects;
        if (kind !== 'sum') {
            const operands = this.writtenOut(loop, () => this.observeTruth(body));
            const sketch = operands
                ? junctionOf(kind === 'forall' ? 'and' : 'or', operands)
                : this.countedLoop(kind, loop, this.number(body).sketch);
            return plain(sketch, TRUTH);
        }
        const terms = this.writtenOut(loop, () => this.number(body));
        if (!terms) {
            return plain(this.countedLoop(kind, loop, this.number(body).sketch), ANY_INTEGER);
        }
        const isHarmless = this.effects.hazards === hazards;
        return terms.length === 0
            ? this.constant(0)
            : terms.reduce((sum, term) => this.operation(sum, '+', term, isHarmless));
    }
}

/** `n = n + 1` as `n += 1`. */
function asCompound(assignment: Of<'assign'>): Of<'assign'> {
    const { place, op, value } = assignment;
    if (op || value.kind !== 'binary' || value.left.kind !== 'read' || value.right.kind !== 'number') {
        return assignment;
    }
    const read = value.left.place;
    const isSameCell = isFixed(place) && isFixed(read) && read.space === place.space && read.offset === place.offset;
    return isSameCell ? { ...assignment, op: value.op, value: value.right } : assignment;
}

function modeOf(op: Operator | undefined, operand: Piece): Mode {
    if (op === '+' || op === '-') {
        return operand.range.min < 0 ? 'write' : op === '+' ? 'raise' : 'lower';
    }
    const value = op ? undefined : constantOf(operand);
    return value === undefined ? 'write' : `set ${value}`;
}
