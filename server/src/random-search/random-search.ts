// Looks for a target state by random walks through concrete states. It stores no states and needs no zones, so it
// reaches depths and sizes that no exhaustive search does. It can never show that there is no target state.
//
// A walk sets out from the initial state, or from a prefix of an earlier walk: of the one that came nearest to the
// target, or of one that met something rare. docs/reductions.md has the argument.

import type { Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import { RandomStream } from '../stepper/random-stream.js';
import { Bias } from './bias.js';
import { Landmarks, type Prefix } from './landmarks.js';
import { StepChooser } from './step-chooser.js';
import type { Target } from './target.js';
import { Walker, type Finding } from './walker.js';

const SHORTEST_WALK = 24;
const MAX_DEPTH = 200_000;
/** After so many steps, the landmarks are forgotten. That bounds the memory, and ends a search that has gone astray. */
const STEPS_PER_ERA = 4_000_000;
/** Values up to this size are each a feature. Larger ones count by their number of bits, or a counter would never end. */
const SMALL_VALUE = 64;
const MOST_DRAWS = 512;
/** The nearest state is dropped once all work has grown by this factor since it was found. */
const STALE_FACTOR = 1.5;

/** A kind of place for walks to set out from, with the work and the walks that it has had. */
interface Origin {
    /** Undefined for the initial state. */
    readonly draw: () => Prefix | undefined;
    work: number;
    walks: number;
}

/** The walk that is under way. */
interface Walk {
    readonly origin: Origin;
    readonly firstWork: number;
    readonly biasSeed: number;
    /** It ends once this many steps in a row have brought nothing new. */
    readonly patience: number;
    stepsLeft: number;
    distance: number;
}

/** About what it takes to compile the network and to warm its code up, in the walker's units. */
export function setUpWorkOf({ network }: Target): number {
    return 1_000_000 + 500 * network.edges.length;
}

export class RandomSearch {
    readonly walker: Walker;
    /** The states that walks have chosen their way to, with repetitions. */
    states: number = 0;
    /** The work that had been done when a walk last came nearer to the target than any before. */
    workAtProgress: number = 0;
    private readonly random = new RandomStream();
    private readonly bias: Bias;
    private readonly chooser: StepChooser;
    /** The control values before the last step. */
    private readonly before: Float64Array;
    private landmarks = new Landmarks(this.random);
    private nearest: (Prefix & { readonly distance: number }) | undefined;
    private readonly origins: readonly Origin[] = [() => undefined, () => this.nearest, () => this.drawLandmark()].map(
        draw => ({ draw, work: 0, walks: 0 })
    );
    private workAtNearer = 0;
    private leastDistance = Infinity;
    private walk: Walk | undefined;
    private walks = 0;
    private stepsInEra = 0;

    /** `tick` is called often, and may throw to stop the work. */
    constructor(model: Model, target: Target, tick: () => void) {
        this.walker = new Walker(model, target, tick);
        this.bias = new Bias(target.network);
        this.chooser = new StepChooser(this.walker, this.bias, this.random);
        this.before = new Float64Array(model.controls.length);
    }

    /** Walks on until the walker has done that much work in all, or until a walk finds something. */
    run(work: number): Finding | undefined {
        const { walker } = this;
        try {
            while (walker.work < work) {
                this.walk ??= this.setOut();
                const limit = walker.delayLimit();
                if (walker.waitForTarget(limit)) {
                    this.endWalk();
                    return { steps: walker.steps };
                }
                if (!this.takeStep(this.walk, limit)) {
                    this.endWalk();
                }
            }
            return undefined;
        } catch (error) {
            if (!(error instanceof RuntimeFault)) {
                throw error;
            }
            this.endWalk();
            return { steps: walker.steps, fault: error };
        }
    }

    /** Begins a walk from the kind of origin that has had the least work. */
    private setOut(): Walk {
        const { walker, random, before } = this;
        this.forgetStaleGuidance();
        const origin = this.origins.reduce((least, next) => (next.work < least.work ? next : least));
        const firstWork = walker.work;
        origin.walks++;
        this.walks++;
        const prefix = origin.draw();
        const biasSeed = prefix && random.below(2) === 0 ? prefix.biasSeed : random.below(2 ** 30);
        this.bias.draw(biasSeed);
        walker.work += this.bias.size;
        walker.repeat(prefix?.steps.slice(0, this.drawCut(prefix.length)) ?? []);
        before.set(walker.stepper.valuation.cells.subarray(0, before.length));
        const patience = this.lengthOf(origin.walks);
        return { origin, firstWork, biasSeed, patience, stepsLeft: patience, distance: walker.distance() };
    }

    private endWalk(): void {
        const { walk, walker } = this;
        if (walk) {
            walk.origin.work += walker.work - walk.firstWork;
            this.stepsInEra += walker.steps.length;
        }
        this.walk = undefined;
    }

    private forgetStaleGuidance(): void {
        const { work } = this.walker;
        if (this.stepsInEra > STEPS_PER_ERA) {
            this.landmarks = new Landmarks(this.random);
            this.stepsInEra = 0;
        }
        // The nearest state may be one from which no way leads nearer.
        if (work > STALE_FACTOR * this.workAtNearer) {
            this.nearest = undefined;
            this.workAtNearer = work;
        }
    }

    private drawLandmark(): Prefix | undefined {
        const draws = 1 + this.random.below(Math.min(MOST_DRAWS, this.landmarks.size));
        this.walker.work += draws / 2;
        return this.landmarks.rarestOf(draws);
    }

    /** The end of a prefix may be a dead end, so some of it is taken back: a few steps as often as many. */
    private drawCut(length: number): number {
        const scale = 2 ** this.random.below(33 - Math.clz32(length));
        return Math.max(0, length - this.random.below(scale));
    }

    /** A walk is twice as long a quarter as often. So short ones get most of the work, but ever longer ones come up. */
    private lengthOf(walkNumber: number): number {
        const { steps, stepper } = this.walker;
        const unit = SHORTEST_WALK + 2 * stepper.network.processes.length + steps.length / 8;
        return unit * Math.sqrt(walkNumber & -walkNumber);
    }

    /** Says whether the walk could go on. */
    private takeStep(walk: Walk, limit: number): boolean {
        const { walker, chooser } = this;
        if (walk.stepsLeft <= 0 || walker.steps.length >= MAX_DEPTH || !chooser.takeStep(limit)) {
            return false;
        }
        this.states++;
        walk.stepsLeft--;
        if (walker.steps.at(-1)!.team.length > 0) {
            const distance = walker.distance();
            chooser.gains[walker.actions.taken.items[0]] = Math.sign(walk.distance - distance);
            walk.distance = distance;
            const isNearer = this.noteDistance(distance, walk.biasSeed);
            const isNew = this.noteFeatures(walk.biasSeed);
            if (isNearer || isNew) {
                walk.stepsLeft = walk.patience;
            }
        }
        return true;
    }

    /** Says whether this state is nearer than the one that is kept. */
    private noteDistance(distance: number, biasSeed: number): boolean {
        const { steps, work } = this.walker;
        const { nearest } = this;
        const isNearer = distance < (nearest?.distance ?? Infinity);
        // Among equals, a later walk takes over, so that the search drifts along a plateau.
        if (isNearer || (distance === nearest?.distance && steps !== nearest.steps)) {
            this.nearest = { steps, length: steps.length, biasSeed, distance };
        }
        if (isNearer) {
            this.workAtNearer = work;
        }
        if (distance < this.leastDistance) {
            this.leastDistance = distance;
            this.workAtProgress = work;
        }
        return isNearer;
    }

    /** Notes the edges of the last action and the values that it changed. Says whether any is new. */
    private noteFeatures(biasSeed: number): boolean {
        const { walker, landmarks, before, walks } = this;
        const { taken } = walker.actions;
        const { cells } = walker.stepper.valuation;
        const known = landmarks.size;
        for (let index = 0; index < taken.count; index++) {
            landmarks.visit(-1 - taken.items[index], walks, walker.steps, biasSeed);
        }
        const firstVariable = walker.stepper.network.processes.length;
        for (let variable = firstVariable; variable < before.length; variable++) {
            const value = cells[variable];
            if (value !== before[variable]) {
                before[variable] = value;
                const size = Math.abs(value) <= SMALL_VALUE ? value : SMALL_VALUE + 32 - Math.clz32(Math.abs(value));
                landmarks.visit(4 * SMALL_VALUE * variable + SMALL_VALUE + size, walks, walker.steps, biasSeed);
            }
        }
        walker.work += taken.count + (before.length - firstVariable) / 8;
        return landmarks.size > known;
    }
}
