// In a real check, most reductions start only once a search has grown large. These run each one alone, from the first
// state, to its end. They give its decision, NOT_DECIDED if it had none, or undefined if it does not apply.
import { Portfolio } from '../../server/src/checker/portfolio/portfolio.ts';
import { isLocalSafety, soughtValue } from '../../server/src/checker/reachability/fragment.ts';
import { AnyRenaming } from '../../server/src/checker/portfolio/any-renaming.ts';
import { ConvexHulls } from '../../server/src/checker/portfolio/convex-hulls.ts';
import { asksOnlyForState, LocalTime } from '../../server/src/checker/portfolio/local-time.ts';
import { Slicing } from '../../server/src/checker/portfolio/slicing.ts';
import { WidenedSearch } from '../../server/src/checker/portfolio/widened-search.ts';
import { findReductions, findSlices, findTimelines } from '../../server/src/reductions/find-reductions.ts';
import { renamedTargetsQuery } from '../../server/src/reductions/symmetry/renamed-targets.ts';
import { NO_REDUCTIONS } from '../../server/src/reductions/reductions.ts';
import { Discovery, RandomWalks } from '../../server/src/verify/random-walks.ts';

export const NOT_DECIDED = { valid: undefined };

const tick = () => {};
const problemOf = (query, reductions = NO_REDUCTIONS) => ({ query, options: { tick }, reductions });
const toItsEnd = sideSearch => sideSearch.run(Infinity, Infinity) ?? NOT_DECIDED;

/** The main search, with no side search beside it. */
function searchUnder(query, reductions) {
    const portfolio = new Portfolio(problemOf(query, reductions), 'main', Infinity);
    const sought = soughtValue(query);
    const decision = sought === undefined ? undefined : portfolio.decideByReachability(sought);
    // One run proves reachability only if there is one initial state.
    const isSettled = decision && (decision.evidence.kind !== 'path' || !sought || decision.space.hasOneInitialState());
    return isSettled ? decision : portfolio.decideByFixpoints();
}

function hasSlice(query) {
    for (const slice of findSlices(query) ?? []) {
        if (slice) {
            return true;
        }
    }
    return false;
}

/** What random walks find within that much work, if anything. */
export function discoveryOf(model, equation, work) {
    try {
        RandomWalks.of(model, equation, tick).walkUpTo(work);
        return undefined;
    } catch (error) {
        if (error instanceof Discovery) {
            return error;
        }
        throw error;
    }
}

export const searchUnreduced = query => searchUnder(query, NO_REDUCTIONS);

export const FORCED = {
    slicing(query) {
        const sought = soughtValue(query);
        const applies = sought !== undefined && hasSlice(query);
        return applies ? toItsEnd(new Slicing({ ...problemOf(query), sought })) : undefined;
    },

    'local time'(query) {
        const sought = soughtValue(query);
        const applies = sought !== undefined && asksOnlyForState(query, sought) && findTimelines(query.model);
        return applies ? toItsEnd(new LocalTime({ ...problemOf(query), sought })) : undefined;
    },

    'convex hulls': query => toItsEnd(new ConvexHulls(problemOf(query), 1)),

    'widened search': query =>
        isLocalSafety(query)
            ? toItsEnd(new WidenedSearch(problemOf(query, findReductions(query, tick)), 0))
            : undefined,

    'any renaming'(query) {
        const sought = soughtValue(query);
        const reductions = sought === undefined ? undefined : findReductions(query, tick);
        const applies = reductions && renamedTargetsQuery(query, sought, reductions, 2);
        return applies ? toItsEnd(new AnyRenaming({ ...problemOf(query, reductions), sought }, 2)) : undefined;
    },

    symmetry(query) {
        const reductions = findReductions(query, tick);
        // A flat file may be symmetric only once its values are merged.
        return reductions.names.join() === 'symmetry' ? searchUnder(query, reductions) : undefined;
    },

    'idle twins'(query) {
        const reductions = { ...findReductions(query, tick), leastTwinsInGraph: 1 };
        const portfolio = new Portfolio(problemOf(query, reductions), 'main', Infinity);
        return reductions.names.join() === 'symmetry' ? portfolio.decideByFixpoints() : undefined;
    },

    'value merging'(query) {
        const { merged, representative } = findReductions(query, tick);
        return merged && searchUnder(query, { ...NO_REDUCTIONS, names: ['value merging'], merged, representative });
    }
};
