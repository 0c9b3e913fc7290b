import { convertModel } from '../../convert/convert.js';
import type { Note, Target } from '../../convert/portable-model.js';
import { isError } from '../../language/common/problems.js';
import type { Documents } from './documents.js';
import { questionsOf } from './network-file.js';

/** A document's model and queries in the other format. Throws a message for the user. */
export async function conversionOf(
    uri: string,
    to: Target,
    documents: Documents
): Promise<{ text: string; warnings: string[] }> {
    const reading = await documents.readingOf(uri);
    const { model, error, lines, analysis } = reading;
    if (!model) {
        throw new Error(
            error
                ? `The file has errors, so it cannot be converted. Line ${lines.lineAt(error.offset)}: ${error.message}`
                : 'This is not a PES, UPPAAL or TChecker file.'
        );
    }
    const { text, notes } = convertModel(analysis ?? (await questionsOf(uri, reading, documents)), to);
    if (text === undefined) {
        throw new Error(describe(notes.find(({ problem }) => isError(problem))!));
    }
    return { text, warnings: notes.map(describe) };
}

function describe({ problem: { offset, end, message }, origin: { file, lines } }: Note): string {
    const isAboutWholeFile = end === 0;
    return isAboutWholeFile
        ? message
        : `${file === undefined ? 'Line' : `${file}, line`} ${lines.lineAt(offset)}: ${message}`;
}
