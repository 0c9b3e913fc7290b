import assert from 'node:assert/strict';
import { afterEach, describe, it } from 'mocha';
import { testDrawing } from '../editor/drawing.mjs';
import { LAMP, testEstimating } from '../editor/estimating.mjs';
import { PEEKING, testTypingOn } from '../editor/typing-on.mjs';
import { until, useWorkbench } from '../editor/workbench.mjs';
import { BrowserWorkbench } from './browser-workbench.mjs';

const counter = (declarations, edge, formula) => String.raw`EQUATIONS: {
  1: nu Goal = ${formula}
}
NETWORK: {
  int[0, 100000000] n;
  ${declarations}
  process Counter() { state on; init on; trans on -> on { ${edge} }; }
  system Counter;
}
`;

/** Each step takes long and stores little. */
const SLOW = counter(
    'int[0, 100000000] next() { int[0, 50000] i = 0; while (i < 50000) { i++; } return n + 1; }',
    'guard n < 100000000; assign n = next();',
    '\\AG(\\EF(n == 0))'
);
/** Its graph is nearly all edges, which are objects on the heap. */
const HUNGRY = counter('', 'select i : int[1, 200]; assign n = (n + i) % 100000000;', '\\AG(\\EF(n == 0))');

const nested = depth =>
    `CLOCKS: {x}\nEQUATIONS: {\n  1: nu Goal = ${'\\forall time\\rel[x > 1]('.repeat(depth)}x >= 0${')'.repeat(depth)}\n}\n`;

const FILES = {
    'deepest.pes': nested(200),
    'too-deep.pes': nested(201),
    'drawn.xml': '',
    'slow.pes': SLOW,
    'chance.pes': LAMP,
    'hungry.pes': HUNGRY,
    'timer.xta':
        'const int LIMIT = 5;\nprocess Timer() { clock x; state on { x <= LIMIT }, off; init on; trans on -> off { }; }\nsystem Timer;\n',
    'timer.q': '/* It rings in time. */\nA[] Timer.on imply Timer.x <= 5\n',
    'uses-timer.pes': 'NETWORK: "timer.xta"\nEQUATIONS: {\n  1: nu InTime = \\AG(Timer.on -> Timer.x <= 5)\n}\n'
};

const useBrowser = settings =>
    useWorkbench({ files: FILES, settings: { 'pes.recheck': 'off', ...settings } }, BrowserWorkbench);

async function checkLamp(bench) {
    await bench.open('1-lamp.pes');
    await bench.clickLens('Check', 'nu NeverOnForLong');
    await bench.lenses('✓ valid').waitFor();
}

/** Checks a file that cannot be decided, and waits for the reason. */
async function expectUnknown(bench, file, reason, timeout) {
    await bench.open(file);
    await bench.clickLens('Check', 'nu Goal');
    await bench.page.locator('.codelens-decoration', { hasText: 'unknown' }).waitFor({ timeout });
    await bench.command('View: Focus Problems');
    await bench.page.locator('.markers-panel').getByText(reason).waitFor();
}

describe('typing on in a browser', () => testTypingOn(useBrowser(PEEKING)));

describe('a statistical query in a browser', () => testEstimating(useBrowser(), bench => bench.open('chance.pes')));

describe('drawing in a browser', () => testDrawing(useBrowser(), bench => bench.open('drawn.xml')));

describe('in a browser', () => {
    const holder = useBrowser({ 'pes.timeLimit': 0 });
    const testRow = name => holder.bench.page.locator('.test-explorer .monaco-list-row', { hasText: name });
    afterEach(() => assert.deepEqual(holder.bench.strayRequests, []));

    it('opens on the first example, and checks it', async () => {
        await holder.bench.clickLens('Check', 'nu CanLight');
        await holder.bench.inlineVerdict('✓ valid', 'CanLight');
    });

    it('reports a mistake as it is typed', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.typeOver(7, 11, 4, 'lump');
        await bench.command('View: Focus Problems');
        await page
            .locator('.markers-panel')
            .getByText(/'lamp'.*'lump'/)
            .first()
            .waitFor();
        await bench.typeOver(7, 11, 4, 'lamp');
        await page.locator('.markers-panel').getByText('No problems have been detected').waitFor();
        await bench.command('View: Toggle Panel Visibility');
    });

    it('shows a counterexample in the run view, and steps through it', async () => {
        const { bench } = holder;
        await bench.clickLens('Check', 'nu OffWithinThree');
        await bench.clickLens('Show counterexample', 'nu OffWithinThree');
        await bench.view.locator('h1', { hasText: 'OffWithinThree' }).waitFor();
        await bench.view.locator('.node.lit', { hasText: 'ON' }).waitFor();
        await bench.view.locator('.rows .row').first().click();
        await bench.view.locator('.node.lit', { hasText: 'OFF' }).waitFor();
    });

    it('shows progress, and ends the worker of a check that is cancelled', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.closeAll();
        await bench.open('slow.pes');
        await bench.clickLens('Check', 'nu Goal');
        await page
            .locator('.codelens-decoration', { hasText: /Checking…\s[\d,]+\sstates/ })
            .first()
            .waitFor();
        const workers = await bench.checkWorkers();
        await bench.clickLens('Cancel', 'nu Goal');
        await bench.lenses('▶ Check').first().waitFor();
        await until(async () => {
            const left = await bench.checkWorkers();
            return workers.some(worker => !left.includes(worker));
        }, 'the worker to end');
        await checkLamp(bench);
    });

    it('checks the queries of a UPPAAL file, and draws a run on its automata', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('train-gate.xml');
        await bench.lenses('Check all').click();
        await page.locator('.notifications-toasts').getByText('All as expected').waitFor();
        await bench.command('Notifications: Clear All Notifications');
        await page.keyboard.press('Control+End');
        await bench.clickLens('Show counterexample', 'Controller.trains');
        await bench.view.locator('figure[data-name="Gate"] .node.lit', { hasText: 'Down' }).waitFor();
    });

    it('checks a .q file against the model beside it, which is not open', async () => {
        const { bench } = holder;
        await bench.closeAll();
        await bench.open('timer.q');
        await bench.clickLens('Check', 'A[] Timer.on');
        await bench.inlineVerdict('✓ valid', 'Timer.on');
    });

    it('runs a file that is not open from the Test Explorer', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.closeAll();
        await page.getByRole('tab', { name: /^Testing/ }).click();
        await testRow('uses-timer.pes').hover();
        await testRow('uses-timer.pes').getByRole('button', { name: 'Run Test' }).click();
        await testRow('uses-timer.pes').locator('.codicon-testing-passed-icon').waitFor();
        await page.getByRole('tab', { name: /^Explorer/ }).click();
    });

    it('follows the file that NETWORK names', async () => {
        const { bench } = holder;
        await bench.open('uses-timer.pes');
        await bench.lenses('✓ valid').waitFor();
        await bench.open('timer.xta');
        await bench.typeOver(1, 19, 1, '7');
        await bench.closeAll();
        await bench.open('uses-timer.pes');
        await bench.clickLens('Check', 'nu InTime');
        await bench.lenses('✗ invalid').waitFor();
    });

    it('keeps edits over a reload, with no need to save', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('2-deadline.pes');
        await bench.typeOver(1, 4, 0, 'MINE');
        await page.locator('.view-line', { hasText: 'MINE' }).waitFor();
        // Until the edit is stored, the browser asks whether to leave, and this user stays.
        page.on('dialog', dialog => dialog.dismiss());
        await until(
            () =>
                page.goto(bench.server.url).then(
                    () => true,
                    () => false
                ),
            'the reload'
        );
        await bench.explorerIsShown();
        await bench.open('2-deadline.pes');
        await page.locator('.view-line', { hasText: 'MINE' }).waitFor();
    });

    it("checks the deepest nesting on a worker's small stack, and refuses more", async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('too-deep.pes');
        await bench.command('View: Focus Problems');
        await page.locator('.markers-panel').getByText('nested more than 200 levels').waitFor();
        await bench.open('deepest.pes');
        await bench.clickLens('Check', 'nu Goal');
        await bench.lenses('✓ valid').waitFor();
    });

    it('ends a check that would fill the tab as unknown, and goes on working', async () => {
        await expectUnknown(holder.bench, 'hungry.pes', 'more memory than a browser tab can give', 400_000);
        await checkLamp(holder.bench);
    });
});

describe('in a browser, with a memory limit', () => {
    const holder = useBrowser({ 'pes.memoryLimit': 32, 'pes.timeLimit': 0 });
    it('ends a check at it', () => expectUnknown(holder.bench, 'hungry.pes', 'the memory limit of 32 MB was reached'));
});

describe('in a browser, with a time limit', () => {
    const holder = useBrowser({ 'pes.timeLimit': 1 });
    it('ends a check at it', () => expectUnknown(holder.bench, 'slow.pes', 'the time limit of 1 s was reached'));
});
