import Fraction from 'fraction.js';
import { constraintOfAtom } from '../concrete/atoms.js';
import { endAt, quoted } from '../concrete/run-end.js';
import type { RunEnd } from '../concrete/run.js';
import type { State } from '../concrete/state.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { MIRRORED } from '../model/conditions.js';
import { isFixed, variableOf, type ClockTest, type Comparison, type Place } from '../model/expression.js';
import type { Formula } from '../model/formula.js';
import type { Measure, Quantity } from '../model/measure.js';
import type { Model } from '../model/model.js';
import type { Span } from '../model/span.js';
import { systemOf } from '../system/system-of.js';

export function clockPlace(clock: number): Place {
    return { space: 'clock', offset: clock, indices: [] };
}

/** `clock - minus op bound`, in the form that a flat automaton understands too, if there is one. */
export function clockAtom(clock: Place, minus: Place | undefined, op: Comparison, bound: number, span: Span): Formula {
    return isFixed(clock) && (!minus || isFixed(minus))
        ? {
              kind: 'constraint',
              constraint: { clock: clock.offset, minus: minus?.offset ?? ZERO_CLOCK, op, bound },
              span
          }
        : { kind: 'clockTest', clock, minus, op, bound: { kind: 'number', value: bound }, span };
}

/**
 * A quantity to maximise. For `inf` it is negated, so that the question is always how high it gets.
 *
 * Its values are numbered as levels. An integer's level is its value. A clock has the level 2c for "at least c", and
 * 2c + 1 for "more than c". The reachable clock values are a union of zones with whole bounds. So if the highest level
 * is 2c + 1, they come as close to c + 1 as one likes, and never attain it.
 */
export class Objective {
    /** The highest level known to be reached. */
    reached: number = -Infinity;
    /** No level above this one is being asked about, so a zone that reaches higher proves no more. */
    ceiling: number = Infinity;
    readonly sign: number;

    constructor(
        readonly model: Model,
        readonly measure: Measure,
        readonly quantity: Quantity
    ) {
        this.sign = measure.kind === 'sup' ? 1 : -1;
    }

    /** Holds in the states that are at this level or above it. Here and below, `|| 0` turns -0 into 0. */
    atLeast(level: number): Formula {
        const { quantity, sign } = this;
        const { span } = quantity;
        const oriented = (op: Comparison): Comparison => (sign > 0 ? op : MIRRORED[op]);
        if (quantity.kind === 'clock') {
            const bound = sign * Math.floor(level / 2) || 0;
            return clockAtom(quantity.clock, quantity.minus, oriented(level % 2 === 0 ? '>=' : '>'), bound, span);
        }
        const op = oriented('>=');
        const value = sign * level || 0;
        const variable = variableOf(quantity.expression);
        return variable === undefined
            ? {
                  kind: 'data',
                  expression: { kind: 'binary', op, left: quantity.expression, right: { kind: 'number', value }, span },
                  span
              }
            : { kind: 'test', variable, op, value, span };
    }

    /** The bound of the quantity if this is the last level that it reaches. */
    boundAt(level: number): { value: number; attained: boolean } {
        const isClock = this.quantity.kind === 'clock';
        return {
            value: this.sign * (isClock ? Math.ceil(level / 2) : level) || 0,
            attained: !isClock || level % 2 === 0
        };
    }

    /** Gives the value of an integer, or the number of a clock. It may throw a `RuntimeFault`. */
    compile(): (control: Int32Array) => number {
        const { quantity, model } = this;
        if (quantity.kind === 'integer') {
            const variable = variableOf(quantity.expression);
            return variable === undefined
                ? systemOf(model).compileData({ kind: 'data', expression: quantity.expression })
                : control => control[variable];
        }
        if (isFixed(quantity.clock)) {
            return () => quantity.clock.offset;
        }
        const constraintOf = systemOf(model).compileClockTest(this.atLeast(0) as ClockTest);
        return control => constraintOf(control).clock;
    }

    /** The end of a run that shows the answer. Without a `limit`, the quantity is unbounded. */
    endOfRun(last: State, limit: string | undefined, attained: boolean): RunEnd {
        const { kind, condition } = this.measure;
        const here = `Here ${this.quantity.text} is ${this.valueAt(last).toFraction()}`;
        const among = condition.kind === 'constant' ? '' : ` where ${quoted(this.model, condition.span)} holds`;
        let message = `${here}. It comes as close to ${limit} as you like${among}, but never reaches it.`;
        if (limit === undefined) {
            message = `${here}. Other runs take it ${kind === 'sup' ? 'above' : 'below'} every bound${among}.`;
        } else if (attained) {
            message = `${here}, its ${kind === 'sup' ? 'largest' : 'least'} value${among}.`;
        }
        return endAt('state', this.quantity.span, message);
    }

    private valueAt(state: State): Fraction {
        const atom = this.atLeast(0);
        if (atom.kind !== 'constraint' && atom.kind !== 'clockTest') {
            return new Fraction(this.compile()(Int32Array.from(state.control)));
        }
        const { clock, minus } = constraintOfAtom(this.model, atom, state)!;
        return state.clocks[clock].sub(state.clocks[minus]);
    }
}
