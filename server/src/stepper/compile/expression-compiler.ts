import {
    allExpressions,
    isFixed,
    type Counter,
    type Expression,
    type Operator,
    type Place,
    type Statement
} from '../../model/expression.js';
import { MAX_FUNCTION_STEPS } from '../../model/limits.js';
import type { Network } from '../../model/network.js';
import { isPureFunction, isRandomFunction, PURE_FUNCTIONS } from '../../model/real-operations.js';
import type { Span } from '../../model/span.js';
import type { Storage } from './storage.js';
import { literal, type FunctionName, type Script } from './script.js';

type Of<Kind> = Expression & { readonly kind: Kind };

const COMPARISONS: Partial<Record<string, string>> = {
    '<': '<',
    '<=': '<=',
    '==': '===',
    '!=': '!==',
    '>=': '>=',
    '>': '>'
};
/** For these, JavaScript's result is C's whenever it is an integer of 32 bits. */
const PLAIN_OPERATORS: readonly Operator[] = ['+', '-', '*', '%', '&', '|', '^'];
/** These may be given a NaN, since asking about it is their purpose. */
const TESTS_FOR_NAN = ['isnan', 'isfinite', 'isnormal'];

/** Writes the model's expressions and functions as JavaScript. The names that it uses come from support.ts. */
export class ExpressionCompiler {
    private readonly routines: (FunctionName | undefined)[] = [];

    constructor(
        private readonly script: Script,
        private readonly storage: Storage,
        private readonly network: Pick<Network, 'routines'>
    ) {}

    /** A whole expression, as a number. Its calls and loops get a fresh allowance of steps. */
    value(expression: Expression): string {
        return this.withFreshSteps(expression, this.number(expression));
    }

    /** A whole expression, as a boolean. */
    test(expression: Expression): string {
        return this.withFreshSteps(expression, this.truth(expression));
    }

    /** The number of a clock or a channel. */
    place(place: Place): string {
        return this.value({ kind: 'address', place });
    }

    private withFreshSteps(expression: Expression, source: string): string {
        const countsSteps = [...allExpressions([expression])].some(part => part.kind === 'call' || 'cell' in part);
        return countsSteps ? `(steps = 0, ${source})` : source;
    }

    private truth(expression: Expression): string {
        switch (expression.kind) {
            case 'not':
                return `!${this.truth(expression.operand)}`;
            case 'and':
            case 'or': {
                const operands = expression.operands.map(operand => this.truth(operand));
                return `(${operands.join(expression.kind === 'and' ? ' && ' : ' || ') || expression.kind === 'and'})`;
            }
            case 'binary':
            case 'math': {
                const comparison = COMPARISONS[expression.op];
                if (comparison) {
                    const [left, right] =
                        expression.kind === 'math' ? expression.operands : [expression.left, expression.right];
                    return `(${this.number(left)} ${comparison} ${this.number(right)})`;
                }
            }
        }
        return `(${this.number(expression)} !== 0)`;
    }

    private number(expression: Expression): string {
        switch (expression.kind) {
            case 'number':
                return literal(expression.value);
            case 'read':
                return this.storage.read(expression.place, this.address(expression.place));
            case 'address':
                return this.address(expression.place);
            case 'not':
            case 'and':
            case 'or':
                return `(${this.truth(expression)} ? 1 : 0)`;
            case 'binary':
            case 'math':
                if (COMPARISONS[expression.op]) {
                    return `(${this.truth(expression)} ? 1 : 0)`;
                }
                return expression.kind === 'math'
                    ? this.math(expression)
                    : this.integerOperation(
                          this.number(expression.left),
                          expression.op,
                          this.number(expression.right),
                          expression.span
                      );
            case 'sequence':
                return `(${expression.operands.map(operand => this.number(operand)).join(', ') || 0})`;
            case 'conditional':
                return `(${this.truth(expression.test)} ? ${this.number(expression.then)} : ${this.number(expression.otherwise)})`;
            case 'assign':
                return this.assignment(expression);
            case 'copy': {
                const { to, from, size, span } = expression;
                return `copy(${this.address(to)}, ${this.address(from)}, ${size}, ${this.at(span)})`;
            }
            case 'setClock': {
                const { clock, source, value, span } = expression;
                const amount =
                    value.kind === 'number' ? literal(value.value) : `finite(${this.number(value)}, ${this.at(span)})`;
                return this.storage.setClock(
                    this.address(clock),
                    source && this.address(source),
                    amount,
                    this.at(span)
                );
            }
            case 'call': {
                const operands = expression.operands.map(operand => this.number(operand));
                return `${this.routine(expression.routine)}(${[this.at(expression.span), ...operands].join(', ')})`;
            }
            default:
                return `${this.quantifier(expression)}()`;
        }
    }

    private address({ space, base, offset, indices }: Place): string {
        const first = base ? `(${this.number(base)} | 0) + ${offset}` : `${this.storage.addressOf(space, offset)}`;
        const shifts = indices.map(({ value, low, high, stride, span }) => {
            const [from, to] = [literal(low), literal(high)];
            const shift = this.script.define(
                'index, place',
                `return index >= ${from} && index <= ${to} ? ((index | 0) - ${from}) * ${stride} : failIndex(index, ${from}, ${to}, place);`
            );
            return `${shift}(${this.number(value)}, ${this.at(span)})`;
        });
        return `(${[first, ...shifts].join(' + ')})`;
    }

    private integerOperation(left: string, op: Operator, right: string, span: Span): string {
        const inGeneral = `integer(left, '${op}', right, place)`;
        const quick =
            op === '/' ? 'Math.trunc(left / right)' : PLAIN_OPERATORS.includes(op) ? `left ${op} right` : undefined;
        const body = quick
            ? `const result = ${quick}; return (result | 0) === result ? result | 0 : ${inGeneral};`
            : `return ${inGeneral};`;
        return `${this.script.define('left, right, place', body)}(${left}, ${right}, ${this.at(span)})`;
    }

    private math(expression: Of<'math'>): string {
        const { op, span } = expression;
        const source = this.uncheckedMath(expression);
        if (isPureFunction(op) && PURE_FUNCTIONS[op].result === 'int') {
            const check = this.script.define(
                'value, place',
                'return (value | 0) === value ? value | 0 : failInteger(value, place);'
            );
            return `${check}(${source}, ${this.at(span)})`;
        }
        // Sums and products give NaN only from infinite operands. That is caught where the result is stored.
        return op === '+' || op === '-' || op === '*' ? source : `number(${source}, ${this.at(span)})`;
    }

    private uncheckedMath({ op, operands }: Of<'math'>): string {
        const sources = operands.map(operand =>
            TESTS_FOR_NAN.includes(op) && operand.kind === 'math' && !COMPARISONS[operand.op]
                ? this.uncheckedMath(operand)
                : this.number(operand)
        );
        return isPureFunction(op) || isRandomFunction(op)
            ? `${op}(${sources.join(', ')})`
            : `(${sources.join(` ${op} `)})`;
    }

    private assignment({ place, op, value, givesOld, isReal, span }: Of<'assign'>): string {
        const operand = this.number(value);
        if (!op) {
            return this.store(place, this.address(place), operand, span);
        }
        const result = isReal ? `old ${op} operand` : this.integerOperation('old', op, 'operand', span);
        const change = this.script.define(
            'address, operand',
            `const old = ${this.storage.read(place, 'address')}; const stored = ${this.store(place, 'address', result, span)}; return ${givesOld ? 'old' : 'stored'};`
        );
        return `${change}(${this.address(place)}, ${operand})`;
    }

    private store(place: Place, address: string, value: string, span: Span): string {
        if (!isFixed(place)) {
            return `store(${address}, ${value}, ${this.at(span)})`;
        }
        return this.storeAt(this.storage.addressOf(place.space, place.offset), value, `${this.at(span)}`);
    }

    private storeAt(address: number, value: string, place: string): string {
        const { min, max } = this.storage.rangeAt(address);
        const check = this.script.define(
            'value, address, place',
            `return value >= ${literal(min)} && value <= ${literal(max)} ? value : failStore(address, value, place);`
        );
        return `(${this.storage.cellAt(address)} = ${check}(${value}, ${address}, ${place}))`;
    }

    /** Its first argument is the place of the call. */
    routine(number: number): FunctionName {
        const known = this.routines[number];
        if (known) {
            return known;
        }
        const { parameters, body, result, span } = this.network.routines[number];
        const names = parameters.map((_, index) => `argument${index}`);
        const stores = parameters.map(
            (cell, index) => `${this.storeAt(this.storage.addressOf('local', cell), names[index], 'place')};`
        );
        const ending = result ? `failReturn(${number}, ${this.at(span)});` : '';
        const checkResult = result
            ? `if (!(result >= ${literal(result.min)} && result <= ${literal(result.max)})) failResult(${number}, result, place);`
            : '';
        const name = this.script.define(
            ['place', ...names].join(', '),
            `${countStep('place')} ${stores.join(' ')} let result = 0; body: { ${this.statement(body)} ${ending} } ${checkResult} return result;`
        );
        this.routines[number] = name;
        return name;
    }

    private quantifier(expression: Of<'forall' | 'exists' | 'sum'>): FunctionName {
        const { kind, body, isReal, span } = expression;
        if (kind === 'sum') {
            const term = this.number(body);
            const sum = isReal ? `total + ${term}` : this.integerOperation('total', '+', term, span);
            return this.script.define(
                '',
                `let total = 0; ${this.counting(expression, `total = ${sum};`)} return total;`
            );
        }
        const round = kind === 'forall' ? `if (!${this.truth(body)}) return 0;` : `if (${this.truth(body)}) return 1;`;
        return this.script.define('', `${this.counting(expression, round)} return ${kind === 'forall' ? 1 : 0};`);
    }

    private counting({ cell, low, high, span }: Counter, round: string): string {
        const setCounter = `${this.storage.cellAt(this.storage.addressOf('local', cell))} = counter;`;
        const head = `for (let counter = ${literal(low)}; counter <= ${literal(high)}; counter++)`;
        return `${head} { ${countStep(`${this.at(span)}`)} ${setCounter} ${round} }`;
    }

    private statement(statement: Statement | undefined): string {
        switch (statement?.kind) {
            case undefined:
                return '';
            case 'break':
            case 'continue':
                return `${statement.kind};`;
            case 'evaluate':
                return `${this.number(statement.expression)};`;
            case 'return':
                return `result = ${statement.value ? this.number(statement.value) : 0}; break body;`;
            case 'assert':
                return `if (!${this.truth(statement.test)}) failAssertion(${this.at(statement.span)});`;
            case 'if':
                return `if (${this.truth(statement.test)}) { ${this.statement(statement.then)} } else { ${this.statement(statement.otherwise)} }`;
            case 'block':
                return statement.statements.map(inner => this.statement(inner)).join(' ');
            case 'each':
                return this.counting(statement, this.statement(statement.body));
            case 'loop': {
                const { test, body, step, testsLast, span } = statement;
                const round = `{ ${countStep(`${this.at(span)}`)} ${this.statement(body)} }`;
                return testsLast
                    ? `do ${round} while (${this.truth(test)});`
                    : `for (; ${this.truth(test)}; ${step ? this.number(step) : ''}) ${round}`;
            }
        }
    }

    private at(span: Span): number {
        return this.script.placeOf(span);
    }
}

function countStep(place: string): string {
    return `if (++steps > ${MAX_FUNCTION_STEPS}) failSteps(${place});`;
}
