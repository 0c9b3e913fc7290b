import assert from 'node:assert/strict';
import { until, useWorkbench } from './workbench.mjs';

describe("the extension's page", () => {
    const holder = useWorkbench();

    it("shows the README's picture, and no link that leads nowhere", async () => {
        const { bench, bench: { page } } = holder;
        await bench.command('Extensions: Show Installed Extensions');
        await page.locator('.extension-list-item', { hasText: 'PES' }).first().click();
        await bench.view.locator('img').first().waitFor({ state: 'attached' });
        const widths = () => bench.view.locator('img').evaluateAll(images => images.map(image => image.naturalWidth));
        await until(async () => (await widths()).every(width => width > 0), 'the pictures');
        const targets = await bench.view.locator('a[href]').evaluateAll(links => links.map(link => link.getAttribute('href')));
        assert.deepEqual(targets.filter(target => !/^(https:|#)/.test(target)), []);
    });
});
