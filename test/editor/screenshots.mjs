// Usage: npm run package && node test/editor/screenshots.mjs docs/images
// Takes the manual's pictures of the run view and of a plot.
import { join } from 'node:path';
import { Workbench } from './workbench.mjs';

const bench = await Workbench.start({
    folderName: 'examples',
    settings: {
        'breadcrumbs.enabled': false,
        'editor.occurrencesHighlight': 'off',
        'editor.fontSize': 12,
        'editor.renderLineHighlight': 'none',
        'workbench.activityBar.location': 'hidden',
        'workbench.colorTheme': 'Default Light Modern'
    }
});

async function shoot(name, drawing = 'figure') {
    await bench.view.locator(drawing).first().waitFor();
    await bench.page.mouse.move(0, 0);
    await bench.page.waitForTimeout(2000);
    await bench.page.screenshot({ path: join(process.argv[2], `${name}.png`) });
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

async function shootDrawing() {
    await bench.open('train-gate.xml');
    await bench.page.getByRole('button', { name: 'Edit as Drawing' }).click();
    await bench.view.getByRole('button', { name: 'Check all' }).click();
    await bench.view.locator('.verdict').nth(2).waitFor();
    await bench.view.locator('.label[data-label=guard]').first().dblclick();
    await shoot('drawing', '.node');
}

async function shootRuns() {
    await showRun('pacemaker.pes', [50, 29], 'nu PacesOnlyWhenDue');
    await shoot('counterexample');

    await showRun('grc.pes', [50], 'nu GateReopensInTime');
    await bench.view.locator('.row', { hasText: 'p1 CROSSING → FAR' }).click();
    await shoot('outline');

    await bench.open('bridge.pes');
    await bench.clickLens('Simulate', 'NETWORK');
    for (let count = 0; count < 3; count++) {
        await bench.view.locator('.choice').first().click();
    }
    await shoot('simulator');

    await bench.open('queue.pes');
    await bench.goToLine(45);
    for (const [index, query] of ['Refusal:', 'HowMany:', 'MostlyFew:'].entries()) {
        await bench.clickLens('Check', query);
        await bench.lenses('Show sample run').nth(index).waitFor();
    }
    await bench.clickLens('Show plot', 'Refusal:');
    await shoot('statistics', '.picture svg');

    await bench.theme('Dark Modern');
    await bench.page.setViewportSize({ width: 1600, height: 1000 });
    await showRun('train-gate.xml', [161], 'Gate.Down --');
    await shoot('loop');
}

try {
    await bench.command('View: Close Primary Side Bar');
    await bench.page.setViewportSize({ width: 1280, height: 720 });
    await shootDrawing();
    if (process.argv[3] !== 'drawing') {
        await shootRuns();
    }
} finally {
    await bench.stop();
}
