// What compiled code can call: checked arithmetic, checked stores, and the built-in functions.
import { calculate, whyNoResult } from '../../model/arithmetic.js';
import type { Operator } from '../../model/expression.js';
import type { Network } from '../../model/network.js';
import { PURE_FUNCTIONS } from '../../model/real-operations.js';
import { RuntimeFault } from '../../model/runtime-fault.js';
import type { Span } from '../../model/span.js';
import { distributionsOf } from '../distributions.js';
import type { RandomStream } from '../random-stream.js';
import type { Valuation } from '../valuation.js';

/** Each `place` is a number in `spans`. */
export function supportFor(
    valuation: Valuation,
    network: Network,
    random: RandomStream,
    spans: readonly Span[]
): Record<string, unknown> {
    const { cells, clocks, rates, ranges } = valuation;
    const mins = Float64Array.from(ranges, range => range.min);
    const maxes = Float64Array.from(ranges, range => range.max);

    const { fail, failNaN } = failuresAt(spans);
    const failStore = (address: number, value: number, place: number): never =>
        Number.isNaN(value)
            ? failNaN(place)
            : fail(
                  place,
                  `'${valuation.nameAt(address)}' would become ${value}, but its range is ${mins[address]} to ${maxes[address]}.`
              );
    const store = (address: number, value: number, place: number): number => {
        cells[address] = value >= mins[address] && value <= maxes[address] ? value : failStore(address, value, place);
        return value;
    };

    return {
        valuation,
        cells,
        clocks,
        rates,
        stream: random,
        ...Object.fromEntries(Object.entries(PURE_FUNCTIONS).map(([name, { apply }]) => [name, apply])),
        ...distributionsOf(random),
        store,
        failStore,
        failNaN,
        ...integerSupport(network, spans),
        number: (value: number, place: number): number => (Number.isNaN(value) ? failNaN(place) : value),
        failInteger: (value: number, place: number): never =>
            fail(place, `This gives ${value}, which is no integer of 32 bits.`),
        failWeights: (place: number): never =>
            fail(place, 'Every branch here has the weight 0, so none can be chosen.'),
        finite: (value: number, place: number): number =>
            Number.isFinite(value)
                ? value
                : fail(place, `This gives ${value}, but a clock and its rate must be finite numbers.`),
        notNegative: (value: number, place: number): number =>
            value >= 0 && value < Infinity
                ? value
                : fail(place, `This gives ${value}, but a rate or a weight must be a finite number, and not negative.`),
        copy: (to: number, from: number, size: number, place: number): number => {
            for (let cell = 0; cell < size; cell++) {
                store(to + cell, cells[from + cell], place);
            }
            return to;
        }
    };
}

/** What the code of random runs and that of exact checks both call. */
export function integerSupport(network: Pick<Network, 'routines'>, spans: readonly Span[]): Record<string, unknown> {
    const { fail, failNaN } = failuresAt(spans);
    return {
        integer: (left: number, op: Operator, right: number, place: number): number =>
            calculate(left, op, right) ?? fail(place, whyNoResult(left, op, right)),
        failIndex: (index: number, low: number, high: number, place: number): never =>
            fail(place, `The index is ${index}, but the array goes from ${low} to ${high}.`),
        failAssertion: (place: number): never => fail(place, 'This assertion fails.'),
        failSteps: (place: number): never =>
            fail(place, 'This has not ended after 1,000,000 rounds and calls, which is the limit.'),
        failReturn: (routine: number, place: number): never =>
            fail(place, `'${network.routines[routine].name}' ends without returning a value.`),
        failResult: (routine: number, value: number, place: number): never => {
            const { name, result } = network.routines[routine];
            return Number.isNaN(value)
                ? failNaN(place)
                : fail(place, `'${name}' returns ${value}, but its range is ${result?.min} to ${result?.max}.`);
        }
    };
}

function failuresAt(spans: readonly Span[]): {
    fail: (place: number, message: string) => never;
    failNaN: (place: number) => never;
} {
    const fail = (place: number, message: string): never => {
        throw new RuntimeFault(spans[place], message);
    };
    return { fail, failNaN: place => fail(place, 'The result of this is not a number (NaN).') };
}
