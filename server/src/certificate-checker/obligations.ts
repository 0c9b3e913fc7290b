// The meaning of each operator. To prove a term in some zones, the checker decides its local parts there, follows all
// delays and actions, and is left with obligations: states in which a goal has to hold.
import type { Model } from '../model/model.js';
import type { Swap } from './certificate.js';
import { Claim, type Atom, type Goal, type Term } from './claim.js';
import { Evaluator, type Control } from './expressions.js';
import { allOf, Guards, type Filter } from './guards.js';
import { NetworkSemantics } from './network-semantics.js';
import { Refusal, requireKnownFields } from './refusal.js';
import { assigned, flatSemantics, type Semantics, type Step } from './semantics.js';
import { Symmetry } from './symmetry.js';
import { NOWHERE, ZoneAlgebra, type Zone, type Zones } from './zones.js';

export type OnObligation = (goal: Goal, control: Control, zone: Zone) => void;

/** `whole` has what only random runs read. */
const MODEL_FIELDS =
    'source otherSources clocks controls initially invariants transitions network equations start whole';

export class Obligations {
    readonly claim: Claim;
    readonly algebra: ZoneAlgebra;
    readonly semantics: Semantics;
    private readonly guards: Guards;
    private readonly symmetry: Symmetry | undefined;
    private readonly atoms = new Map<Atom, Filter>();

    /** The claim is that the equation holds, or that it does not. `spend` is told of work, and may throw to stop it. */
    constructor(
        readonly model: Model,
        equation: number,
        holds: boolean,
        spend: (units: number) => void,
        swaps: readonly Swap[] = []
    ) {
        this.claim = new Claim(model, equation, holds);
        requireKnownFields(model, MODEL_FIELDS);
        model.controls.forEach(control => requireKnownFields(control, 'name initial valueNames range isUnheeded'));
        this.algebra = new ZoneAlgebra(this.claim.dimension, spend);
        this.guards = new Guards(this.algebra, new Evaluator(model, spend));
        this.semantics = model.network
            ? new NetworkSemantics(model, model.network, this.guards)
            : flatSemantics(model, this.guards);
        this.symmetry = swaps.length > 0 ? new Symmetry(swaps, model, this.claim, spend) : undefined;
    }

    /** The legal initial states. The clock for time bounds may have any value, since it is reset before it is read. */
    initialStates(): { control: Control; zones: Zones }[] {
        const declared = allOf(this.model.initially.map(constraint => this.guards.constraint(constraint)));
        const { starts, legal } = this.semantics;
        return starts
            .map(control => ({ control, zones: legal(control, declared(control, [this.algebra.universe])) }))
            .filter(({ zones }) => zones.length > 0);
    }

    /** Throws unless the term holds in all of the zones, given that the obligations which it reports are met. */
    prove(term: Term, control: Control, zones: Zones, report: OnObligation): void {
        if (zones.length === 0) {
            return;
        }
        if (term.goals.length === 0) {
            if (this.select(term, false, control, zones).length > 0) {
                throw new Refusal('proof', `the property fails in a state with ${this.describe(control)}`);
            }
        } else if (term.kind === 'goal') {
            zones.forEach(zone => report(term.goal, ...(this.symmetry?.imageOf(control, zone) ?? [control, zone])));
        } else if (term.kind === 'junction' && term.every) {
            term.operands.forEach(operand => this.prove(operand, control, zones, report));
        } else if (term.kind === 'junction') {
            const locals = term.operands.filter(({ goals }) => goals.length === 0);
            const open = term.operands.find(({ goals }) => goals.length > 0)!;
            this.prove(open, control, this.selectAll(locals, false, control, zones), report);
        } else if (term.kind === 'update') {
            const after = zones.map(zone => this.algebra.after(zone, term.update.copies));
            this.prove(term.operand, assigned(control, term.update), after, report);
        } else if (term.kind === 'action') {
            for (const step of this.semantics.steps(control, zones)) {
                this.prove(term.operand, step.target, this.arrivals(step), report);
            }
        } else if (term.kind === 'delay') {
            zones.forEach(zone => this.prove(term.operand, control, this.unreleased(term, control, zone), report));
        }
    }

    /** All that allowed delays lead to. An illegal state allows none, not even 0. */
    delayed(control: Control, zones: Zones): Zones {
        const { legal } = this.semantics;
        const now = legal(control, zones);
        if (now.length === 0 || this.semantics.isUrgent(control)) {
            return now;
        }
        const later = now.map(zone => this.algebra.future(zone));
        const allowed = legal(control, later);
        if (allowed.length > later.length) {
            throw new Refusal('scope', 'an invariant is not convex');
        }
        return allowed;
    }

    arrivals({ enabled, copies, target }: Step): Zones {
        const after = enabled.map(zone => this.algebra.after(zone, copies));
        return this.semantics.legal(target, after);
    }

    describe(control: Control): string {
        const { controls, network } = this.model;
        const parts = controls.slice(0, 20).map(({ name }, variable) => {
            const process = network?.processes[variable];
            const location = process && network.templates[process.template].locations[control[variable]];
            return location ? `${name}.${location.name}` : `${name} = ${control[variable]}`;
        });
        return parts.join(', ') + (controls.length > parts.length ? ', …' : '') || 'no variables';
    }

    /** Where "every delay" needs its operand: up to the first moment that surely has both that and the side condition. */
    private unreleased({ operand, relative }: Term & { kind: 'delay' }, control: Control, zone: Zone): Zones {
        const later = this.delayed(control, [zone]);
        const released = relative ? this.selectAll([relative, operand], true, control, later) : NOWHERE;
        if (released.length === 0 || released === later) {
            return released === later ? NOWHERE : later;
        }
        const starts = this.semantics.legal(control, [zone]);
        return this.algebra.intersect(
            later,
            starts.flatMap(start => this.algebra.sweepAvoiding('future', start, released))
        );
    }

    /** The part of the zones in which a local term has the value. Of any other term, only what its local parts prove. */
    private select(term: Term, value: boolean, control: Control, zones: Zones): Zones {
        if (term.kind === 'junction') {
            if (term.every === value) {
                return this.selectAll(term.operands, value, control, zones);
            }
            return this.without(zones, this.selectAll(term.operands, !value, control, zones));
        }
        if (term.goals.length > 0 || term.kind === 'goal') {
            return value ? NOWHERE : zones;
        }
        if (term.kind === 'update') {
            const { copies } = term.update;
            const after = zones.map(zone => this.algebra.after(zone, copies));
            const selected = this.select(term.operand, value, assigned(control, term.update), after);
            return selected.flatMap(zone => this.algebra.before(zone, copies, zones));
        }
        if (term.kind === 'atom' || term.kind === 'waitsForEver') {
            const part = term.kind === 'atom' ? this.atom(term.atom)(control, zones) : this.unhurried(control, zones);
            return term.holds === value ? part : this.without(zones, part);
        }
        // "Every" is false, and "some" is true, where one delay or action shows it.
        const shown =
            term.kind === 'delay' ? this.someDelay(term, control, zones) : this.someAction(term, control, zones);
        return term.every === value ? this.without(zones, shown) : shown;
    }

    private selectAll(terms: readonly Term[], value: boolean, control: Control, zones: Zones): Zones {
        let part = zones;
        for (let index = 0; index < terms.length && part.length > 0; index++) {
            part = this.select(terms[index], value, control, part);
        }
        return part;
    }

    private without(zones: Zones, part: Zones): Zones {
        return part === zones ? NOWHERE : this.algebra.subtract(zones, part);
    }

    private atom(atom: Atom): Filter {
        let filter = this.atoms.get(atom);
        if (!filter) {
            filter = atom.kind === 'constraint' ? this.guards.constraint(atom.constraint) : this.guards.compile(atom);
            this.atoms.set(atom, filter);
        }
        return filter;
    }

    /** Where every delay is allowed. An invariant that gives no clock an upper bound allows all from a legal state. */
    private unhurried(control: Control, zones: Zones): Zones {
        const now = this.semantics.legal(control, zones);
        if (now.length === 0 || this.semantics.isUrgent(control)) {
            return NOWHERE;
        }
        const [later] = this.delayed(control, [now[0]]);
        const isBounded = later.some((bound, at) => at > 0 && at % this.algebra.dimension === 0 && bound < Infinity);
        return isBounded ? NOWHERE : now;
    }

    private someDelay({ every, operand, relative }: Term & { kind: 'delay' }, control: Control, zones: Zones): Zones {
        const { algebra, semantics } = this;
        const later = this.delayed(control, zones);
        const ends = later.length > 0 ? this.select(operand, !every, control, later) : NOWHERE;
        if (ends.length === 0 || semantics.isUrgent(control)) {
            return ends;
        }
        const now = semantics.legal(control, zones);
        if (ends === later) {
            return now;
        }
        const avoided = relative ? this.selectAll([relative, operand], every, control, later) : NOWHERE;
        return algebra.intersect(
            now,
            ends.flatMap(end => algebra.sweepAvoiding('past', end, avoided))
        );
    }

    private someAction({ every, operand }: Term & { kind: 'action' }, control: Control, zones: Zones): Zones {
        const shown: Zone[] = [];
        for (const step of this.semantics.steps(control, zones)) {
            const arrivals = this.arrivals(step);
            for (const zone of arrivals.length > 0 ? this.select(operand, !every, step.target, arrivals) : NOWHERE) {
                shown.push(...this.algebra.before(zone, step.copies, step.enabled));
            }
            if (zones.every(zone => shown.includes(zone))) {
                return zones;
            }
        }
        return shown;
    }
}
