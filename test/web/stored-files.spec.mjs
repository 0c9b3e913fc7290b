import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'mocha';
import { useWorkbench } from '../editor/workbench.mjs';
import { BrowserWorkbench } from './browser-workbench.mjs';

const line = (tab, text) => tab.page.locator('.view-line', { hasText: text }).first();

async function save(tab) {
    await tab.page.keyboard.press('Control+S');
    await tab.page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
}

async function rename(tab, name, newName) {
    await tab.explorerRow(name).click({ button: 'right' });
    await tab.page.keyboard.press('Escape');
    await tab.page.keyboard.press('F2');
    await tab.page.locator('.explorer-folders-view input').fill(newName);
    await tab.page.keyboard.press('Enter');
    await tab.explorerRow(newName).waitFor();
}

/** Stores a file where version 0.2.0 did: in the extension's folder of the editor's own database. */
function storeAsOlderVersion(tab, name, text) {
    const key = `/User/globalStorage/pes.browser-workspace/examples/${name}`;
    return tab.page.evaluate(
        async ([key, text]) => {
            const request = globalThis.indexedDB.open('vscode-web-db');
            await new Promise(done => request.addEventListener('success', done));
            const transaction = request.result.transaction('vscode-userdata-store', 'readwrite');
            transaction.objectStore('vscode-userdata-store').put(new TextEncoder().encode(text), key);
            await new Promise(done => transaction.addEventListener('complete', done));
        },
        [key, text]
    );
}

describe('the files that the browser stores', () => {
    const holder = useWorkbench(
        {
            files: { 'both.pes': '// 1 1\n', 'old-name.pes': '// Named\n', 'doomed.pes': '// Doomed\n' },
            settings: { 'files.autoSave': 'off' }
        },
        BrowserWorkbench
    );
    let first;
    let second;
    before(async () => {
        first = holder.bench;
        second = await first.newTab(first.server.url.replace('pes.localhost', 'localhost'));
    });

    it("are the same under this machine's other names", () => {
        assert.equal(second.page.url(), first.server.url);
    });

    it('follow a save in another tab', async () => {
        await second.open('both.pes');
        await first.open('both.pes');
        await first.typeOver(1, 4, 1, '2');
        await save(first);
        await line(second, /2\s1/).waitFor();
        await second.typeOver(1, 6, 1, '3');
        await save(second);
        await line(first, /2\s3/).waitFor();
    });

    it('are not saved over the edit of another tab, even if that kept the size', async () => {
        await first.typeOver(1, 4, 1, '4');
        await second.typeOver(1, 6, 1, '5');
        await save(second);
        await first.page.keyboard.press('Control+S');
        const toasts = first.page.locator('.notifications-toasts');
        await toasts.getByText('The content of the file is newer').waitFor();
        await line(first, /4\s3/).waitFor();
        await line(second, /2\s5/).waitFor();
        await toasts.getByRole('button', { name: 'Overwrite' }).click();
        await line(second, /4\s3/).waitFor();
    });

    it('follow renames and deletions in another tab, which outlast a reload', async () => {
        await rename(first, 'old-name.pes', 'new-name.pes');
        await rename(first, 'uppaal', 'imported');
        await first.explorerRow('doomed.pes').click();
        await first.page.keyboard.press('Delete');
        await first.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
        const expectChanges = async () => {
            await second.explorerRow('new-name.pes').waitFor();
            await second.explorerRow('imported').waitFor();
            for (const name of ['old-name.pes', 'uppaal', 'doomed.pes']) {
                await second.explorerRow(name).waitFor({ state: 'detached' });
            }
        };
        await expectChanges();
        writeFileSync(join(first.folder, 'homework.pes'), '// New\n');
        await second.reload();
        await expectChanges();
        await first.explorerRow('homework.pes').waitFor();
        await second.open('train-gate.xml');
        await second.lenses('Check all').waitFor();
    });

    it('get the missing examples back on request', async () => {
        await second.command('PES: Restore Missing Examples');
        await first.explorerRow('doomed.pes').waitFor();
        await first.explorerRow('new-name.pes').waitFor();
        await first.explorerRow('uppaal').waitFor();
    });

    it('include those of version 0.2.0, and lose neither of two with one name', async () => {
        await storeAsOlderVersion(second, 'earlier.pes', '// Earlier\n');
        await storeAsOlderVersion(second, 'both.pes', '// Rival\n');
        await second.reload();
        await second.reload();
        for (const [name, text] of [
            ['earlier.pes', 'Earlier'],
            ['both-2.pes', 'Rival'],
            ['both.pes', /4\s3/]
        ]) {
            await second.explorerRow(name).click();
            await line(second, text).waitFor();
        }
        assert.equal(await second.explorerRow('both-3.pes').count(), 0);
    });
});
