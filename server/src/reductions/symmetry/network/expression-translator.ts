import type { CellUse, Mode } from '../../../analysis/commutation.js';
import { clockBoundMayFail, operationMayFail } from '../../../analysis/faults.js';
import { exactly, hull, isWithin, rangeOfOperation, TRUTH } from '../../../analysis/intervals.js';
import { calculate } from '../../../model/arithmetic.js';
import {
    ANY_INTEGER,
    isFixed,
    variableOf,
    type Counter,
    type Expression,
    type Guard,
    type Operator,
    type Place
} from '../../../model/expression.js';
import type { Network } from '../../../model/network.js';
import type { Axis, Cells, CellChoice } from './cells.js';
import type { EffectLog, Observed } from './effect-log.js';
import { constantOf, harmlessSum, junctionOf, plain, thresholdTest, type TypedTree } from './typed-tree.js';
import { bagOf, groupOf, list, listOf, TooIntricate, PLAIN, type CodeTree } from './code-tree.js';

type Of<Kind> = Expression & { readonly kind: Kind };

/** A place whose reference and indices are translated. */
interface Located {
    /** The trees of the reference, and of those indices that are not constant. */
    readonly head: readonly CodeTree[];
    /** The cells at this distance from it. */
    tableAt(distance: number, givesAddress?: boolean): CellChoice;
}

/** Translates expressions and guards, and infers on the way which values pass where. */
export abstract class ExpressionTranslator {
    /** By the cell of a reference parameter, where it may point in the call at hand. */
    protected readonly references: Map<number, readonly number[] | undefined> = new Map();
    /** By cell, the values of the counters whose loops are being written out. */
    private readonly counters = new Map<number, number>();

    constructor(
        protected readonly network: Network,
        protected readonly cells: Cells,
        protected readonly effects: EffectLog
    ) {}

    guard(guard: Guard): CodeTree {
        if (guard.kind === 'data') {
            return this.number(guard.expression).tree;
        }
        if (guard.kind !== 'clockTest') {
            return junctionOf(
                guard.kind,
                guard.operands.map(operand => this.effects.observe(() => this.guard(operand)))
            );
        }
        const clocks = [guard.clock, ...(guard.minus ? [guard.minus] : [])].map(
            clock => this.access(clock, 'read').tree
        );
        const bound = this.number(guard.bound);
        this.effects.mayFailUnless(!clockBoundMayFail(bound.range));
        return list(`clock ${guard.op}`, bound.tree, ...clocks);
    }

    /** An expression whose value is not used. Only then can one `n++` trade places with another. */
    effect(expression: Expression): CodeTree {
        return (expression.kind === 'assign' ? this.assign(expression, true) : this.expression(expression)).tree;
    }

    access(place: Place, mode: Mode): TypedTree & CellChoice {
        const { head, tableAt } = this.locate(place);
        const table = tableAt(0);
        const [index, ...others] = place.base ? [] : place.indices;
        const variable = index && others.length === 0 ? variableOf(index.value) : undefined;
        const isPicked = variable !== undefined && table.cells.length > 1;
        this.note(table, mode, isPicked ? { variable, low: index.low } : undefined);
        const isOneCell = head.length === 0 && table.tree.kind === 'cell';
        return { ...table, tree: isOneCell ? table.tree : list('pick', table.tree, ...head) };
    }

    protected abstract call(call: Of<'call'>): TypedTree;

    protected expression(expression: Expression): TypedTree {
        this.cells.spend();
        switch (expression.kind) {
            case 'number':
                return this.constant(expression.value);
            case 'read':
                return this.read(expression.place);
            case 'address':
                return this.address(this.locate(expression.place));
            case 'not':
                return plain(list('not', this.number(expression.operand).tree), TRUTH);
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
                const parts = expression.operands.map(operand => this.expression(operand));
                return {
                    ...(parts.at(-1) ?? this.constant(0)),
                    tree: listOf(
                        'sequence',
                        parts.map(({ tree }) => tree)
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
    protected number(expression: Expression): TypedTree {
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

    protected countedLoop(kind: string, { cell, low, high }: Counter, body: CodeTree): CodeTree {
        const counter = this.asNumber(this.access({ space: 'local', offset: cell, indices: [] }, 'write'));
        return list(`${kind} ${low} ${high}`, counter.tree, body);
    }

    private asNumber(typed: TypedTree): TypedTree {
        this.cells.sorts.join(typed.sort, PLAIN);
        return typed;
    }

    private observeTruth(expression: Expression): Observed<CodeTree> {
        return this.effects.observe(() => this.number(expression).tree);
    }

    private constant(value: number): TypedTree {
        const sort = this.cells.sorts.fresh();
        return { tree: { kind: 'value', sort, value }, sort, range: exactly(value) };
    }

    private read(place: Place): TypedTree {
        const local = place.space === 'local' && isFixed(place) ? place.offset : -1;
        if (this.counters.has(local)) {
            return this.constant(this.counters.get(local)!);
        }
        const { tree, sort, range } = this.access(place, 'read');
        return { tree, sort, range, origins: this.references.get(local) };
    }

    private locate({ space, base, offset, indices }: Place): Located {
        const { cells, effects } = this;
        const reference = base && this.expression(base);
        const origins = reference ? reference.origins : [cells.addressOf(space, 0)];
        if (!origins || (!base && space === 'local' && this.counters.has(offset))) {
            throw new TooIntricate();
        }
        const axes: (Axis & { readonly index: TypedTree })[] = [];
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
            head: [...(reference ? [reference.tree] : []), ...axes.map(({ index }) => index.tree)],
            tableAt: (distance, givesAddress = false) => {
                const table = cells.table(origins, shift + distance, axes, givesAddress);
                axes.forEach(({ index }, axis) => cells.sorts.join(index.sort, table.axes[axis]));
                return table;
            }
        };
    }

    /**
     * A fixed address leaves its cell out of the tree, and the code that uses it names the cells instead. A renaming
     * may reorder the cells of an array while the array, and so its address, stays where it is.
     */
    private address({ head, tableAt }: Located): TypedTree {
        const { tree, cells } = tableAt(0, true);
        const isFixedRow = tree.kind === 'cell';
        return { ...plain(listOf('address', isFixedRow ? head : [tree, ...head]), TRUTH), origins: cells };
    }

    private note({ cells }: CellChoice, mode: Mode, pickedBy?: CellUse['pickedBy']): void {
        this.effects.accesses.push({ cells, mode, pickedBy });
        this.effects.hazards += Number(mode !== 'read');
    }

    private binary({ left, op, right }: Of<'binary'>): TypedTree {
        const { hazards } = this.effects;
        const [first, second] = [this.expression(left), this.expression(right)];
        return this.operation(first, op, second, this.effects.hazards === hazards);
    }

    private operation(left: TypedTree, op: Operator, right: TypedTree, isHarmless: boolean): TypedTree {
        const [a, b] = [constantOf(left), constantOf(right)];
        const known = a === undefined || b === undefined ? undefined : calculate(a, op, b);
        if (known !== undefined) {
            return this.constant(known);
        }
        if (op === '==' || op === '!=') {
            this.cells.sorts.join(left.sort, right.sort);
            return plain(groupOf(op, [left.tree, right.tree], isHarmless), TRUTH);
        }
        const test =
            op === '<' || op === '<=' || op === '>=' || op === '>' ? thresholdTest(left, op, right) : undefined;
        if (test) {
            return plain(test, TRUTH);
        }
        const isSafe = !operationMayFail(left.range, op, right.range);
        const operands = [left, right].map(operand => this.asNumber(operand).tree);
        this.effects.mayFailUnless(isSafe);
        return plain(
            op === '+' && isHarmless && isSafe ? harmlessSum(operands) : listOf(op, operands),
            isSafe ? rangeOfOperation(left.range, op, right.range) : ANY_INTEGER
        );
    }

    private conditional({ test, then, otherwise }: Of<'conditional'>): TypedTree {
        const [choice, first, second] = [this.number(test), this.expression(then), this.expression(otherwise)];
        if (first.origins || second.origins) {
            throw new TooIntricate();
        }
        this.cells.sorts.join(first.sort, second.sort);
        const range = hull([first.range, second.range]);
        return { tree: list('either', choice.tree, first.tree, second.tree), sort: first.sort, range };
    }

    private assign(assignment: Of<'assign'>, isUnused: boolean): TypedTree {
        const { place, op, value, givesOld } = isUnused ? asCompound(assignment) : assignment;
        const operand = op ? this.number(value) : this.expression(value);
        const target = this.access(place, isUnused ? modeOf(op, operand) : 'write');
        this.cells.sorts.join(target.sort, operand.sort);
        const tree = list(`assign ${op} ${givesOld}`, target.tree, operand.tree);
        return { tree, sort: target.sort, range: target.range };
    }

    private copy({ to, from, size }: Of<'copy'>): TypedTree {
        const [target, source] = [this.locate(to), this.locate(from)];
        this.cells.spend(size);
        const pairs = Array.from({ length: size }, (_, distance) => {
            const [written, read] = [target.tableAt(distance), source.tableAt(distance)];
            this.note(written, 'write');
            this.note(read, 'read');
            this.cells.sorts.join(written.sort, read.sort);
            return list('pair', written.tree, read.tree);
        });
        const address = this.address(target);
        return { ...address, tree: list('copy', address.tree, listOf('from', source.head), bagOf('row', pairs)) };
    }

    private setClock({ clock, source, value }: Of<'setClock'>): TypedTree {
        const amount = this.number(value);
        const target = this.access(clock, source ? 'write' : modeOf(undefined, amount));
        const origin = source ? [this.access(source, 'read').tree] : [];
        return plain(list('set clock', target.tree, amount.tree, ...origin), amount.range);
    }

    private quantified(loop: Of<'forall' | 'exists' | 'sum'>): TypedTree {
        const { kind, body } = loop;
        const { hazards } = this.effects;
        if (kind !== 'sum') {
            const operands = this.writtenOut(loop, () => this.observeTruth(body));
            const tree = operands
                ? junctionOf(kind === 'forall' ? 'and' : 'or', operands)
                : this.countedLoop(kind, loop, this.number(body).tree);
            return plain(tree, TRUTH);
        }
        const terms = this.writtenOut(loop, () => this.number(body));
        if (!terms) {
            return plain(this.countedLoop(kind, loop, this.number(body).tree), ANY_INTEGER);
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

function modeOf(op: Operator | undefined, operand: TypedTree): Mode {
    if (op === '+' || op === '-') {
        const direction = op === '+' ? 'raise' : 'lower';
        return operand.range.min < 0 ? 'write' : direction;
    }
    const value = op ? undefined : constantOf(operand);
    return value === undefined ? 'write' : `set ${value}`;
}
