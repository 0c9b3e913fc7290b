// Checks a certificate. This folder is all that a certified verdict rests on, apart from the reading of the model's
// text. It imports only types from the rest of the project. The idea is that of Wimmer and von Mutius, "Verified
// Certification of Reachability Checking for Timed Automata" (TACAS 2020).
//
// The certificate lists zones for the goals of the claim. It is accepted if
//   1. the claim holds in every initial state, given that each goal holds in its zones;
//   2. the body of each goal holds in each of its zones, given the same;
//   3. where a least fixpoint relies on a least fixpoint, it relies only on zones of a lower rank.
// By 2, the zones lie within the greatest fixpoints. By 3, no least fixpoint is put off for ever.
import type { Model } from '../model/model.js';
import { checksumOf, damaged, type Certificate } from './certificate.js';
import type { Goal } from './claim.js';
import type { Control } from './expressions.js';
import { Obligations } from './obligations.js';
import { Refusal } from './refusal.js';
import type { Zone, Zones } from './zones.js';

/** Throws a `Refusal` unless the certificate proves its verdict. `spend` is told of work, and may throw to stop it. */
export function checkCertificate(model: Model, certificate: Certificate, spend: (units: number) => void): void {
    const { property, query, verdict, stateEnds, entries } = certificate;
    const equation = model.equations.findIndex(
        each => each.query === query && (query !== undefined || each.name === property)
    );
    if (equation < 0) {
        throw new Refusal(
            'input',
            `the certificate is for the property ${query ?? property}, which this model does not have`
        );
    }
    const obligations = new Obligations(model, equation, verdict === 'valid', spend, certificate.swaps);
    const invariant = new Invariant(certificate, obligations);

    const starts = obligations.initialStates();
    if (starts.length === 0) {
        throw new Refusal('scope', 'the model has no initial state');
    }
    for (const { control, zones } of starts) {
        obligations.prove(obligations.claim.root, control, zones, (goal, target, zone) =>
            invariant.requireCovered(goal, target, zone, Infinity)
        );
    }
    for (let state = 0; state < stateEnds.length; state++) {
        const control = invariant.controlOf(state);
        const { body, isLeast } = invariant.goalOf(state);
        for (let entry = startOf(stateEnds, state); entry < stateEnds[state]; entry++) {
            const rank = entries[2 * entry + 1];
            spend(16);
            obligations.prove(body, control, invariant.zonesOf(entry), (goal, target, zone) =>
                invariant.requireCovered(goal, target, zone, isLeast && goal.isLeast ? rank : Infinity)
            );
        }
    }
}

export function startOf(ends: Int32Array, item: number): number {
    return item === 0 ? 0 : ends[item - 1];
}

/** The contents of a certificate, once every number in it is known to be in range. */
export class Invariant {
    private readonly width: number;
    /** A hash table with linear probing. A slot has the number of a state plus one, or 0. */
    private readonly slots: Int32Array;

    constructor(
        private readonly certificate: Certificate,
        private readonly obligations: Obligations
    ) {
        const count = certificate.stateEnds.length;
        this.width = obligations.model.controls.length;
        this.requireWellFormed();
        this.slots = new Int32Array(2 * count + 1);
        for (let state = 0; state < count; state++) {
            const slot = this.slotOf(this.goalOf(state), this.controlOf(state));
            if (this.slots[slot] !== 0) {
                damaged('it lists a state twice');
            }
            this.slots[slot] = state + 1;
        }
    }

    controlOf(state: number): Control {
        const control: Control = [];
        for (let variable = 0; variable < this.width; variable++) {
            control.push(this.certificate.states[state * (this.width + 1) + variable]);
        }
        return control;
    }

    goalOf(state: number): Goal {
        return this.obligations.claim.goals[this.certificate.states[state * (this.width + 1) + this.width]];
    }

    zonesOf(entry: number): Zones {
        const { entries, zoneEnds, bounds } = this.certificate;
        const zone = entries[2 * entry];
        return this.obligations.algebra.fromBounds(bounds, startOf(zoneEnds, zone), zoneEnds[zone]);
    }

    /** Throws unless the zone lies within those that the goal has at this control state, of a rank below `rank`. */
    requireCovered(goal: Goal, control: Control, zone: Zone, rank: number): void {
        const { stateEnds, entries } = this.certificate;
        const { algebra } = this.obligations;
        const state = this.slots[this.slotOf(goal, control)] - 1;
        const first = state < 0 ? 0 : startOf(stateEnds, state);
        const end = state < 0 ? 0 : stateEnds[state];
        algebra.spend(1 + ((end - first) >> 4));
        for (let entry = first; entry < end; entry++) {
            if (entries[2 * entry + 1] < rank && this.includes(entries[2 * entry], zone)) {
                return;
            }
        }
        let rest: Zones = [zone];
        for (let entry = first; entry < end && rest.length > 0; entry++) {
            rest = entries[2 * entry + 1] < rank ? algebra.subtract(rest, this.zonesOf(entry)) : rest;
        }
        if (rest.length > 0) {
            const wanted = rank < Infinity ? 'no zone of a lower rank' : 'no zone';
            throw new Refusal('proof', `${wanted} covers a state with ${this.obligations.describe(control)}`);
        }
    }

    private includes(listed: number, zone: Zone): boolean {
        const { zoneEnds, bounds } = this.certificate;
        for (let bound = startOf(zoneEnds, listed); bound < zoneEnds[listed]; bound++) {
            if (zone[bounds[2 * bound]] > bounds[2 * bound + 1]) {
                return false;
            }
        }
        return true;
    }

    /** The slot that has the state, or else the empty one in which it belongs. */
    private slotOf(goal: Goal, control: Control): number {
        const { slots, width } = this;
        const { states } = this.certificate;
        for (let slot = checksumOf(control, goal.number + 1) % slots.length; ; slot = (slot + 1) % slots.length) {
            if (slots[slot] === 0) {
                return slot;
            }
            const first = (slots[slot] - 1) * (width + 1);
            let same = 0;
            while (same < width && states[first + same] === control[same]) {
                same++;
            }
            if (same === width && states[first + width] === goal.number) {
                return slot;
            }
        }
    }

    private requireWellFormed(): void {
        const { states, stateEnds, entries, zoneEnds, bounds } = this.certificate;
        const { model, claim } = this.obligations;
        const { processes = [], templates = [] } = model.network ?? {};
        const divides = (ends: Int32Array, pairs: Int32Array): boolean =>
            ends.every((end, item) => end >= startOf(ends, item)) && 2 * (ends.at(-1) ?? 0) === pairs.length;
        const isBelow = (numbers: ArrayLike<number>, first: number, stride: number, limit: number): boolean => {
            let at = first;
            while (at < numbers.length && numbers[at] >= 0 && numbers[at] < limit) {
                at += stride;
            }
            return at >= numbers.length;
        };
        const stride = this.width + 1;
        const isWellFormed =
            states.length === stateEnds.length * stride &&
            divides(stateEnds, entries) &&
            divides(zoneEnds, bounds) &&
            isBelow(states, this.width, stride, claim.goals.length) &&
            processes.every(({ template }, at) => isBelow(states, at, stride, templates[template].locations.length)) &&
            isBelow(entries, 0, 2, zoneEnds.length) &&
            isBelow(bounds, 0, 2, claim.dimension ** 2);
        if (!isWellFormed) {
            damaged('its numbers do not fit this model and property');
        }
    }
}
