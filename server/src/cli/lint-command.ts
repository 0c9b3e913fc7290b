import { allDiagnostics } from '../api/reports.js';
import { expandFolders, loadSource } from './files.js';
import { describeDiagnostic, Exit, print, printJson } from './terminal.js';

export async function lintCommand(paths: readonly string[], { json }: { readonly json?: boolean }): Promise<Exit> {
    let status = Exit.Ok;
    for (const file of expandFolders(paths)) {
        const source = await loadSource(file);
        const diagnostics = allDiagnostics(source);
        const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
        if (json) {
            printJson({ file, ...(hasErrors ? { verdict: 'error' } : {}), diagnostics });
        } else {
            diagnostics.forEach(diagnostic => print(describeDiagnostic(file, diagnostic, source)));
        }
        status = hasErrors ? Exit.Error : status;
    }
    return status;
}
