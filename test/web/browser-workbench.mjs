// VS Code's browser build as `npm run web` serves it, on a copy of the examples.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startWebServer } from '../../scripts/web/server.mjs';
import { launchBrowser, scratchWorkspace, TIMEOUT, Workbench } from '../editor/workbench.mjs';

const SETTINGS = {
    'editor.minimap.enabled': false,
    'editor.stickyScroll.enabled': false,
    'workbench.editor.enablePreview': false,
    'workbench.tips.enabled': false
};

export class BrowserWorkbench extends Workbench {
    /** The URLs that were asked for from anywhere but the file server. */
    strayRequests = [];

    /** `files` are more examples, by name. */
    static async start({ files = {}, settings = {} } = {}) {
        const bench = Object.assign(new BrowserWorkbench(), scratchWorkspace());
        Object.entries(files).forEach(([name, content]) => writeFileSync(join(bench.folder, name), content));
        bench.server = await startWebServer({ examples: bench.folder, settings: { ...SETTINGS, ...settings } });
        bench.browser = await launchBrowser([
            '--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND'
        ]);
        bench.context = await bench.browser.newContext({ viewport: { width: 1600, height: 1000 } });
        bench.context.setDefaultTimeout(TIMEOUT);
        bench.context.on('request', request => {
            const { protocol, host } = new URL(request.url());
            if (protocol.startsWith('http') && !host.endsWith(new URL(bench.server.url).host)) {
                bench.strayRequests.push(request.url());
            }
        });
        bench.page = await bench.context.newPage();
        await bench.page.goto(bench.server.url);
        await bench.explorerIsShown();
        return bench;
    }

    /** Another tab of the same browser. */
    async newTab(url = this.server.url) {
        const tab = Object.assign(new BrowserWorkbench(), this, { page: await this.context.newPage() });
        await tab.page.goto(url, { waitUntil: 'commit' });
        await tab.explorerIsShown();
        return tab;
    }

    async reload() {
        await this.page.reload();
        await this.explorerIsShown();
    }

    explorerRow(name) {
        return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
    }

    /** The ids of the web workers that do checks. */
    async checkWorkers() {
        this.devTools ??= await this.browser.newBrowserCDPSession();
        const { targetInfos } = await this.devTools.send('Target.getTargets');
        return targetInfos
            .filter(({ type, title }) => type === 'worker' && title === 'PES check')
            .map(({ targetId }) => targetId);
    }

    /** Saves first, so that nothing asks. */
    async closeAll() {
        await this.command('File: Save All Files');
        await this.command('View: Close All Editor Groups');
        await this.page.locator('.tab').first().waitFor({ state: 'detached' });
    }

    async explorerIsShown() {
        await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    }
}
