// A real VS Code workbench in Chromium, on a copy of the examples.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { findOnPath, startCodeServer } from '../../scripts/code-server.mjs';

export const TIMEOUT = 60_000;

/** The folder's usual name has a space and a non-ASCII letter on purpose. */
export function scratchWorkspace(folderName = 'my modèls') {
    const scratch = mkdtempSync(join(tmpdir(), 'pes-editor-'));
    const folder = join(scratch, folderName);
    cpSync('examples', folder, { recursive: true });
    return { scratch, folder };
}

export function launchBrowser(moreArgs = []) {
    const executablePath = process.env.PES_BROWSER ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');
    if (!executablePath) {
        throw new Error('The editor tests need Chromium on PATH, or its path in PES_BROWSER.');
    }
    return chromium.launch({
        executablePath,
        ignoreDefaultArgs: ['--hide-scrollbars'],
        args: [
            '--disable-gpu',
            '--disable-quic',
            '--disable-background-networking',
            '--disable-component-update',
            '--disable-sync',
            ...moreArgs
        ]
    });
}

export async function until(probe, what) {
    for (const deadline = Date.now() + TIMEOUT; Date.now() < deadline;) {
        const found = await probe();
        if (found) {
            return found;
        }
        await new Promise(done => setTimeout(done, 100));
    }
    throw new Error(`Gave up waiting for ${what}.`);
}

export class Workbench {
    /** Installs the packaged extension and opens the workspace. `trust: false` leaves the workspace untrusted. */
    static async start({ settings = {}, scale = 1, trust = true, folderName } = {}) {
        const bench = Object.assign(new Workbench(), scratchWorkspace(folderName));
        bench.settings = {
            'files.autoSave': 'off',
            'editor.minimap.enabled': false,
            'workbench.editor.enablePreview': false,
            'editor.stickyScroll.enabled': false,
            'security.workspace.trust.startupPrompt': 'never',
            'workbench.tips.enabled': false,
            ...settings
        };
        bench.server = await startCodeServer({
            home: join(bench.scratch, 'home'),
            vsix: resolve('pes.vsix'),
            settings: bench.settings,
            options: trust ? ['--disable-workspace-trust'] : []
        });
        bench.browser = await launchBrowser();
        bench.context = await bench.browser.newContext({
            viewport: { width: 1600, height: 1000 },
            deviceScaleFactor: scale
        });
        bench.context.setDefaultTimeout(TIMEOUT);
        await bench.openWindow();
        return bench;
    }

    async openWindow(query = `folder=${encodeURIComponent(this.folder)}`) {
        this.page = await this.context.newPage();
        const files = this.page.locator('.explorer-folders-view .monaco-list-row');
        const noFolders = this.page.getByText('You have not yet added a folder');
        // VS Code reads a workspace file and its cached copy at once. If the file arrives just after it has taken the
        // folders from an empty cache, it drops the news, and the window stays empty. Only a new load mends that.
        await until(async () => {
            await this.page.goto(`${this.server.url}/?${query}`);
            await files.or(noFolders).first().waitFor();
            return (await files.count()) > 0;
        }, 'the folders of the workspace');
    }

    async stop() {
        await this.browser?.close();
        this.server?.stop();
        rmSync(this.scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
    }

    /** The language servers of this workbench. The parent of each is its extension host. */
    languageServers() {
        return execFileSync('ps', ['-eo', 'pid,ppid,args'], { encoding: 'utf8' })
            .split('\n')
            .filter(line => line.includes(this.scratch) && line.includes('server.cjs'))
            .map(line => line.trim().split(/\s+/).map(Number))
            .map(([pid, parent]) => ({ pid, parent }));
    }

    /** Types into the quick input and takes the entry that shows `label`. */
    async pick(typed, label) {
        const input = this.page.locator('.quick-input-widget input[type=text]');
        await input.fill(typed);
        const entry = this.page.locator('.quick-input-list .monaco-list-row', { hasText: label }).first();
        // Under load, a click may time out and yet count. The list does not refresh by itself when an extension finishes loading.
        const retype = () => input.fill('', { timeout: 3000 }).then(() => input.fill(typed, { timeout: 3000 }));
        const isDoneOrRetype = async () => (await input.isHidden()) || retype().catch(() => input.isHidden());
        await until(() => entry.click({ timeout: 3000 }).then(() => true, isDoneOrRetype), label);
    }

    async palette() {
        await until(async () => {
            await this.page.locator('.command-center-center').click();
            return this.page
                .locator('.quick-input-widget input[type=text]')
                .waitFor({ timeout: 3000 })
                .then(
                    () => true,
                    () => false
                );
        }, 'the quick input');
    }

    async command(title) {
        await this.palette();
        await this.pick(`>${title}`, title);
    }

    async open(name) {
        await this.palette();
        await this.pick(name, name);
        await this.page.locator('.tab.active', { hasText: name }).waitFor();
    }

    /** Writes a file and opens it. */
    async create(name, text) {
        writeFileSync(join(this.folder, name), text);
        await (await this.inExplorer(name)).click();
    }

    /** The explorer is refreshed by hand, since the file watcher starts late. It only makes the rows that fit, so it is scrolled. */
    async inExplorer(name) {
        await this.command('Refresh Explorer');
        const explorer = this.page.locator('.explorer-folders-view');
        const entry = explorer.getByText(name, { exact: true });
        let turns = 0;
        await until(async () => {
            if (await entry.isVisible()) {
                return true;
            }
            await explorer.hover();
            await this.page.mouse.wheel(0, Math.floor(turns++ / 10) % 2 === 0 ? 120 : -120);
        }, `${name} in the explorer`);
        return entry;
    }

    async theme(name) {
        await this.command('Preferences: Color Theme');
        // The list only makes the rows that fit, so no theme in it tells that it has come.
        await this.page.locator('.quick-input-widget').getByPlaceholder('Select Color Theme').waitFor();
        await this.pick(name, name);
    }

    async goToLine(line, column = 1) {
        await this.palette();
        await this.page.locator('.quick-input-widget input[type=text]').fill(`:${line}:${column}`);
        await this.page.locator('.quick-input-list .monaco-list-row', { hasText: `line ${line}` }).waitFor();
        await this.page.keyboard.press('Enter');
        await this.page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
        await this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line}, Col ${column}` }).waitFor();
    }

    /** Replaces `length` characters, as a person would. */
    async typeOver(line, column, length, text) {
        await this.goToLine(line, column);
        for (let count = 0; count < length; count++) {
            await this.page.keyboard.press('Delete');
        }
        await this.page.keyboard.type(text);
    }

    lenses(text) {
        return this.page.locator('.codelens-decoration a', { hasText: text }).filter({ visible: true });
    }

    /** The verdicts that are drawn in the visible lines, each with the text of its line and how it looks. */
    inlineVerdicts() {
        return this.page.locator('.view-line span[class*="TextEditorDecorationType"]').evaluateAll(spans =>
            spans
                .map(span => {
                    const { content, color, backgroundColor, fontWeight } = getComputedStyle(span, '::after');
                    const [label, line] = [content.slice(1, -1), span.closest('.view-line').textContent].map(text =>
                        text.replace(/\s/g, ' ').trim()
                    );
                    return { label, line, color, backgroundColor, fontWeight };
                })
                .filter(({ label }) => /^([✓✗?⚠≈]|sup|inf)/.test(label))
        );
    }

    inlineVerdict(label, lineText) {
        const fits = verdict => verdict.label.includes(label) && verdict.line.includes(lineText);
        return until(async () => (await this.inlineVerdicts()).find(fits), `"${label}" in the line of "${lineText}"`);
    }

    /** Clicks the lens with this text that stands just above the line holding `lineText`. */
    async clickLens(text, lineText) {
        await until(async () => {
            const line = await this.page.locator('.view-line', { hasText: lineText }).first().boundingBox();
            const boxes = await this.lenses(text).evaluateAll(links =>
                links.map(link => link.getBoundingClientRect().toJSON())
            );
            const index = boxes.findIndex(box => line && box.y < line.y && line.y - box.y < 26);
            return (
                index >= 0 &&
                this.lenses(text)
                    .nth(index)
                    .click({ timeout: 2000 })
                    .then(
                        () => true,
                        () => false
                    )
            );
        }, `the lens "${text}" above "${lineText}"`);
    }

    get view() {
        return this.page
            .locator('iframe.webview')
            .filter({ visible: true })
            .contentFrame()
            .locator('#active-frame')
            .contentFrame();
    }

    /** The page of the webview that shows this text, where there are several. */
    viewWith(text) {
        return until(async () => {
            const frames = this.page.frames().slice(1);
            const counts = await Promise.all(
                frames.map(frame =>
                    frame
                        .getByText(text)
                        .count()
                        .catch(() => 0)
                )
            );
            return frames.find((_, index) => counts[index] > 0);
        }, `a view with ${text}`);
    }

    async cursorLine() {
        return Number(/Ln (\d+)/.exec(await this.page.locator('[id="status.editor.selection"]').innerText())[1]);
    }
}

/** A workbench for the tests of one `describe`. A failing test leaves a screenshot in the temporary folder; with PES_SCREENSHOTS, each does. */
export function useWorkbench(options, Kind = Workbench) {
    const holder = {};
    before(async () => {
        holder.bench = await Kind.start(options);
    });
    afterEach(async function () {
        const { state, title } = this.currentTest;
        if (state === 'failed' || process.env.PES_SCREENSHOTS) {
            await holder.bench.page.screenshot({
                path: join(tmpdir(), `pes-${state}-${title.replace(/\W+/g, '-').slice(0, 40)}.png`)
            });
        }
    });
    after(() => holder.bench?.stop());
    return holder;
}
