import type { ClockConstraint, Comparison, ControlTest } from '../../model/automaton.js';
import { compare } from '../../model/conditions.js';
import type { ClockTest, DataTest } from '../../model/expression.js';
import { NO_FORM } from './canonical-forms.js';
import { operandsOf, thresholdOf, type Proposition, type RenamedForms } from './renamed-forms.js';

const FALSE = 0;
const TRUE = 1;
/** Each is a level of recursion. */
const MAX_LEVELS = 1500;

/** Asks for the number at one level, and goes on to the first child whose end lies above it. */
interface DiagramNode {
    readonly level: number;
    readonly ends: readonly number[];
    readonly children: readonly number[];
}

/**
 * Numbers propositions by their meaning, as reduced and ordered decision diagrams over intervals (after Bryant,
 * "Graph-Based Algorithms for Boolean Function Manipulation", 1986). Clocks, their differences and expressions count
 * as unrelated values, so propositions with one number mean the same, but those that mean the same may get two.
 */
export class DecisionDiagrams {
    private readonly nodes: DiagramNode[] = [FALSE, TRUE].map(() => ({ level: Infinity, ends: [], children: [] }));
    private readonly numbers = new Map<string, number>();
    private readonly levels = new Map<string, number>();
    private readonly joined = { and: new Map<string, number>(), or: new Map<string, number>() };

    /** After `budget` steps, everything has `NO_FORM`. */
    constructor(private budget: number) {}

    /** The proposition must have a value in every state. */
    meaningOf(proposition: Proposition, forms: RenamedForms): number {
        this.budget--;
        if (this.budget < 0) {
            return NO_FORM;
        }
        switch (proposition.kind) {
            case 'test':
                return this.test(proposition, forms);
            case 'constraint':
                return this.constraint(proposition.constraint, forms);
            case 'data':
            case 'clockTest':
                return this.expression(proposition, forms);
        }
        const { kind } = proposition;
        return this.joinAll(
            kind,
            operandsOf(proposition, kind).map(operand => this.meaningOf(operand, forms))
        );
    }

    private test(test: ControlTest, { renaming }: RenamedForms): number {
        const { variable, op, value } = test;
        const subject = `variable ${renaming.variable(variable)}`;
        if (op === '==' || op === '!=') {
            return this.comparison(subject, op, renaming.value(variable, value));
        }
        return renaming.keepsRange(variable, thresholdOf(test), Infinity)
            ? this.comparison(subject, op, value)
            : NO_FORM;
    }

    /** The odd numbers stand for the fractions between two whole ones. */
    private constraint({ clock, minus, op, bound }: ClockConstraint, { renaming }: RenamedForms): number {
        return this.comparison(`clock ${renaming.clock(clock)} ${renaming.clock(minus)}`, op, 2 * bound);
    }

    private expression(test: DataTest | ClockTest, { expressions }: RenamedForms): number {
        const form = expressions.formOf(test);
        return form === NO_FORM ? NO_FORM : this.comparison(`expression ${form}`, '>', 0);
    }

    private comparison(subject: string, op: Comparison, value: number): number {
        const level = this.levels.get(subject) ?? this.levels.size;
        this.levels.set(subject, level);
        const children = [-1, 0, 1].map(difference => (compare(difference, op, 0) ? TRUE : FALSE));
        return level < MAX_LEVELS ? this.node(level, [value, value + 1, Infinity], children) : NO_FORM;
    }

    private joinAll(kind: 'and' | 'or', operands: readonly number[]): number {
        const half = operands.length >> 1;
        return half === 0
            ? (operands[0] ?? (kind === 'and' ? TRUE : FALSE))
            : this.join(kind, this.joinAll(kind, operands.slice(0, half)), this.joinAll(kind, operands.slice(half)));
    }

    private join(kind: 'and' | 'or', first: number, second: number): number {
        const [low, high] = [Math.min(first, second), Math.max(first, second)];
        if (low === NO_FORM) {
            return NO_FORM;
        }
        this.budget--;
        if (this.budget < 0) {
            return NO_FORM;
        }
        if (low <= TRUE || low === high) {
            return low === (kind === 'and' ? FALSE : TRUE) ? low : high;
        }
        const key = `${low} ${high}`;
        let result = this.joined[kind].get(key);
        if (result === undefined) {
            const level = Math.min(this.nodes[low].level, this.nodes[high].level);
            const [left, right] = [this.seenAt(level, low), this.seenAt(level, high)];
            const ends = [...new Set([...left.ends, ...right.ends])].sort((a, b) => a - b);
            const childOf = (node: DiagramNode, end: number): number =>
                node.children[node.ends.findIndex(own => own >= end)];
            result = this.node(
                level,
                ends,
                ends.map(end => this.join(kind, childOf(left, end), childOf(right, end)))
            );
            this.joined[kind].set(key, result);
        }
        return result;
    }

    private seenAt(level: number, diagram: number): DiagramNode {
        return this.nodes[diagram].level === level
            ? this.nodes[diagram]
            : { level, ends: [Infinity], children: [diagram] };
    }

    private node(level: number, allEnds: readonly number[], allChildren: readonly number[]): number {
        const differsFromNext = (_: number, index: number): boolean => allChildren[index] !== allChildren[index + 1];
        const [ends, children] = [allEnds.filter(differsFromNext), allChildren.filter(differsFromNext)];
        if (children.length === 1 || children.includes(NO_FORM)) {
            return Math.min(...children);
        }
        const key = `${level} ${ends.join()} ${children.join()}`;
        if (!this.numbers.has(key)) {
            this.numbers.set(key, this.nodes.length);
            this.nodes.push({ level, ends, children });
        }
        return this.numbers.get(key)!;
    }
}
