/* global document, requestAnimationFrame, MutationObserver */
import { pathToFileURL } from 'node:url';
import { setTimeout as pause } from 'node:timers/promises';
import { openDrawing } from '../support/drawing-page.mjs';
import { LspClient } from '../support/lsp.mjs';
import { median, printTable } from './measure.mjs';

const SIDE = 10;
const FRAMES = 40;
const EDITS = 9;
const COLOURS =
    ':root { --vscode-editor-background: #fff; --vscode-editor-foreground: #000; --vscode-descriptionForeground: #666; --vscode-charts-blue: #06c; }';

/** A square of 100 locations, each with three edges of two labels. */
function largeTemplate() {
    const all = Array.from({ length: SIDE * SIDE }, (_, index) => ({
        index,
        x: 204 * (index % SIDE),
        y: 136 * Math.floor(index / SIDE)
    }));
    const locations = all.map(
        ({ index, x, y }) => `<location id="l${index}" x="${x}" y="${y}"><name>L${index}</name></location>`
    );
    const edges = all.flatMap(({ index }) =>
        [1, SIDE, SIDE + 1].map(
            step =>
                `<transition><source ref="l${index}"/><target ref="l${(index + step) % all.length}"/>` +
                `<label kind="guard">x &gt; ${step}</label><label kind="assignment">x = 0</label></transition>`
        )
    );
    const template = ['<name>P</name>', ...locations, '<init ref="l0"/>', ...edges].join('\n');
    return `<nta><declaration>clock x;</declaration><template>${template}</template><system>system P;</system></nta>`;
}

async function grab(page, location) {
    const { x, y, width, height } = await page.locator(`.node[data-index="${location}"] > rect`).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    return { x, y };
}

/** The CPU time of the page's thread for each move of the pointer: script, style, layout and paint. */
async function timeDrag(page, devTools) {
    const cpuMs = async () =>
        1000 * (await devTools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ThreadTime').value;
    const { x, y } = await grab(page, 55);
    const times = [];
    for (let frame = 0; frame < FRAMES; frame++) {
        const before = await cpuMs();
        await page.mouse.move(x + 10 + 9 * (frame % 8), y + 20);
        await page.evaluate(() => new Promise(done => requestAnimationFrame(() => setTimeout(done))));
        times.push((await cpuMs()) - before);
    }
    await page.keyboard.press('Escape');
    await page.mouse.up();
    return [median(times), Math.max(...times)];
}

/** From the key to the frame that shows its edit. */
async function timeEdits(page) {
    await grab(page, 44);
    await page.mouse.up();
    const times = [];
    for (let edit = 0; edit < EDITS; edit++) {
        await pause(500);
        await page.evaluate(() => {
            globalThis.shown = new Promise(done => {
                let pressed;
                document.addEventListener('keydown', () => (pressed = performance.now()), {
                    capture: true,
                    once: true
                });
                const observer = new MutationObserver(() => {
                    observer.disconnect();
                    requestAnimationFrame(() => done(performance.now() - pressed));
                });
                observer.observe(document.querySelector('.node.selected'), { childList: true });
            });
        });
        await page.keyboard.press('u');
        times.push(await page.evaluate(() => globalThis.shown));
    }
    return [median(times), Math.max(...times)];
}

export async function benchmarkDrawing() {
    // It finds its files from where it lies, so it stays out of the benchmark's bundle.
    const { launchBrowser } = await import(pathToFileURL('test/editor/workbench.mjs'));
    const [browser, client] = await Promise.all([launchBrowser(), LspClient.start()]);
    try {
        const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
        const devTools = await page.context().newCDPSession(page);
        await devTools.send('Performance.enable');
        await openDrawing(page, client, 'file:///large.xml', largeTemplate());
        await page.addStyleTag({ content: COLOURS });
        const rows = [['Dragging a location, CPU for a frame', ...(await timeDrag(page, devTools))]];
        await page.keyboard.press('Control+a');
        rows.push(['Dragging everything, CPU for a frame', ...(await timeDrag(page, devTools))]);
        rows.push(['From a key to its edit on the screen', ...(await timeEdits(page))]);
        printTable('A drawing of 100 locations and 300 edges, in Chromium', ['Work', 'Median ms', 'Slowest ms'], rows);
    } finally {
        await browser.close();
        await client.stop();
    }
}
