import assert from 'node:assert/strict';
import { useWorkbench } from './workbench.mjs';

describe('a sweep', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    let view;

    it("shows Fischer's step at CB = CA, and opens a run by the keyboard", async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('fischer.pes');
        await bench.clickLens('Sweep CB', '#define CA');
        view = await bench.viewWith('MutualExclusion');
        await view.getByLabel('Range').fill('1..30');
        await page.keyboard.press('Enter');
        await view.getByText('CB 1..9 invalid, 10..30 valid').waitFor();

        await view.getByRole('button', { name: 'CB = 10: valid' }).focus();
        await page.keyboard.press('ArrowLeft');
        await page.keyboard.press('Enter');
        await bench.viewWith('MutualExclusion with CB = 9: counterexample');
        assert.equal(await page.locator('.tab.dirty').count(), 0);
    });

    it('refuses an empty range, and can be cancelled', async () => {
        await view.getByLabel('Range').fill('9..1');
        await view.getByRole('button', { name: 'Sweep' }).click();
        await view.getByText('The range 9..1 is empty').waitFor();
        await view.getByLabel('Range').fill('1..3000');
        await view.getByRole('button', { name: 'Sweep' }).click();
        await view.getByRole('button', { name: 'CB = 11: valid' }).waitFor();
        await view.getByRole('button', { name: 'Cancel' }).click();
        await view.getByText(/Stopped after \d+ of 3000/).waitFor();
    });

    it('is out of date after an edit to the model', async () => {
        await holder.bench.page.locator('.view-line', { hasText: 'IDLE' }).first().click();
        await holder.bench.typeOver(3, 12, 2, '12');
        await view.getByText('out of date').waitFor();
    });

    it('moves its bar to the value that the file has, and leaves the focus in the editor', async () => {
        const { bench } = holder;
        const marked = view.locator('.strip [aria-current]');
        await bench.typeOver(4, 12, 2, '7');
        await marked.and(view.getByRole('button', { name: /^CB = 7: .*the value in the file/ })).waitFor();
        assert.equal(await marked.count(), 1);
        await bench.page.keyboard.type(' // less');
        await bench.page.locator('.view-line', { hasText: /CB\s7\s\/\/\sless/ }).waitFor();

        await view.getByLabel('Range').fill('1..30');
        await view.getByRole('button', { name: 'Sweep' }).click();
        await view.getByText('CB 1..11 invalid, 12..30 valid').waitFor();
        assert.match(await marked.getAttribute('title'), /^CB = 7: invalid/);
        assert.equal(await view.getByText('out of date').count(), 0);
    });

    it('drops its verdicts when another property or constant is chosen', async () => {
        for (const [list, choice] of [
            ['Property', 'SomeoneWaits'],
            ['Constant', 'CA']
        ]) {
            await view.getByRole('button', { name: 'Sweep' }).click();
            await view.locator('.strip :is(.valid, .invalid)').first().waitFor();
            await view.getByLabel(list).selectOption(choice);
            await view.locator('.strip').waitFor({ state: 'detached' });
            assert.equal(await view.locator('.summary').textContent(), '');
        }
    });
});
