// Usage: npm run package && node test/editor/screenshots.mjs FOLDER
// Takes the manual's pictures of the run view, in each theme. Those in docs/images are copies.
import { join } from 'node:path';
import { Workbench } from './workbench.mjs';

const bench = await Workbench.start({
    settings: {
        'breadcrumbs.enabled': false, 'editor.occurrencesHighlight': 'off', 'editor.fontSize': 12, 'editor.renderLineHighlight': 'none',
        'workbench.activityBar.location': 'hidden'
    }
});

async function shoot(name) {
    await bench.view.locator('figure').first().waitFor();
    for (const theme of ['Light Modern', 'Dark Modern', 'Dark High Contrast']) {
        await bench.theme(theme);
        await bench.page.mouse.move(0, 0);
        await bench.page.waitForTimeout(2000);
        const suffix = theme.toLowerCase().replace(' modern', '').replaceAll(' ', '-');
        await bench.page.screenshot({ path: join(process.argv[2], `${name}-${suffix}.png`) });
    }
    await bench.command('View: Close All Editor Groups');
}

/** Going to the lines scrolls the source to where it should be. */
async function showRun(file, lines, lineText) {
    await bench.open(file);
    for (const line of lines) {
        await bench.goToLine(line);
    }
    await bench.clickLens('Check', lineText);
    await bench.clickLens('Show counterexample', lineText);
    await bench.view.locator('.ending').waitFor();
}

try {
    await bench.command('View: Close Primary Side Bar');
    await showRun('train-gate.xml', [161], 'Gate.Down --');
    await shoot('loop');

    await bench.page.setViewportSize({ width: 1280, height: 720 });
    await showRun('pacemaker.pes', [50, 29], 'nu PacesOnlyWhenDue');
    await shoot('counterexample');

    await bench.open('bridge.pes');
    await bench.clickLens('Simulate', 'NETWORK');
    for (let count = 0; count < 5; count++) {
        await bench.view.locator('.choice').first().click();
    }
    await shoot('simulator');
} finally {
    await bench.stop();
}
