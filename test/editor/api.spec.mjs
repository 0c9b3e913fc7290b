import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { startCodeServer } from '../../scripts/code-server.mjs';
import { launchBrowser, scratchWorkspace } from './workbench.mjs';

describe('the extension host', () => {
    it('passes the API suite', async () => {
        const { scratch, folder } = scratchWorkspace();
        const server = await startCodeServer({
            home: join(scratch, 'home'),
            options: ['--disable-workspace-trust']
        });
        const browser = await launchBrowser();
        try {
            const page = await browser.newPage();
            const log = [];
            await page.exposeFunction('codeAutomationLog', (_type, args) => log.push(args.join(' ')));
            const exited = new Promise(done => page.exposeFunction('codeAutomationExit', done));
            const remote = path => `vscode-remote://${new URL(server.url).host}${encodeURI(resolve(path))}`;
            const payload = JSON.stringify([
                ['extensionDevelopmentPath', remote('.')],
                ['extensionTestsPath', remote('test/editor/api-suite.cjs')]
            ]);
            await page.goto(
                `${server.url}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(payload)}`
            );
            assert.equal(await exited, 0, log.join('\n'));
        } finally {
            await browser.close();
            server.stop();
            rmSync(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
        }
    });
});
