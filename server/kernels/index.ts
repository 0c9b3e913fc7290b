export { configure } from './matrix';
export { constrain, copy, findCut, hull, includes, intersect, keepWholePoints, restrict, satisfies, separated, setUniverse } from './sets';
export { clockRank, delay, image, past, preimage, reset } from './steps';
export { evictCovered, exceeds, extrapolate, isCovered, pack, unpack } from './abstraction';
