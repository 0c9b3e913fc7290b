/** Gives whole numbers below `count` that are the same on every run, so that results can be reproduced. */
export function seededRandom(seed: number): (count: number) => number {
    let state = seed;
    return count => {
        state = (Math.imul(state, 1664525) + 1013904223) | 0;
        return Math.floor(((state >>> 0) / 2 ** 32) * count);
    };
}
