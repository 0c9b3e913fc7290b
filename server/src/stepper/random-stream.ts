import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

const GOLDEN_RATIO = 0x9e3779b9;

/** The random numbers of one run. They depend only on the seed and the run's number, and so not on who computes it. */
export class RandomStream {
    private generator = generatorFor(0, 0);

    restart(seed: number, run: number): void {
        this.generator = generatorFor(seed, run);
    }

    /** Between 0 and 1, and never either. */
    uniform(): number {
        return ((this.generator.next() >>> 0) + 0.5) * 2 ** -32;
    }

    /** A whole number from 0 up to `count`, which is left out. */
    below(count: number): number {
        return count === 1 ? 0 : (this.uniform() * count) | 0;
    }

    exponential(rate: number): number {
        return -Math.log(this.uniform()) / rate;
    }
}

/** Generators with similar states start with similar numbers, so every bit of both inputs is spread over the state. */
function generatorFor(seed: number, run: number): ReturnType<typeof xoroshiro128plusFromState> {
    const ofSeed = scramble(scramble(seed / 2 ** 32) ^ seed);
    const ofRun = scramble(scramble(run / 2 ** 32) ^ run);
    const first = scramble(ofSeed + scramble(ofRun + GOLDEN_RATIO));
    const second = scramble(ofRun + first);
    return xoroshiro128plusFromState([first, second, scramble(second + GOLDEN_RATIO), scramble(first ^ second) | 1]);
}

/** The final mix of MurmurHash3, which is a bijection on 32 bits. */
function scramble(word: number): number {
    const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
}
