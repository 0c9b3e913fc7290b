// A random run never steps time by small amounts. It asks each guard "when do you first hold?" and each invariant
// "how long do you last?", and this writes the code that answers. All times count from the present state.
import type { Expression } from '../../model/expression.js';
import { TIME_PRECISION } from '../valuation.js';
import { Motion, type ClockMotion } from './clock-motion.js';
import type { ExpressionCompiler } from './expression-compiler.js';
import type { FunctionName, Script } from './script.js';
import type { Order, TimedCondition } from './timed-condition.js';

/** The first delay, from `from` on, after which a condition holds. Infinity if there is none within the horizon. */
export type Earliest = (from: number) => number;
/** The longest delay throughout which an invariant holds. It is negative if it does not hold now. */
export type Longest = () => number;

type ClockCondition = TimedCondition & { kind: 'clock' };

/** Values that come from numerical integration count as equal within this share of their size. */
const VALUE_PRECISION = 1e-9;
/**
 * In units of that precision, how far past its bound each kind of test still holds. The invariant `h >= 0` outlasts the
 * start of the guard `h < 0`, and the guard `h == 0` outlasts the invariant. So an edge can always fire where it ends.
 */
const ORDER_ROOM = 1;
const INVARIANT_ROOM = 2;
const EQUALITY_ROOM = 3;

export class ConditionCompiler {
    /** Whether some condition needs a numerical search, and so a horizon. */
    isNumerical: boolean = false;

    constructor(
        private readonly script: Script,
        private readonly expressions: ExpressionCompiler,
        private readonly motion: ClockMotion
    ) {}

    /** Statements that move the variable `t` on, as an `Earliest` does. A call would cost more than most of them. */
    earliest(condition: TimedCondition): string {
        switch (condition.kind) {
            case 'data':
                return `if (!${this.expressions.test(condition.expression)}) t = Infinity;`;
            case 'comparison':
                return `t = flow.firstHolding(${this.comparisonMargin(condition, false)}, t);`;
            case 'clock':
                return this.earliestOfClock(condition);
            case 'or': {
                // An operand that holds at once hides those after it, which may have no value.
                const tries = condition.operands.map(
                    operand => `t = from; ${this.earliest(operand)} if (t < first) first = t; if (t === from) break;`
                );
                return `{ const from = t; let first = Infinity; ${untilBreak(tries)} t = first; }`;
            }
            case 'and':
                return this.earliestOfAll(condition.operands);
        }
    }

    /** Statements that set `t` as a `Longest` does. Once its data is known, the invariant must be a conjunction. */
    longest(condition: TimedCondition): string {
        switch (condition.kind) {
            case 'data':
                return `t = ${this.expressions.test(condition.expression)} ? Infinity : -1;`;
            case 'comparison':
                return `t = flow.longestHolding(${this.comparisonMargin(condition, true)});`;
            case 'clock':
                return this.longestOfClock(condition);
            case 'or': {
                const tries = condition.operands.map(
                    operand => `${this.longest(operand)} if (t > longest) longest = t; if (t === Infinity) break;`
                );
                return `{ let longest = -1; ${untilBreak(tries)} t = longest; }`;
            }
            case 'and': {
                const tries = condition.operands.map(
                    operand => `${this.longest(operand)} if (t < longest) longest = t; if (t < 0) break;`
                );
                return `{ let longest = Infinity; ${untilBreak(tries)} t = longest; }`;
            }
        }
    }

    private earliestOfAll(operands: readonly TimedCondition[]): string {
        const waitFor = (operand: TimedCondition): string => `${this.earliest(operand)} if (t === Infinity) break;`;
        const isLowerBound = (operand: TimedCondition): boolean =>
            operand.kind === 'clock' && !operand.minus && operand.order.op.startsWith('>');
        const timeless = operands.filter(operand => operand.kind === 'data').map(waitFor);
        const timed = operands.filter(operand => operand.kind !== 'data');
        const areSteady = timed.every(operand => operand.kind === 'clock' && this.motionOf(operand) === Motion.Steady);
        if (timed.length < 2 || areSteady) {
            // Only lower bounds make it wait, and they then stay true. So one pass is enough, if they go first.
            const inOrder = [...timed.filter(isLowerBound), ...timed.filter(operand => !isLowerBound(operand))];
            return untilBreak([...timeless, ...inOrder.map(waitFor)]);
        }
        const untilAllHold = `for (;;) { const before = t; ${timed.map(waitFor).join(' ')} if (t === before) break; }`;
        return untilBreak([...timeless, untilAllHold]);
    }

    private earliestOfClock(condition: ClockCondition): string {
        const holds = `gap + slope * t ${isStrictOrder(condition.order) ? '> slack' : '>= -slack'}`;
        const onCurve = this.onCurve(condition, () => `flow.firstHolding(${this.clockMargin(condition, false)}, t)`);
        return `${onCurve} { ${this.lineOf(condition)} if (!(${holds})) t = slope > 0 ? ${turnOf(condition)} : Infinity; }`;
    }

    private longestOfClock(condition: ClockCondition): string {
        // At its bound, a strict invariant does not hold. No delay leads there, but an action can.
        const fails = isStrictOrder(condition.order) ? 'gap <= 0' : 'gap < -2 * slack';
        const onCurve = this.onCurve(condition, () => `flow.longestHolding(${this.clockMargin(condition, true)})`);
        return `${onCurve} { ${this.lineOf(condition)} t = ${fails} ? -1 : slope < 0 ? Math.max(0, ${turnOf(condition)}) : Infinity; }`;
    }

    /** Declares a line, `gap + slope * t`, which is positive where the test holds, and the `slack` that counts as 0. */
    private lineOf(condition: ClockCondition): string {
        const { clock, minus, order, bound } = condition;
        const sign = order.op.startsWith('>') ? '' : '-';
        const isSteady = this.motionOf(condition) === Motion.Steady;
        const difference = (array: string): string => `${array}[clock]${minus ? ` - ${array}[minus]` : ''}`;
        // A bound may be infinite, and the slack must not be.
        const isFinite = bound.kind === 'number' && Number.isFinite(bound.value);
        const size = isFinite
            ? '(Math.abs(bound) + Math.abs(gap))'
            : 'Math.min(Math.abs(bound) + Math.abs(gap), 1e300)';
        return [
            `const clock = ${this.expressions.place(clock)}, minus = ${minus ? this.expressions.place(minus) : 0};`,
            `const bound = ${this.expressions.value(bound)};`,
            `const gap = ${sign}(${difference('clocks')} - bound);`,
            `const slope = ${sign}(${isSteady ? Number(!minus) : difference('rates')});`,
            `const slack = valuation.tolerance${isSteady ? '' : ' * Math.max(1, Math.abs(slope))'} + ${TIME_PRECISION} * ${size};`
        ].join(' ');
    }

    /** A clock that can follow a differential equation is searched numerically, while any clock follows one. */
    private onCurve(condition: ClockCondition, search: () => string): string {
        return this.motionOf(condition) === Motion.Curved ? `if (flow.isCurved) t = ${search()}; else` : '';
    }

    private clockMargin({ clock, minus, order, bound }: ClockCondition, isInvariant: boolean): FunctionName {
        const read = (place: ClockCondition['clock']): string => `clocks[${this.expressions.place(place)}]`;
        return this.margin(minus ? `${read(clock)} - ${read(minus)}` : read(clock), order, bound, isInvariant);
    }

    private comparisonMargin(
        { left, order, right }: TimedCondition & { kind: 'comparison' },
        isInvariant: boolean
    ): FunctionName {
        return this.margin(this.expressions.value(left), order, right, isInvariant);
    }

    /** A function of the clocks that is at least 0 where the comparison holds. */
    private margin(left: string, order: Order, right: Expression, isInvariant: boolean): FunctionName {
        this.isNumerical = true;
        const room = isInvariant ? INVARIANT_ROOM : roomOfGuard(order);
        const gap = order.op.startsWith('>') ? 'left - right' : 'right - left';
        const precision = `${room * VALUE_PRECISION} * (1 + Math.min(Math.abs(right), 1e300))`;
        return this.script.define(
            '',
            `const left = ${left}, right = ${this.expressions.value(right)}; return ${gap} + ${precision};`
        );
    }

    private motionOf({ clock, minus }: ClockCondition): Motion {
        return Math.max(this.motion.of(clock), this.motion.of(minus));
    }
}

function untilBreak(statements: readonly string[]): string {
    return `do { ${statements.join(' ')} } while (false);`;
}

/** The delay at which the line of `lineOf` crosses into the test, or out of it. */
function turnOf({ order }: ClockCondition): string {
    return isStrictOrder(order) ? '(2 * slack - gap) / slope' : '-gap / slope';
}

function isStrictOrder({ op }: Order): boolean {
    return op === '<' || op === '>';
}

/** A strict test is the exact opposite of a weak one. */
function roomOfGuard(order: Order): number {
    const room = order.isOfEquality ? EQUALITY_ROOM : ORDER_ROOM;
    return isStrictOrder(order) ? -room : room;
}
