import Fraction from 'fraction.js';
import type { Query } from '../query/terms.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { systemOf } from '../system/system-of.js';
import type { State } from './state.js';
import { ZERO } from './intervals.js';

/**
 * Region equivalence (Alur and Dill, "A Theory of Timed Automata", 1994). Two states are equivalent if they agree on
 * the control values, on the whole part of each clock up to its largest constant, on which fractional parts are 0 and
 * on their order. Here they must also agree on the clock differences that are tested. Nothing in the query tells such
 * states apart, so a run that comes back to a region has closed a loop.
 */
export class Regions {
    /** By clock, the largest constant that its value can be compared with. */
    readonly largest: number[];
    private readonly inDifferences: number[];
    private largestDifference = 0;

    constructor(query: Query) {
        const largest = new Array<number>(query.dimension).fill(0);
        this.largest = largest;
        const inDifferences = new Set<number>();
        const operations = systemOf(query.model).clockOperations(query);
        operations.constraints.forEach(({ clock, minus, bound }) => {
            [clock, minus].forEach(side => {
                largest[side] = Math.max(largest[side], Math.abs(bound));
            });
            if (minus !== ZERO_CLOCK) {
                inDifferences.add(clock).add(minus);
                this.largestDifference = Math.max(this.largestDifference, Math.abs(bound));
            }
        });
        // After `x = k`, a bound on `x - y` is one on `y` that lies up to k further out.
        const furthest = operations.copies.reduce((most, { offset }) => Math.max(most, offset ?? 0), 0);
        inDifferences.forEach(clock => {
            largest[clock] += furthest;
        });
        const copies = operations.copies.filter(copy => copy.source !== ZERO_CLOCK);
        for (let round = 0; round < query.dimension; round++) {
            for (const { clock, source } of copies) {
                largest[source] = Math.max(largest[source], largest[clock]);
                if (inDifferences.has(clock)) {
                    inDifferences.add(source);
                }
            }
        }
        this.inDifferences = [...inDifferences];
    }

    /** Equal for equivalent states. The `idle` clocks do not count. */
    keyOf({ control, clocks }: State, idle: readonly number[] = []): string {
        const counted = [...clocks.keys()].filter(clock => clock !== ZERO_CLOCK && !idle.includes(clock));
        const fractional = counted.filter(clock => clocks[clock].d !== 1n && clocks[clock].lt(this.largest[clock]));
        const order = fractional.map(
            clock => fractional.filter(other => clocks[other].mod(1).lt(clocks[clock].mod(1))).length
        );
        const compared = this.inDifferences.filter(clock => counted.includes(clock));
        const differences = compared.flatMap((clock, index) =>
            compared.slice(0, index).map(other => classOf(clocks[clock].sub(clocks[other]), this.largestDifference))
        );
        const wholeParts = counted.map(clock => classOf(clocks[clock], this.largest[clock]));
        return [control, wholeParts, order, differences].join('|');
    }

    /** The delay after which every clock has passed its largest constant. */
    horizon({ clocks }: State): Fraction {
        return clocks.reduce((most, value, clock) => {
            const remaining = new Fraction(this.largest[clock]).sub(value);
            return clock !== ZERO_CLOCK && remaining.gt(most) ? remaining : most;
        }, ZERO);
    }
}

/** The whole part of a value, marked if there is a fractional part. Beyond the limit, only its sign. */
function classOf(value: Fraction, limit: number): string {
    if (value.gt(limit)) {
        return '+';
    }
    if (value.lt(-limit)) {
        return '-';
    }
    return `${value.floor().toString()}${value.d === 1n ? '' : '~'}`;
}
