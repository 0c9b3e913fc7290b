import type { Formula } from '../../model/formula.js';
import type { Origin } from '../network/source.js';
import type { Instance } from '../network/values.js';
import type { Problem } from '../common/problems.js';
import type { WrittenQuery } from './written-query.js';

export interface PlainQuery {
    readonly formula?: Formula;
    readonly someStart: boolean;
    readonly problems: readonly Problem[];
}

/** What the reader of any format gives. */
export interface ForeignModel {
    readonly origin: Origin;
    /** Those of the model, without its queries. */
    readonly problems: readonly Problem[];
    /** Undefined after an error. */
    readonly instance?: Instance;
    /** Those in the file itself. */
    readonly queries: readonly WrittenQuery[];
    /** Reads a query if that needs no grammar. */
    readonly readDirectly?: (query: WrittenQuery) => PlainQuery | undefined;
}
