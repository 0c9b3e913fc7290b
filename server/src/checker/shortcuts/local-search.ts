import { LimitReached } from '../../model/limits.js';
import { isChoice, Tier, type Query, type Term } from '../../query/terms.js';
import type { Timelines } from '../../system/network/timelines.js';
import { Successors } from '../../system/successors.js';
import type { Action } from '../../system/system.js';
import type { Zone } from '../../zones/kernels.js';
import { Evaluator } from '../space/evaluator.js';
import { breadthLevel, Frontier } from '../space/frontier.js';
import type { Location } from '../space/locations.js';
import type { StateSpace } from '../space/state-space.js';
import { LocalZones } from './local-zones.js';
import { ZoneStore } from '../search/zone-store.js';

interface LocalState {
    readonly location: Location;
    readonly parent: LocalState | undefined;
    readonly action: Action | undefined;
    /** For as long as it waits. */
    zone: Zone;
}

/** If the query asks only whether a state can be reached, the tests of which that state gives one the sought value. */
export function targetsOf({ root, model, dimension }: Query, sought: boolean): Term[] | undefined {
    const { body } = root;
    if (dimension > model.clocks.length || body.kind !== 'time' || body.relative || body.operand.kind !== 'junction') {
        return undefined;
    }
    const [step, ...others] = body.operand.operands.filter(operand => operand.tier > Tier.Plain);
    const goesOn = step?.kind === 'act' && step.target === root && others.length === 0 && [body, body.operand, step].every(term => isChoice(term, sought));
    return goesOn ? body.operand.operands.filter(operand => operand !== step) : undefined;
}

/**
 * A search in which independent actions lead to the same zone in either order (Govind, Herbreteau, Srivathsan and
 * Walukiewicz, "Revisiting local time semantics for networks of timed automata"). States are tested and compared where
 * all timelines agree. That part of a successor holds the ordinary successor, so if this finds no target, there is none.
 */
export class LocalTimeSearch {
    expanded: number = 0;
    /** Once it has found a target or an error, or cannot go on: the edges that led there. */
    lead: Set<number> | undefined;

    private readonly states: LocalState[] = [];
    private readonly frontier = new Frontier('breadth');
    private readonly zones: LocalZones;
    private readonly store: ZoneStore;
    private readonly evaluator: Evaluator;
    private readonly successors: Successors;
    private supersedes = false;

    constructor(
        readonly space: StateSpace, timelines: Timelines,
        private readonly targets: readonly Term[], private readonly sought: boolean, tick: () => void
    ) {
        this.zones = new LocalZones(space, timelines, tick);
        this.evaluator = new Evaluator(space);
        this.successors = new Successors(space.locations.width);
        this.store = new ZoneStore(space.pool, space.locations, number => {
            this.supersedes ||= this.states[number].zone === 0;
            this.stopWaiting(this.states[number]);
            return true;
        });
        this.add(space.initialLocation, this.zones.initial(space.locations.read(space.initialLocation)), undefined, undefined);
    }

    get stored(): number {
        return this.store.size;
    }

    get bytes(): number {
        return this.zones.pool.bytes + this.space.pool.bytes;
    }

    get crowding(): number {
        return this.store.crowding;
    }

    get exhausted(): boolean {
        return !this.lead && this.frontier.size === 0;
    }

    run(budget: number): void {
        while (!this.lead && this.frontier.size > 0 && this.expanded < budget) {
            const state = this.states[this.frontier.take()];
            if (state.zone !== 0 && !this.expandWithinLimits(state)) {
                this.lead = new Set();
                for (let on: LocalState | undefined = state; on; on = on.parent) {
                    on.action?.edges.forEach(edge => this.lead!.add(edge));
                }
            }
        }
    }

    /** Timelines drift apart without bound, so their zones can overflow where ordinary ones do not. */
    private expandWithinLimits(state: LocalState): boolean {
        try {
            return this.expand(state);
        } catch (error) {
            if (error instanceof LimitReached && error.limit === 'arithmetic') {
                return false;
            }
            throw error;
        }
    }

    /** False if the search ends at this state. */
    private expand(state: LocalState): boolean {
        const { space, zones, evaluator } = this;
        space.pool.discardDrafts(0);
        zones.pool.discardDrafts(0);
        const local = zones.pool.draftOf(state.zone);
        const present = zones.synchronised(local);
        this.stopWaiting(state);
        this.expanded++;
        evaluator.moveTo(state.location, 0);
        if (this.targets.some(target => evaluator.select(target, present, this.sought).length > 0)) {
            return false;
        }
        const { count, actions, targets } = space.successors(evaluator.values, present, this.successors);
        const [mark, localMark] = [space.pool.draftCount, zones.pool.draftCount];
        for (let index = 0; index < count; index++) {
            const action = actions[index];
            if (space.pool.restrict(present, space.moves.ofAction(action).guard) !== 0) {
                if (action.fault) {
                    return false;
                }
                this.add(space.locationOf(targets[index], space.query.root), zones.after(local, action, targets[index]), state, action);
            }
            space.pool.discardDrafts(mark);
            zones.pool.discardDrafts(localMark);
        }
        return true;
    }

    private add(location: Location, local: Zone, parent: LocalState | undefined, action: Action | undefined): void {
        const present = local && this.zones.synchronised(local);
        this.supersedes = false;
        if (present !== 0 && this.store.add(location, present, this.states.length) !== 0) {
            this.frontier.add(this.states.length, breadthLevel(this.supersedes));
            this.states.push({ location, parent, action, zone: this.zones.pool.keep(local) });
        }
    }

    private stopWaiting(state: LocalState): void {
        if (state.zone !== 0) {
            this.zones.pool.free(state.zone);
            state.zone = 0;
        }
    }
}
