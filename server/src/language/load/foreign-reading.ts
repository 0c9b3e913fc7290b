// Reads a foreign file, which is one of UPPAAL's or TChecker's, together with its queries: those that the caller gives,
// or else the file's own, or else those of the `.q` file beside it.

import type { Model } from '../../model/model.js';
import type { Properties } from '../network/properties.js';
import type { Origin } from '../network/source.js';
import type { Overrides } from '../common/settable.js';
import { readQueryFile } from '../uppaal/query-file.js';
import { ask, unread, type AskedQuery } from './ask.js';
import type { ForeignFormat } from '../../model/formats.js';
import { queryFileOf, type OpenFile } from './other-files.js';
import { readForeign, type ForeignFile } from './read-foreign.js';
import type { WrittenQuery } from './written-query.js';

/** A UPPAAL or TChecker file with its queries. */
export interface ForeignReading {
    readonly file: ForeignFile;
    /** Undefined if the file has errors. Its equations are the queries that have no error. */
    readonly model?: Model;
    readonly properties?: Properties;
    /** If the file has errors, they are listed but not read, and have no equation. */
    readonly queries: readonly AskedQuery[];
    /** Why the `.q` file cannot be read, although it is there. */
    readonly queryError?: string;
}

export interface ForeignOptions {
    /** The path or URI of the file, which gives the name of its `.q` file. */
    readonly path?: string;
    readonly open?: OpenFile;
    /** Queries that take the place of the file's own. */
    readonly given?: readonly WrittenQuery[];
    readonly overrides?: Overrides;
}

export function readForeignWithQueries(
    origin: Origin,
    format: ForeignFormat,
    options: ForeignOptions = {}
): ForeignReading {
    const { path, open, given, overrides } = options;
    const file = readForeign(origin, format, overrides);
    const own = given ?? file.queries;
    if (given || own.length > 0 || path === undefined || !open) {
        return askForeign(file, own);
    }
    const name = queryFileOf(path);
    const opened = open(name);
    if ('error' in opened) {
        const queryError = opened.isMissing ? undefined : `The queries in ${name} cannot be read. ${opened.error}`;
        return { ...askForeign(file, []), queryError };
    }
    return askForeign(file, readQueryFile(opened));
}

/** Puts other queries to a file that is read already. */
export function askForeign(file: ForeignFile, written: readonly WrittenQuery[]): ForeignReading {
    return file.instance
        ? { file, ...ask(file.instance, written, file.readDirectly) }
        : { file, queries: unread(written) };
}
