import { expandFolders, loadSource } from './files.js';
import { describeDiagnostic, Exit, print, printJson } from './terminal.js';

export async function lintCommand(paths: readonly string[], { json }: { readonly json?: boolean }): Promise<Exit> {
    let status = Exit.Ok;
    for (const file of expandFolders(paths)) {
        const { diagnostics, lines, model } = await loadSource(file);
        if (json) {
            printJson({ file, ...model ? {} : { verdict: 'error' }, diagnostics });
        } else {
            diagnostics.forEach(diagnostic => print(describeDiagnostic(file, diagnostic, lines)));
        }
        status = model ? status : Exit.Error;
    }
    return status;
}
