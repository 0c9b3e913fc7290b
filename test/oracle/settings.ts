// `npm run test:random` sets these.
const { PES_RANDOM_SYSTEMS, PES_RANDOM_SEED, PES_RANDOM_FAMILY } = process.env;

export const isLongRun = PES_RANDOM_SYSTEMS !== undefined;
export const isOneFamily = PES_RANDOM_FAMILY !== undefined;
export const firstSeed = Number(PES_RANDOM_SEED ?? 1);

/** How many systems to compare. */
export const totalOr = quick => Number(PES_RANDOM_SYSTEMS ?? quick);

/** All the families, or the one that was asked for. */
export function chosenOf(families) {
    if (PES_RANDOM_FAMILY !== undefined && !(PES_RANDOM_FAMILY in families)) {
        throw new Error(
            `There is no family '${PES_RANDOM_FAMILY}'. The families are: ${Object.keys(families).join('; ')}.`
        );
    }
    return Object.entries(families).filter(([name]) => name === (PES_RANDOM_FAMILY ?? name));
}

/** One family's share of them, in batches with a seed each. */
export function seedsFor(families, { quick, batch }) {
    const share = Math.ceil(totalOr(quick) / chosenOf(families).length);
    const length = Math.ceil(share / batch);
    return Array.from({ length }, (_, index) => ({ seed: firstSeed + index, count: Math.ceil(share / length) }));
}
