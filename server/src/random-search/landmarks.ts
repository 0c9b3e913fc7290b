// Remembers where walks have been, so that later ones can set out from the places that are rarely reached. A feature
// is a number for something that a step can bring about, such as an edge that fires or a value of a variable.

import type { RandomStream } from '../stepper/random-stream.js';
import type { WalkStep } from './walker.js';

/** The first `length` steps of a walk, and the seed of the bias that it had. */
export interface Prefix {
    readonly steps: readonly WalkStep[];
    readonly length: number;
    readonly biasSeed: number;
}

/** Features share a slot if they agree in this many bits. That only blurs the guidance. */
const FEATURE_BITS = 16;

export class Landmarks {
    /** By slot, how many walks have met its feature or have set out from it, and the last walk that met it. */
    private readonly visits = new Int32Array(2 ** FEATURE_BITS);
    private readonly lastWalks = new Int32Array(2 ** FEATURE_BITS).fill(-1);
    private readonly prefixes = new Map<number, Prefix>();
    private readonly slots: number[] = [];

    constructor(private readonly random: RandomStream) {}

    get size(): number {
        return this.slots.length;
    }

    /** Notes that a walk has come upon a feature after its present steps. */
    visit(feature: number, walk: number, steps: readonly WalkStep[], biasSeed: number): void {
        const slot = Math.imul(feature, 0x9e3779b1) >>> (32 - FEATURE_BITS);
        if (this.lastWalks[slot] === walk) {
            return;
        }
        this.lastWalks[slot] = walk;
        const visits = ++this.visits[slot];
        // Each of the walks that met it is as likely to be the one that is kept.
        if (this.random.below(visits) === 0) {
            this.prefixes.set(slot, { steps, length: steps.length, biasSeed });
        }
        if (visits === 1) {
            this.slots.push(slot);
        }
    }

    /** The way to the least visited of so many features that are drawn at random. */
    rarestOf(draws: number): Prefix | undefined {
        const { slots, visits, random } = this;
        if (slots.length === 0) {
            return undefined;
        }
        let rarest = slots[random.below(slots.length)];
        for (let draw = 1; draw < draws; draw++) {
            const slot = slots[random.below(slots.length)];
            rarest = visits[slot] < visits[rarest] ? slot : rarest;
        }
        visits[rarest]++;
        return this.prefixes.get(rarest);
    }
}
