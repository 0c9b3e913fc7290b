// One step of a random walk: first an edge that can fire now or later, and then a delay, mostly at an end of the
// interval in which it can (Kiviriga, Larsen and Nyman, "Randomized reachability analysis in Uppaal", FMICS 2021).

import type { CompiledEdge } from '../stepper/compile/compiled-network.js';
import type { RandomStream } from '../stepper/random-stream.js';
import type { Bias } from './bias.js';
import { delayNear } from './delays.js';
import { numberOf, type Walker } from './walker.js';

export class StepChooser {
    /** By edge: 1 if it last led nearer to the target, -1 if it led away, and else 0. */
    readonly gains: Int8Array;
    // The candidates: each edge with its first delay and its weight. Only the first `count` are valid.
    private readonly edges: CompiledEdge[] = [];
    private readonly firsts: Float64Array;
    private readonly weights: Float64Array;
    private count = 0;

    constructor(
        private readonly walker: Walker,
        private readonly bias: Bias,
        private readonly random: RandomStream
    ) {
        const { length } = walker.stepper.network.edges;
        this.gains = new Int8Array(length);
        this.firsts = new Float64Array(length);
        this.weights = new Float64Array(length);
    }

    /** Takes a step with a delay of at most `limit`, and says whether there was one. It may be a delay alone. */
    takeStep(limit: number): boolean {
        this.listCandidates(limit);
        while (this.count > 0) {
            const index = this.drawCandidate();
            const edge = this.edges[index];
            const delay = this.drawDelay(edge, this.firsts[index], limit);
            if (this.walker.take(delay, edge, this.random.below(2 ** 30)) || delay > 0) {
                return true;
            }
            this.dropCandidate(index);
        }
        return false;
    }

    private listCandidates(limit: number): void {
        const { walker, bias } = this;
        const { actions } = walker;
        const processCount = walker.stepper.network.processes.length;
        const onlyCommitted = actions.committed > 0 && !this.isCommittedReceiving(processCount);
        this.count = 0;
        for (let process = 0; process < processCount; process++) {
            const { outputs, isCommitted } = actions.locationOf(process);
            if (onlyCommitted && !isCommitted) {
                continue;
            }
            for (let index = 0; index < outputs.length; index++) {
                const edge = outputs[index];
                const first = walker.firstDelay(edge);
                if (first <= limit && first < Infinity) {
                    const number = numberOf(edge);
                    const gain = this.gains[number];
                    const forGain = gain === 0 ? 1 : gain > 0 ? bias.greed : 1 / bias.greed;
                    const forWaiting = first > 0 ? bias.waitingWeight : 1;
                    this.edges[this.count] = edge;
                    this.firsts[this.count] = first;
                    this.weights[this.count++] = bias.weightOf(number, process) * forGain * forWaiting;
                }
            }
        }
        walker.work += processCount / 2 + this.count;
    }

    /** While some processes are committed, another can act only by sending to one of them. */
    private isCommittedReceiving(processCount: number): boolean {
        for (let process = 0; process < processCount; process++) {
            const { isCommitted, receives } = this.walker.actions.locationOf(process);
            if (isCommitted && receives) {
                return true;
            }
        }
        return false;
    }

    private drawCandidate(): number {
        const { weights, count } = this;
        this.walker.work += count / 8;
        let total = 0;
        for (let index = 0; index < count; index++) {
            total += weights[index];
        }
        let rest = this.random.uniform() * total;
        let chosen = 0;
        while (chosen < count - 1 && rest >= weights[chosen]) {
            rest -= weights[chosen++];
        }
        return chosen;
    }

    private dropCandidate(index: number): void {
        const last = --this.count;
        this.edges[index] = this.edges[last];
        this.firsts[index] = this.firsts[last];
        this.weights[index] = this.weights[last];
    }

    private drawDelay(edge: CompiledEdge, first: number, limit: number): number {
        if (first === limit) {
            return first;
        }
        const { walker, bias, random } = this;
        const isInside = random.uniform() < bias.insideChance;
        const isLate = random.uniform() < bias.lateChanceOf(numberOf(edge));
        if (first === 0 && !isInside && !isLate) {
            return 0;
        }
        const last = walker.lastDelay(edge, first, limit);
        // Where nothing ends the interval, a delay beyond every bound stands for its end.
        const end = last < Infinity ? last : first + walker.longestWait + 1;
        const share = isInside ? random.uniform() : Number(isLate);
        return delayNear(first + share * (end - first), first, last, bias.grain);
    }
}
