// Parses the expressions and statements inside TChecker's attributes, such as `provided: x < 3` and `do: n = n + 1`.

import type { Comparison } from '../../model/automaton.js';
import { MAX_NESTING } from '../../model/limits.js';
import { problem, quote, type Problem, type ProblemCode, type TextRange } from '../common/problems.js';
import type { Word } from './declarations.js';

export type Arithmetic = '+' | '-' | '*' | '/' | '%';

export interface Variable extends TextRange {
    readonly kind: 'variable';
    readonly name: Word;
    readonly index?: ProgramExpression;
}

export type ProgramExpression =
    | Variable
    | (TextRange &
          (
              | { readonly kind: 'number'; readonly value: number }
              | { readonly kind: 'not'; readonly operand: ProgramExpression }
              | { readonly kind: 'and'; readonly operands: readonly ProgramExpression[] }
              | {
                    readonly kind: 'comparison';
                    readonly op: Comparison;
                    readonly left: ProgramExpression;
                    readonly right: ProgramExpression;
                }
              | {
                    readonly kind: 'arithmetic';
                    readonly op: Arithmetic;
                    readonly left: ProgramExpression;
                    readonly right: ProgramExpression;
                }
              | {
                    readonly kind: 'if';
                    readonly test: ProgramExpression;
                    readonly then: ProgramExpression;
                    readonly otherwise: ProgramExpression;
                }
          ));

export type Command = TextRange &
    (
        | { readonly kind: 'assign'; readonly target: Variable; readonly value: ProgramExpression }
        /** The index of the variable is the size of an array. */
        | { readonly kind: 'local'; readonly target: Variable; readonly value?: ProgramExpression }
        | {
              readonly kind: 'if';
              readonly test: ProgramExpression;
              readonly then: readonly Command[];
              readonly otherwise: readonly Command[];
          }
        | { readonly kind: 'while'; readonly test: ProgramExpression; readonly body: readonly Command[] }
    );

/** Ends the reading of one attribute or declaration. */
export class Mistake extends Error {
    readonly problem: Problem;

    constructor(code: ProblemCode, range: TextRange, message: string) {
        super(message);
        this.problem = problem(code, range, message);
    }
}

const TOKEN = /[A-Za-z_$]\w*|\d+|&&|\|\||[<>=!]=|\S/gu;
const KEYWORDS = new Set(['if', 'then', 'else', 'end', 'while', 'do', 'local', 'nop']);
const COMPARISONS = new Set(['<', '<=', '==', '!=', '>=', '>']);
const MAX_INTEGER = 2 ** 31 - 1;
const ADVICE: Readonly<Record<string, string>> = {
    '||': " TChecker's format has no '||': write an edge for each case.",
    '=': " To compare, write '=='.",
    ',': " Join conditions with '&&', and statements with ';'."
};

export function parseCondition(text: Word): ProgramExpression {
    const parser = new ProgramParser(text);
    return parser.finish(parser.conjunction());
}

export function parseCommands(text: Word): Command[] {
    const parser = new ProgramParser(text);
    return parser.finish(parser.commands());
}

class ProgramParser {
    private readonly tokens: Word[] = [];
    private position = 0;
    private depth = 0;

    constructor({ text, offset, end }: Word) {
        for (const { 0: token, index } of text.matchAll(TOKEN)) {
            this.tokens.push({ text: token, offset: offset + index, end: offset + index + token.length });
        }
        this.tokens.push({ text: '', offset: end, end });
    }

    finish<Result>(result: Result): Result {
        if (this.next.text !== '') {
            throw this.unexpected('an operator or the end of the attribute');
        }
        return result;
    }

    commands(): Command[] {
        const commands: Command[] = [];
        do {
            if (!this.skip('nop')) {
                commands.push(this.nested(() => this.command()));
            }
        } while (this.skip(';') && !['', 'end', 'else'].includes(this.next.text));
        return commands;
    }

    conjunction(): ProgramExpression {
        const { offset } = this.next;
        const operands = [this.negation()];
        while (this.skip('&&')) {
            operands.push(this.negation());
        }
        return operands.length === 1 ? operands[0] : { kind: 'and', operands, offset, end: this.end };
    }

    private command(): Command {
        const { offset } = this.next;
        if (this.skip('if')) {
            const test = this.before('then', this.conjunction());
            const then = this.commands();
            const otherwise = this.before('end', this.skip('else') ? this.commands() : []);
            return { kind: 'if', test, then, otherwise, offset, end: this.end };
        }
        if (this.skip('while')) {
            const test = this.before('do', this.conjunction());
            return { kind: 'while', test, body: this.before('end', this.commands()), offset, end: this.end };
        }
        if (this.skip('local')) {
            const target = this.variable('a name');
            const value = !target.index && this.skip('=') ? this.sum() : undefined;
            return { kind: 'local', target, value, offset, end: this.end };
        }
        const target = this.before('=', this.variable('a statement'));
        return { kind: 'assign', target, value: this.sum(), offset, end: this.end };
    }

    /** Unlike C's, this `!` covers a whole comparison. */
    private negation(): ProgramExpression {
        const { offset } = this.next;
        return this.skip('!')
            ? { kind: 'not', operand: this.nested(() => this.negation()), offset, end: this.end }
            : this.comparison();
    }

    /** `a < b <= c` stands for two comparisons. */
    private comparison(): ProgramExpression {
        const first = this.sum();
        const operands: ProgramExpression[] = [];
        const operators: Word[] = [];
        for (let left = first; COMPARISONS.has(this.next.text);) {
            const operator = this.take();
            const right = this.sum();
            operators.push(operator);
            operands.push({
                kind: 'comparison',
                op: operator.text as Comparison,
                left,
                right,
                offset: left.offset,
                end: right.end
            });
            left = right;
        }
        if (operands.length <= 1) {
            return operands[0] ?? first;
        }
        const wrong = operators.find(({ text }) => !text.startsWith('<'));
        if (wrong) {
            throw new Mistake(
                'bad-comparison',
                wrong,
                "Only '<' and '<=' can be chained. Join the comparisons with '&&'."
            );
        }
        return { kind: 'and', operands, offset: first.offset, end: this.end };
    }

    private sum(): ProgramExpression {
        return this.chain(['+', '-'], () => this.chain(['*', '/', '%'], () => this.factor()));
    }

    private chain(operators: readonly string[], operand: () => ProgramExpression): ProgramExpression {
        const outer = this.depth;
        let left = operand();
        while (operators.includes(this.next.text)) {
            this.descend();
            const op = this.take().text as Arithmetic;
            left = { kind: 'arithmetic', op, left, right: operand(), offset: left.offset, end: this.end };
        }
        this.depth = outer;
        return left;
    }

    private factor(): ProgramExpression {
        const { text, offset, end } = this.next;
        if (/^\d/.test(text)) {
            this.take();
            if (Number(text) > MAX_INTEGER) {
                throw new Mistake('constant-too-large', { offset, end }, `${quote(text)} does not fit in 32 bits.`);
            }
            return { kind: 'number', value: Number(text), offset, end };
        }
        if (this.skip('-')) {
            const left: ProgramExpression = { kind: 'number', value: 0, offset, end };
            return {
                kind: 'arithmetic',
                op: '-',
                left,
                right: this.nested(() => this.factor()),
                offset,
                end: this.end
            };
        }
        if (this.skip('(')) {
            const inner = this.nested(() => (this.next.text === 'if' ? this.conditional() : this.conjunction()));
            return { ...this.before(')', inner), offset, end: this.end };
        }
        return this.variable('a number or a variable');
    }

    private conditional(): ProgramExpression {
        const { offset } = this.take();
        const test = this.before('then', this.conjunction());
        const then = this.before('else', this.sum());
        return { kind: 'if', test, then, otherwise: this.sum(), offset, end: this.end };
    }

    private variable(expected: string): Variable {
        if (!/^[A-Za-z_$]/.test(this.next.text) || KEYWORDS.has(this.next.text)) {
            throw this.unexpected(expected);
        }
        const name = this.take();
        const index = this.skip('[') ? this.index() : undefined;
        return { kind: 'variable', name, index, offset: name.offset, end: this.end };
    }

    private index(): ProgramExpression {
        const index = this.nested(() => this.sum());
        return this.before(']', index);
    }

    private get next(): Word {
        return this.tokens[this.position];
    }

    private get end(): number {
        return this.tokens[this.position - 1].end;
    }

    private take(): Word {
        return this.tokens[this.position++];
    }

    private skip(text: string): boolean {
        const isNext = this.next.text === text;
        this.position += Number(isNext);
        return isNext;
    }

    /** Passes on what was just read, once the token that must follow it is taken. */
    private before<Result>(text: string, result: Result): Result {
        if (!this.skip(text)) {
            throw this.unexpected(`'${text}'`);
        }
        return result;
    }

    private nested<Result>(read: () => Result): Result {
        this.descend();
        const result = read();
        this.depth--;
        return result;
    }

    private descend(): void {
        this.depth++;
        if (this.depth > MAX_NESTING) {
            throw new Mistake(
                'limit-exceeded',
                this.next,
                `This is nested more than ${MAX_NESTING} levels deep, which is the limit. Each bracket and each operator is a level.`
            );
        }
    }

    private unexpected(expected: string): Mistake {
        const { text } = this.next;
        const advice = Object.hasOwn(ADVICE, text) ? ADVICE[text] : '';
        return new Mistake(
            'syntax',
            this.next,
            `Expected ${expected}, but ${text ? `found ${quote(text)}` : 'the attribute ends'}.${advice}`
        );
    }
}
