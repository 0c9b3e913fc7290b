import { sourceOf, textOf } from '../api/sources.js';
import { replaceFile } from '../disk/replace-file.js';
import { decodeSource, encodeSource, UnreadableFile } from '../language/common/encoding.js';
import { detectFormat, FORMAT_NAMES } from '../model/formats.js';
import { formatText } from '../language/pes/formatting.js';
import { readPesText } from '../language/pes/pes-module.js';
import { describeFileError, expandFolders, readBytes, STANDARD_INPUT } from './files.js';
import { describeDiagnostic, Exit, print, worstExit, writeOutput } from './terminal.js';

export async function formatCommand(paths: readonly string[], { check }: { readonly check?: boolean }): Promise<Exit> {
    const statuses: Exit[] = [];
    for (const file of expandFolders(paths)) {
        try {
            statuses.push(await formatFile(file, check ?? false));
        } catch (error) {
            const message =
                error instanceof UnreadableFile
                    ? error.message
                    : `The file was left as it is. ${describeFileError(error)}`;
            print(`${file}: error: ${message}`, process.stderr);
            statuses.push(Exit.Error);
        }
    }
    return worstExit(statuses);
}

async function formatFile(file: string, onlyCheck: boolean): Promise<Exit> {
    const bytes = await readBytes(file);
    const format = detectFormat(textOf(bytes));
    if (format !== 'pes') {
        throw new UnreadableFile(
            `This is ${FORMAT_NAMES[format]}, and only PES files are formatted. It was left as it is.`
        );
    }
    const { text, encoding } = decodeSource(bytes);
    const analysis = readPesText(text);
    const formatted = formatText(analysis);
    if (formatted === undefined) {
        const source = sourceOf(analysis);
        source.diagnostics.forEach(diagnostic => print(describeDiagnostic(file, diagnostic, source), process.stderr));
        print(`${file}: not formatted, because it has syntax errors`, process.stderr);
        return Exit.Error;
    }
    if (onlyCheck) {
        if (formatted !== text) {
            print(`${file}: not formatted`);
        }
        return formatted === text ? Exit.Ok : Exit.Unintended;
    }
    if (Buffer.compare(encodeSource(text, encoding), bytes) !== 0) {
        throw new UnreadableFile(
            `The file has bytes that are not ${encoding.name}, which formatting would lose. It was left as it is.`
        );
    }
    if (file === STANDARD_INPUT) {
        writeOutput(encodeSource(formatted, encoding));
    } else if (formatted !== text) {
        replaceFile(file, encodeSource(formatted, encoding));
    }
    return Exit.Ok;
}
