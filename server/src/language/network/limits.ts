// The limits on the size of a network. docs/networks.md states them.
export const MAX_PROCESSES = 10_000;
/** Of the variables, and apart from them of the channels, counting every element of an array. */
export const MAX_CELLS = 100_000;
/** Likewise of the constants in arrays and structs, of the local variables, and of any one declared name. */
export const MAX_CONSTANT_CELLS = 1_000_000;
/** The combinations that one edge selects from. */
export const MAX_CHOICES = 100_000;
/** Of all processes together, with one for each choice. */
export const MAX_EDGES = 200_000;
/** Operators inside each other, as in a long sum. Chains of `&&` or `||` count once. */
export const MAX_OPERATOR_DEPTH = 500;
export const MAX_CALL_DEPTH = 50;
/** Statements and operators inside each other, counted through calls. Each takes stack when the code runs. */
export const MAX_CALL_HEIGHT = 1000;
/** Names, numbers and operators, once processes, choices and quantifiers are written out. */
export const MAX_EXPANDED_TERMS = 5_000_000;
/** Rounds and calls of all the functions that run while the file is read. */
export const MAX_READING_STEPS = 20_000_000;

export function formatCount(count: number): string {
    return count.toLocaleString('en-US');
}
