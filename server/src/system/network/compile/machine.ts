import { ZERO_CLOCK, type ControlVariable } from '../../../model/automaton.js';
import { allExpressions, isFixed, type Expression, type Place, type Statement } from '../../../model/expression.js';
import { spend } from '../../../model/effort.js';
import { MAX_CONSTANT, MAX_FUNCTION_STEPS } from '../../../model/limits.js';
import { RuntimeFault } from '../../../model/runtime-fault.js';
import type { Span } from '../../../model/span.js';
import { routineGenerator, type CallCode } from './routine-generator.js';
import { Memory, type Program } from './memory.js';
import {
    binaryCode,
    byNumberCode,
    calculateOrFail,
    equalityCode,
    junctionCode,
    sequenceCode,
    type Code
} from './operators.js';

export type { Code } from './operators.js';

/** How a statement ended. */
const enum Exit {
    Normal,
    Break,
    Continue,
    Return
}

type StatementCode = (state: Int32Array) => Exit;
type Of<Kind> = Expression & { readonly kind: Kind };

/** Whether it is a call or a quantifier, which count toward the limit on steps. */
export function takesSteps(expression: Expression): boolean {
    return expression.kind === 'call' || 'cell' in expression;
}

/**
 * Runs a network's expressions and functions. It compiles them to closures, so that no text of the user's becomes code.
 * The closures throw a `RuntimeFault` where an expression has no value or an update cannot be made.
 */
export class Machine {
    /** A (clock, source, offset) triple for each clock that was set, in order. The caller empties it. */
    readonly clockWrites: number[] = [];
    readonly memory: Memory;
    private readonly bodies: (StatementCode | undefined)[] = [];
    /** By routine, the steps that its calls have taken as closures. */
    private readonly stepsOfRoutines: number[];
    /** The rounds of loops and the calls of functions in the last evaluation. */
    steps: number = 0;
    private returned = 0;

    /** `onRead` hears of each cell of the state that is read. */
    constructor(
        controls: readonly ControlVariable[],
        readonly program: Program,
        onRead?: (cell: number) => void
    ) {
        this.memory = new Memory(controls, program, onRead);
        this.stepsOfRoutines = program.routines.map(() => 0);
    }

    compile(expression: Expression): Code {
        const code = this.expression(expression);
        const parts = [...allExpressions([expression], this.program.routines)];
        spend(parts.length);
        if (!parts.some(takesSteps)) {
            return code;
        }
        return state => {
            this.steps = 0;
            return code(state);
        };
    }

    /** The number of a clock or a channel. */
    compilePlace(place: Place): Code {
        return this.compile({ kind: 'address', place });
    }

    private expression(expression: Expression): Code {
        switch (expression.kind) {
            case 'number': {
                const { value } = expression;
                return () => value;
            }
            case 'read':
                return this.read(expression.place);
            case 'address':
                return this.address(expression.place);
            case 'not': {
                const operand = this.expression(expression.operand);
                return state => (operand(state) === 0 ? 1 : 0);
            }
            case 'binary':
                return this.binary(expression);
            case 'and':
            case 'or':
                return junctionCode(expression.kind, this.all(expression.operands));
            case 'sequence':
                return sequenceCode(this.all(expression.operands));
            case 'conditional': {
                const [test, then, otherwise] = this.all([expression.test, expression.then, expression.otherwise]);
                return state => (test(state) !== 0 ? then(state) : otherwise(state));
            }
            case 'assign':
                return this.assign(expression);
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

    private all(expressions: readonly Expression[]): Code[] {
        return expressions.map(expression => this.expression(expression));
    }

    private address({ space, base, offset, indices }: Place): Code {
        const first = base ? offset : this.memory.addressOf(space, offset);
        const origin = base && this.expression(base);
        return indices.reduce(
            (before: Code, { value, low, high, stride, span }): Code => {
                const index = this.expression(value);
                return state => {
                    const start = before(state);
                    const at = index(state);
                    if (at < low || at > high) {
                        throw new RuntimeFault(span, `The index is ${at}, but the array goes from ${low} to ${high}.`);
                    }
                    return start + (at - low) * stride;
                };
            },
            origin ? state => origin(state) + first : () => first
        );
    }

    private read(place: Place): Code {
        const { memory } = this;
        if (!isFixed(place) || memory.onRead) {
            const address = this.address(place);
            return state => memory.read(state, address(state));
        }
        const { extra, width } = memory;
        const at = memory.addressOf(place.space, place.offset);
        return at < width ? state => state[at] : () => extra[at - width];
    }

    private binary(expression: Of<'binary'>): Code {
        const { op, left, right } = expression;
        const readsVariable =
            left.kind === 'read' && left.place.space === 'state' && isFixed(left.place) && !this.memory.onRead;
        if (readsVariable && right.kind === 'number' && (op === '==' || op === '!=')) {
            return equalityCode(left.place.offset, op, right.value);
        }
        const first = this.expression(left);
        return right.kind === 'number'
            ? byNumberCode(expression, first, right.value)
            : binaryCode(expression, first, this.expression(right));
    }

    private assign({ place, op, value, givesOld, span }: Of<'assign'>): Code {
        const { memory } = this;
        const address = this.address(place);
        const operand = this.expression(value);
        if (!op) {
            return state => memory.write(state, address(state), operand(state), span);
        }
        return state => {
            const at = address(state);
            const right = operand(state);
            const old = memory.read(state, at);
            const result = memory.write(state, at, calculateOrFail(old, op, right, span), span);
            return givesOld ? old : result;
        };
    }

    private copy({ to, from, size, span }: Of<'copy'>): Code {
        const { memory } = this;
        const target = this.address(to);
        const source = this.address(from);
        return state => {
            const first = target(state);
            const origin = source(state);
            spend(size);
            for (let cell = 0; cell < size; cell++) {
                memory.write(state, first + cell, memory.read(state, origin + cell), span);
            }
            return first;
        };
    }

    private setClock({ clock, source, value, span }: Of<'setClock'>): Code {
        const target = this.address(clock);
        const origin = source ? this.address(source) : (): number => ZERO_CLOCK;
        const amount = this.expression(value);
        return state => this.writeClock(target(state), origin(state), amount(state), span);
    }

    /** Notes `clock = source + offset`, and gives the offset. */
    writeClock(clock: number, source: number, offset: number, span: Span): number {
        if (offset < 0 || offset > MAX_CONSTANT) {
            const what = source === ZERO_CLOCK ? offset : `another plus ${offset}`;
            throw new RuntimeFault(span, `A clock cannot be set to ${what}: the number must be from 0 to 100,000,000.`);
        }
        this.clockWrites.push(clock, source, offset);
        return offset;
    }

    /** A call runs as closures until its function has proved to be costly, and then as generated code. */
    private call(call: Of<'call'>): Code {
        const { routine, operands, span } = call;
        const interpreted = this.interpretedCall(call);
        const codes = this.all(operands);
        // Nothing recurs, so a call is never inside itself, and can keep its arguments here.
        const values = codes.map(() => 0);
        let settled: CallCode | undefined = this.memory.onRead ? interpreted : undefined;
        return state => {
            this.countStep(span);
            for (let index = 0; index < codes.length; index++) {
                values[index] = codes[index](state);
            }
            if (settled) {
                return settled(state, values);
            }
            const generator = routineGenerator();
            if (generator && this.stepsOfRoutines[routine] >= generator.afterSteps) {
                settled = generator.generate(this, call) ?? interpreted;
                return settled(state, values);
            }
            const before = this.steps;
            const result = interpreted(state, values);
            this.stepsOfRoutines[routine] += 1 + this.steps - before;
            return result;
        };
    }

    private interpretedCall({ routine, span }: Of<'call'>): CallCode {
        const { memory } = this;
        const { name, parameters, body, result, span: declared } = this.program.routines[routine];
        this.bodies[routine] ??= this.statement(body);
        const run = this.bodies[routine];
        const cells = parameters.map(parameter => memory.addressOf('local', parameter));
        return (state, values) => {
            for (let index = 0; index < values.length; index++) {
                memory.write(state, cells[index], values[index], span);
            }
            const exit = run(state);
            if (!result) {
                return 0;
            }
            if (exit !== Exit.Return) {
                throw new RuntimeFault(declared, `'${name}' ends without returning a value.`);
            }
            if (this.returned < result.min || this.returned > result.max) {
                const range = `${result.min} to ${result.max}`;
                throw new RuntimeFault(span, `'${name}' returns ${this.returned}, but its range is ${range}.`);
            }
            return this.returned;
        };
    }

    private quantified({ kind, body, cell, low, high, span }: Of<'forall' | 'exists' | 'sum'>): Code {
        const { extra, width } = this.memory;
        const counter = this.memory.addressOf('local', cell) - width;
        const term = this.expression(body);
        return state => {
            let total = 0;
            for (let value = low; value <= high; value++) {
                this.countStep(span);
                extra[counter] = value;
                const result = term(state);
                if (kind === 'sum') {
                    total = calculateOrFail(total, '+', result, span);
                } else if ((result !== 0) === (kind === 'exists')) {
                    return Number(kind === 'exists');
                }
            }
            return kind === 'forall' ? 1 : total;
        };
    }

    private statement(statement: Statement | undefined): StatementCode {
        switch (statement?.kind) {
            case undefined:
                return () => Exit.Normal;
            case 'break':
                return () => Exit.Break;
            case 'continue':
                return () => Exit.Continue;
            case 'evaluate': {
                const code = this.expression(statement.expression);
                return state => {
                    code(state);
                    return Exit.Normal;
                };
            }
            case 'return': {
                const value = this.expression(statement.value ?? { kind: 'number', value: 0 });
                return state => {
                    this.returned = value(state);
                    return Exit.Return;
                };
            }
            case 'assert': {
                const test = this.expression(statement.test);
                return state => {
                    if (test(state) === 0) {
                        throw new RuntimeFault(statement.span, 'This assertion fails.');
                    }
                    return Exit.Normal;
                };
            }
            case 'if': {
                const test = this.expression(statement.test);
                const then = this.statement(statement.then);
                const otherwise = this.statement(statement.otherwise);
                return state => (test(state) !== 0 ? then(state) : otherwise(state));
            }
            case 'block':
                return this.block(statement.statements);
            case 'loop':
                return this.loop(statement);
            case 'each':
                return this.each(statement);
        }
    }

    private block(statements: readonly Statement[]): StatementCode {
        const codes = statements.map(statement => this.statement(statement));
        return state => {
            let exit = Exit.Normal;
            for (let index = 0; index < codes.length && exit === Exit.Normal; index++) {
                exit = codes[index](state);
            }
            return exit;
        };
    }

    private loop(loop: Statement & { kind: 'loop' }): StatementCode {
        const test = this.expression(loop.test);
        const step = loop.step && this.expression(loop.step);
        const body = this.statement(loop.body);
        return state => {
            for (let skipsTest = loop.testsLast; skipsTest || test(state) !== 0; skipsTest = false) {
                this.countStep(loop.span);
                const exit = body(state);
                if (exit === Exit.Break || exit === Exit.Return) {
                    return exit === Exit.Break ? Exit.Normal : exit;
                }
                step?.(state);
            }
            return Exit.Normal;
        };
    }

    private each({ cell, low, high, body, span }: Statement & { kind: 'each' }): StatementCode {
        const { extra, width } = this.memory;
        const counter = this.memory.addressOf('local', cell) - width;
        const round = this.statement(body);
        return state => {
            for (let value = low; value <= high; value++) {
                this.countStep(span);
                extra[counter] = value;
                const exit = round(state);
                if (exit === Exit.Break || exit === Exit.Return) {
                    return exit === Exit.Break ? Exit.Normal : exit;
                }
            }
            return Exit.Normal;
        };
    }

    private countStep(span: Span): void {
        spend(1);
        this.steps++;
        if (this.steps > MAX_FUNCTION_STEPS) {
            throw new RuntimeFault(span, 'This has not ended after 1,000,000 rounds and calls, which is the limit.');
        }
    }
}
