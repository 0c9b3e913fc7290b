import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath } from '../../scripts/code-server.mjs';
import { until, useWorkbench } from './workbench.mjs';

describe('the run view', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    const rows = () => holder.bench.view.locator('.rows .row');

    async function showRun(name, text, equation) {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.create(name, text);
        await bench.clickLens('Check', equation);
        await bench.clickLens('Show', equation);
        await rows().first().waitFor();
    }

    async function exportAs(kind, name) {
        const { bench, bench: { page } } = holder;
        await bench.view.getByRole('button', { name: `Export ${kind}` }).click();
        await until(async () => (await page.locator('.quick-input-widget input[type=text]').inputValue()).endsWith(name), 'the save dialog');
        await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
        return until(() => existsSync(join(bench.folder, name)) && readFileSync(join(bench.folder, name), 'utf8'), name);
    }

    it("opens broken Fischer's counterexample, lands on a step's transition, and simulates on from there", async () => {
        const { bench, bench: { page } } = holder;
        await showRun('broken.pes', readFileSync('examples/fischer.pes', 'utf8').replace('CB 19', 'CB 5'), 'nu MutualExclusion');
        await bench.view.locator('.ending', { hasText: 'p1 = CRITICAL, p2 = CRITICAL' }).waitFor();

        const step = rows().nth(3);
        const line = Number(/line (\d+)/.exec(await step.innerText())[1]);
        await step.click();
        await page.locator('.active-line-number', { hasText: `${line}` }).waitFor();
        assert.equal(await bench.view.locator('figure').first().locator('.node.lit .name').textContent(), 'WAITING');
        assert.equal(await bench.view.locator('figure').first().locator('.edge.lit').count(), 1);

        await bench.view.getByText('Simulator', { exact: true }).click();
        await bench.view.locator('.prospects > div', { hasText: 'after more than 5 and less than 10' }).getByRole('button').click();
        await bench.view.getByRole('heading', { name: 'Simulation' }).waitFor();
        assert.match((await rows().allInnerTexts()).slice(4).join(), /wait 6[^]*CRITICAL/);
        await bench.view.getByRole('button', { name: 'Back', exact: true }).click();
        await until(async () => await rows().count() === 5, 'the step to be taken back');
        await bench.view.getByRole('button', { name: 'Back to MutualExclusion' }).click();
    });

    it('works by keyboard, and filters its variables', async () => {
        const { bench, bench: { page } } = holder;
        await bench.view.getByRole('searchbox').fill('p2 x2');
        assert.deepEqual(await bench.view.getByRole('columnheader').allInnerTexts(), ['#', 'time', 'step', 'p2', 'x2']);
        await bench.view.getByRole('grid').focus();
        for (const key of ['Home', 'ArrowDown', 'Enter']) {
            await page.keyboard.press(key);
        }
        const line = /line (\d+)/.exec(await rows().nth(1).innerText())[1];
        await page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
    });

    it('marks itself out of date when the file changes', async () => {
        const { bench, bench: { page } } = holder;
        await page.keyboard.type(' ');
        await bench.view.getByRole('alert').waitFor();
        await page.keyboard.press('Backspace');
        await bench.view.getByRole('alert').waitFor({ state: 'hidden' });
        await bench.command('File: Revert File');
    });

    it('follows a branch', async () => {
        const { bench } = holder;
        await showRun('fork.pes', 'CONTROL: {p}\nEQUATIONS: {\n1: nu Never = \\EF(p == 3)\n}\nTRANSITIONS:\n(p == 0)->(p = 1);\n(p == 0)->(p = 2);', 'nu Never');
        await bench.view.locator('.ending', { hasText: "No reachable state has 'p == 3'" }).getByText('Moves from here').click();
        await bench.view.getByRole('button', { name: 'Follow: line 7' }).click();
        await rows().filter({ hasText: 'line 7' }).waitFor();
    });

    it('exports a run that opens again, and a picture, with text kept as text', async () => {
        const { bench, bench: { page } } = holder;
        const source = 'CLOCKS: {img} CONTROL: {p}\n#define script 3\nEQUATIONS: {\n1: nu Odd = \\AG(p==0 || img<script&&img>0) // </script><img src=x>\n}\nTRANSITIONS:\n(img<script)->(p = 1);';
        await showRun('odd.pes', source, 'nu Odd');
        await bench.view.locator('.ending', { hasText: 'img<script&&img>0' }).waitFor();
        const picture = await exportAs('SVG', 'odd.svg');
        const viewer = await bench.context.newPage();
        await viewer.goto(`data:image/svg+xml,${encodeURIComponent(picture)}`);
        const parsed = await viewer.evaluate(() => [...document.querySelectorAll('*')].map(element => element.localName));
        await viewer.close();
        assert.deepEqual([...new Set(parsed)].sort(), ['g', 'path', 'rect', 'svg', 'text', 'title']);
        assert.equal(JSON.parse(await exportAs('JSON', 'odd.run.json')).source, source);

        await bench.command('View: Close All Editor Groups');
        await page.locator('.explorer-folders-view').getByText('odd.run.json').click({ button: 'right' });
        await page.getByRole('menuitem', { name: 'Open Exported Run' }).click({ delay: 300 });
        await bench.view.getByRole('heading', { name: 'Odd: counterexample' }).waitFor();
        await page.locator('.view-line', { hasText: 'nu Odd' }).click();
        await bench.command('View: Revert and Close Editor');
    });

    it('says so when an export does not fit on the disk, and keeps the file that it would replace', async function () {
        if (!findOnPath('prlimit')) {
            this.skip();
        }
        const { bench, bench: { page } } = holder;
        await showRun('full.pes', `${readFileSync('examples/fischer.pes', 'utf8').replace('CB 19', 'CB 5')}// ${'long '.repeat(40_000)}`, 'nu MutualExclusion');
        const target = join(bench.folder, 'full.run.json');
        writeFileSync(target, 'an earlier run');
        const limitFiles = bytes => execFileSync('prlimit', [`--pid=${bench.languageServers()[0].parent}`, `--fsize=${bytes}:`]);
        limitFiles(100_000);
        try {
            await bench.view.getByRole('button', { name: 'Export JSON' }).click();
            const dialog = page.locator('.quick-input-widget');
            await until(async () => (await dialog.locator('input[type=text]').inputValue()).endsWith('full.run.json'), 'the save dialog');
            await dialog.getByRole('button', { name: 'OK' }).click();
            await dialog.getByText('already exists').first().waitFor();
            await dialog.getByRole('button', { name: 'OK' }).click();
            const message = page.locator('.notifications-toasts').getByText('full.run.json was not saved: EFBIG');
            await until(async () => await message.count() > 0 || statSync(target).size > 100, 'the export');
        } finally {
            limitFiles('unlimited');
        }
        assert.equal(readFileSync(target, 'utf8').slice(0, 100), 'an earlier run');
        assert.deepEqual(readdirSync(bench.folder).filter(name => name.startsWith('.pes-')), []);
    });

    it('keeps only a screenful of 10,000 steps in the page', async () => {
        const { bench, bench: { page } } = holder;
        await showRun('long.pes', 'CLOCKS: {x, y}\nEQUATIONS: {\n1: nu Late = \\EF(y > 5000 && x == 0)\n}\nTRANSITIONS:\n(x == 1)->{x};', 'nu Late');
        assert.equal(await bench.view.getByRole('grid').getAttribute('aria-rowcount'), '10004');
        await bench.view.getByRole('grid').focus();
        await page.keyboard.press('Home');
        await rows().filter({ hasText: 'start' }).waitFor();
        assert.ok(await bench.view.locator('main *').count() < 1000);
    });

    it('keeps every edge and label inside its picture', async () => {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.open('grc.pes');
        await bench.goToLine(80);
        await bench.clickLens('Diagram', 'TRANSITIONS');
        await bench.view.locator('figure', { hasText: 'RAISING' }).first().waitFor();
        const fits = await bench.view.locator('figure svg').evaluateAll(pictures => pictures.map(picture => {
            const { x, y, width, height } = picture.getBBox();
            return x >= 0 && y >= 0 && x + width <= picture.width.baseVal.value && y + height <= picture.height.baseVal.value;
        }));
        assert.deepEqual(fits, [true, true, true, true]);
    });

    it('draws the model by itself, and follows edits', async () => {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.open('1-lamp.pes');
        await bench.clickLens('Diagram', 'TRANSITIONS');
        await bench.view.locator('.invariant', { hasText: 'x <= 5' }).waitFor();
        await bench.typeOver(23, 22, 1, '8');
        await bench.view.locator('.invariant', { hasText: 'x <= 8' }).waitFor();
    });
});
