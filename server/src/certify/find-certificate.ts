// The plain search for a certificate uses no reduction. If it grows large, two that the checker can follow get a share
// of the work: the symmetry of a flat automaton, and convex hulls.
import { fingerprintOf, type Certificate, type Subject, type Swap } from '../certificate-checker/certificate.js';
import { Obligations } from '../certificate-checker/obligations.js';
import { Refusal } from '../certificate-checker/refusal.js';
import type { Monitor } from '../checker/decide.js';
import { ConvexHulls } from '../checker/portfolio/convex-hulls.js';
import { soughtValue } from '../checker/reachability/fragment.js';
import type { Model } from '../model/model.js';
import type { Query } from '../query/terms.js';
import { findReductions } from '../reductions/find-reductions.js';
import { NO_REDUCTIONS, type SymmetricProcess } from '../reductions/reductions.js';
import { Renaming } from '../reductions/symmetry/renaming.js';
import { hasDifferences } from '../system/bounds/clock-operations.js';
import { systemOf } from '../system/system-of.js';
import { candidatesOf, type Candidates } from './hull-candidates.js';
import { InvariantSearch } from './invariant-search.js';
import type { Abstraction } from './widening.js';

export type CertifiedReduction = 'symmetry' | 'convex hulls';

export interface FindOptions {
    readonly monitor: Monitor;
    /** A symmetric certificate does not tell what is true at each location, so it is then the last resort. */
    readonly explains?: boolean;
    /** For tests: tries this one at once, whatever the size of the model. */
    readonly forced?: CertifiedReduction;
}

export interface FoundCertificate {
    readonly certificate: Certificate;
    readonly reduction?: CertifiedReduction;
}

/** The monitor is called once in so many units of the checker's work. */
const UNITS_PER_REPORT = 4096;
/** In nodes of the plain search. */
const FIRST_BUDGET = 2000;
const EXPLAINED_BUDGET = 100_000;
const SYMMETRY_SHARE = 1 / 4;
/** Hulls are tried from this many zones for each state. */
const CROWDED = 8;
/** A node of the plain search costs about as much as this many states of a check. */
const STATES_PER_NODE = 16;

export function testsDifferences(query: Query): boolean {
    return hasDifferences(systemOf(query.model).clockOperations(query));
}

export class CertificateFinder {
    private readonly subject: Subject;
    private readonly holds: boolean;
    private plain: InvariantSearch | undefined;
    private symmetric: InvariantSearch | undefined;
    private untilReport = 0;

    constructor(
        private readonly query: Query,
        private readonly equation: number,
        verdict: 'valid' | 'invalid',
        private readonly options: FindOptions
    ) {
        const { name: property, query: text } = query.model.equations[equation];
        this.subject = { model: fingerprintOf(query.model), property, query: text, verdict };
        this.holds = verdict === 'valid';
    }

    /** Tries the coarser abstraction first. If none gives a certificate, the result says why the finest did not. */
    find(): FoundCertificate | Refusal {
        let failure: Refusal | undefined;
        for (const abstraction of this.abstractions()) {
            const found = orRefusal(() => this.findUnder(abstraction));
            if (!(found instanceof Refusal)) {
                return found;
            }
            failure = found;
        }
        return failure!;
    }

    private abstractions(): Abstraction[] {
        if (soughtValue(this.query) === !this.holds) {
            return [{ sought: !this.holds, isSymmetric: false }];
        }
        return testsDifferences(this.query) ? [{ isSymmetric: true }] : [{ isSymmetric: false }, { isSymmetric: true }];
    }

    private findUnder(abstraction: Abstraction): FoundCertificate {
        const { forced } = this.options;
        const plain = this.searchUnder(abstraction);
        this.plain = plain;
        const reductions = new Map<CertifiedReduction, (budget: number) => Certificate | undefined>([
            ['symmetry', this.bySymmetry(abstraction)],
            ['convex hulls', this.byHulls(abstraction, plain)]
        ]);
        for (let budget = FIRST_BUDGET; ; budget *= 2) {
            const isForced = forced !== undefined && budget === FIRST_BUDGET;
            const certificate = isForced ? undefined : plain.run(this.subject, budget);
            if (certificate) {
                return { certificate };
            }
            for (const [reduction, attempt] of reductions) {
                const found = (forced ?? reduction) === reduction ? orRefusal(() => attempt(budget)) : undefined;
                if (found instanceof Refusal) {
                    // Only the plain search may say that there is no certificate.
                    reductions.delete(reduction);
                } else if (found) {
                    return { certificate: found, reduction };
                }
            }
        }
    }

    private bySymmetry(abstraction: Abstraction): (budget: number) => Certificate | undefined {
        let swaps: Swap[] | undefined;
        return budget => {
            if (this.query.model.network || (this.options.explains && budget < EXPLAINED_BUDGET)) {
                return undefined;
            }
            if (!swaps) {
                swaps = swapsOf(this.query, this.report);
                this.symmetric = swaps.length > 0 ? this.searchUnder(abstraction, swaps) : undefined;
            }
            return this.symmetric?.run({ ...this.subject, swaps }, SYMMETRY_SHARE * budget);
        };
    }

    private byHulls(abstraction: Abstraction, plain: InvariantSearch): (budget: number) => Certificate | undefined {
        const { query, holds } = this;
        const options = { tick: this.report };
        let hulls: ConvexHulls | undefined = new ConvexHulls({ query, options, reductions: NO_REDUCTIONS }, CROWDED);
        let search: InvariantSearch | undefined;
        // The solver's zones must have the checker's clocks, and must cover the only start.
        const isFit = query.dimension === plain.dimension && systemOf(query.model).starts.length === 1;
        return budget => {
            const crowding = this.options.forced ? Infinity : plain.crowding;
            const decision = isFit ? hulls?.run(STATES_PER_NODE * budget, crowding) : undefined;
            hulls = decision ? undefined : hulls;
            if (decision?.valid === holds && decision.evidence.kind === 'graph') {
                search = this.searchUnder(
                    abstraction,
                    [],
                    candidatesOf(decision.space, decision.evidence.graph, holds)
                );
            }
            return search?.run(this.subject, budget);
        };
    }

    private searchUnder(abstraction: Abstraction, swaps?: readonly Swap[], candidates?: Candidates): InvariantSearch {
        const obligations = new Obligations(this.query.model, this.equation, this.holds, this.spend, swaps);
        return new InvariantSearch(obligations, this.query, abstraction, candidates);
    }

    private readonly spend = (units: number): void => {
        this.untilReport -= units;
        if (this.untilReport < 0) {
            this.untilReport = UNITS_PER_REPORT;
            this.report();
        }
    };

    private readonly report = (): void => {
        const { plain, symmetric } = this;
        this.options.monitor(plain?.size ?? 0, (plain?.bytes ?? 0) + (symmetric?.bytes ?? 0));
    };
}

/** A model or a property outside the scope is still thrown. */
function orRefusal<Result>(work: () => Result): Result | Refusal {
    try {
        return work();
    } catch (error) {
        if (error instanceof Refusal && error.kind !== 'scope') {
            return error;
        }
        throw error;
    }
}

/** Swaps of neighbours among the processes that neither the model nor the property tells apart. */
function swapsOf(query: Query, tick: () => void): Swap[] {
    const groups = findReductions(query, tick).peers[query.root.id] ?? [];
    return groups.flatMap(group =>
        group.slice(1).map((process, before) => swapOf(query.model, group[before], process))
    );
}

function swapOf({ controls, clocks }: Model, first: SymmetricProcess, second: SymmetricProcess): Swap {
    const renaming = new Renaming([first, second]);
    return {
        variables: controls.map((_, variable) => renaming.variable(variable)),
        clocks: clocks.map((_, clock) => renaming.clock(clock)),
        values: first.ids.map(({ variable, value }, part) => [variable, value, second.ids[part].value])
    };
}
