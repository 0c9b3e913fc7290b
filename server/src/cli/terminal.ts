// The command's output and its exit status.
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

/** Node's own stream would not notice if only part of the data fitted into a file, as on a full disk. */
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
    const { file = checked, severity, line, column, code, message } = diagnostic;
    const lines = diagnostic.file === undefined ? source.lines : source.others.get(file)!;
    if (isAboutWholeFile(diagnostic, lines.text, source)) {
        return `${file}: ${severity}: ${message}`;
    }
    return `${file}:${line}:${column}: ${severity}: ${message} [${code}]\n${underlined(lines.textOf(line), diagnostic)}`;
}

function isAboutWholeFile({ code, endLine, endColumn }: Diagnostic, text: string, source: Source): boolean {
    const hasNoPlace = endLine === 1 && endColumn === 1;
    const isUnread = code === 'unreadable-file' || (code === 'limit-exceeded' && text === '');
    const hasNoQueries = source.queries?.length === 0;
    return ABOUT_OPTIONS.includes(code) || (hasNoPlace && (isUnread || hasNoQueries));
}

/** The line with carets below it. Of a long line, only the part around the diagnostic is shown. */
function underlined(text: string, { line, column, endLine, endColumn }: Diagnostic): string {
    const from = text.length > MAX_SOURCE_WIDTH ? Math.max(0, column - 1 - MAX_SOURCE_WIDTH / 2) : 0;
    const shown = text.slice(from, from + MAX_SOURCE_WIDTH);
    const indent = shown.slice(0, column - 1 - from).replace(/[^\t]/gu, ' ');
    const width = Math.min(shown.length - indent.length, endLine === line ? endColumn - column : Infinity);
    return `  ${shown}\n  ${indent}${'^'.repeat(Math.max(1, width))}`;
}
