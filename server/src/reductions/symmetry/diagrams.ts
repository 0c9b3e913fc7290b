import type { ClockConstraint, Comparison, ControlTest } from '../../model/automaton.js';
import { compare } from '../../model/conditions.js';
import type { ClockTest, DataTest } from '../../model/expression.js';
import { NO_SHAPE } from './shape-table.js';
import { operandsOf, thresholdOf, type Proposition, type Shapes } from './shapes.js';

const FALSE = 0;
const TRUE = 1;
/** Each is a level of recursion. */
const MAX_LEVELS = 1500;

/** Asks for the number at one level, and goes on to the first child whose end lies above it. */
interface Choice {
    readonly level: number;
    readonly ends: readonly number[];
    readonly children: readonly number[];
}

/**
 * Numbers propositions by their meaning, as reduced and ordered decision diagrams over intervals. Clocks, their
 * differences and expressions count as unrelated numbers, so equal numbers always mean the same, but not the reverse.
 */
export class Diagrams {
    private readonly choices: Choice[] = [FALSE, TRUE].map(() => ({ level: Infinity, ends: [], children: [] }));
    private readonly numbers = new Map<string, number>();
    private readonly levels = new Map<string, number>();
    private readonly joined = { and: new Map<string, number>(), or: new Map<string, number>() };

    /** After `budget` steps, everything has `NO_SHAPE`. */
    constructor(private budget: number) {}

    /** The proposition must have a value in every state. */
    meaningOf(proposition: Proposition, shapes: Shapes): number {
        if (--this.budget < 0) {
            return NO_SHAPE;
        }
        switch (proposition.kind) {
            case 'test':
                return this.test(proposition, shapes);
            case 'constraint':
                return this.constraint(proposition.constraint, shapes);
            case 'data':
            case 'clockTest':
                return this.expression(proposition, shapes);
        }
        const { kind } = proposition;
        return this.joinAll(
            kind,
            operandsOf(proposition, kind).map(operand => this.meaningOf(operand, shapes))
        );
    }

    private test(test: ControlTest, { renaming }: Shapes): number {
        const { variable, op, value } = test;
        const subject = `variable ${renaming.variable(variable)}`;
        if (op === '==' || op === '!=') {
            return this.comparison(subject, op, renaming.value(variable, value));
        }
        return renaming.keepsRange(variable, thresholdOf(test), Infinity)
            ? this.comparison(subject, op, value)
            : NO_SHAPE;
    }

    /** The odd numbers stand for the fractions between two whole ones. */
    private constraint({ clock, minus, op, bound }: ClockConstraint, { renaming }: Shapes): number {
        return this.comparison(`clock ${renaming.clock(clock)} ${renaming.clock(minus)}`, op, 2 * bound);
    }

    private expression(test: DataTest | ClockTest, { expressions }: Shapes): number {
        const shape = expressions.shapeOf(test);
        return shape === NO_SHAPE ? NO_SHAPE : this.comparison(`expression ${shape}`, '>', 0);
    }

    private comparison(subject: string, op: Comparison, value: number): number {
        const level = this.levels.get(subject) ?? this.levels.size;
        this.levels.set(subject, level);
        const children = [-1, 0, 1].map(difference => (compare(difference, op, 0) ? TRUE : FALSE));
        return level < MAX_LEVELS ? this.choice(level, [value, value + 1, Infinity], children) : NO_SHAPE;
    }

    private joinAll(kind: 'and' | 'or', operands: readonly number[]): number {
        const half = operands.length >> 1;
        return half === 0
            ? (operands[0] ?? (kind === 'and' ? TRUE : FALSE))
            : this.join(kind, this.joinAll(kind, operands.slice(0, half)), this.joinAll(kind, operands.slice(half)));
    }

    private join(kind: 'and' | 'or', first: number, second: number): number {
        const [low, high] = [Math.min(first, second), Math.max(first, second)];
        if (low === NO_SHAPE || --this.budget < 0) {
            return NO_SHAPE;
        }
        if (low <= TRUE || low === high) {
            return low === (kind === 'and' ? FALSE : TRUE) ? low : high;
        }
        const key = `${low} ${high}`;
        let result = this.joined[kind].get(key);
        if (result === undefined) {
            const level = Math.min(this.choices[low].level, this.choices[high].level);
            const [left, right] = [this.seenAt(level, low), this.seenAt(level, high)];
            const ends = [...new Set([...left.ends, ...right.ends])].sort((a, b) => a - b);
            const childOf = (choice: Choice, end: number): number =>
                choice.children[choice.ends.findIndex(own => own >= end)];
            result = this.choice(
                level,
                ends,
                ends.map(end => this.join(kind, childOf(left, end), childOf(right, end)))
            );
            this.joined[kind].set(key, result);
        }
        return result;
    }

    private seenAt(level: number, diagram: number): Choice {
        return this.choices[diagram].level === level
            ? this.choices[diagram]
            : { level, ends: [Infinity], children: [diagram] };
    }

    private choice(level: number, allEnds: readonly number[], allChildren: readonly number[]): number {
        const differsFromNext = (_: number, index: number): boolean => allChildren[index] !== allChildren[index + 1];
        const [ends, children] = [allEnds.filter(differsFromNext), allChildren.filter(differsFromNext)];
        if (children.length === 1 || children.includes(NO_SHAPE)) {
            return Math.min(...children);
        }
        const key = `${level} ${ends.join()} ${children.join()}`;
        if (!this.numbers.has(key)) {
            this.numbers.set(key, this.choices.push({ level, ends, children }) - 1);
        }
        return this.numbers.get(key)!;
    }
}
