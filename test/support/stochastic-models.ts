/** P moves to b at a moment that is uniform between 2 and 2 + W. */
export const UNIFORM = `const int W = 6;
process P() { clock x; state a { x <= 2 + W }, b; init a; trans a -> b { guard x >= 2; }; }
system P;`;

/** Arrivals at the rate 1, each of which is counted. A run with more than 24 of them overflows the counter. */
export const ARRIVALS = `int[0, 24] n = 0;
process P() { state a { ; 1 }; init a; trans a -> a { assign n++; }; }
system P;`;
