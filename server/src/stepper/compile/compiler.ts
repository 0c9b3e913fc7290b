import type { Expression, Guard, Place } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import type { ClockRate, Network } from '../../model/network.js';
import type { Span } from '../../model/span.js';
import type { Flow } from '../flow/flow.js';
import type { RandomStream } from '../random-stream.js';
import type { Valuation } from '../valuation.js';
import { ClockMotion } from './clock-motion.js';
import { ConditionCompiler, type Earliest, type Longest } from './condition-compiler.js';
import { ExpressionCompiler } from './expression-compiler.js';
import { Script, type FunctionName } from './script.js';
import { storageOf } from './storage.js';
import { supportFor } from './support.js';
import { isTimeless, timedConditionOf } from './timed-condition.js';

/** Gives a compiled function. The first call links all that were asked for until then, so ask for them all first. */
export type Pending<F> = () => F;

/** Compiles the parts of one model to functions of one valuation. They throw `RuntimeFault`. */
export class Compiler {
    readonly motion: ClockMotion;
    readonly script = new Script();
    private readonly expressions: ExpressionCompiler;
    private readonly conditions: ConditionCompiler;
    private linked: (<F>(name: FunctionName) => F) | undefined;

    constructor(
        model: Model,
        private readonly network: Network,
        private readonly valuation: Valuation,
        private readonly flow: Flow,
        private readonly random: RandomStream
    ) {
        this.motion = new ClockMotion(model, network);
        this.expressions = new ExpressionCompiler(this.script, storageOf(valuation), network);
        this.conditions = new ConditionCompiler(this.script, this.expressions, this.motion);
    }

    /** Whether something that was compiled searches the flow numerically, and so needs a horizon. */
    get isNumerical(): boolean {
        return this.conditions.isNumerical;
    }

    changesWithTime(guard: Guard): boolean {
        return !isTimeless(timedConditionOf(guard, this.motion));
    }

    earliest(guard: Guard, isNegated: boolean = false): Pending<Earliest> {
        return this.pending(this.script.define('t', `${this.earliestSource(guard, isNegated)} return t;`));
    }

    longest(invariant: Guard): Pending<Longest> {
        return this.function(`let t; ${this.longestSource(invariant)} return t;`);
    }

    value(expression: Expression): Pending<() => number> {
        return this.function(`return ${this.expressions.value(expression)};`);
    }

    /** For the rate of an exponential delay, or the weight of a branch. */
    notNegative(expression: Expression, span: Span): Pending<() => number> {
        return this.function(`return ${this.notNegativeSource(expression, span)};`);
    }

    channel(place: Place): Pending<() => number> {
        return this.function(`return ${this.expressions.place(place)};`);
    }

    updates(updates: readonly Expression[]): Pending<() => void> {
        return this.function(this.updatesSource(updates));
    }

    rates(rates: readonly ClockRate[]): Pending<() => void> {
        const { expressions, script } = this;
        const settings = rates.map(({ clock, rate, span }) => {
            const value =
                rate.kind === 'number'
                    ? expressions.value(rate)
                    : `finite(${expressions.value(rate)}, ${script.placeOf(span)})`;
            return `rates[${expressions.place(clock)}] = ${value};`;
        });
        return this.function(settings.join(' '));
    }

    /** Statements that move the variable `t` on, for code that is put together elsewhere. */
    earliestSource(guard: Guard, isNegated: boolean = false): string {
        return this.conditions.earliest(timedConditionOf(guard, this.motion, isNegated));
    }

    /** Statements that set the variable `t`. */
    longestSource(invariant: Guard): string {
        return this.conditions.longest(timedConditionOf(invariant, this.motion));
    }

    notNegativeSource(expression: Expression, span: Span): string {
        const value = this.expressions.value(expression);
        const isFine = expression.kind === 'number' && expression.value >= 0 && expression.value < Infinity;
        return isFine ? value : `notNegative(${value}, ${this.script.placeOf(span)})`;
    }

    updatesSource(updates: readonly Expression[]): string {
        return updates.length > 0 ? `${this.expressions.value({ kind: 'sequence', operands: updates })};` : '';
    }

    function<F>(body: string): Pending<F> {
        return this.pending(this.script.define('', body));
    }

    pending<F>(name: FunctionName): Pending<F> {
        if (this.linked) {
            throw new Error('The script is linked already.');
        }
        return () => {
            const { script, valuation, network, random, flow } = this;
            this.linked ??= script.link({ ...supportFor(valuation, network, random, script.spans), flow });
            return this.linked<F>(name);
        };
    }
}
