import { useWorkbench } from './workbench.mjs';

describe('how long it takes', () => {
    const holder = useWorkbench();

    it('finds the tightest deadline, shows the closest run, and writes the bound in', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('2-deadline.pes');
        await bench.clickLens('Tightest deadline', 'nu DoneInSix');
        await bench.clickLens('Show closest run', 'nu DoneInSix');
        await bench.view.getByRole('heading', { name: 'DoneInSix: closest run' }).waitFor();
        await bench.clickLens('Write it in', 'nu DoneInSix');
        await page.locator('.view-line', { hasText: /DoneInSix.*<=\s7/ }).waitFor();
    });
});
