import assert from 'node:assert/strict';
import { useWorkbench } from './workbench.mjs';

describe('how long it takes', () => {
    const holder = useWorkbench();

    it('finds the tightest deadline, shows the closest run, and writes the bound in', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await page.setViewportSize({ width: 1280, height: 720 });
        await bench.open('2-deadline.pes');
        await bench.clickLens('Tightest deadline', 'nu DoneInSix');
        await bench.clickLens('Show closest run', /^}$/);
        await bench.view.getByRole('heading', { name: 'DoneInSix: closest run' }).waitFor();
        const lens = await bench.lenses('Write it in').boundingBox();
        const editor = await page.locator('.editor-instance .monaco-editor').first().boundingBox();
        assert.ok(lens.x + lens.width < editor.x + editor.width, 'The lens is cut off.');
        await bench.clickLens('Write it in', /^}$/);
        await page.locator('.view-line', { hasText: /DoneInSix.*<=\s7/ }).waitFor();
    });
});
