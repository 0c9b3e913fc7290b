// The files that a model refers to: its `.q` file, and the network of a .pes file. Only the caller can open them.

import type { Origin } from '../network/source.js';

/** Why a file cannot be read, as a sentence. */
export interface Unopened {
    readonly error: string;
    readonly isMissing?: boolean;
}

/** Opens a path that is relative to the file being read. The origin must have its `file`, by which spans will name it. */
export type OpenFile = (path: string) => Origin | Unopened;

export const MISSING: Unopened = { error: 'There is no such file.', isMissing: true };

/** Comments are matched so that what they hold is not. */
const WORDS = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|"([^"\r\n]*)"|\w+/g;

/** The name of the `.q` file that belongs to a model, without any folder. */
export function queryFileOf(path: string): string {
    return fileNameOf(path).replace(/(?<=.)\.[^.]*$|$/, '.q');
}

export function fileNameOf(path: string): string {
    return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The relative paths that reading a PES text may open. */
export function filesNamedBy(text: string): string[] {
    let previous = '';
    for (const [word, quoted] of text.includes('"') ? text.matchAll(WORDS) : []) {
        if (quoted !== undefined && previous.toUpperCase() === 'NETWORK') {
            return [quoted];
        }
        previous = word.startsWith('/') ? previous : word;
    }
    return [];
}
