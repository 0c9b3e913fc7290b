import type { CancellationToken } from 'vscode-languageserver';

/** The token of a request that was cancelled before its turn never fires, so it is asked as well. */
export function abortOn(token: CancellationToken): AbortController {
    const abort = new AbortController();
    if (token.isCancellationRequested) {
        abort.abort();
    }
    token.onCancellationRequested(() => abort.abort());
    return abort;
}
