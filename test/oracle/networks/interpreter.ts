// The expressions and statements of a network, read straight from their trees. It shares no code with the checker.
// An expression is a number, a boolean, a name, or [operator, ...operands].
// A scope maps each name to a number, a function, or a place: { path, type }, with `cells` unless it is in the state.
import { compare } from '../region-evaluator.ts';

/** An error at run time. */
export class Fault {}

/** The loops of the random networks end within a few rounds, or never. */
const MAX_ROUNDS = 100;

const ARITHMETIC = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '*': (a, b) => a * b,
    '/': (a, b) => Math.trunc(a / b),
    '%': (a, b) => a % b,
    '<?': Math.min,
    '>?': Math.max,
    '<<': (a, b) => a << b,
    '>>': (a, b) => a >> b,
    '&': (a, b) => a & b,
    '|': (a, b) => a | b,
    '^': (a, b) => a ^ b
};

export const valuesOf = ({ min, max }) => Array.from({ length: max - min + 1 }, (_, index) => min + index);
export const within = (scope, names) => Object.assign(Object.create(scope), names);

function need(condition) {
    if (!condition) {
        throw new Fault();
    }
}

function calculate(a, op, b) {
    need(b !== 0 || (op !== '/' && op !== '%'));
    return ARITHMETIC[op](a, b) | 0;
}

/** Each part of a place is made once. */
function partOf(place, key, suffix, type) {
    place.parts ??= {};
    return (place.parts[key] ??= { cells: place.cells, path: place.path + suffix, type });
}

const elementOf = (place, index) => place.parts?.[index] ?? partOf(place, index, `[${index}]`, place.type.of);
const fieldOf = (place, field) => place.parts?.[field] ?? partOf(place, field, `.${field}`, place.type.fields[field]);

/** The single variables, clocks or channels in a place. */
export function leavesOf(place) {
    const { index, fields } = place.type;
    if (index) {
        return valuesOf(index).flatMap(at => leavesOf(elementOf(place, at)));
    }
    return fields ? Object.keys(fields).flatMap(field => leavesOf(fieldOf(place, field))) : [place];
}

/** What a clock reads that was set to `setting`, where the clocks read `clocks` before. */
export const valueAfter = (setting, clocks, scale) => (typeof setting === 'string' ? clocks[setting] : setting * scale);

/** Works on one state, whose variables it changes. Its clocks count in 1/scale time units. */
export class Interpreter {
    /** The clocks that were set, each to a whole number or to the name of the clock whose old value it took. */
    sets = {};

    /** `host` has the `scale`, collects the `tests` on clocks, and hears by `onBound` of each number that they meet. */
    constructor(state, host) {
        this.state = state;
        this.host = host;
    }

    place(expression, scope) {
        if (typeof expression === 'string') {
            return scope[expression];
        }
        const [op, a, b] = expression;
        if (op === 'of') {
            return scope[this.processName(a, scope)].scope[b];
        }
        const whole = this.place(a, scope);
        if (op === '.') {
            return fieldOf(whole, b);
        }
        const index = this.value(b, scope);
        need(index >= whole.type.index.min && index <= whole.type.index.max);
        return elementOf(whole, index);
    }

    processName([name, id], scope) {
        return id === undefined ? name : `${name}(${this.value(id, scope)})`;
    }

    /** A number, or a list of them for an array or a struct. */
    read(place) {
        if (typeof place === 'number') {
            return place;
        }
        const isSingle = place.type.min !== undefined;
        return isSingle
            ? (place.cells ?? this.state.control)[place.path]
            : leavesOf(place).map(leaf => this.read(leaf));
    }

    write(place, value) {
        const { cells = this.state.control, path, type } = place;
        if (Array.isArray(value)) {
            leavesOf(place).forEach((leaf, index) => this.write(leaf, value[index]));
        } else if (type.kind === 'clock') {
            need(value >= 0);
            this.host.onBound(value);
            this.sets[path] = value;
        } else {
            need(value >= type.min && value <= type.max);
            cells[path] = value;
        }
        return value;
    }

    value(expression, scope) {
        if (typeof expression !== 'object') {
            return typeof expression === 'string' ? this.read(scope[expression]) : Number(expression);
        }
        const { 0: op, 1: a, 2: b, 3: c } = expression;
        const value = operand => this.value(operand, scope);
        switch (op) {
            case '[]':
            case '.':
            case 'of':
                return this.read(this.place(expression, scope));
            case 'at':
                return Number(this.state.control[this.processName(a, scope)] === b);
            case 'clock':
                return Number(this.meets(a, scope));
            case 'call':
                return this.call(scope[a], expression.slice(2), scope);
            case 'minus':
                return 0 - value(a);
            case '!':
                return Number(!value(a));
            case '&&':
                return Number(value(a) !== 0 && value(b) !== 0);
            case '||':
                return Number(value(a) !== 0 || value(b) !== 0);
            case 'imply':
                return Number(value(a) === 0 || value(b) !== 0);
            case '?':
                return value(a) ? value(b) : value(c);
            case '==':
            case '!=':
                return Number(compare(`${value(a)}`, op, `${value(b)}`));
            case '<':
            case '<=':
            case '>=':
            case '>':
                return Number(compare(value(a), op, value(b)));
            case '=':
                return this.write(this.place(a, scope), value(b));
            case 'copy':
                return this.copy(this.place(a, scope).path, this.place(b, scope).path);
            case '+=':
            case '-=':
            case '^=':
                return this.change(this.place(a, scope), op[0], value(b)).after;
            case '++':
            case '--':
                return this.change(this.place(a, scope), op[0], 1).before;
            case 'forall':
            case 'exists':
            case 'sum':
                return this.quantified(expression, scope);
            default:
                return calculate(value(a), op, value(b));
        }
    }

    /** The two need the same regions, as if they were compared. */
    copy(target, source) {
        this.host.onBound(0, target, source);
        this.sets[target] = this.sets[source] ?? source;
    }

    change(place, op, operand) {
        const before = this.read(place);
        return { before, after: this.write(place, calculate(before, op, operand)) };
    }

    meets({ x, y, op, bound }, scope) {
        const first = this.place(x, scope).path;
        const second = y && this.place(y, scope).path;
        const k = this.value(bound, scope);
        const { scale } = this.host;
        const [left, right] = [this.sets[first] ?? first, second ? (this.sets[second] ?? second) : 0];
        const test = clocks =>
            compare(valueAfter(left, clocks, scale) - valueAfter(right, clocks, scale), op, k * scale);
        this.host.onBound(k, first, second);
        this.host.tests.push(test);
        return test(this.state.clocks);
    }

    quantified([op, name, type, body], scope) {
        const term = value => this.value(body, within(scope, { [name]: value }));
        const values = valuesOf(type);
        return op === 'sum'
            ? values.reduce((sum, at) => sum + term(at), 0)
            : Number(values[op === 'forall' ? 'every' : 'some'](term));
    }

    /** A variable outside the state. */
    local({ name, type }, value) {
        const place = { cells: {}, path: name, type };
        this.write(place, value);
        return place;
    }

    call({ parameters, body, result, scope: outer }, operands, scope) {
        const inner = within(outer);
        parameters.forEach((parameter, index) => {
            const operand = operands[index];
            inner[parameter.name] = parameter.isReference
                ? this.place(operand, scope)
                : this.local(parameter, this.value(operand, scope));
        });
        const returned = this.run(body, inner);
        need(!result || (returned >= result.min && returned <= result.max));
        return returned;
    }

    /** The value of the `return` that ended the statements, if one did. */
    run(statements, scope) {
        for (const statement of statements) {
            const returned = this.step(statement, scope);
            if (returned !== undefined) {
                return returned;
            }
        }
        return undefined;
    }

    step(statement, scope) {
        const [op, a, b, c] = statement;
        let returned;
        if (op === 'return') {
            returned = this.value(a, scope);
        } else if (op === 'let') {
            scope[a.name] = this.local(a, this.value(b, scope));
        } else if (op === 'if') {
            returned = this.run(this.value(a, scope) ? b : (c ?? []), scope);
        } else if (op === 'each') {
            valuesOf(b).forEach(value => {
                returned ??= this.run(c, within(scope, { [a]: value }));
            });
        } else if (op === 'while') {
            for (let round = 0; returned === undefined && this.value(a, scope); round++) {
                need(round < MAX_ROUNDS);
                returned = this.run(b, scope);
            }
        } else {
            this.value(statement, scope);
        }
        return returned;
    }
}
