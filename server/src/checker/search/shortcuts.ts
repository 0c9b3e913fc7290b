import type { Query } from '../../query/terms.js';
import { slicesOf } from '../../system/network/slices.js';
import { timelinesOf } from '../../system/network/timelines.js';
import { NO_REDUCTIONS, type ReductionName, type Symmetries } from '../../system/reductions.js';
import { widerSafety } from '../../system/symmetry/wider-safety.js';
import { systemOf } from '../../system/system-of.js';
import { StateSpace, type SpaceOptions } from '../space/state-space.js';
import { LocalTimeSearch, targetsOf } from './local-time.js';
import { ReachabilitySearch } from './reachability.js';

/** How a shortcut has settled the search: by a proof that there is no path, or by an ordinary search that found one. */
export interface Settlement {
    readonly names: readonly ReductionName[];
    readonly stored: number;
    readonly finder?: ReachabilitySearch;
}

/** A way to settle a reachability question sooner than the main search, beside which it runs. */
export interface Shortcut {
    readonly bytes: number;
    /** Does the share of work that is due once the main search has had `budget`. */
    run(budget: number, main: ReachabilitySearch): Settlement | undefined;
}

export type ShortcutOptions = Omit<SpaceOptions, 'reductions'> & { readonly sought: boolean };

/** Small models are left to the main search. */
const FIRST_BUDGET = 64;
const SMALL_SHARE = 1 / 16;

/** Searches ever larger slices of the network, until one has no path. */
export class SliceShortcut implements Shortcut {
    private readonly slices: Iterator<Query, void>;
    private search: ReachabilitySearch | undefined;
    private spent = 0;

    constructor(query: Query, private readonly options: ShortcutOptions) {
        this.slices = slicesOf(query);
    }

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number): Settlement | undefined {
        const allowance = budget < FIRST_BUDGET ? 0 : 4 * FIRST_BUDGET + SMALL_SHARE * budget;
        while (this.spent < allowance && (this.search ??= this.nextSearch())) {
            const { search } = this;
            const before = search.expanded;
            search.run(before + allowance - this.spent);
            this.spent += search.expanded - before;
            if (search.exhausted) {
                return { names: ['slicing'], stored: search.stored };
            }
            this.search = search.found ? undefined : search;
        }
        return undefined;
    }

    private nextSearch(): ReachabilitySearch | undefined {
        const { value: slice } = this.slices.next();
        // The whole has no faults, so one that a slice meets lies on no real run.
        const space = slice ? new StateSpace(slice, { ...this.options, reductions: NO_REDUCTIONS, faults: 'drop' }) : undefined;
        return space && new ReachabilitySearch(space, this.options.sought, { order: 'breadth' });
    }
}

/** The wider question is so much smaller that it gets more of the work than the main search. */
const WIDER_SHARE = 4;

/** Asks whether any renaming of the sought state can be reached, which lets all processes trade places. */
export class WiderShortcut implements Shortcut {
    private search: ReachabilitySearch | null | undefined;

    constructor(private readonly query: Query, private readonly options: ShortcutOptions) { }

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number, main: ReachabilitySearch): Settlement | undefined {
        if (this.search === undefined && budget >= FIRST_BUDGET) {
            this.search = this.createSearch(main.space.reductions);
        }
        const { search } = this;
        search?.run(WIDER_SHARE * budget);
        return search?.exhausted ? { names: search.space.reductions.names, stored: search.stored } : undefined;
    }

    private createSearch(symmetries: Symmetries): ReachabilitySearch | null {
        const { options } = this;
        const wider = widerSafety(this.query, options.sought, symmetries);
        const reductions = wider && systemOf(wider.model).findReductions(wider, options.tick);
        return reductions ? new ReachabilitySearch(new StateSpace(wider, { ...options, reductions, sought: false }), false, { order: 'breadth' }) : null;
    }
}

/** With fewer zones to a location, interleavings cost little. */
const CROWDED = 2;

/** Searches in local time where interleavings pile up zones. If that finds a target, an ordinary search follows its edges. */
export class LocalTimeShortcut implements Shortcut {
    private search: LocalTimeSearch | null | undefined;
    private follower: ReachabilitySearch | undefined;

    constructor(private readonly query: Query, private readonly options: ShortcutOptions) { }

    get bytes(): number {
        return this.search ? this.search.bytes + this.search.space.pool.bytes + (this.follower?.space.pool.bytes ?? 0) : 0;
    }

    run(budget: number, main: ReachabilitySearch): Settlement | undefined {
        const crowding = ({ stored, space }: Pick<LocalTimeSearch, 'stored' | 'space'>): number => stored / space.locations.size;
        if (this.search === undefined && budget >= FIRST_BUDGET && crowding(main) > CROWDED) {
            this.search = this.createSearch();
        }
        const { search } = this;
        // A local step costs about as much as three ordinary ones.
        search?.run(4 * FIRST_BUDGET + budget * (CROWDED * crowding(search) < crowding(main) ? 1 : SMALL_SHARE / 3));
        if (!search?.lead) {
            return search?.exhausted ? { names: ['local time'], stored: search.stored } : undefined;
        }
        const { lead } = search;
        const finder = this.follower ??= new ReachabilitySearch(this.createSpace(), this.options.sought,
            { order: 'breadth', allows: ({ edges }) => edges.every(edge => lead.has(edge)) });
        finder.run(budget);
        return finder.found ? { names: ['local time'], stored: search.stored, finder } : undefined;
    }

    private createSearch(): LocalTimeSearch | null {
        const { sought, tick } = this.options;
        const targets = targetsOf(this.query, sought);
        const timelines = targets && timelinesOf(this.query.model);
        return timelines ? new LocalTimeSearch(this.createSpace(), timelines, targets, sought, tick) : null;
    }

    private createSpace(): StateSpace {
        return new StateSpace(this.query, { ...this.options, reductions: { ...NO_REDUCTIONS, names: ['local time'] } });
    }
}
