import type { NetworkLoader } from '../network/network-file.js';
import { isError } from '../common/problems.js';
import { detectFormat, FORMAT_NAMES } from '../../model/formats.js';
import type { OpenFile } from './other-files.js';
import { readForeign, type ForeignFile } from './read-foreign.js';

/** Serves `NETWORK: "gate.xml"`. `onRead` gets the other file, with all its problems. */
export function networkLoader(open: OpenFile, onRead?: (file: ForeignFile) => void): NetworkLoader {
    return (path, overrides) => {
        const origin = open(path);
        if ('error' in origin) {
            return { error: `"${path}" cannot be read. ${origin.error}` };
        }
        const format = detectFormat(origin.lines.text);
        if (format === 'pes' || format === 'other-xml') {
            return { error: `"${path}" is neither ${FORMAT_NAMES.xta} nor ${FORMAT_NAMES.tchecker}.` };
        }
        const file = readForeign(origin, format, overrides);
        onRead?.(file);
        if (file.instance) {
            return file.instance;
        }
        const { offset, message } = file.problems.find(isError)!;
        return { error: `"${path}" has an error at line ${origin.lines.lineAt(offset)}: ${message}` };
    };
}
