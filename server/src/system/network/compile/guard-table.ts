import { spend } from '../../../model/effort.js';
import { tally } from '../../../model/heap-tally.js';
import { ZERO_CLOCK, type ClockConstraint } from '../../../model/automaton.js';
import { compare, failuresOf } from '../../../model/conditions.js';
import type { Admits, ClockGuard } from '../../system.js';

const CONJUNCTION_BYTES = 250;

/**
 * A conjunction of clock constraints, stored as a shorter one and what is added to it. They form a trie, so conjoining
 * the same two again gives the same object, with the same `id`.
 */
export class Conjunction implements ClockGuard {
    /**
     * The first conjunction that was added to this one and the result, and then the later results by what they add.
     * Most nodes have one child at most, for which a map would take too much memory.
     */
    firstAdded: Conjunction | undefined;
    firstChild: Conjunction | undefined;
    children: Map<Conjunction, Conjunction> | undefined;
    private asCases: Cases | undefined;

    constructor(
        readonly id: number,
        private readonly before: Conjunction | undefined,
        private readonly added: readonly ClockConstraint[]
    ) {}

    get constraints(): readonly ClockConstraint[] {
        return this.before ? this.appendTo([]) : this.added;
    }

    /** The disjunction of this alone. */
    get alone(): Cases {
        this.asCases ??= [this];
        return this.asCases;
    }

    private appendTo(list: ClockConstraint[]): ClockConstraint[] {
        this.before?.appendTo(list);
        for (const constraint of this.added) {
            list.push(constraint);
        }
        return list;
    }
}

/** A disjunction of conjunctions of clock constraints. */
export type Cases = readonly Conjunction[];

export const NO_CASES: Cases = [];

/** Builds clock guards from their parts, without making anything twice. */
export class GuardTable {
    readonly anything: Conjunction = new Conjunction(0, undefined, []);
    readonly nothing: Conjunction = new Conjunction(1, undefined, [
        { clock: ZERO_CLOCK, minus: ZERO_CLOCK, op: '<', bound: 0 }
    ]);
    readonly always: Cases = [this.anything];
    private size = 2;
    private readonly singles = new Map<string, Cases>();
    private readonly complements = new Map<Conjunction, Cases>();

    casesOf(constraint: ClockConstraint): Cases {
        const { clock, minus, op, bound } = constraint;
        if (clock === minus) {
            return compare(0, op, bound) ? this.always : NO_CASES;
        }
        const key = `${clock} ${minus} ${op} ${bound}`;
        let cases = this.singles.get(key);
        if (!cases) {
            const convex = op === '!=' ? failuresOf({ ...constraint, op: '==' }) : [constraint];
            cases = convex.map(part => new Conjunction(this.size++, undefined, [part]));
            this.singles.set(key, cases);
        }
        return cases;
    }

    and(first: Conjunction, second: Conjunction): Conjunction {
        if (first === this.anything || second === this.anything) {
            return first === this.anything ? second : first;
        }
        let both = first.firstAdded === second ? first.firstChild : first.children?.get(second);
        if (!both) {
            spend(1);
            both = new Conjunction(this.size++, first, second.constraints);
            tally(CONJUNCTION_BYTES);
            if (first.firstChild) {
                first.children ??= new Map();
                first.children.set(second, both);
            } else {
                first.firstAdded = second;
                first.firstChild = both;
            }
        }
        return both;
    }

    /** The conjunction of two disjunctions. */
    product(first: Cases, second: Cases): Cases {
        if (first === this.always || second === this.always) {
            return first === this.always ? second : first;
        }
        if (first.length === 1 && second.length === 1) {
            return this.and(first[0], second[0]).alone;
        }
        spend(first.length * second.length);
        return first.flatMap(left => second.map(right => this.and(left, right)));
    }

    /**
     * The cases without the points of `removed`. The result is exact only for the clock values that `admits` speaks
     * for.
     */
    subtract(cases: Cases, removed: Conjunction, admits: Admits): Cases {
        spend(1 + cases.length);
        return cases.flatMap(kept =>
            !admits(this.and(kept, removed))
                ? [kept]
                : this.complementOf(removed)
                      .map(part => this.and(kept, part))
                      .filter(admits)
        );
    }

    /**
     * The negation of a conjunction, as disjoint cases: the first constraint fails, or it holds and the second fails,
     * and so on.
     */
    private complementOf(conjunction: Conjunction): Cases {
        if (!this.complements.has(conjunction)) {
            const cases: Conjunction[] = [];
            let passed = this.always;
            for (const constraint of conjunction.constraints) {
                const failures = failuresOf(constraint).flatMap(failure => this.casesOf(failure));
                cases.push(...this.product(passed, failures));
                passed = this.product(passed, this.casesOf(constraint));
            }
            this.complements.set(conjunction, cases);
        }
        return this.complements.get(conjunction)!;
    }
}
