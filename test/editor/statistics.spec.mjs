import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAMP, testEstimating } from './estimating.mjs';
import { until, useWorkbench } from './workbench.mjs';

describe('a statistical query', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    testEstimating(holder, bench => bench.create('lamp.pes', LAMP));

    it('has its estimate plotted against a constant, which can be exported', async () => {
        const { bench } = holder;
        await bench.command('File: Save All Files');
        await bench.command('View: Close All Editor Groups');
        await bench.create('swept.pes', LAMP.replace('1000000000', '500'));
        await bench.clickLens('Sweep LIMIT', 'const int LIMIT');
        const view = await bench.viewWith('Constant');
        await view.getByLabel('Range').fill('2..6');
        await bench.page.keyboard.press('Enter');
        await view.locator('.picture circle').nth(4).waitFor();
        await view.getByRole('button', { name: 'Export CSV' }).click();
        const path = join(bench.folder, 'swept.csv');
        const input = bench.page.locator('.quick-input-widget input[type=text]');
        await until(async () => (await input.inputValue()).endsWith('swept.csv'), 'the name of the file');
        await bench.page.keyboard.press('Enter');
        await until(() => existsSync(path), 'the export');
        const rows = readFileSync(path, 'utf8').trim().split('\r\n');
        assert.deepEqual([rows[0], rows.length], ['series,LIMIT,value,low,high', 6]);
    });
});
