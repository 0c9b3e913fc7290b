import type { ForeignReading } from '../../language/load/foreign-reading.js';
import { toPes } from '../../language/load/to-pes.js';
import type { Documents } from './documents.js';
import { fileNameIn, resolvePath } from '../../protocol/paths.js';
import { modelOf, type Reading } from './readings/reading.js';

/** The text of a PES file that names a model beside it, and states its queries. Throws a message for the user. */
export async function networkFileFor(uri: string, documents: Documents): Promise<string> {
    const reading = await documents.readingOf(uri);
    const { format, partner, questions } = reading;
    modelOf(reading);
    if (!questions) {
        throw new Error('This is a PES file already. Open a UPPAAL or TChecker model first.');
    }
    const path = format === 'queries' ? partner! : fileNameIn(uri);
    if (resolvePath(uri, path) === undefined) {
        throw new Error('Save the model first, so that another file can name it.');
    }
    if (/["\r\n]/.test(path)) {
        throw new Error('NETWORK cannot name a file with a quotation mark in its name. Rename the model first.');
    }
    return toPes(await questionsOf(uri, reading, documents), path)!;
}

/** A UPPAAL or TChecker model with its own queries, or else with those of its `.q` file. */
export async function questionsOf(
    uri: string,
    { format, partner, questions }: Reading,
    documents: Documents
): Promise<ForeignReading> {
    const hasQueryFile = format !== 'queries' && partner !== undefined;
    const ofQueryFile = hasQueryFile ? await documents.readingOf(resolvePath(uri, partner)!) : undefined;
    return ofQueryFile?.partner === fileNameIn(uri) ? ofQueryFile.questions! : questions!;
}
