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

async function shoot(name, width, height) {
    await bench.page.setViewportSize({ width, height });
    await bench.view.locator('figure').first().waitFor();
    for (const theme of ['Light Modern', 'Dark Modern', 'Dark High Contrast']) {
        await bench.theme(theme);
        await bench.page.mouse.move(width / 2, height - 5);
        await bench.page.waitForTimeout(2000);
        const suffix = theme.toLowerCase().replace(' modern', '').replaceAll(' ', '-');
        await bench.page.screenshot({ path: join(process.argv[2], `${name}-${suffix}.png`) });
    }
    await bench.page.setViewportSize({ width: 1600, height: 1000 });
    await bench.command('View: Close All Editor Groups');
}

async function showRun(file, line, lineText) {
    await bench.open(file);
    await bench.goToLine(line);
    await bench.clickLens('Check', lineText);
    await bench.clickLens('Show counterexample', lineText);
    await bench.view.locator('.ending').waitFor();
}

try {
    await bench.command('View: Close Primary Side Bar');
    await showRun('pacemaker.pes', 43, 'nu PacesOnlyWhenDue');
    await bench.page.setViewportSize({ width: 1280, height: 720 });
    await bench.page.locator('.view-line').first().click({ force: true });
    await bench.goToLine(29);
    await shoot('counterexample', 1280, 720);

    await showRun('train-gate.xml', 161, 'Gate.Down --');
    await shoot('loop', 1600, 1000);

    await bench.open('bridge.pes');
    await bench.clickLens('Simulate', 'NETWORK');
    for (const choice of [0, 0, 0, 0, 0]) {
        await bench.view.locator('.choice').nth(choice).click();
    }
    await shoot('simulator', 1280, 720);
} finally {
    await bench.stop();
}
