import assert from 'node:assert/strict';
import { useWorkbench } from './workbench.mjs';

describe("the extension's page", () => {
    const holder = useWorkbench();

    it('shows the README with its drawing of a run, no broken picture, and no link that leads nowhere', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.command('Extensions: Show Installed Extensions');
        await page.locator('.extension-list-item', { hasText: 'PES' }).first().click();
        await bench.view.locator('h1', { hasText: 'PES' }).waitFor();
        await bench.view.locator('pre', { hasText: '── press ──' }).waitFor();
        const sources = await bench.view.locator('img').evaluateAll(images => images.map(image => image.src));
        assert.deepEqual(
            sources.filter(source => !source.startsWith('https:')),
            []
        );
        const targets = await bench.view
            .locator('a[href]')
            .evaluateAll(links => links.map(link => link.getAttribute('href')));
        assert.deepEqual(
            targets.filter(target => !/^(https:|#)/.test(target)),
            []
        );
    });
});
