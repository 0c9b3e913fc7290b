// Each walk has a random bias of its own. A deep error often needs the same unlikely choice many times over, which
// fair choices would never make (Groce and others, "Swarm testing", ISSTA 2012).

import type { Network } from '../model/network.js';
import { RandomStream } from '../stepper/random-stream.js';
import { FINEST_GRAIN } from './delays.js';

/** The chances that a delay is the longest possible one, where it is at an end of its interval. */
const LATE_CHANCES = [0, 0, 0.1, 0.3, 0.5, 0.7, 0.9, 1, 1];
const INSIDE_CHANCES = [0, 0, 0, 0.2, 0.6];
const WAITING_WEIGHTS = [1, 1, 1, 1 / 32, 2 ** -40, 2 ** 10];
/** By how many powers of two the weights of edges, or those of processes, may differ. */
const SPREADS = [0, 0, 4, 16];
const GRAINS = [1, 1, 1 / 4, 1 / 32, FINEST_GRAIN];

export class Bias {
    /** The factor on the weight of an edge that cannot fire at once. */
    waitingWeight: number = 1;
    /** The factor on the weight of an edge that last led nearer to the target. One that led away is divided by it. */
    greed: number = 1;
    /** The chance that a delay lies anywhere in its interval, and not at an end. */
    insideChance: number = 0;
    /** Delays are multiples of this where they can be. */
    grain: number = 1;
    /** By edge of the network, the number of its written edge among those of all templates. */
    private readonly writtenOf: Int32Array;
    private readonly edgeWeights: Float64Array;
    private readonly lateChances: Float64Array;
    private readonly processWeights: Float64Array;
    private readonly random = new RandomStream();

    constructor({ templates, processes, edges }: Network) {
        const firsts = [0];
        templates.forEach((template, index) => firsts.push(firsts[index] + template.edges.length));
        this.writtenOf = Int32Array.from(
            edges,
            ({ process, written }) => firsts[processes[process].template] + written
        );
        this.edgeWeights = new Float64Array(firsts[templates.length]);
        this.lateChances = new Float64Array(this.edgeWeights.length);
        this.processWeights = new Float64Array(processes.length);
    }

    /** The work that `draw` takes. */
    get size(): number {
        return 2 * this.edgeWeights.length + this.processWeights.length;
    }

    /** The same seed gives the same bias. */
    draw(seed: number): void {
        const { random, lateChances } = this;
        random.restart(seed, 0);
        this.waitingWeight = this.oneOf(WAITING_WEIGHTS);
        this.greed = this.oneOf([1, 1, 16]);
        this.insideChance = this.oneOf(INSIDE_CHANCES);
        this.grain = this.oneOf(GRAINS);
        const lateChance = this.oneOf(LATE_CHANCES);
        const isByEdge = random.below(3) === 0;
        for (let written = 0; written < lateChances.length; written++) {
            lateChances[written] = isByEdge ? Number(random.uniform() < lateChance) : lateChance;
        }
        this.drawWeights(this.edgeWeights);
        this.drawWeights(this.processWeights);
    }

    weightOf(edge: number, process: number): number {
        return this.edgeWeights[this.writtenOf[edge]] * this.processWeights[process];
    }

    lateChanceOf(edge: number): number {
        return this.lateChances[this.writtenOf[edge]];
    }

    private drawWeights(weights: Float64Array): void {
        const spread = this.oneOf(SPREADS);
        for (let index = 0; index < weights.length; index++) {
            weights[index] = 1 << this.random.below(spread + 1);
        }
    }

    private oneOf(values: readonly number[]): number {
        return values[this.random.below(values.length)];
    }
}
