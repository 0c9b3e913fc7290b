import { calculate } from '../../model/arithmetic.js';
import { MIRRORED, NEGATED } from '../../model/conditions.js';
import {
    ANY_INTEGER,
    type ClockTest,
    type Expression,
    type Guard,
    type Operator,
    type Place,
    type Routine,
    type Statement
} from '../../model/expression.js';
import type { Network } from '../../model/network.js';
import type { Span } from '../../model/span.js';
import { quote, type TextRange } from '../common/problems.js';
import { Mistake, type Command, type ProgramExpression, type Variable } from './programs.js';
import type { Namespace } from './symbols.js';

export const MAX_CELLS = 100_000;

const ZERO: Expression = { kind: 'number', value: 0 };
const CLOCK_FORMS =
    'A clock, or a difference of two clocks, can only be compared with an integer, in a guard or an invariant.';

/** Checks the types in attributes, and turns them into the model's expressions. */
export class ProgramLowering {
    readonly routines: Routine[] = [];
    readonly locals: Network['locals'][number][] = [];
    readonly localRows: Network['variables'][number][] = [];

    constructor(
        private readonly variables: Namespace,
        private readonly spanOf: (range: TextRange) => Span
    ) {}

    guard(written: ProgramExpression): Guard {
        if (written.kind === 'and') {
            return { kind: 'and', operands: written.operands.map(operand => this.guard(operand)) };
        }
        const test = this.clockTest(written);
        if (test?.op === '!=') {
            throw new Mistake(
                'bad-comparison',
                written,
                "A clock cannot be tested with '!='. Write one edge with '<' and one with '>'."
            );
        }
        return test ?? { kind: 'data', expression: this.integer(written) };
    }

    /** Only branches and loops become routines, so that the plain assignments stay in sight of static analysis. */
    updates(commands: readonly Command[]): Expression[] {
        return this.block(commands).map((body, index) => {
            if (body.kind === 'evaluate') {
                return body.expression;
            }
            const span = this.spanOf(commands[index]);
            const routine = this.routines.push({ name: commands[index].kind, parameters: [], body, span }) - 1;
            return { kind: 'call', routine, operands: [], span };
        });
    }

    private clockTest(written: ProgramExpression): ClockTest | undefined {
        if (written.kind === 'not') {
            const test = this.clockTest(written.operand);
            return test && { ...test, op: NEGATED[test.op], span: this.spanOf(written) };
        }
        if (written.kind !== 'comparison') {
            return undefined;
        }
        const { left, right } = written;
        const span = this.spanOf(written);
        if (this.isClock(left) && this.isClock(right)) {
            return {
                kind: 'clockTest',
                clock: this.place(left),
                minus: this.place(right),
                op: written.op,
                bound: ZERO,
                span
            };
        }
        for (const [side, op, bound] of [
            [left, written.op, right],
            [right, MIRRORED[written.op], left]
        ] as const) {
            const clocks = this.clocksOf(side);
            if (clocks) {
                return { kind: 'clockTest', ...clocks, op, bound: this.integer(bound), span };
            }
        }
        return undefined;
    }

    private clocksOf(written: ProgramExpression): Pick<ClockTest, 'clock' | 'minus'> | undefined {
        if (
            written.kind === 'arithmetic' &&
            written.op === '-' &&
            this.isClock(written.left) &&
            this.isClock(written.right)
        ) {
            return { clock: this.place(written.left), minus: this.place(written.right) };
        }
        return this.isClock(written) ? { clock: this.place(written) } : undefined;
    }

    private isClock(written: ProgramExpression): written is Variable & { readonly index: unknown } {
        return written.kind === 'variable' && this.variables.byName.get(written.name.text)?.kind === 'clock';
    }

    private integer(written: ProgramExpression): Expression {
        switch (written.kind) {
            case 'number':
                return { kind: 'number', value: written.value };
            case 'variable':
                if (this.isClock(written)) {
                    throw new Mistake('wrong-kind', written, `${quote(written.name.text)} is a clock. ${CLOCK_FORMS}`);
                }
                return { kind: 'read', place: this.place(written) };
            case 'not':
                return { kind: 'not', operand: this.integer(written.operand) };
            case 'and':
                return { kind: 'and', operands: written.operands.map(operand => this.integer(operand)) };
            case 'comparison':
            case 'arithmetic':
                return this.binary(this.integer(written.left), written.op, this.integer(written.right), written);
            case 'if': {
                const [test, then, otherwise] = [written.test, written.then, written.otherwise].map(part =>
                    this.integer(part)
                );
                return { kind: 'conditional', test, then, otherwise };
            }
        }
    }

    private binary(left: Expression, op: Operator, right: Expression, range: TextRange): Expression {
        const value =
            left.kind === 'number' && right.kind === 'number' ? calculate(left.value, op, right.value) : undefined;
        return value === undefined
            ? { kind: 'binary', op, left, right, span: this.spanOf(range) }
            : { kind: 'number', value };
    }

    private place({ name, index }: Variable): Place {
        const { kind, index: offset, size } = this.variables.find(name);
        const space = kind === 'clock' || kind === 'local' ? kind : 'state';
        if (!index && size > 1) {
            throw new Mistake(
                'wrong-kind',
                name,
                `${quote(name.text)} is an array. Name one of its cells, as in ${name.text}[0].`
            );
        }
        const value = index ? this.integer(index) : ZERO;
        return value.kind === 'number' && value.value >= 0 && value.value < size
            ? { space, offset: offset + value.value, indices: [] }
            : { space, offset, indices: [{ value, low: 0, high: size - 1, stride: 1, span: this.spanOf(index!) }] };
    }

    /** One statement for each command. A local is known from its declaration to the end of its block. */
    private block(commands: readonly Command[]): Statement[] {
        try {
            return commands.map(command => this.statement(command));
        } finally {
            for (const command of commands) {
                if (
                    command.kind === 'local' &&
                    this.variables.byName.get(command.target.name.text)?.name === command.target.name
                ) {
                    this.variables.byName.delete(command.target.name.text);
                }
            }
        }
    }

    private statement(command: Command): Statement {
        const span = this.spanOf(command);
        const body = (commands: readonly Command[]): Statement => ({ kind: 'block', statements: this.block(commands) });
        switch (command.kind) {
            case 'assign':
                return { kind: 'evaluate', expression: this.assignment(command.target, command.value, span) };
            case 'local':
                return this.local(command.target, command.value, span);
            case 'if':
                return {
                    kind: 'if',
                    test: this.integer(command.test),
                    then: body(command.then),
                    otherwise: body(command.otherwise)
                };
            case 'while':
                return { kind: 'loop', test: this.integer(command.test), body: body(command.body), span };
        }
    }

    private assignment(target: Variable, value: ProgramExpression, span: Span): Expression {
        const place = this.place(target);
        if (place.space !== 'clock') {
            return { kind: 'assign', place, value: this.integer(value), span };
        }
        if (this.isClock(value)) {
            return { kind: 'setClock', clock: place, source: this.place(value), value: ZERO, span };
        }
        if (value.kind === 'arithmetic' && value.op === '+') {
            const [source, added] = this.isClock(value.left) ? [value.left, value.right] : [value.right, value.left];
            if (this.isClock(source)) {
                return { kind: 'setClock', clock: place, source: this.place(source), value: this.integer(added), span };
            }
        }
        return { kind: 'setClock', clock: place, value: this.integer(value), span };
    }

    private local({ name, index }: Variable, initial: ProgramExpression | undefined, span: Span): Statement {
        const value = initial ? this.integer(initial) : ZERO;
        const size = index ? this.integer(index) : ({ kind: 'number', value: 1 } as const);
        if (size.kind !== 'number' || size.value < 1) {
            throw new Mistake('not-an-integer', index!, 'The size of a local array must be a constant above 0.');
        }
        if (this.locals.length + size.value > MAX_CELLS) {
            throw new Mistake(
                'limit-exceeded',
                index ?? name,
                `The file has more than ${MAX_CELLS} local variables, which is the limit.`
            );
        }
        const { index: first } = this.variables.declare('local', name, this.locals.length, size.value);
        this.localRows.push({ space: 'local', first, size: size.value });
        const operands = Array.from({ length: size.value }, (_, cell): Expression => {
            this.locals.push({ name: index ? `${name.text}[${cell}]` : name.text, ...ANY_INTEGER });
            return { kind: 'assign', place: { space: 'local', offset: first + cell, indices: [] }, value, span };
        });
        return { kind: 'evaluate', expression: { kind: 'sequence', operands } };
    }
}
