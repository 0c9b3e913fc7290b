import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until, useWorkbench } from './workbench.mjs';

describe("UPPAAL's and TChecker's files", () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    const toast = text => holder.bench.page.locator('.notifications-toasts').getByText(text).first();
    const language = name => holder.bench.page.locator('[id="status.editor.mode"]', { hasText: name });

    it('checks the queries of an XML model, which stays XML, and steps through a run', async () => {
        const { bench } = holder;
        await bench.open('train-gate.xml');
        await bench.lenses('Check all').click();
        await toast('All as expected').waitFor();
        await language('XML').waitFor();
        await bench.command('Notifications: Clear All Notifications');
        await bench.lenses('Go to queries').click();
        await bench.inlineVerdict('✓ valid', 'not deadlock');
        await bench.page.keyboard.press('Control+End');
        await bench.clickLens('Show counterexample', 'Controller.trains');
        await bench.view.locator('.ending', { hasText: 'Controller.trains' }).waitFor();
        await bench.view.locator('figure[data-name="Gate"] .node.lit', { hasText: 'Down' }).waitFor();
        await bench.view.locator('.values button', { hasText: 'Gate' }).click();
        await bench.view.locator('.rows .row').first().click();
        await bench.view.locator('figure[data-name="Gate"] .node.lit', { hasText: 'Up' }).waitFor();
        await bench.command('View: Close All Editor Groups');
    });

    it('converts a model there and back, and exports a template as TikZ', async () => {
        const { bench } = holder;
        const line = text => bench.page.locator('.editor-group-container.active .view-line', { hasText: text }).first();
        await bench.open('train-gate.xml');
        await bench.page.keyboard.press('ControlOrMeta+Home');
        await bench.lenses('Sweep N').waitFor();
        await bench.command('PES: Convert to a PES File');
        await line('NETWORK:').waitFor();
        await bench.command("PES: Convert to UPPAAL's XML");
        await line('flat-1_6.dtd').waitFor();
        await bench.lenses('Check all').click();
        await toast('All as expected').waitFor();
        await bench.command('Notifications: Clear All Notifications');
        await bench.command('PES: Export a Template as TikZ');
        await bench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Gate' }).click();
        await line('tikzpicture').waitFor();
        for (let untitled = 0; untitled < 3; untitled++) {
            await bench.command('View: Revert and Close Editor');
        }
        await bench.command('View: Close All Editor Groups');
    });

    it('checks a query that is typed', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('train-gate.xml');
        await bench.command('PES: Check a Query');
        const box = page.locator('.quick-input-widget', { hasText: 'The file is not changed' });
        await box.locator('input[type=text]').fill('A[] Gate.Up or Gate.Dwn');
        await page.locator('.quick-input-message', { hasText: 'Dwn' }).waitFor();
        await page.locator('.quick-input-widget input[type=text]').fill('A[] Controller.trains <= 2');
        await box.waitFor();
        await page.keyboard.press('Enter');
        await toast("'A[] Controller.trains <= 2' is valid").waitFor();
    });

    it('makes a PES file for the model, whose verdicts go when the model changes on disk', async () => {
        const { bench } = holder;
        const model = join(bench.folder, 'uppaal', 'train-gate.xml');
        const original = readFileSync(model, 'utf8');
        await bench.command('PES: New PES File for This Model');
        await bench.page.locator('.tab.active', { hasText: 'train-gate.pes' }).waitFor();
        await bench.command('View: Close Other Editors in Group');
        await bench.lenses('▶ Check').first().click();
        await bench.lenses('✓ valid').waitFor();
        assert.equal(readFileSync(model, 'utf8'), original);
        writeFileSync(model, original.replace('WARNING = 6', 'WARNING = 1'));
        await until(async () => (await bench.lenses('✓ valid').count()) === 0, 'the verdict to go');
        await bench.lenses('▶ Check').first().click();
        await bench.lenses('✗ invalid').waitFor();
    });

    it('knows a TChecker model in a text file, and leaves other XML alone', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.create('mutex.txt', readFileSync('examples/uppaal/fischer.tck', 'utf8'));
        await language('TChecker').waitFor();
        await bench.clickLens('Check', 'E<> P1.critical');
        await bench.inlineVerdict('✓ valid', 'P1.critical');
        await bench.create('pom.xml', '<project>\n<name>mine</name>\n</project>\n');
        await language('XML').waitFor();
        assert.deepEqual(
            [await bench.lenses(/./).count(), await page.getByRole('button', { name: 'Check All Properties' }).count()],
            [0, 0]
        );
    });
});
