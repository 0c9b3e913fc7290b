// A random walk is full of detours. This leaves steps out, and keeps each attempt that still ends as the walk did
// (in the manner of Zeller and Hildebrandt, "Simplifying and isolating failure-inducing input", 2002).

import { RuntimeFault } from '../model/runtime-fault.js';
import type { CompiledEdge } from '../stepper/compile/compiled-network.js';
import { delayNear } from './delays.js';
import type { Finding, Walker, WalkStep } from './walker.js';

/** In the walker's units. */
const MAX_WORK = 60_000_000;

export function shortenWalk(walker: Walker, finding: Finding): Finding {
    return new Shortener(walker, finding).shorten();
}

function hurried(step: WalkStep): WalkStep {
    return { ...step, delay: 0 };
}

class Shortener {
    private readonly lastWork: number;

    constructor(
        private readonly walker: Walker,
        private best: Finding
    ) {
        this.lastWork = walker.work + MAX_WORK;
    }

    shorten(): Finding {
        // Steps with no delay are quicker to try, and may leave less to undo.
        this.attempt(this.best.steps.map(hurried), true);
        for (let before = Infinity; this.best.steps.length < before && this.hasWorkLeft;) {
            before = this.best.steps.length;
            this.cutLoops();
            this.dropStretches();
            this.dropProcesses();
        }
        this.simplifyDelays();
        return this.best;
    }

    private get hasWorkLeft(): boolean {
        return this.walker.work < this.lastWork;
    }

    /** Skips from each control state to the last time that the walk is in it. */
    private cutLoops(): void {
        const { steps } = this.best;
        const { valuation, model } = this.walker.stepper;
        const controls = valuation.cells.subarray(0, model.controls.length);
        const hashes: number[] = [];
        const note = (): void => {
            hashes.push(controls.reduce((hash, value) => Math.imul(hash ^ value, 0x01000193) ^ (hash >>> 15), 1));
        };
        this.walker.repeat([]);
        note();
        this.walker.repeat([...steps], note);
        const lastVisits = new Map(hashes.map((hash, index) => [hash, index]));
        const kept: WalkStep[] = [];
        for (let at = lastVisits.get(hashes[0])!; at < steps.length; at = lastVisits.get(hashes[at + 1])!) {
            kept.push(steps[at]);
        }
        this.attempt(kept);
    }

    private dropProcesses(): void {
        const initiatorOf = ({ team }: WalkStep): number | undefined => team[0]?.process;
        for (const process of new Set(this.best.steps.map(initiatorOf))) {
            if (this.hasWorkLeft) {
                this.attempt(this.best.steps.filter(step => initiatorOf(step) !== process));
            }
        }
    }

    private dropStretches(): void {
        for (let size = this.best.steps.length >> 1; size >= 1; size >>= 1) {
            for (let start = 0; start < this.best.steps.length && this.hasWorkLeft;) {
                if (!this.attempt(this.best.steps.toSpliced(start, size))) {
                    start += size;
                }
            }
        }
    }

    /** Makes all delays as short as they can be, or else each one that can be by itself. */
    private simplifyDelays(): void {
        if (this.attempt(this.best.steps.map(hurried), true)) {
            return;
        }
        for (let index = 0; index < this.best.steps.length && this.hasWorkLeft; index++) {
            const { steps } = this.best;
            if (steps[index].delay > 0) {
                this.attempt(steps.with(index, hurried(steps[index])), true);
            }
        }
    }

    /** Keeps what comes of following the plan, if that ends as the walk did and is shorter, or may be as long. */
    private attempt(plan: readonly WalkStep[], mayBeAsLong: boolean = false): boolean {
        const { walker, best } = this;
        let found: Finding | undefined;
        try {
            found = this.follow(plan) && !best.fault ? { steps: walker.steps } : undefined;
        } catch (error) {
            if (!(error instanceof RuntimeFault)) {
                throw error;
            }
            found = error.span === best.fault?.span ? { steps: walker.steps, fault: error } : undefined;
        }
        const isBetter = found !== undefined && found.steps.length < best.steps.length + Number(mayBeAsLong);
        this.best = isBetter ? found! : best;
        return isBetter;
    }

    /** Takes those steps of the plan that are possible, each as near to its delay as it can. True at the target. */
    private follow(plan: readonly WalkStep[]): boolean {
        const { walker } = this;
        const { cells } = walker.stepper.valuation;
        walker.repeat([]);
        for (const { delay, team, seed } of plan) {
            const [edge] = team;
            if (!edge) {
                walker.wait(Math.min(delay, walker.delayLimit()));
            } else if (cells[edge.process] === edge.source) {
                this.takeNear(delay, edge, seed);
            }
        }
        return walker.waitForTarget(walker.delayLimit());
    }

    private takeNear(wanted: number, edge: CompiledEdge, seed: number): void {
        const { walker } = this;
        const first = walker.firstDelay(edge);
        if (first === Infinity) {
            return;
        }
        // Reading all invariants is most of the work, and a step with no delay does without.
        const limit = first === 0 && wanted === 0 ? 0 : walker.delayLimit();
        if (first <= limit) {
            const last = walker.lastDelay(edge, first, limit);
            const fits = wanted >= first && wanted <= last;
            walker.take(fits ? wanted : delayNear(wanted, first, last, 1), edge, seed);
        }
    }
}
