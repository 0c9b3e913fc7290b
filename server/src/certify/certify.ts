// Certifies a verdict: finds a certificate for it, and has the independent checker check that.
import type { Certificate } from '../certificate-checker/certificate.js';
import { checkCertificate } from '../certificate-checker/check-certificate.js';
import type { Term } from '../certificate-checker/claim.js';
import { Obligations } from '../certificate-checker/obligations.js';
import { Refusal } from '../certificate-checker/refusal.js';
import { decide, type Monitor } from '../checker/decide.js';
import { spend } from '../model/effort.js';
import { LimitReached, type Limit } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { buildQuery, predicateOf } from '../query/build-query.js';
import type { Query } from '../query/terms.js';
import { hasFormulaUpdates } from '../verify/verify.js';
import {
    CertificateFinder,
    testsDifferences,
    type FindOptions,
    type FoundCertificate,
    type CertifiedReduction
} from './find-certificate.js';
import { locationFactsOf, type LocationFacts } from './location-facts.js';

export interface Certification {
    /** `uncovered`: no certificate covers the verdict, which stands. `stopped`: a limit came first. */
    readonly status: 'certified' | 'refuted' | 'uncovered' | 'stopped';
    /** Unless it is certified, a clause that says why not. */
    readonly reason?: string;
    readonly limit?: Limit;
    /** How many zones the certificate lists. */
    readonly zones?: number;
    /** The reduction that the certificate makes use of, if any. */
    readonly reduction?: CertifiedReduction;
    readonly certificate?: Certificate;
    /** What is true at each location, if that was asked for and the certificate covers all reachable states. */
    readonly locations?: readonly LocationFacts[];
}

export interface CertifyOptions extends FindOptions {
    readonly keepsCertificate?: boolean;
    /** Asks for `locations`. */
    readonly explains?: boolean;
}

/** It may throw `LimitReached`. */
export function certify(
    model: Model,
    equation: number,
    verdict: 'valid' | 'invalid',
    options: CertifyOptions
): Certification {
    const { monitor, keepsCertificate, explains } = options;
    try {
        const obligations = new Obligations(model, equation, verdict === 'valid', spend);
        const query = buildQuery(model, predicateOf(model, equation));
        const found = new CertificateFinder(query, equation, verdict, options).find();
        if (found instanceof Refusal) {
            return afterFailure(found, obligations, query, verdict === 'valid', monitor);
        }
        const { certificate, reduction } = found;
        const zones = certificate.entries.length / 2;
        monitor(zones, 0);
        checkCertificate(model, certificate, spend);
        const locations = explains ? explainWithinLimits(found, obligations, query) : undefined;
        return {
            status: 'certified',
            zones,
            reduction,
            certificate: keepsCertificate ? certificate : undefined,
            locations
        };
    } catch (error) {
        if (!(error instanceof Refusal)) {
            throw error;
        }
        // The search proves each zone by the checker's own rules, so the checker should never turn one down.
        return { status: error.kind === 'scope' ? 'uncovered' : 'refuted', reason: error.message };
    }
}

/** The verdict is certified by now, whatever stops its explanation. */
function explainWithinLimits(
    { certificate, reduction }: FoundCertificate,
    obligations: Obligations,
    query: Query
): LocationFacts[] | undefined {
    const hasOnlyReachable = !reduction && !testsDifferences(query) && !hasFormulaUpdates(query);
    try {
        return reduction === 'symmetry' ? undefined : locationFactsOf(certificate, obligations, hasOnlyReachable);
    } catch (error) {
        if (error instanceof LimitReached) {
            return undefined;
        }
        throw error;
    }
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
