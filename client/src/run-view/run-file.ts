import type { OpenRun } from '../../../server/src/concrete/run.js';

const FORMAT = 'pes-run';
const VERSION = 1;
const UTF_16_BY_FIRST_BYTE: Readonly<Partial<Record<number, string>>> = { 0xff: 'utf-16le', 0xfe: 'utf-16be' };

/** An exported run. It holds its model's text, so it opens anywhere. Every released version must stay readable. */
export interface RunFile {
    readonly title: string;
    readonly source: string;
    /** The other files of the model, by the paths that name them. */
    readonly otherSources?: Readonly<Record<string, string>>;
    /** The name of the file that `source` is, if there are others. */
    readonly fileName?: string;
    /** The constants that a sweep gave other values than the text does. */
    readonly set?: Readonly<Record<string, number>>;
    readonly trace: OpenRun;
}

/** JSON is UTF-8, or UTF-16 with a byte-order mark, as Windows tools write it. */
export function decodeRunFile(bytes: Uint8Array): string {
    const wide = UTF_16_BY_FIRST_BYTE[bytes[0]];
    try {
        return new TextDecoder(wide ?? 'utf-8', { fatal: true }).decode(bytes);
    } catch (error) {
        throw new Error('This file is not in UTF-8, as an exported run is.', { cause: error });
    }
}

export function writeRunFile({ title, source, otherSources, fileName, set, trace }: RunFile): string {
    const fields = { format: FORMAT, version: VERSION, title, source, otherSources, fileName, set, trace };
    return `${JSON.stringify(fields, undefined, 2)}\n`;
}

/** Throws a sentence for the user if the text is no such file. The server checks the run itself, by replaying it. */
export function readRunFile(text: string): RunFile {
    let file: Partial<Record<keyof RunFile | 'format' | 'version', unknown>> | null;
    try {
        file = JSON.parse(text.replace(/^\uFEFF/, ''));
    } catch (error) {
        throw new Error(`This file is not JSON: ${(error as Error).message}`, { cause: error });
    }
    if (file?.format !== FORMAT) {
        throw new Error('This file is not a run that PES exported.');
    }
    if (file.version !== VERSION) {
        const versions = `This run has format version ${JSON.stringify(file.version)}, but this PES reads version ${VERSION}.`;
        throw new Error(`${versions} Update the extension.`);
    }
    if (
        typeof file.title !== 'string' ||
        typeof file.source !== 'string' ||
        typeof file.trace !== 'object' ||
        !file.trace
    ) {
        throw new Error('This run is damaged: its title, source or trace is missing.');
    }
    const { title, source, otherSources, fileName, set, trace } = file as RunFile;
    const others = otherSources === undefined ? [] : [fileName, ...Object.values(otherSources ?? [null])];
    if (others.some(other => typeof other !== 'string')) {
        throw new Error('This run is damaged: its file name and other sources must be texts.');
    }
    return { title, source, otherSources, fileName, set, trace };
}
