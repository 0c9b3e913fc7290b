// Certifies a verdict: finds a certificate for it, and has the independent checker check that.
import { fingerprintOf, type Certificate } from '../certificate-checker/certificate.js';
import { checkCertificate } from '../certificate-checker/check-certificate.js';
import type { Term } from '../certificate-checker/claim.js';
import { Obligations } from '../certificate-checker/obligations.js';
import { Refusal } from '../certificate-checker/refusal.js';
import { decide, type Monitor } from '../checker/decide.js';
import { soughtValue } from '../checker/reachability/fragment.js';
import { spend } from '../model/effort.js';
import { LimitReached, type Limit } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import { hasDifferences } from '../system/bounds/clock-operations.js';
import { systemOf } from '../system/system-of.js';
import { hasFormulaUpdates } from '../verify/verify.js';
import { InvariantSearch } from './invariant-search.js';
import { locationFactsOf, type LocationFacts } from './location-facts.js';
import type { Abstraction } from './widening.js';

export interface Certification {
    /** `uncovered`: no certificate covers the verdict, which stands. `stopped`: a limit came first. */
    readonly status: 'certified' | 'refuted' | 'uncovered' | 'stopped';
    /** Unless it is certified, a clause that says why not. */
    readonly reason?: string;
    readonly limit?: Limit;
    /** How many zones the certificate lists. */
    readonly zones?: number;
    readonly certificate?: Certificate;
    /** What is true at each location, if that was asked for and the certificate covers all reachable states. */
    readonly locations?: readonly LocationFacts[];
}

export interface CertifyOptions {
    readonly monitor: Monitor;
    readonly keepsCertificate?: boolean;
    /** Asks for `locations`. */
    readonly explains?: boolean;
}

/** The monitor is called once in so many units of the checker's work. */
const UNITS_PER_REPORT = 4096;

/** It may throw `LimitReached`. */
export function certify(
    model: Model,
    equation: number,
    verdict: 'valid' | 'invalid',
    { monitor, keepsCertificate, explains }: CertifyOptions
): Certification {
    try {
        const obligations = new Obligations(model, equation, verdict === 'valid', spend);
        const query = buildQuery(model, predicateOf(model, equation));
        const found = findCertificate(query, equation, verdict, monitor);
        if (found instanceof Refusal) {
            return afterFailure(found, obligations, query, verdict === 'valid', monitor);
        }
        const zones = found.entries.length / 2;
        monitor(zones, 0);
        checkCertificate(model, found, spend);
        const locations = explains ? explainWithinLimits(found, obligations, query) : undefined;
        return { status: 'certified', zones, certificate: keepsCertificate ? found : undefined, locations };
    } catch (error) {
        if (!(error instanceof Refusal)) {
            throw error;
        }
        // The search proves each zone by the checker's own rules, so the checker should never turn one down.
        return { status: error.kind === 'scope' ? 'uncovered' : 'refuted', reason: error.message };
    }
}

/** The verdict is certified by now, whatever stops its explanation. */
function explainWithinLimits(found: Certificate, obligations: Obligations, query: Query): LocationFacts[] | undefined {
    try {
        return locationFactsOf(found, obligations, !testsDifferences(query) && !hasFormulaUpdates(query));
    } catch (error) {
        if (error instanceof LimitReached) {
            return undefined;
        }
        throw error;
    }
}

/** Tries the coarser abstraction first. If none gives a certificate, the result says why the finest did not. */
function findCertificate(
    query: Query,
    equation: number,
    verdict: 'valid' | 'invalid',
    monitor: Monitor
): Certificate | Refusal {
    const { model } = query;
    const { name: property, query: text } = model.equations[equation];
    let search: InvariantSearch | undefined;
    let untilReport = 0;
    const obligations = new Obligations(model, equation, verdict === 'valid', units => {
        untilReport -= units;
        if (untilReport < 0) {
            untilReport = UNITS_PER_REPORT;
            monitor(search?.size ?? 0, search?.bytes ?? 0);
        }
    });
    let failure: Refusal | undefined;
    for (const abstraction of abstractionsFor(query, verdict === 'valid')) {
        try {
            search = new InvariantSearch(obligations, query, abstraction);
            return search.run({ model: fingerprintOf(model), property, query: text, verdict });
        } catch (error) {
            if (!(error instanceof Refusal) || error.kind === 'scope') {
                throw error;
            }
            failure = error;
        }
    }
    return failure!;
}

function abstractionsFor(query: Query, holds: boolean): Abstraction[] {
    if (soughtValue(query) === !holds) {
        return [{ sought: !holds, isSymmetric: false }];
    }
    return testsDifferences(query) ? [{ isSymmetric: true }] : [{ isSymmetric: false }, { isSymmetric: true }];
}

function testsDifferences(query: Query): boolean {
    return hasDifferences(systemOf(query.model).clockOperations(query));
}

/** Where the search is exact, its failure refutes the verdict. Elsewhere, a check without reductions has the last word. */
function afterFailure(
    { kind, message }: Refusal,
    obligations: Obligations,
    query: Query,
    holds: boolean,
    monitor: Monitor
): Certification {
    if (kind === 'fault') {
        return { status: 'uncovered', reason: message };
    }
    const needsEveryStart = holds !== query.someStart || hasOneInitialState(obligations);
    const mayReleaseUnseen = obligations.claim.goals.some(
        ({ origin, body }) => typeof origin === 'number' && hasRelativeDelay(body)
    );
    if (needsEveryStart && !mayReleaseUnseen && !testsDifferences(query)) {
        return { status: 'refuted', reason: message };
    }
    if (decide(query, { reduce: false, monitor, faults: 'drop' }).valid !== holds) {
        return { status: 'refuted', reason: 'a check without reductions gives the opposite verdict' };
    }
    const reason = needsEveryStart
        ? 'no invariant that proves it was found'
        : 'certificates cover only what holds in all initial states, and this verdict depends on some of them';
    return { status: 'uncovered', reason };
}

function hasOneInitialState(obligations: Obligations): boolean {
    const { model, claim } = obligations;
    const [{ zones }, ...others] = obligations.initialStates();
    // A zone is not empty, so bounds with opposite constants are both weak, and add up to 2.
    const isFixed = (clock: number): boolean => zones[0][clock * claim.dimension] + zones[0][clock] === 2;
    return others.length === 0 && [...model.clocks.keys()].every(isFixed);
}

/** The checker may ask more of such a delay than its meaning does, unless it comes from a shorthand. */
function hasRelativeDelay(term: Term): boolean {
    if (term.goals.length === 0) {
        return false;
    }
    if (term.kind === 'junction') {
        return term.operands.some(hasRelativeDelay);
    }
    return (
        (term.kind === 'delay' && term.relative !== undefined) || ('operand' in term && hasRelativeDelay(term.operand))
    );
}
