/** A web worker has half of Node's stack, and each level takes the parser about 7 KB of it. */
export const MAX_NESTING: number = 32;
