import type { ExtensionContext, WebviewPanel } from 'vscode';
import { readBundle } from '../bundles.js';

const LOAD_PATIENCE_MS = 5000;
const LOAD_ATTEMPTS = 3;

/**
 * The page of a view. It holds its own script and styles and none of the user's text, and may load nothing at all.
 * Graphviz is WebAssembly inside the script.
 */
export async function createPage(
    context: ExtensionContext,
    bundle: string = 'webview',
    title: string = 'Run'
): Promise<string> {
    const nonce = crypto.randomUUID();
    const [style, script] = await Promise.all(
        ['css', 'js'].map(extension => readBundle(context, `${bundle}.${extension}`))
    );
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'">
<style nonce="${nonce}">${style}</style>
<title>${title}</title>
</head>
<body><script nonce="${nonce}">${script}</script></body>
</html>`;
}

/** In a browser, the first webview of a profile sometimes stays blank, so the page is set again until it `hasLoaded`. */
export function loadPage(panel: WebviewPanel, page: string, hasLoaded: () => boolean, attempt: number = 1): void {
    if (!hasLoaded() && attempt <= LOAD_ATTEMPTS) {
        panel.webview.html = `${page}<!-- ${attempt} -->`;
        setTimeout(() => loadPage(panel, page, hasLoaded, attempt + 1), LOAD_PATIENCE_MS * attempt);
    }
}
