// The operations on zones, in AssemblyScript for its vector instructions. server/src/zones/kernels.ts loads them.
export { configure } from './matrix';
export {
    closeThrough,
    constrain,
    copy,
    findCut,
    hull,
    includes,
    intersect,
    keepWholePoints,
    restrict,
    satisfies,
    separated,
    setUniverse
} from './sets';
export { assign, clockRank, delay, image, past, preimage, reset, shift } from './steps';
export { exceeds, extrapolate, pack, unpack, widen } from './abstraction';
export { equals, firstDifference, hash } from './blocks';
export { evictCovered, findCovering, sign, simulates, stretch } from './subsumption';
export { mergeIntoZero, release } from './timelines';
