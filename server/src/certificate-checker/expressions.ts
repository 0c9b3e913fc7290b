// Evaluates a network's expressions and functions. Each is turned into a closure once, and then run on control states.
import type { ClockCopy } from '../model/automaton.js';
import type { Counter, Expression, Operator, Place, Range, Statement } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Span } from '../model/span.js';
import { Refusal, requireKnownFields } from './refusal.js';

/** A value for each control variable. In a network, the first ones are the locations of the processes. */
export type Control = number[];
export type Code = (control: Control) => number;
/** A statement gives undefined if it ends normally, and a number if it returns that. */
type Exit = undefined | 'break' | 'continue' | number;

const MAX_CLOCK_CONSTANT = 100_000_000;
const MAX_STEPS = 1_000_000;
const ANY_INTEGER: Range = { min: -(2 ** 31), max: 2 ** 31 - 1 };
const EXPRESSION_FIELDS =
    'kind span value place operand operands op left right test then otherwise givesOld to from size clock source ' +
    'routine body cell low high';

/** C's operators. A result that is no 32-bit integer is an error. */
export const OPERATORS: Readonly<Record<Operator, (a: number, b: number) => number>> = {
    '<': (a, b) => Number(a < b),
    '<=': (a, b) => Number(a <= b),
    '==': (a, b) => Number(a === b),
    '!=': (a, b) => Number(a !== b),
    '>=': (a, b) => Number(a >= b),
    '>': (a, b) => Number(a > b),
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => Math.trunc(a / b),
    '%': (a, b) => a % b,
    '**': (a, b) => (b < 0 ? NaN : a ** b),
    '<<': (a, b) => (b < 0 || b > 31 ? NaN : a << b),
    '>>': (a, b) => (b < 0 ? NaN : a >> Math.min(b, 31)),
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b,
    min: Math.min,
    max: Math.max
};

function fail({ line }: Span): never {
    throw new Refusal('fault', `an error at run time can happen on line ${line}`);
}

function within(value: number, min: number, max: number, span: Span): number {
    return value >= min && value <= max ? value | 0 : fail(span);
}

function integer(value: number, span: Span): number {
    return (value | 0) === value ? value | 0 : fail(span);
}

export function clockConstant(value: number, span: Span): number {
    return within(value, -MAX_CLOCK_CONSTANT, MAX_CLOCK_CONSTANT, span);
}

export class Evaluator {
    /** What the updates have done to the clocks, in terms of their values before the action. The caller resets it. */
    copies: ClockCopy[] = [];
    /** Addresses number the control state first, and then these cells: the constants, and the functions' locals. */
    private readonly cells: number[];
    private readonly ranges: readonly Range[];
    private readonly firstAddress: Readonly<Record<Place['space'], number>>;
    private readonly bodies = new Map<number, (control: Control) => Exit>();
    private steps = 0;

    constructor(
        private readonly model: Model,
        private readonly spend: (units: number) => void
    ) {
        const { constants = [], locals = [] } = model.network ?? {};
        const width = model.controls.length;
        this.cells = [...constants, ...locals.map(() => 0)];
        this.ranges = [
            ...model.controls.map(({ range }) => range ?? ANY_INTEGER),
            ...constants.map(() => ANY_INTEGER),
            ...locals
        ];
        this.ranges.forEach(range => requireKnownFields(range, 'min max name'));
        this.firstAddress = { state: 0, clock: 0, channel: 0, constant: width, local: width + constants.length };
    }

    /** Each evaluation may take `MAX_STEPS` rounds of loops and calls. */
    compile(expression: Expression): Code {
        const code = this.expression(expression);
        return control => {
            this.steps = 0;
            return code(control);
        };
    }

    private expression(node: Expression): Code {
        requireKnownFields(node, EXPRESSION_FIELDS);
        switch (node.kind) {
            case 'number': {
                const { value } = node;
                return () => value;
            }
            case 'address':
                return this.address(node.place);
            case 'read': {
                const { space, base, indices, offset } = node.place;
                const address = this.address(node.place);
                const isVariable = space === 'state' && !base && indices.length === 0;
                return isVariable ? control => control[offset] : control => this.read(control, address(control));
            }
            case 'not': {
                const operand = this.expression(node.operand);
                return control => Number(operand(control) === 0);
            }
            case 'binary': {
                const [left, right] = this.all([node.left, node.right]);
                const operator = OPERATORS[node.op];
                const { span } = node;
                return control => integer(operator(left(control), right(control)), span);
            }
            case 'and': {
                const operands = this.all(node.operands);
                return control => Number(operands.every(operand => operand(control) !== 0));
            }
            case 'or': {
                const operands = this.all(node.operands);
                return control => Number(operands.some(operand => operand(control) !== 0));
            }
            case 'sequence': {
                const operands = this.all(node.operands);
                return control => operands.reduce((_, operand) => operand(control), 0);
            }
            case 'conditional': {
                const [test, then, otherwise] = this.all([node.test, node.then, node.otherwise]);
                return control => (test(control) !== 0 ? then(control) : otherwise(control));
            }
            case 'assign':
                return this.assign(node);
            case 'copy':
                return this.copy(node);
            case 'setClock':
                return this.setClock(node);
            case 'call':
                return this.call(node);
            case 'forall':
            case 'exists':
            case 'sum':
                return this.quantifier(node);
            default:
                throw new Refusal('scope', 'certificates do not cover real numbers');
        }
    }

    private all(nodes: readonly Expression[]): Code[] {
        return nodes.map(node => this.expression(node));
    }

    private address({ space, base, offset, indices }: Place): Code {
        const first = this.firstAddress[space];
        const origin = base && this.expression(base);
        let address: Code = origin ? control => origin(control) + offset : () => first + offset;
        for (const { value, low, high, stride, span } of indices) {
            const row = address;
            const index = this.expression(value);
            address = control => row(control) + (within(index(control), low, high, span) - low) * stride;
        }
        return address;
    }

    private read(control: Control, address: number): number {
        return address < control.length ? control[address] : this.cells[address - control.length];
    }

    private write(control: Control, address: number, value: number, span: Span): number {
        const checked = within(value, this.ranges[address].min, this.ranges[address].max, span);
        if (address < control.length) {
            control[address] = checked;
        } else {
            this.cells[address - control.length] = checked;
        }
        return checked;
    }

    private assign({ place, op, value, givesOld, span }: Expression & { kind: 'assign' }): Code {
        const target = this.address(place);
        const operand = this.expression(value);
        return control => {
            const address = target(control);
            const right = operand(control);
            const old = this.read(control, address);
            const result = this.write(control, address, op ? integer(OPERATORS[op](old, right), span) : right, span);
            return givesOld ? old : result;
        };
    }

    private copy({ to, from, size, span }: Expression & { kind: 'copy' }): Code {
        const target = this.address(to);
        const source = this.address(from);
        return control => {
            const first = target(control);
            const origin = source(control);
            this.spend(size);
            for (let cell = 0; cell < size; cell++) {
                this.write(control, first + cell, this.read(control, origin + cell), span);
            }
            return first;
        };
    }

    private setClock(node: Expression & { kind: 'setClock' }): Code {
        const target = this.address(node.clock);
        const origin: Code = node.source ? this.address(node.source) : () => 0;
        const value = this.expression(node.value);
        return control => {
            const clock = target(control);
            const source = origin(control);
            const added = within(value(control), 0, MAX_CLOCK_CONSTANT, node.span);
            const earlier = this.copies.find(copy => copy.clock === source);
            this.copies = this.copies.filter(copy => copy.clock !== clock);
            this.copies.push({ clock, source: earlier?.source ?? source, offset: (earlier?.offset ?? 0) + added });
            return added;
        };
    }

    private call({ routine, operands, span }: Expression & { kind: 'call' }): Code {
        const { parameters, body, result } = this.model.network!.routines[routine];
        const run = this.bodies.get(routine) ?? this.statement(body);
        this.bodies.set(routine, run);
        const codes = this.all(operands);
        return control => {
            this.countStep(span);
            codes
                .map(code => code(control))
                .forEach((value, at) => this.write(control, this.firstAddress.local + parameters[at], value, span));
            const exit = run(control);
            return result ? within(typeof exit === 'number' ? exit : NaN, result.min, result.max, span) : 0;
        };
    }

    private quantifier(node: Expression & { kind: 'forall' | 'exists' | 'sum' }): Code {
        const body = this.expression(node.body);
        return control => {
            let total = 0;
            for (let value = node.low; value <= node.high; value++) {
                this.setCounter(node, value);
                const term = body(control);
                if (node.kind === 'sum') {
                    total = integer(total + term, node.span);
                } else if ((term !== 0) === (node.kind === 'exists')) {
                    return Number(term !== 0);
                }
            }
            return node.kind === 'forall' ? 1 : total;
        };
    }

    private statement(node: Statement): (control: Control) => Exit {
        switch (node.kind) {
            case 'break':
            case 'continue':
                return () => node.kind;
            case 'return':
                return node.value ? this.expression(node.value) : () => 0;
            case 'evaluate': {
                const code = this.expression(node.expression);
                return control => void code(control);
            }
            case 'assert': {
                const test = this.expression(node.test);
                return control => (test(control) !== 0 ? undefined : fail(node.span));
            }
            case 'if': {
                const test = this.expression(node.test);
                const then = this.statement(node.then);
                const otherwise = node.otherwise && this.statement(node.otherwise);
                return control => (test(control) !== 0 ? then(control) : otherwise?.(control));
            }
            case 'block': {
                const statements = node.statements.map(inner => this.statement(inner));
                return control => statements.reduce((exit: Exit, inner) => exit ?? inner(control), undefined);
            }
            case 'loop': {
                const test = this.expression(node.test);
                const step = node.step && this.expression(node.step);
                return this.loop(node.body, (control, round) => {
                    if (round > 0) {
                        step?.(control);
                    }
                    const goesOn = (round === 0 && node.testsLast === true) || test(control) !== 0;
                    return goesOn && this.countStep(node.span);
                });
            }
            case 'each':
                return this.loop(
                    node.body,
                    (_, round) => node.low + round <= node.high && this.setCounter(node, node.low + round)
                );
            default:
                throw new Refusal('scope', 'a function has a statement that certificates do not cover');
        }
    }

    /** `enter` prepares a round, and says whether it is to be run. */
    private loop(body: Statement, enter: (control: Control, round: number) => boolean): (control: Control) => Exit {
        const run = this.statement(body);
        return control => {
            for (let round = 0; enter(control, round); round++) {
                const exit = run(control);
                if (exit !== undefined && exit !== 'continue') {
                    return exit === 'break' ? undefined : exit;
                }
            }
            return undefined;
        };
    }

    private setCounter({ cell, span }: Counter, value: number): true {
        this.cells[this.firstAddress.local - this.firstAddress.constant + cell] = value;
        return this.countStep(span);
    }

    private countStep(span: Span): true {
        this.spend(1);
        this.steps++;
        return this.steps <= MAX_STEPS || fail(span);
    }
}
