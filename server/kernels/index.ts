export { configure } from './matrix';
export { constrain, copy, findCut, hull, includes, intersect, keepWholePoints, restrict, satisfies, separated, setUniverse } from './sets';
export { clockRank, delay, image, past, preimage, reset, shift } from './steps';
export { exceeds, extrapolate, pack, unpack, widen } from './abstraction';
export { evictCovered, findCovering, sign, simulates, stretch } from './subsumption';
