// Guards, invariants and the atoms of formulas, as functions that cut zones down to where they hold.
import type { ClockConstraint, Comparison, Condition } from '../model/automaton.js';
import type { Guard, Place } from '../model/expression.js';
import { clockConstant, OPERATORS, type Code, type Control, type Evaluator } from './expressions.js';
import { Refusal, requireKnownFields } from './refusal.js';
import { NOWHERE, type ZoneAlgebra, type Zones } from './zones.js';

/** Gives the part of the zones in which a condition holds. */
export type Filter = (control: Control, zones: Zones) => Zones;

/** The conjunction, from left to right. Once nothing is left, the rest is not evaluated, and so cannot fail. */
export function allOf(filters: readonly Filter[]): Filter {
    if (filters.length === 1) {
        return filters[0];
    }
    return (control, zones) => {
        let part = zones;
        for (let index = 0; index < filters.length && part.length > 0; index++) {
            part = filters[index](control, part);
        }
        return part;
    };
}

export class Guards {
    constructor(
        readonly algebra: ZoneAlgebra,
        readonly evaluator: Evaluator
    ) {}

    compile(guard: Guard | Condition): Filter {
        switch (guard.kind) {
            case 'test': {
                const { variable, value } = guard;
                const compare = OPERATORS[guard.op];
                return (control, zones) => (compare(control[variable], value) !== 0 ? zones : NOWHERE);
            }
            case 'data': {
                const code = this.evaluator.compile(guard.expression);
                return (control, zones) => (code(control) !== 0 ? zones : NOWHERE);
            }
            case 'clockTest': {
                requireKnownFields(guard, 'kind span clock minus op bound');
                const { op, span } = guard;
                const clock = this.place(guard.clock);
                const minus = guard.minus && this.place(guard.minus);
                const bound = this.evaluator.compile(guard.bound);
                return (control, zones) =>
                    this.compare(zones, clock(control), minus?.(control) ?? 0, op, clockConstant(bound(control), span));
            }
            case 'and':
                return allOf(guard.operands.map(operand => this.compile(operand)));
            case 'or':
                return this.anyOf(guard.operands.map(operand => this.compile(operand)));
            default:
                throw new Refusal('scope', 'a guard has a test that certificates do not cover');
        }
    }

    constraint({ clock, minus, op, bound }: ClockConstraint): Filter {
        if (!Number.isInteger(bound)) {
            throw new Refusal('scope', 'certificates do not cover real numbers');
        }
        return (_, zones) => this.compare(zones, clock, minus, op, bound);
    }

    /** The number of a clock or a channel. */
    place(place: Place): Code {
        const { base, indices, offset } = place;
        return base || indices.length > 0 ? this.evaluator.compile({ kind: 'address', place }) : () => offset;
    }

    private anyOf(filters: readonly Filter[]): Filter {
        return (control, zones) => {
            let parts = NOWHERE;
            for (const filter of filters) {
                const part = filter(control, zones);
                if (part === zones) {
                    return zones;
                }
                parts = part.length > 0 ? [...parts, ...part] : parts;
            }
            return parts;
        };
    }

    private compare(zones: Zones, clock: number, minus: number, op: Comparison, bound: number): Zones {
        switch (op) {
            case '<':
            case '<=':
                return this.algebra.constrain(zones, clock, minus, 2 * bound + Number(op === '<='));
            case '>':
            case '>=':
                return this.algebra.constrain(zones, minus, clock, Number(op === '>=') - 2 * bound);
            case '==':
                return this.compare(this.compare(zones, clock, minus, '<=', bound), clock, minus, '>=', bound);
            case '!=':
                return (['<', '>'] as const).flatMap(side => this.compare(zones, clock, minus, side, bound));
        }
    }
}
