/** Gives whole numbers from `low` to `high`, the same for the same seed. */
export function seeded(seed) {
    let state = seed;
    return (low, high) => {
        state = (state * 48271) % 2147483647;
        return low + (state % (high - low + 1));
    };
}
