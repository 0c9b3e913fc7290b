// The constants whose values can be set from outside the file, as a sweep does.

import type { Span } from '../../model/span.js';

/** Values that take the place of those in the text, by the names of their constants. */
export type Overrides = ReadonlyMap<string, number>;

export const NO_OVERRIDES: Overrides = new Map();

/** A `#define` or a global `const int`. */
export interface Settable {
    readonly name: string;
    /** With the overrides applied. */
    readonly value: number;
    /** Of the name where it is declared. */
    readonly span: Span;
}
