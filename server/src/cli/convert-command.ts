import { convertSource } from '../api/conversions.js';
import type { ConvertOptions } from '../api/types.js';
import { loadSource } from './files.js';
import { describeDiagnostic, Exit, print, writeOutput } from './terminal.js';

export type ConvertFlags = Pick<ConvertOptions, 'to'>;

export async function convertCommand(file: string, { to }: ConvertFlags): Promise<Exit> {
    const source = await loadSource(file);
    const { text, diagnostics } = convertSource(source, to);
    diagnostics.forEach(diagnostic => print(describeDiagnostic(file, diagnostic, source), process.stderr));
    if (text === undefined) {
        return Exit.Error;
    }
    writeOutput(text);
    return Exit.Ok;
}
