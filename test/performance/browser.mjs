import { pathToFileURL } from 'node:url';
import { generate } from '../../server/src/generators/generate.ts';
import { measurePes, median, printTable, scratchFile } from './measure.mjs';

const ROUNDS = 5;

/** The check's own time as its lens shows it, and the time from the click until it does. */
async function checkInBrowser(bench, name) {
    await bench.open(name);
    await bench.lenses('▶ Check').first().waitFor();
    const started = performance.now();
    await bench.lenses('▶ Check').first().click();
    const lens = await bench.lenses('✓ valid').first().innerText({ timeout: 600_000 });
    const [, states, time, unit] = /([\d,]+)\sstates\s·\s([\d.]+)\s(m?s)/.exec(lens);
    return {
        states: Number(states.replaceAll(',', '')),
        checkSeconds: unit === 's' ? Number(time) : time / 1000,
        seconds: (performance.now() - started) / 1000
    };
}

function checkInNode(file) {
    const { states, checkMs, seconds } = measurePes([file], '--no-reduce');
    return { states, checkSeconds: checkMs / 1000, seconds };
}

/** The two take turns, so that both meet the same load. */
export async function benchmarkBrowser() {
    // Its server finds its files from where it lies, so it stays out of the benchmark's bundle.
    const { BrowserWorkbench } = await import(pathToFileURL('test/web/browser-workbench.mjs'));
    const text = generate('fischer', 9, { spec: 'as' });
    const files = Object.fromEntries(Array.from({ length: ROUNDS }, (_, round) => [`round-${round}.pes`, text]));
    const bench = await BrowserWorkbench.start({
        files,
        settings: { 'pes.reduce': false, 'pes.timeLimit': 0, 'pes.recheck': 'off' }
    });
    const [node, browser] = [[], []];
    const browserName = `Chromium ${parseInt(bench.browser.version())}`;
    try {
        for (const name of Object.keys(files)) {
            browser.push(await checkInBrowser(bench, name));
            node.push(checkInNode(scratchFile(name, text)));
        }
    } finally {
        await bench.stop();
    }
    const middle = (runs, figure) => median(runs.map(run => run[figure]));
    const row = (name, runs) => [
        name,
        middle(runs, 'states'),
        middle(runs, 'checkSeconds'),
        middle(runs, 'checkSeconds') / middle(node, 'checkSeconds'),
        middle(runs, 'seconds')
    ];
    printTable(
        `FISCHER-9 AS with reductions off, median of ${ROUNDS}`,
        ['Where', 'States', 'Check s', 'Against Node', 'From command or click to verdict s'],
        [row('Node', node), row(browserName, browser)]
    );
}
