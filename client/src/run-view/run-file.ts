import type { OpenRun } from '../../../server/src/explain/run.js';

const FORMAT = 'pes-run';
const VERSION = 1;

/** An exported run. It holds its model's text, so it opens anywhere. Every released version must stay readable. */
export interface RunFile {
    readonly title: string;
    readonly source: string;
    /** The other files of the model, by the paths that name them. */
    readonly otherSources?: Readonly<Record<string, string>>;
    readonly trace: OpenRun;
}

export function writeRunFile({ title, source, otherSources, trace }: RunFile): string {
    return `${JSON.stringify({ format: FORMAT, version: VERSION, title, source, otherSources, trace }, undefined, 2)}\n`;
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
        const versions = `This run has format version ${String(file.version)}, but this PES reads version ${VERSION}.`;
        throw new Error(`${versions} Update the extension.`);
    }
    if (typeof file.title !== 'string' || typeof file.source !== 'string' || typeof file.trace !== 'object' || !file.trace) {
        throw new Error('This run is damaged: its title, source or trace is missing.');
    }
    const otherSources = file.otherSources as RunFile['otherSources'];
    if (typeof (otherSources ?? {}) !== 'object' || Object.values(otherSources ?? {}).some(other => typeof other !== 'string')) {
        throw new Error('This run is damaged: its other sources are not texts.');
    }
    return { title: file.title, source: file.source, otherSources: otherSources ?? undefined, trace: file.trace as OpenRun };
}
