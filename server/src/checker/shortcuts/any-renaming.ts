import { widerSafety } from '../../system/symmetry/wider-safety.js';
import { systemOf } from '../../system/system-of.js';
import { noPath, type Decision } from '../decision.js';
import { ReachabilitySearch } from '../search/reachability.js';
import { StateSpace } from '../space/state-space.js';
import { plainSpace, type PathRace, type Shortcut } from './shortcut.js';

/** The wider question has so few states that it gets more of the work than the main search. */
const SHARE = 4;

/** Asks whether any renaming of the sought state can be reached, which lets all processes trade places. */
export class AnyRenaming implements Shortcut {
    private readonly search: ReachabilitySearch | undefined;

    constructor(private readonly race: PathRace) {
        const { query, sought, options } = race;
        const wider = widerSafety(query, sought, race.reductions);
        const reductions = wider && systemOf(wider.model).findReductions(wider, options.tick);
        const space = reductions && new StateSpace(wider, { ...options, reductions, sought: false });
        this.search = space && new ReachabilitySearch(space, false, { order: 'breadth' });
    }

    get bytes(): number {
        return this.search?.space.pool.bytes ?? 0;
    }

    run(budget: number): Decision | undefined {
        const { search, race } = this;
        search?.run(SHARE * budget);
        return search?.exhausted
            ? noPath(plainSpace(race, search.space.reductions.names), race.sought, search.stored)
            : undefined;
    }
}
