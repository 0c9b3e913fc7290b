import { fstatSync, writeFileSync } from 'node:fs';
import type { Source } from '../api/sources.js';
import type { Diagnostic } from '../api/types.js';

export const enum Exit {
    Ok = 0,
    Unintended = 1,
    Error = 2,
    Limit = 3
}

const MAX_SOURCE_WIDTH = 160;
const ABOUT_OPTIONS = ['unknown-equation', 'unknown-constant', 'invalid-range'];

/** The first of error, unintended and limit that applies. */
export function worstExit(statuses: readonly Exit[]): Exit {
    return [Exit.Error, Exit.Unintended, Exit.Limit].find(status => statuses.includes(status)) ?? Exit.Ok;
}

/** Keeps file names and source text from steering the terminal. */
function harmless(text: string): string {
    return text.replace(/(?![\n\t])[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

let showsProgress = false;

/** A line that the next output replaces. Only a terminal gets it. */
export function showProgress(text: string): void {
    if (process.stderr.isTTY) {
        process.stderr.write(`\r\x1b[K${harmless(text).slice(1 - (process.stderr.columns || 80))}`);
        showsProgress = true;
    }
}

export function clearProgress(): void {
    if (showsProgress) {
        process.stderr.write('\r\x1b[K');
        showsProgress = false;
    }
}

/** Node's own stream takes a short write to a file for a whole one. */
export function writeOutput(data: string | Uint8Array, stream: NodeJS.WriteStream = process.stdout): void {
    if (stream !== process.stdout || !fstatSync(process.stdout.fd).isFile()) {
        stream.write(data);
        return;
    }
    try {
        writeFileSync(process.stdout.fd, data);
    } catch (error) {
        stream.emit('error', error);
    }
}

export function print(text: string, stream: NodeJS.WriteStream = process.stdout): void {
    clearProgress();
    writeOutput(`${harmless(text)}\n`, stream);
}

export function printJson(value: object): void {
    clearProgress();
    writeOutput(`${JSON.stringify(value)}\n`);
}

/** `file:line:column`, the message, and the source line with a caret. A problem with the whole file is one line. */
export function describeDiagnostic(checked: string, diagnostic: Diagnostic, source: Source): string {
    const { file = checked, severity, line, column, endLine, endColumn, code, message } = diagnostic;
    const lines = diagnostic.file === undefined ? source.lines : source.others.get(file)!;
    const isPlaceless = endLine === 1 && endColumn === 1;
    if (
        ABOUT_OPTIONS.includes(code) ||
        (isPlaceless &&
            (code === 'unreadable-file' ||
                (code === 'limit-exceeded' && lines.text === '') ||
                source.queries?.length === 0))
    ) {
        return `${file}: ${severity}: ${message}`;
    }
    const from = Math.max(0, column - 1 - MAX_SOURCE_WIDTH / 2) * Number(lines.textOf(line).length > MAX_SOURCE_WIDTH);
    const shown = lines.textOf(line).slice(from, from + MAX_SOURCE_WIDTH);
    const lead = shown.slice(0, column - 1 - from).replace(/[^\t]/gu, ' ');
    const width = Math.min(shown.length - lead.length, endLine === line ? endColumn - column : Infinity);
    return `${file}:${line}:${column}: ${severity}: ${message} [${code}]\n  ${shown}\n  ${lead}${'^'.repeat(Math.max(1, width))}`;
}
