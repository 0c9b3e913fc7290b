// Why a verdict holds: what a certificate says of each location. In a flat file, each value of each control variable
// counts as a location.
//
// The certificate's zones are widened, so they give bounds that every run keeps. A search that does not widen gives
// values that some run has. Where the two agree, a range is exact.
import type { Certificate } from '../certificate-checker/certificate.js';
import { Invariant, startOf } from '../certificate-checker/check-certificate.js';
import type { Goal, Term } from '../certificate-checker/claim.js';
import type { Control } from '../certificate-checker/expressions.js';
import type { Obligations } from '../certificate-checker/obligations.js';
import type { Zone, Zones } from '../certificate-checker/zones.js';
import { LocationRanges, locationsOf } from './location-ranges.js';

export interface Fact {
    /** Such as `0 ≤ x < 10`, or `P(2) is in idle or wait`. */
    readonly text: string;
    /** Whether runs reach both ends of the range, or each location that is listed. Otherwise it is only a bound. */
    readonly isExact: boolean;
}

export interface LocationFacts {
    /** The control variable, which in a network is the number of the process, and its value. */
    readonly variable: number;
    readonly value: number;
    readonly name: string;
    /** Undefined if no run gets there. */
    readonly facts: readonly Fact[] | undefined;
}

/** The search that does not widen stops after this many zones. */
const MAX_WITNESSES = 3000;
/** With more locations times facts, nobody would read them. */
const MAX_FACTS = 200_000;

/**
 * Undefined unless the certificate has a goal that covers all reachable states. With `hasOnlyReachable`, each control
 * state of that goal is known to be reached.
 */
export function locationFactsOf(
    certificate: Certificate,
    obligations: Obligations,
    hasOnlyReachable: boolean
): LocationFacts[] | undefined {
    const { model, claim } = obligations;
    const goal = invariantGoalOf(claim.root);
    const locations = locationsOf(model);
    if (!goal || locations.flat().length * (model.controls.length + model.clocks.length) > MAX_FACTS) {
        return undefined;
    }
    const witnessed = new LocationRanges(model, locations, claim.dimension);
    const isComplete = searchWithoutWidening(obligations, witnessed);
    const bounds = isComplete ? witnessed : new LocationRanges(model, locations, claim.dimension);
    if (!isComplete) {
        addCertified(certificate, obligations, goal, bounds);
    }
    return locations.flatMap((values, variable) =>
        values.map(({ value, name }) => {
            const seen = witnessed.describe(variable, value);
            const facts = bounds.describe(variable, value)?.map(({ text, isOfClock }, index) => ({
                text,
                isExact: text === seen?.[index].text || (hasOnlyReachable && !isOfClock)
            }));
            return { variable, value, name, facts };
        })
    );
}

/** A goal that the claim demands at the start, and that demands itself again after every delay and action. */
function invariantGoalOf(root: Term): Goal | undefined {
    const conjuncts = (term: Term): Term[] =>
        term.kind === 'junction' && (term.every || term.operands.length === 1)
            ? term.operands.flatMap(conjuncts)
            : [term];
    const goalsOf = (term: Term): Goal[] => conjuncts(term).flatMap(part => (part.kind === 'goal' ? [part.goal] : []));
    const demanded = new Set(goalsOf(root));
    demanded.forEach(goal => goalsOf(goal.body).forEach(inner => demanded.add(inner)));
    return [...demanded].find(goal =>
        conjuncts(goal.body)
            .flatMap(part => (part.kind === 'delay' && part.every && !part.relative ? conjuncts(part.operand) : []))
            .some(part => part.kind === 'action' && part.every && goalsOf(part.operand).includes(goal))
    );
}

/** The states one action later, with all their delays. */
function successorsOf(obligations: Obligations, control: Control, zones: Zones): { control: Control; zones: Zones }[] {
    return obligations.semantics
        .steps(control, zones)
        .map(step => ({ control: step.target, zones: obligations.delayed(step.target, obligations.arrivals(step)) }));
}

function startsOf(obligations: Obligations): { control: Control; zones: Zones }[] {
    return obligations
        .initialStates()
        .map(({ control, zones }) => ({ control, zones: obligations.delayed(control, zones) }));
}

/** Says whether it has met all reachable states. */
function searchWithoutWidening(obligations: Obligations, ranges: LocationRanges): boolean {
    const passed = new Map<string, Zone[]>();
    const waiting = startsOf(obligations);
    let count = 0;
    for (const { control, zones } of waiting) {
        const known = passed.get(control.join()) ?? [];
        passed.set(control.join(), known);
        for (const zone of zones) {
            obligations.algebra.spend(known.length);
            if (!known.some(other => zone.every((bound, at) => bound <= other[at]))) {
                known.push(zone);
                ranges.add(control, zone);
                successorsOf(obligations, control, [zone]).forEach(next => waiting.push(next));
                count++;
            }
        }
        if (count > MAX_WITNESSES || waiting.length > 10 * MAX_WITNESSES) {
            return false;
        }
    }
    return true;
}

/** Each reachable state is initial, or follows one of the certificate. That bounds it more tightly than its own zone. */
function addCertified(certificate: Certificate, obligations: Obligations, goal: Goal, ranges: LocationRanges): void {
    const { stateEnds } = certificate;
    const invariant = new Invariant(certificate, obligations);
    const add = ({ control, zones }: { control: Control; zones: Zones }): void =>
        zones.forEach(zone => ranges.add(control, zone));
    startsOf(obligations).forEach(add);
    for (let state = 0; state < stateEnds.length; state++) {
        const control = invariant.controlOf(state);
        const end = invariant.goalOf(state) === goal ? stateEnds[state] : 0;
        for (let entry = startOf(stateEnds, state); entry < end; entry++) {
            obligations.algebra.spend(64);
            successorsOf(obligations, control, obligations.delayed(control, invariant.zonesOf(entry))).forEach(add);
        }
    }
}
