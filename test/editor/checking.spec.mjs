import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { generate } from '../../out/library.cjs';
import { PEEKING, testTypingOn } from './typing-on.mjs';
import { until, useWorkbench } from './workbench.mjs';

const WAITING_TIME = [4, 12, 2];

/** The number of verdicts that the command line gives for all models in a folder. */
function propertiesIn(folder) {
    const models = readdirSync(folder, { recursive: true }).filter(name => /\.(pes|xml|tck)$/.test(name));
    const lines = execFileSync(process.execPath, [resolve('out/pes.cjs'), 'check', '--all', '--json', ...models], {
        cwd: folder,
        encoding: 'utf8'
    });
    // The Test Explorer leaves out the queries that have a number or a plot in place of a verdict.
    const reports = lines
        .trim()
        .split('\n')
        .map(line => JSON.parse(line));
    return reports.filter(({ estimate, series, statistical }) => statistical || !(estimate || series)).length;
}

function verdictsToGo(bench) {
    const others = bench.page
        .locator('.monaco-editor :text("✓"), .squiggly-hint, .codicon-testing-passed-icon')
        .filter({ visible: true });
    return until(async () => (await others.count()) + (await bench.inlineVerdicts()).length === 0, 'the verdict to go');
}

describe('checking by hand', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });

    it('finds Fischer valid, drops the verdict on an edit, and then finds it invalid', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('fischer.pes');
        await bench.clickLens('Check', 'nu MutualExclusion');
        await bench.lenses(/✓ valid · \d+ states/).waitFor();
        const valid = await bench.inlineVerdict('✓ valid', 'MutualExclusion');
        await page.getByRole('button', { name: 'No Problems' }).waitFor();

        await bench.typeOver(...WAITING_TIME, '5');
        await verdictsToGo(bench);

        await bench.clickLens('Check', 'nu MutualExclusion');
        await bench.lenses('✗ invalid').waitFor();
        await page.locator('.squiggly-error').waitFor();
        const invalid = await bench.inlineVerdict('✗ invalid', 'MutualExclusion');
        assert.deepEqual(
            ['color', 'backgroundColor', 'fontWeight'].filter(trait => valid[trait] === invalid[trait]),
            []
        );
    });

    it('keeps the verdict while a comment is typed above it, and mends the stale expectation', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.typeOver(6, 1, 0, '// why\n');
        await page.locator('.view-line', { hasText: /\/\/\swhy/ }).waitFor();
        await bench.lenses('not as expected').waitFor();
        await bench.inlineVerdict('✗ invalid', 'MutualExclusion');
        await page.locator('.view-line', { hasText: 'nu MutualExclusion' }).getByText('MutualExclusion').click();
        await bench.command('Quick Fix');
        await page.locator('.action-widget', { hasText: "Change the expectation to 'invalid'" }).waitFor();
        await page.keyboard.press('Enter');
        await bench.lenses(/✗ invalid.*·\sas\sexpected/).waitFor();
        await page.getByRole('button', { name: 'No Problems' }).waitFor();
    });

    it('drops the verdict from the lens when the editor loses the focus just after an edit', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.lenses('✗ invalid').waitFor();
        await bench.typeOver(4, 12, 0, '1');
        await page.waitForTimeout(100);
        await page.locator('.explorer-folders-view .monaco-list').focus();
        await until(async () => (await bench.lenses('✗ invalid').count()) === 0, 'the verdict to go');
    });

    it('shows progress while a check runs, and cancels it', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.create('endless.pes', generate('pathos', 14, { spec: 'as' }));
        await bench.clickLens('Check', 'START');
        await page
            .locator('.codelens-decoration', { hasText: /Checking…\s[\d,]+\sstates\s·\s\d+\ss/ })
            .first()
            .waitFor();
        await bench.clickLens('Cancel', 'START');
        await until(async () => (await bench.lenses('Cancel').count()) === 0, 'the check to stop');
    });

    it('counts the finished checks of Check All in the status bar, until they are cancelled', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.create('mixed.pes', generate('pathos', 14));
        await bench.command('PES: Check All Properties');
        const progress = page.locator('.statusbar-item', { hasText: 'Checking mixed.pes' });
        await progress.filter({ hasText: /[1-7] of 8/ }).waitFor();
        await bench.command('PES: Cancel Checks');
        await progress.waitFor({ state: 'hidden' });
    });

    it('recovers from a killed server, with no verdict left behind', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('1-lamp.pes');
        await page.getByRole('button', { name: 'Check START Equation' }).click();
        await bench.lenses('✓ valid').waitFor();
        const servers = () => bench.languageServers().map(({ pid }) => pid);
        const [killed] = servers();
        process.kill(killed, 'SIGKILL');
        await verdictsToGo(bench);
        await bench.clickLens('Check', 'nu NeverOnForLong');
        await bench.lenses('✓ valid').waitFor();
        assert.deepEqual(
            servers().map(pid => pid === killed),
            [false]
        );
    });
});

describe('typing on while checks end', () => {
    const holder = useWorkbench({ settings: PEEKING });

    testTypingOn(holder);
});

describe('properties as tests', () => {
    const holder = useWorkbench();

    it('runs the examples from the Test Explorer', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await page.getByRole('tab', { name: /^Testing/ }).click();
        await page.locator('.test-explorer .monaco-list-row', { hasText: 'fischer.pes' }).waitFor();
        await bench.command('Test: Run All Tests');
        const total = propertiesIn(bench.folder);
        await page.locator('.result-summary', { hasText: `${total}/${total}` }).waitFor();
    });

    it('flips a verdict after an edit, with no click, in the lens and in the explorer', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.open('fischer.pes');
        await bench.inlineVerdict('✓ valid', 'MutualExclusion');
        await bench.typeOver(...WAITING_TIME, '5');
        await bench.inlineVerdict('✗ invalid', 'MutualExclusion');
        await page
            .locator('.test-explorer .monaco-list-row', { hasText: 'fischer.pes' })
            .locator('.codicon-testing-failed-icon')
            .waitFor();
    });

    it('opens the counterexample of a failure, and has the runs as output', async () => {
        const { bench } = holder;
        await bench.command('Test: Run Tests in Current File');
        await bench.view.getByRole('heading', { name: 'MutualExclusion: counterexample' }).waitFor();
        await bench.page.getByText('MutualExclusion is invalid').filter({ visible: true }).first().waitFor();
        const firstStep = bench.page
            .locator('.part.panel .xterm-rows > div', { hasText: /^\s*1\.\s.*p\d\s=\sREQUESTING/ })
            .first();
        // VS Code shows the output of the run that began last, and begins one before it tells the extension. A recheck
        // from the edit above may end in between, and then comes on top. A second run has none beside it.
        await until(async () => {
            await bench.command('Test: Show Output');
            return firstStep.waitFor({ timeout: 5000 }).then(
                () => true,
                () => bench.command('Test: Rerun Failed Tests').then(() => false)
            );
        }, 'the run in the output');
        await bench.command('View: Toggle Panel Visibility');
        await bench.open('fischer.pes');
        await bench.typeOver(4, 12, 1, '19');
        await until(
            async () =>
                (await bench.page
                    .locator('.editor-instance')
                    .getByText(/is.invalid/)
                    .filter({ visible: true })
                    .count()) === 0,
            "the failure's message to go"
        );
    });

    it('cancels a test that would never end', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        writeFileSync(join(bench.folder, 'endless.pes'), generate('pathos', 14, { spec: 'as' }));
        await page.locator('.test-explorer .monaco-list-row', { hasText: 'endless.pes' }).waitFor();
        await bench.command('File: Save All Files');
        await bench.command('View: Close All Editor Groups');
        await bench.open('endless.pes');
        await bench.command('Test: Run Tests in Current File');
        await bench.lenses('Cancel').first().waitFor();
        await bench.command('Test: Cancel Test Run');
        await bench.lenses('▶ Check').first().waitFor();
    });
});

describe('a run of the Test Explorer', () => {
    const holder = useWorkbench({ settings: { ...PEEKING, 'pes.recheck': 'off', 'pes.timeLimit': 0 } });
    const workers = Math.max(2, availableParallelism());
    const row = name => holder.bench.page.locator('.test-explorer .monaco-list-row', { hasText: name });
    const runTest = async name => {
        await row(name).hover();
        await row(name).getByRole('button', { name: 'Run Test' }).click();
    };

    before(async () => {
        const { bench } = holder;
        const single = 'CLOCKS: {x}\nEQUATIONS: {\n  1: nu StaysSmall = \\AG(x < 3)\n}\n';
        // Each of these never ends, and there is one more of them than there are workers.
        const copies = Array.from({ length: workers + 1 }, (_, index) => `a-long-${index}.pes`);
        writeFileSync(join(bench.folder, 'a-failing.pes'), single);
        copies.forEach(name => writeFileSync(join(bench.folder, name), generate('pathos', 14, { spec: 'as' })));
        await bench.page.getByRole('tab', { name: /^Testing/ }).click();
        await row('a-failing.pes').waitFor();
    });

    it('lists the only property of a file, and leads from its failure to its run', async () => {
        const { bench } = holder;
        const heading = bench.view.getByRole('heading', { name: 'StaysSmall: counterexample' });
        await runTest('a-failing.pes');
        await heading.waitFor();
        await bench.command('View: Close All Editor Groups');
        if ((await row('a-failing.pes').getAttribute('aria-expanded')) === 'false') {
            await row('a-failing.pes').locator('.monaco-tl-twistie').click();
        }
        await row('StaysSmall').hover();
        await row('StaysSmall').getByRole('button', { name: 'Show Run' }).click();
        await heading.waitFor();
        await bench.command('View: Close All Editor Groups');
    });

    it('shows what waits for a worker as queued, and can be cancelled in the Test Results', async () => {
        const { bench } = holder;
        const longOnes = icon => row('a-long-').filter({ has: bench.page.locator(icon) });
        const running = longOnes('.codicon-loading');
        await bench.command('Test: Run All Tests');
        await until(async () => (await running.count()) === workers, 'all workers to be busy');
        const [queued] = /a-long-\d+\.pes/.exec(await longOnes('.codicon-testing-queued-icon').innerText());
        await bench.open(queued);
        await bench.page.locator('.codelens-decoration', { hasText: 'Queued…' }).first().waitFor();

        const task = bench.page.locator('.part.panel .monaco-list-row', { hasText: 'PES: Timed Automata' }).first();
        await task.hover();
        await task.getByRole('button', { name: 'Cancel Test Run' }).click();
        // Only the server can bring this lens back, while VS Code may clear the icons by itself.
        await bench.lenses('▶ Check').first().waitFor();
        await until(async () => (await running.count()) === 0, 'the checks to stop');
    });
});

describe('tests on disk', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    const row = name => holder.bench.page.locator('.test-explorer .monaco-list-row', { hasText: name });
    const lamp = () => readFileSync('examples/tour/1-lamp.pes', 'utf8');

    before(async () => {
        const { bench } = holder;
        await bench.page.getByRole('tab', { name: /^Testing/ }).click();
        await row('fischer.pes').waitFor();
        // The file watcher starts late, so new files are made until it reports one.
        let count = 0;
        await until(() => {
            writeFileSync(join(bench.folder, `seen-${count++}.pes`), lamp());
            return row('seen-')
                .first()
                .waitFor({ timeout: 2000 })
                .then(
                    () => true,
                    () => false
                );
        }, 'the file watcher');
    });

    it('keep their verdict when a file with mixed line ends is opened', async () => {
        const { bench } = holder;
        writeFileSync(join(bench.folder, 'a-mixed.pes'), lamp().replace('\n', '\r\n'));
        await row('a-mixed.pes').hover();
        await row('a-mixed.pes').getByRole('button', { name: 'Run Test' }).click();
        await row('a-mixed.pes').locator('.codicon-testing-passed-icon').waitFor();
        await bench.open('a-mixed.pes');
        await bench.lenses('✓ valid').first().waitFor();
        await row('a-mixed.pes').locator('.codicon-testing-passed-icon').waitFor();
    });

    it('keep their verdict when the file is closed', async () => {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.open('a-mixed.pes');
        await bench.inlineVerdict('✓ valid', 'NeverOnForLong');
        await row('a-mixed.pes').locator('.codicon-testing-passed-icon').waitFor();
    });

    it('follow a folder that is moved in, renamed and deleted', async () => {
        const {
            bench: { scratch, folder }
        } = holder;
        mkdirSync(join(scratch, 'drafts'));
        writeFileSync(join(scratch, 'drafts', 'one.pes'), lamp());
        renameSync(join(scratch, 'drafts'), join(folder, 'drafts'));
        await row('drafts/one.pes').waitFor();
        renameSync(join(folder, 'drafts'), join(folder, 'done'));
        await row('done/one.pes').waitFor();
        await row('drafts/one.pes').waitFor({ state: 'detached' });
        rmSync(join(folder, 'done'), { recursive: true });
        await row('done/one.pes').waitFor({ state: 'detached' });
    });
});
