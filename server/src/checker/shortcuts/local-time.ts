import { timelinesOf } from '../../system/network/timelines.js';
import { decisionOfSearch, noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../search/reachability.js';
import { LocalTimeSearch, targetsOf } from './local-search.js';
import { HEAD_START, plainSpace, SMALL_SHARE, type PathRace, type Shortcut } from './shortcut.js';

/** With fewer zones to a location, interleavings cost little. */
const CROWDED = 2;
/** In ordinary steps. */
const STEP_COST = 3;

/** Searches in local time where interleavings pile up zones. If that finds a target, an ordinary search follows its edges. */
export class LocalTime implements Shortcut {
    private search: LocalTimeSearch | null | undefined;
    private follower: ReachabilitySearch | undefined;

    constructor(private readonly race: PathRace) { }

    get bytes(): number {
        return (this.search?.bytes ?? 0) + (this.follower?.space.pool.bytes ?? 0);
    }

    get crowding(): number | undefined {
        return this.search?.lead ? undefined : this.search?.crowding;
    }

    run(budget: number, crowding: number): Decision | undefined {
        const { race } = this;
        const search = this.search === undefined && crowding > CROWDED ? this.search = this.createSearch() : this.search;
        if (!search) {
            return undefined;
        }
        const isAhead = STEP_COST * search.crowding < crowding;
        search.run(HEAD_START + budget * (isAhead ? 1 : SMALL_SHARE));
        const { lead } = search;
        if (!lead) {
            return search.exhausted ? noPath(search.space, race.sought, search.stored) : undefined;
        }
        this.follower ??= new ReachabilitySearch(plainSpace(race, ['local time']), race.sought,
            { order: 'breadth', allows: ({ edges }) => edges.every(edge => lead.has(edge)) });
        this.follower.run(budget);
        return this.follower.found ? decisionOfSearch(this.follower) : undefined;
    }

    private createSearch(): LocalTimeSearch | null {
        const { query, sought, options } = this.race;
        const targets = targetsOf(query, sought);
        const timelines = targets && timelinesOf(query.model);
        return timelines ? new LocalTimeSearch(plainSpace(this.race, ['local time']), timelines, targets, sought, options.tick) : null;
    }
}
