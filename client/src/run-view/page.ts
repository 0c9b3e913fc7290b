import type { ExtensionContext } from 'vscode';
import { readBundle } from '../bundles.js';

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
