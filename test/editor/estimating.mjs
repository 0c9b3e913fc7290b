// The test of a statistical query, from its lens to its plot and its run. Both editor suites run it.
import assert from 'node:assert/strict';
import { until } from './workbench.mjs';

/** Its first query has too many runs to end by itself. */
export const LAMP = `// A lamp
QUERIES: {
  Pr[<=2; 1000000000](<> Lamp.on)
}
NETWORK: {
  const int LIMIT = 8;
  double level;
  process Lamp() { clock x; state off { x <= LIMIT }, on; init off; trans off -> on { assign level = 0.5; }; }
  system Lamp;
}
`;

/** `open` brings up a file that holds `LAMP`. */
export function testEstimating(holder, open) {
    let plot;

    it('narrows an estimate and its plot while the user types, and keeps both on Cancel', async () => {
        const { bench } = holder;
        await open(bench);
        await bench.clickLens('Check', 'Pr[');
        await bench.inlineVerdict('≈ 0.2', 'Pr[');
        await bench.clickLens('Show plot', 'Pr[');
        plot = await bench.viewWith('cumulative share');
        await bench.typeOver(1, 10, 0, ' that lights');
        const answer = await plot.locator('.answer').innerText();
        await until(async () => (await plot.locator('.answer').innerText()) !== answer, 'more runs');
        await bench.page.locator('.view-line', { hasText: /A\slamp\sthat\slights/ }).waitFor();

        await plot.getByRole('button', { name: 'Cancel' }).click();
        await bench.inlineVerdict('stopped early', 'Pr[');
        await plot.getByText('only what was known').waitFor();
        await plot.locator('.plot').press('End');
        assert.match(await plot.locator('.readout').innerText(), /runs: \d+\s+cumulative share: 0\.2/);
    });

    it('opens a random run from the plot, which is out of date after an edit', async () => {
        const { bench } = holder;
        await plot.getByRole('button', { name: 'Show a run that meets the property' }).click();
        const run = await bench.viewWith(/Random run \d+ of seed 1/);
        await run.locator('.value', { hasText: 'level=0.5' }).waitFor();
        assert.equal(await run.locator('.simulator').isVisible(), false);

        await bench.page.locator('.tab', { hasText: 'Plot:' }).click();
        await bench.page.locator('.view-line', { hasText: 'NETWORK' }).click();
        await bench.typeOver(6, 21, 1, '4');
        await plot.getByText('Out of date').waitFor();
        assert.equal(await plot.locator('.runs button:enabled').count(), 0);
    });
}
