import type { Query } from '../../query/terms.js';
import { NO_REDUCTIONS } from '../../system/reductions.js';
import { systemOf } from '../../system/system-of.js';
import { noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../search/reachability.js';
import { StateSpace } from '../space/state-space.js';
import { HEAD_START, plainSpace, SMALL_SHARE, type PathRace, type Shortcut } from './shortcut.js';

/** Searches ever larger slices of the network, until one has no path. */
export class Slicing implements Shortcut {
    private readonly slices: Iterator<Query, void> | undefined;
    private search: ReachabilitySearch | undefined;
    private spent = 0;

    constructor(private readonly race: PathRace) {
        this.slices = systemOf(race.query.model).slices?.(race.query);
    }

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number): Decision | undefined {
        const allowance = HEAD_START + SMALL_SHARE * budget;
        while (this.spent < allowance && (this.search ??= this.nextSearch())) {
            const { search } = this;
            const before = search.expanded;
            search.run(before + allowance - this.spent);
            this.spent += search.expanded - before;
            if (search.exhausted) {
                return noPath(plainSpace(this.race, ['slicing']), search.sought, search.stored);
            }
            this.search = search.found ? undefined : search;
        }
        return undefined;
    }

    private nextSearch(): ReachabilitySearch | undefined {
        const { options, sought } = this.race;
        const slice = this.slices?.next().value;
        // The whole has no faults, so one that a slice meets lies on no real run.
        const space = slice
            ? new StateSpace(slice, { ...options, sought, reductions: NO_REDUCTIONS, faults: 'drop' })
            : undefined;
        return space && new ReachabilitySearch(space, sought, { order: 'breadth' });
    }
}
