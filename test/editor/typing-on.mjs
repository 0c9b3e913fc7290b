// The tests that no check takes the cursor from someone who is typing. Both editor suites run them.
import assert from 'node:assert/strict';
import { until } from './workbench.mjs';

/** Old versions of VS Code open the peek by default, and new ones if they are told to. */
export const PEEKING = { 'testing.automaticallyOpenPeekView': 'failureInVisibleDocument', 'pes.recheck': 'onEdit' };

/** The peek opens within moments of the failure, and nothing tells that it will not. */
const PEEK_PATIENCE_MS = 1500;

/** Waits until the editor knows of a failed test, and asserts that this has left the cursor where it was. */
async function assertUndisturbed({ page }, position) {
    await page.locator('.monaco-editor .codicon-testing-failed-icon').first().waitFor();
    await page.waitForTimeout(PEEK_PATIENCE_MS);
    assert.equal((await page.locator('[id="status.editor.selection"]').innerText()).trim(), position);
    assert.equal(await page.locator('.test-output-peek').count(), 0);
    assert.equal(await page.locator('.part.panel').isVisible(), false);
}

export function testTypingOn(holder) {
    // VS Code loads what opens the peek only when it is idle, and until then these tests could not fail.
    // So they begin once a run from the Test Explorer has opened it.
    before(async () => {
        const { bench } = holder;
        await bench.page.getByRole('tab', { name: /^Testing/ }).click();
        await bench.page.locator('.test-explorer .monaco-list-row', { hasText: 'fischer.pes' }).waitFor();
        await bench.open('fischer.pes');
        await bench.typeOver(4, 12, 2, '5');
        await until(async () => {
            await bench.command('Test: Run Tests in Current File');
            const peek = bench.page.locator('.test-output-peek').first();
            return peek.waitFor({ timeout: 5000 }).then(
                () => true,
                () => false
            );
        }, 'the peek');
        await bench.page.locator('.tab', { hasText: 'counterexample' }).waitFor();
        await bench.command('File: Save All Files');
        await bench.command('View: Close All Editor Groups');
        await bench.command('View: Toggle Panel Visibility');
    });

    it('leaves the cursor alone when a recheck fails', async () => {
        const { bench } = holder;
        await bench.open('2-deadline.pes');
        await bench.clickLens('Check', 'nu DoneInSeven');
        await bench.inlineVerdict('✓ valid', 'DoneInSeven');
        await bench.typeOver(4, 14, 1, '5');
        await bench.inlineVerdict('✗ invalid', 'DoneInSeven');
        await assertUndisturbed(bench, 'Ln 4, Col 15');

        await bench.page.keyboard.type(' // slower');
        await bench.page.locator('.view-line', { hasText: /WORK\s5\s\/\/\sslower/ }).waitFor();
        await bench.inlineVerdict('✗ invalid', 'DoneInSeven');
    });

    it('leaves the cursor alone when a check by a lens fails', async () => {
        const { bench } = holder;
        await bench.open('fischer.pes');
        await bench.typeOver(4, 12, 1, '6');
        await bench.clickLens('Check', 'nu MutualExclusion');
        await bench.inlineVerdict('✗ invalid', 'MutualExclusion');
        await assertUndisturbed(bench, 'Ln 4, Col 13');
    });
}
