import type { ExtensionContext } from 'vscode';
import { readBundle } from '../bundles.js';

/** The run view's page. It holds its own script and styles and none of the user's text, and may load nothing at all. */
export async function createPage(context: ExtensionContext): Promise<string> {
    const nonce = crypto.randomUUID();
    const [style, script] = await Promise.all(['webview.css', 'webview.js'].map(name => readBundle(context, name)));
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
<style nonce="${nonce}">${style}</style>
<title>Run</title>
</head>
<body><script nonce="${nonce}">${script}</script></body>
</html>`;
}
