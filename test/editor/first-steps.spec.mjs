import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useWorkbench } from './workbench.mjs';

describe('the first five minutes, in an untrusted workspace', () => {
    const holder = useWorkbench({ trust: false });

    it('follows the walkthrough from a new file to a counterexample', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor();
        await bench.command('Welcome: Open Walkthrough');
        await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Get Started with PES' }).click();
        await page.getByRole('button', { name: 'New PES File' }).click();
        await bench.clickLens('Check', 'nu GoesOff');
        await bench.lenses('✓ valid').waitFor();
        await bench.typeOver(3, 23, 1, '12');
        await bench.clickLens('Show counterexample', 'nu GoesOff');
        await bench.view.locator('.ending', { hasText: 'within 10 time units' }).waitFor();
    });

    it('makes a benchmark in a second window with two folders', async () => {
        const { bench } = holder;
        const workspace = join(bench.scratch, 'two.code-workspace');
        writeFileSync(
            workspace,
            JSON.stringify({ folders: [{ path: join(bench.folder, 'tour') }, { path: bench.folder }] })
        );
        await bench.openWindow(`workspace=${encodeURIComponent(workspace)}`);
        await bench.command('PES: New Benchmark');
        await bench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'railroad' }).click();
        await bench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Flat automaton' }).waitFor();
        await bench.page.keyboard.press('Enter');
        await bench.page.getByText('The number of trains').waitFor();
        await bench.page.keyboard.press('Enter');
        await bench.lenses('Model health').waitFor();
        await bench.goToLine(65);
        await bench.clickLens('Check', 'nu GateIsDown');
        await bench.lenses(/✓ valid/).waitFor();
    });
});
