// Usage: npm run package && node test/editor/screenshots.mjs FOLDER
// Pictures of the run view in each theme. Those in docs/images are copies.
import { join } from 'node:path';
import { Workbench } from './workbench.mjs';

const bench = await Workbench.start({ settings: { 'breadcrumbs.enabled': false, 'editor.occurrencesHighlight': 'off', 'editor.fontSize': 13, 'workbench.activityBar.location': 'hidden' } });
await bench.page.setViewportSize({ width: 1640, height: 1110 });

async function shoot(name) {
    await bench.view.locator('figure').first().waitFor();
    for (const theme of ['Light Modern', 'Dark Modern', 'Dark High Contrast']) {
        await bench.theme(theme);
        await bench.page.mouse.move(820, 1100);
        await bench.page.waitForTimeout(2000);
        await bench.page.screenshot({ path: join(process.argv[2], `${name}-${theme.toLowerCase().replace(' modern', '').replaceAll(' ', '-')}.png`) });
    }
}

await bench.command('View: Close Primary Side Bar');
await bench.open('fischer.pes');
await bench.typeOver(4, 12, 2, '5');
await bench.command('File: Save');
await bench.clickLens('Check', 'nu MutualExclusion');
await bench.clickLens('Show counterexample', 'nu MutualExclusion');
await shoot('safety');

await bench.command('View: Close All Editor Groups');
await bench.open('grc.pes');
await bench.clickLens('Check', 'nu GateReopens ');
await bench.clickLens('Show counterexample', 'nu GateReopens ');
await shoot('loop');

await bench.command('View: Close All Editor Groups');
await bench.open('grc.pes');
await bench.goToLine(80);
await bench.clickLens('Model health', 'TRANSITIONS');
await bench.clickLens('Simulate', 'TRANSITIONS');
for (let count = 0; count < 3; count++) {
    await bench.view.locator('button.fire').last().click();
}
await bench.view.getByText('Timeline', { exact: true }).click();
await shoot('diagram');
await bench.stop();
