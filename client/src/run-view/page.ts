import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ExtensionContext } from 'vscode';

/** The run view's page. It holds its own script and styles and none of the user's text, and may load nothing at all. */
export function createPage(context: ExtensionContext): string {
    const nonce = randomUUID();
    const bundle = (name: string): string => readFileSync(context.asAbsolutePath(`out/${name}`), 'utf8');
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'">
<style nonce="${nonce}">${bundle('webview.css')}</style>
<title>Run</title>
</head>
<body><script nonce="${nonce}">${bundle('webview.js')}</script></body>
</html>`;
}
