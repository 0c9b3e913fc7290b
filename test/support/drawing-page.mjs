// The drawing editor's page in plain Chromium, on the real server. This stands in for the extension and its document.
import { readFileSync } from 'node:fs';
import { applyLspEdits } from './fixtures.ts';

/** Resolves once the page is loading. `file.text` follows the gestures. */
export async function openDrawing(page, client, uri, text) {
    const file = { text, version: client.write(uri, text) };
    const post = message => page.evaluate(json => globalThis.postMessage(JSON.parse(json)), JSON.stringify(message));
    const sendFindings = async () =>
        post({ kind: 'findings', findings: await client.request('pes/findings', { uri }) });
    const answer = async ({ topic, about }) => {
        if (topic !== 'gesture') {
            return client.request(`pes/${topic}`, { uri, gesture: about });
        }
        const { edits, diagram, added, refusal } = await client.request('pes/gesture', { uri, ...about });
        if (refusal) {
            return { refusal };
        }
        file.text = applyLspEdits(file.text, edits);
        file.version = client.write(uri, file.text);
        return { version: file.version, diagram, added };
    };
    await page.exposeFunction('toHost', async message => {
        if (message.kind === 'ready') {
            await post({ kind: 'diagram', ...(await client.request('pes/diagram', { uri })) });
        } else if (message.kind === 'ask') {
            await post({ kind: 'answer', id: message.id, answer: await answer(message) });
        }
        if (message.kind === 'ready' || message.topic === 'gesture') {
            await sendFindings();
        }
    });
    await page.setContent(`<!DOCTYPE html><style>${readFileSync('out/drawing.css', 'utf8')}</style><body></body>`);
    await page.evaluate(() => {
        globalThis.acquireVsCodeApi = () => ({ postMessage: globalThis.toHost, getState() {}, setState() {} });
    });
    await page.addScriptTag({ path: 'out/drawing.js' });
    return Object.assign(file, { sendFindings });
}
