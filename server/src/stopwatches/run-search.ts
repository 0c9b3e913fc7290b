// The search behind every check with stopwatches. It asks how large some quantities get in the states that a query seeks,
// and answers from both sides: the zones give an upper bound, and paths that are timed and replayed give a lower one.
// Plain reachability is the case of one quantity that is always 0.
//
// Values are compared as levels, as bounds are in a zone: 2c for "as close to c as one likes", and 2c + 1 for "c". A
// fraction has a level between those of its neighbours. No state at all is -Infinity.

import type Fraction from 'fraction.js';
import type { Monitor } from '../checker/decide.js';
import type { DiscreteState } from '../checker/space/discrete-states.js';
import { StateSpace } from '../checker/space/state-space.js';
import { faultOrThrow, RuntimeFault } from '../model/runtime-fault.js';
import type { Query, Term } from '../query/terms.js';
import { NO_REDUCTIONS } from '../reductions/reductions.js';
import type { Action } from '../system/action.js';
import { constantOf, isStrict, UNBOUNDED } from '../zones/bounds.js';
import type { Zone } from '../zones/kernels.js';
import { CoveringGraph } from './covering-graph.js';
import { Expander, type ExpansionListener } from './expander.js';
import { testsDeadlock } from './fragment.js';
import { isKnownImpossible, type Path } from './path.js';
import { playPath, type PlayedRun } from './play.js';
import { PathProgram, type ClockDifference, type Timing } from './timing.js';
import { Unfolding } from './unfolding.js';
import type { ZonePath } from './zone-paths.js';

/** A quantity to make as large as possible. */
export interface Aim {
    /** What it is in a control state. It may throw a `RuntimeFault`. */
    at(control: Int32Array): ClockDifference;
    /** The highest level that a zone with this level may stand for, since LU abstraction blurs large values. */
    widen(level: number): number;
}

const NO_CLOCKS: ClockDifference = { clock: 0, minus: 0, constant: 0 };
export const ANY_STATE: Aim = { at: () => NO_CLOCKS, widen: level => level };

/** The best run so far for an aim. */
export interface Witness extends Omit<Timing, 'delays'> {
    readonly level: number;
    readonly run: PlayedRun;
    /** The test that has the sought value at its end. */
    readonly term: Term;
}

/** Ends a search that has a run to an error. Without an action, the error is the formula's. */
export class FaultReached extends Error {
    constructor(
        readonly fault: RuntimeFault,
        readonly run: PlayedRun,
        readonly action?: Action
    ) {
        super(fault.message);
    }
}

/** A path that the zones allow, to a sought state or to a fault. */
type Candidate = { readonly node: number; readonly path: Path | undefined; isTried?: boolean } & (
    | { readonly aim: number; readonly level: number; readonly objective: ClockDifference; readonly term: Term }
    | { readonly fault: RuntimeFault; readonly action: Action | undefined }
);

/** Candidates are timed each time that the graph has grown by this factor, and at most so many of them. */
const GROWTH_BETWEEN_TIMINGS = 1.5;
const TIMINGS_ON_THE_WAY = 2;
/** What the search may still spend once the graph is complete, in operations on fractions: about a second, and more for a large graph. */
const LAST_EFFORT = 1_000_000;
const LAST_EFFORT_PER_NODE = 200;
const EFFORT_OF_EXPANSION = 40;

export class RunSearch {
    /** By aim. */
    readonly witnesses: (Witness | undefined)[] = [];
    private readonly space: StateSpace;
    private readonly expander: Expander;
    private readonly graph: CoveringGraph;
    /** Those that promised more than the witnesses had, when they were last looked at. */
    private candidates: Candidate[] = [];
    /** Not until the last node has been expanded in full, which a limit may prevent. */
    private isExplored = false;
    private hasSeenAllPaths = false;
    private effort = 0;

    constructor(
        private readonly query: Query,
        sought: boolean,
        private readonly aims: readonly Aim[],
        monitor: Monitor
    ) {
        const tick = (): void => monitor(this.graph?.size ?? 0, this.space?.pool.bytes ?? 0);
        const keepsDeadlocks = query.terms.some(testsDeadlock);
        this.space = new StateSpace(query, { reductions: NO_REDUCTIONS, sought, keepsDeadlocks, tick });
        if (this.space.initialZone === 0) {
            throw new Error('The model has no initial state.');
        }
        this.expander = new Expander(this.space, sought);
        this.graph = new CoveringGraph(this.space);
        this.graph.add(undefined, { path: undefined, zone: this.space.initialZone }, this.space.initialDiscrete);
    }

    get states(): number {
        return this.graph.size;
    }

    /** Whether the witnesses are known to be the best, and no run meets a fault. */
    get isSettled(): boolean {
        return this.isExplored && this.openCandidates().length === 0;
    }

    /** A fault that the zones reach, and that no run is known to reach or to avoid. */
    get suspectedFault(): RuntimeFault | undefined {
        return this.openCandidates().find(candidate => 'fault' in candidate)?.fault;
    }

    /** No run takes the aim above this level. */
    upperLevel(aim: number): number {
        return this.openCandidates().reduce(
            (highest, candidate) =>
                'aim' in candidate && candidate.aim === aim ? Math.max(highest, candidate.level) : highest,
            this.isExplored ? this.reachedLevel(aim) : Infinity
        );
    }

    /** Builds the graph, and times some paths on the way. It stops early once `isDone`. It may throw `FaultReached`. */
    explore(isDone: () => boolean): void {
        const { graph, space } = this;
        const mark = space.pool.draftCount;
        let nextTiming = 0;
        for (let expanded = 0; !graph.isComplete && !isDone(); expanded++) {
            const next = graph.take();
            if (next) {
                this.expand(next.node, next.discrete, next.at, (to, discrete) => graph.add(next.node, to, discrete));
            }
            space.pool.discardDrafts(mark);
            this.isExplored = graph.isComplete;
            if (this.isExplored || (expanded >= nextTiming && this.candidates.length > 0)) {
                nextTiming = expanded * GROWTH_BETWEEN_TIMINGS;
                this.timeBest();
            }
        }
    }

    /** After `explore`: times the other candidates, and then the paths that the graph has merged, within a budget. */
    persist(isDone: () => boolean): void {
        const { graph, space } = this;
        const budget = this.effort + LAST_EFFORT + LAST_EFFORT_PER_NODE * graph.size;
        const goesOn = (): boolean => !isDone() && this.effort < budget;
        for (const candidate of this.untriedCandidates()) {
            if (goesOn()) {
                this.time(candidate);
            }
        }
        const open = this.openCandidates();
        const unfolding = new Unfolding(space.pool, graph, graph.ancestorsOf(open.map(({ node }) => node)));
        unfolding.add({ path: undefined, zone: space.initialZone }, space.initialDiscrete);
        const mark = space.pool.draftCount;
        const onCandidate = (candidate: Candidate): void => this.time(candidate);
        while (goesOn() && open.some(candidate => this.isOpen(candidate))) {
            const next = unfolding.take();
            if (!next) {
                this.hasSeenAllPaths = true;
                return;
            }
            this.effort += EFFORT_OF_EXPANSION;
            this.expand(-1, next.discrete, next.at, (to, discrete) => unfolding.add(to, discrete), onCandidate);
            space.pool.discardDrafts(mark);
        }
    }

    private expand(
        node: number,
        discrete: DiscreteState,
        from: ZonePath,
        step: ExpansionListener['step'],
        onCandidate: (candidate: Candidate) => void = candidate => this.candidates.push(candidate)
    ): void {
        const fault: ExpansionListener['fault'] = ({ path }, met, action) =>
            onCandidate({ node, path, fault: met, action });
        const target: ExpansionListener['target'] = (at, term, control) => {
            for (const [aim, quantity] of this.aims.entries()) {
                const objective = objectiveOrFault(quantity, control);
                if (objective instanceof RuntimeFault) {
                    fault(at, objective);
                    return;
                }
                const level = quantity.widen(this.levelIn(at.zone, objective));
                if (level > this.reachedLevel(aim)) {
                    onCandidate({ node, path: at.path, aim, level, objective, term });
                }
            }
        };
        this.expander.expand(discrete, from, { step, target, fault });
    }

    private levelIn(zone: Zone, { clock, minus, constant }: ClockDifference): number {
        const bound = this.space.pool.boundOf(zone, clock, minus);
        return bound === UNBOUNDED
            ? Infinity
            : 2 * (constantOf(bound) * this.space.unit + constant) + Number(!isStrict(bound));
    }

    private reachedLevel(aim: number): number {
        return this.witnesses[aim]?.level ?? -Infinity;
    }

    /** A candidate stays open even if its own path has no timing, since its node stands for other paths too. */
    private isOpen(candidate: Candidate): boolean {
        return !this.hasSeenAllPaths && ('fault' in candidate || candidate.level > this.reachedLevel(candidate.aim));
    }

    private openCandidates(): Candidate[] {
        this.candidates = this.candidates.filter(candidate => this.isOpen(candidate));
        return this.candidates;
    }

    /** The most promising first, and of those the shortest. */
    private untriedCandidates(): Candidate[] {
        const promiseOf = (candidate: Candidate): number => ('fault' in candidate ? Infinity : candidate.level);
        return this.openCandidates()
            .filter(({ isTried }) => !isTried)
            .sort((a, b) => promiseOf(b) - promiseOf(a) || 0);
    }

    private timeBest(): void {
        const untried = this.untriedCandidates();
        const faults = untried.filter(candidate => 'fault' in candidate);
        const byAim = this.aims.map((_, aim) =>
            untried.filter(candidate => 'aim' in candidate && candidate.aim === aim)
        );
        for (const candidates of [faults, ...byAim]) {
            candidates.slice(0, TIMINGS_ON_THE_WAY).forEach(candidate => this.time(candidate));
        }
    }

    private time(candidate: Candidate): void {
        const { query, space } = this;
        const { path } = candidate;
        candidate.isTried = true;
        if (!this.isOpen(candidate) || isKnownImpossible(path)) {
            return;
        }
        const program = new PathProgram(query.dimension, space.unit);
        const timing = program.time(path, 'fault' in candidate ? NO_CLOCKS : candidate.objective);
        this.effort += program.work;
        if (!timing) {
            return;
        }
        const { delays, supremum, attained } = timing;
        const play = (): PlayedRun => playPath(query, path, delays, space.unit);
        if ('fault' in candidate) {
            throw new FaultReached(candidate.fault, play(), candidate.action);
        }
        if (improves(timing, this.witnesses[candidate.aim])) {
            const level = levelOf(supremum, attained);
            this.witnesses[candidate.aim] = { supremum, attained, level, run: play(), term: candidate.term };
        }
    }
}

function objectiveOrFault(aim: Aim, control: Int32Array): ClockDifference | RuntimeFault {
    try {
        return aim.at(control);
    } catch (error) {
        return faultOrThrow(error);
    }
}

function levelOf(supremum: Fraction | undefined, attained: boolean): number {
    if (!supremum) {
        return Infinity;
    }
    return 2 * supremum.floor().valueOf() + (supremum.d === 1n ? Number(attained) : 1.5);
}

function improves({ supremum, attained }: Timing, best: Witness | undefined): boolean {
    if (!best?.supremum || !supremum) {
        return !best || best.supremum !== undefined;
    }
    return (supremum.compare(best.supremum) || Number(attained) - Number(best.attained)) > 0;
}
