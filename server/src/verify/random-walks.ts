// Runs random walks beside the exhaustive searches, or alone where a model has too many clocks for zones.
//
// They cannot take turns in the portfolio's rounds, which count states: one state of a large model may take longer than
// a whole walk. They get their share whenever the searches report to their monitor, which counts zone operations.

import type { Monitor } from '../checker/decide.js';
import type { Run } from '../concrete/run.js';
import { replayWalk, runOfWalk, type WalkEnd } from '../explain/replay-walk.js';
import { LimitReached, whyNoZones } from '../model/limits.js';
import type { Model } from '../model/model.js';
import { RandomSearch, setUpWorkOf } from '../random-search/random-search.js';
import { shortenWalk } from '../random-search/shorten-walk.js';
import { targetOf, type Target } from '../random-search/target.js';
import type { Finding } from '../random-search/walker.js';
import { RuntimeError } from './runtime-errors.js';
import { WORK_PER_TICK } from './side-checks.js';
import type { VerifyOptions } from './verification.js';

// All amounts of work are in the walker's units, of which a second has some tens of millions.
/** What the walks get for each unit of the searches' work. */
const SHARE = 1 / 20;
/** The same in a scout, which has a core for them and the side searches. */
const SCOUT_SHARE = 2;
/** If the searches end without a verdict, the walks go on to this many times their share. A scout may be that far ahead. */
const REACH_FACTOR = 40;
/** While walks keep coming nearer to the target, they may do this many times the work that it took them so far. */
const PROGRESS_FACTOR = 2;
/** But they never get more than this many times their share. */
const MOST_BOOST = 4;
/** Where zones leave the verdict open, the walks get at least this: about a second. */
const LAST_TURN_WORK = 30_000_000;
/** After this much, walks that run alone give up. */
const MOST_WORK_ALONE = 5_000_000_000;
/** What the exact replay of one step takes, apart from its variables and clocks. */
const REPLAY_WORK_PER_STEP = 500;

type WalkOptions = Pick<VerifyOptions, 'monitor' | 'isScout' | 'onWalkReach'>;

/** A walk that the exact system has borne out. It is thrown, so that it ends the searches too. */
export class Discovery extends Error {
    constructor(
        readonly states: number,
        readonly work: number,
        /** The verdict, unless the walk has met an error at run time. */
        readonly valid: boolean,
        readonly crash: WalkEnd['crash'],
        /** Shortens the walk, which may then meet the error in another process. It may throw `NoRun`. */
        readonly explain: () => WalkEnd & { readonly run: Run }
    ) {
        super('A random walk has settled the property.');
    }
}

export class RandomWalks {
    /** The walks interrupt the searches, so their replay must not share the searches' transition system. */
    private readonly model: Model;
    private search: RandomSearch | undefined;
    private allowance: number;
    /** The errors that the exact system did not bear out, by their place, with the number of times they were met. */
    private readonly falseAlarms = new Map<number, number>();

    private constructor(
        model: Model,
        private readonly target: Target,
        private readonly tick: () => void
    ) {
        this.model = { ...model };
        // Setting the walks up counts against their share, so small checks never see them.
        this.allowance = -setUpWorkOf(target);
    }

    /** Undefined if no walk can settle the equation. `tick` is called often, and may throw to stop the work. */
    static of(model: Model, equation: number, tick: () => void): RandomWalks | undefined {
        const target = targetOf(model, equation);
        return target && new RandomWalks(model, target, tick);
    }

    get states(): number {
        return this.search?.states ?? 0;
    }

    /**
     * Does a search, with a monitor that also gives the walks their share. If it ends without a verdict, the walks get a
     * last turn. It may throw a `Discovery`.
     */
    beside<Result>(search: (monitor: Monitor) => Result, options: WalkOptions): Result {
        const perTick = (options.isScout ? SCOUT_SHARE : SHARE) * WORK_PER_TICK * workOfZoneOperation(this.model);
        // A decision keeps its monitor for the work on its run, in which the walks have no share.
        let isSearching = true;
        const monitor: Monitor = (states, zoneBytes) => {
            options.monitor(states, zoneBytes);
            this.allowance += perTick;
            if (isSearching && this.allowance > 0) {
                options.onWalkReach?.(REACH_FACTOR * this.allowance);
                const forProgress = PROGRESS_FACTOR * (this.search?.workAtProgress ?? 0);
                this.walkUpTo(Math.max(this.allowance, Math.min(forProgress, MOST_BOOST * this.allowance)));
            }
        };
        try {
            return search(monitor);
        } catch (error) {
            this.takeLastTurn(error, options);
            throw error;
        } finally {
            isSearching = false;
        }
    }

    private takeLastTurn(ending: unknown, { isScout, onWalkReach }: WalkOptions): void {
        const reach = REACH_FACTOR * this.allowance;
        if (ending instanceof LimitReached && ending.limit === 'precision') {
            const work = isScout ? MOST_WORK_ALONE : Math.max(LAST_TURN_WORK, reach);
            onWalkReach?.(work);
            this.walkUpTo(work);
        } else if (ending instanceof RuntimeError && reach > 0) {
            try {
                this.walkUpTo(reach);
            } catch (error) {
                // Only a verdict is worth more than the error that is known.
                const isNoVerdict = error instanceof LimitReached || (error instanceof Discovery && error.crash);
                if (!isNoVerdict) {
                    throw error;
                }
            }
        }
    }

    /** It ends by throwing a `Discovery`, or `LimitReached`. */
    runAlone(work: number = MOST_WORK_ALONE): never {
        const reason = whyNoZones(this.model);
        try {
            this.walkUpTo(work);
        } catch (error) {
            throw error instanceof LimitReached
                ? new LimitReached(error.limit, `${error.message}, and only random walks could search: ${reason}`)
                : error;
        }
        const steps = this.states.toLocaleString('en-US');
        throw new LimitReached('memory', `${reason}, and random walks found nothing in ${steps} steps`);
    }

    /** Walks until that much work is done in all. It may throw a `Discovery`. */
    walkUpTo(work: number): void {
        this.search ??= new RandomSearch(this.model, this.target, this.tick);
        const { search } = this;
        while (search.walker.work < work) {
            const finding = search.run(work);
            if (finding && this.isWorthReplaying(finding)) {
                this.confirm(search, finding);
            }
        }
    }

    /** An error that keeps proving false is replayed ever more rarely. */
    private isWorthReplaying({ fault }: Finding): boolean {
        if (!fault) {
            return true;
        }
        const count = (this.falseAlarms.get(fault.span.offset) ?? 0) + 1;
        this.falseAlarms.set(fault.span.offset, count);
        return Number.isInteger(Math.log2(count));
    }

    private confirm({ walker, states }: RandomSearch, walk: Finding): void {
        const { model, target } = this;
        const end = replayWalk(model, target, walk);
        if (!end) {
            walker.work +=
                (1 + walk.steps.length) * (REPLAY_WORK_PER_STEP + model.controls.length + model.clocks.length);
            return;
        }
        throw new Discovery(states, walker.work, target.sought, end.crash, () => {
            const explained = runOfWalk(model, target, shortenWalk(walker, walk));
            return explained ?? runOfWalk(model, target, walk)!;
        });
    }
}

/** Roughly what a search spends for each zone operation, most of which read a whole matrix. */
function workOfZoneOperation({ clocks, controls }: Model): number {
    return 30 + controls.length / 4 + clocks.length ** 2 / 40;
}
