import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath } from '../../scripts/code-server.mjs';
import { RELEASES } from '../compatibility/releases.mjs';
import { until, useWorkbench } from './workbench.mjs';

const RELEASED_RUNS = RELEASES.flatMap(({ runs }) => readdirSync(runs).map(name => join(runs, name)));
const RELAY = `NETWORK: {
  chan go;
  process Sender() {
    clock x;
    state idle { x <= 5 }, done;
    init idle;
    trans
      idle -> done { guard x >= 2; sync go!; },
      done -> idle { assign x = 0; };
  }
  process Receiver() { state ready, busy; init ready; trans ready -> busy { sync go?; }, busy -> ready { }; }
  process Idler(const int[1, 48] id) { state asleep; init asleep; }
  system Sender, Receiver, Idler;
}
EQUATIONS: {
  1: nu Calm = \\AG(${'TRUE && '.repeat(30)}Receiver.ready)
}
`;

const STOPS = Array.from({ length: 24 }, (_, index) => `stop${index}`);
const RING = `NETWORK: {
  int laps;
  process Tram() { state ${STOPS}; init stop0; trans ${STOPS.map((stop, index) => `${stop} -> ${STOPS[(index + 1) % 24]} { guard laps < ${100 + index}; }`)}; }
  system Tram;
}
EQUATIONS: {
  1: nu Never = \\AG(!Tram.stop3)
}
`;

const CORNERS = { Far: [0, 0], Near: [0, 100], Held: [150, 170], '': [300, 100], Over: [300, 0] };
const CORNER_EDGES = ['01', '14', '12', '23', '34', '40'];
/** Three trains in a layout of their author's, who left one location unnamed. */
const CROSSING = `<nta><template><name>SuburbanTrain</name><parameter>const int[0, 2] id</parameter>
${Object.entries(CORNERS)
    .map(
        ([name, [x, y]], id) => `<location id="id${id}" x="${x}" y="${y}">${name && `<name>${name}</name>`}</location>`
    )
    .join('\n')}
<init ref="id0"/>
${CORNER_EDGES.map(([from, to]) => `<transition><source ref="id${from}"/><target ref="id${to}"/><label kind="guard">id != 1</label></transition>`).join('\n')}
</template><system>system SuburbanTrain;</system></nta>`;

describe('the run view', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });
    const rows = () => holder.bench.view.locator('.rows .row');
    const press = name => holder.bench.view.getByRole('button', { name, exact: true }).click();
    const position = text => holder.bench.view.locator('.position').getByText(text, { exact: true }).waitFor();
    const notice = () => holder.bench.view.getByRole('alert');

    async function reload() {
        const { bench } = holder;
        await Promise.all([bench.page.waitForEvent('load'), bench.command('Developer: Reload Window')]);
    }

    async function showRun(name, text, equation) {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.create(name, text);
        await bench.clickLens('Check', equation);
        await bench.clickLens('Show', equation);
        await rows().first().waitFor();
    }

    async function edit(line, column, length, text) {
        await holder.bench.page.locator('.view-line').first().click();
        await holder.bench.typeOver(line, column, length, text);
    }

    /** Waits until the line with this text has the bar of the selected step. */
    function marked(text) {
        const { page } = holder.bench;
        return until(async () => {
            const line = await page.locator('.view-line', { hasText: text }).boundingBox();
            const bars = await page
                .locator('.view-overlays .cdr')
                .evaluateAll(all =>
                    all
                        .filter(bar => getComputedStyle(bar).borderLeftWidth === '3px')
                        .map(bar => bar.getBoundingClientRect().y)
                );
            return bars.includes(line.y);
        }, `the mark on ${text}`);
    }

    async function exportAs(kind, name) {
        const {
            bench,
            bench: { page }
        } = holder;
        await press('Export');
        await press(`Export ${kind}`);
        await until(
            async () => (await page.locator('.quick-input-widget input[type=text]').inputValue()).endsWith(name),
            'the save dialog'
        );
        await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
        return until(
            () => existsSync(join(bench.folder, name)) && readFileSync(join(bench.folder, name), 'utf8'),
            name
        );
    }

    async function openExported(name, heading) {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.command('View: Close All Editor Groups');
        await (await bench.inExplorer(name)).click({ button: 'right' });
        await page.getByRole('menuitem', { name: 'Open Exported Run' }).click({ delay: 300 });
        await bench.view.getByRole('heading', { name: heading }).waitFor();
    }

    it("opens broken Fischer's counterexample, lights a step's edge, and simulates on from there", async () => {
        const { bench } = holder;
        await showRun(
            'broken.pes',
            readFileSync('examples/fischer.pes', 'utf8').replace('CB 19', 'CB 5'),
            'nu MutualExclusion'
        );
        await bench.view.locator('.ending', { hasText: 'p1 = CRITICAL, p2 = CRITICAL' }).waitFor();

        await rows().filter({ hasText: 'p1 REQUESTING → WAITING' }).click();
        const first = bench.view.locator('figure[data-name="p1"]');
        assert.equal(await first.locator('.node.lit .name').textContent(), 'WAITING');
        assert.equal(await first.locator('.edge.lit').count(), 1);

        await bench.view.locator('.choice', { hasText: 'after more than 5 and less than 10' }).click();
        await bench.view.getByRole('heading', { name: 'Simulation' }).waitFor();
        assert.match((await rows().allTextContents()).slice(4).join(), /wait 6[^]*CRITICAL/);
        await press('Undo');
        await position('Step 4 of 4');
        await press('Back to the run');
    });

    it('works by keyboard, and filters its variables', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.view.getByRole('searchbox').fill('p2 x2');
        assert.deepEqual(
            await bench.view.locator('.values [data-name]').evaluateAll(all => all.map(value => value.dataset.name)),
            ['p2', 'x2']
        );
        await bench.view.getByRole('listbox').focus();
        for (const key of ['Home', 'ArrowDown', 'Enter']) {
            await page.keyboard.press(key);
        }
        const line =
            readFileSync('examples/fischer.pes', 'utf8')
                .split('\n')
                .findIndex(text => text.includes('->(p1 = REQUESTING')) + 1;
        await page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
    });

    it('shows a network on one small screen, and leaves the source at its left edge', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await page.setViewportSize({ width: 1280, height: 720 });
        await showRun('relay.pes', RELAY, 'nu Calm');
        await bench.view.locator('.message', { hasText: 'go' }).waitFor();
        assert.deepEqual(await bench.view.locator('.chart .head .name').allTextContents(), ['Receiver', 'Sender']);
        const inView = await bench.view.locator('figure .node.lit, .values, .choice').evaluateAll(parts =>
            parts.map(part => {
                const { left, top, right, bottom } = part.getBoundingClientRect();
                return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
            })
        );
        assert.deepEqual(inView, [true, true, true, true, true]);
        await marked('nu Calm');
        assert.equal(await page.locator('.editor-instance .lines-content').evaluate(lines => lines.offsetLeft), 0);
    });

    it('offers to check again after a change of the model, and says what came of it', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await edit(8, 33, 1, '3');
        await notice().getByRole('button', { name: 'Check again' }).click();
        await rows().filter({ hasText: 'wait 3' }).waitFor();
        await notice().waitFor({ state: 'hidden' });
        await edit(8, 33, 1, '6');
        await notice().getByRole('button', { name: 'Check again' }).click();
        await bench.view.locator('.ending', { hasText: 'Calm is valid' }).waitFor();
        await edit(8, 33, 1, '2');
        await notice().getByRole('button', { name: 'Check again' }).click();
        await rows().filter({ hasText: 'wait 2' }).waitFor();
        await page.setViewportSize({ width: 1600, height: 1000 });
    });

    it('says why a delay is refused, and keeps its buttons where they are', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await bench.view.getByRole('listbox').press('Home');
        const places = async () => (await bench.view.locator('.choice').first().boundingBox()).y;
        const before = await places();
        await bench.view.getByRole('textbox').fill('9');
        await page.keyboard.press('Enter');
        await bench.view
            .getByRole('status')
            .getByText('Cannot wait 9: the invariant of Sender.idle stops time')
            .waitFor();
        await bench.view.getByRole('textbox').fill('');
        await bench.view.locator('.choice').first().focus();
        for (let count = 0; count < 3; count++) {
            await page.keyboard.press('Enter');
        }
        await position('Step 4 of 4');
        assert.equal(await places(), before);
        await marked('process Receiver');
    });

    it('keeps a simulation through a comment and through Reload Window', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await edit(1, 1, 0, '// A relay\n');
        await bench.view.locator('.choice[title^="line 9:"]').waitFor();
        await position('Step 4 of 4');
        await bench.command('File: Save');
        await page.locator('.tab.dirty').waitFor({ state: 'hidden' });
        await reload();
        await position('Step 4 of 4');
        await press('Back to the run');
        await bench.view.getByRole('heading', { name: 'Calm: counterexample' }).waitFor();
        await position('Step 2 of 2');
    });

    it('uses a typed delay once, and brings back what Undo or a counterexample took away', async () => {
        const { bench } = holder;
        await bench.page.setViewportSize({ width: 1280, height: 720 });
        await showRun('kept.pes', RELAY, 'nu Calm');
        await bench.view.getByRole('listbox').press('Home');
        await bench.view.getByRole('textbox').fill('.5');
        await press('Wait');
        await rows().filter({ hasText: 'wait 1/2' }).waitFor();
        assert.equal(await bench.view.getByRole('textbox').inputValue(), '');
        for (const steps of [3, 4]) {
            await bench.view.locator('.choice').first().click();
            await position(`Step ${steps} of ${steps}`);
        }
        await bench.view.getByRole('listbox').press('Home');
        await bench.view.getByRole('listbox').press('ArrowRight');
        await press('Undo');
        await position('Step 0 of 0');
        await press('Redo');
        await position('Step 1 of 4');

        await bench.clickLens('Show', 'nu Calm');
        await position('Step 2 of 2');
        await press('Back to the simulation');
        await position('Step 1 of 4');

        await bench.command('View: Close All Editor Groups');
        await bench.open('kept.pes');
        await bench.clickLens('Show', 'nu Calm');
        await press('Earlier simulations');
        await bench.view.getByRole('button', { name: '4 steps to time 2,' }).click();
        await position('Step 1 of 4');
        await bench.page.setViewportSize({ width: 1600, height: 1000 });
    });

    it('puts first what the verdict is about, and draws it truly in a low pane', async () => {
        const { bench } = holder;
        await bench.page.setViewportSize({ width: 1280, height: 480 });
        writeFileSync(join(bench.folder, 'crossing.xml'), CROSSING);
        const formula = '\\AG(SuburbanTrain(0).Held && SuburbanTrain(2)._id3 -> \\EF(SuburbanTrain(1).Over))';
        await showRun('low.pes', `NETWORK: "crossing.xml"\nEQUATIONS: {\n1: nu Turn = ${formula}\n}\n`, 'nu Turn');
        const names = await bench.view.locator('.chart .head .name').allTextContents();
        assert.deepEqual(names, ['SuburbanTrain(1)', 'SuburbanTrain(0)', 'SuburbanTrain(2)']);
        assert.equal(await bench.view.getByRole('listbox').evaluate(list => list.scrollLeft), 0);
        const first = bench.view.locator('figure').first();
        assert.equal(await first.getAttribute('data-name'), 'SuburbanTrain(1)');
        const centres = await first.locator('.node').evaluateAll(nodes =>
            nodes.map(node => {
                const { x, y, width, height } = node.querySelector('rect, circle').getBoundingClientRect();
                return [x + width / 2, y + height / 2];
            })
        );
        const isApart = ([x, y], index) => centres.slice(0, index).every(([u, v]) => Math.hypot(x - u, y - v) > 12);
        assert.equal(centres.filter(isApart).length, 5);
        assert.ok((await bench.view.locator('.values').boundingBox()).height >= 18);
        await bench.page.setViewportSize({ width: 1600, height: 1000 });
        await first.locator('svg text', { hasText: '_id3' }).waitFor();
    });

    it('follows a branch', async () => {
        const { bench } = holder;
        await showRun(
            'fork.pes',
            'CONTROL: {p}\nEQUATIONS: {\n1: nu Never = \\EF(p == 3)\n}\nTRANSITIONS:\n(p == 0)->(p = 1);\n(p == 0)->(p = 2);',
            'nu Never'
        );
        await bench.view
            .locator('.ending', { hasText: "No reachable state has 'p == 3'" })
            .getByRole('combobox')
            .selectOption({ index: 1 });
        await press('Follow');
        await rows().filter({ hasText: 'p 0 → 2' }).waitFor();
    });

    it('exports a run that opens again, and a picture, with text kept as text', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        const source =
            'CLOCKS: {img} CONTROL: {p}\n#define script 3\nEQUATIONS: {\n1: nu Odd = \\AG(p==0 || img<script&&img>0) // </script><img src=x>\n}\nTRANSITIONS:\n(img<script)->(p = 1);';
        await showRun('odd.pes', source, 'nu Odd');
        await bench.view.locator('.ending', { hasText: 'img<script&&img>0' }).waitFor();
        const picture = await exportAs('SVG', 'odd.svg');
        const viewer = await bench.context.newPage();
        await viewer.goto(`data:image/svg+xml,${encodeURIComponent(picture)}`);
        const parsed = await viewer.evaluate(() =>
            [...document.querySelectorAll('*')].map(element => element.localName)
        );
        await viewer.close();
        assert.deepEqual([...new Set(parsed)].sort(), ['g', 'path', 'rect', 'svg', 'text', 'title', 'tspan']);
        assert.equal(JSON.parse(await exportAs('JSON', 'odd.run.json')).source, source);

        await openExported('odd.run.json', 'Odd: counterexample');
        await page.locator('.view-line', { hasText: 'nu Odd' }).click();
        await bench.command('View: Revert and Close Editor');
    });

    it('opens every run that a release exported', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        for (const path of RELEASED_RUNS) {
            const {
                title,
                trace: { steps }
            } = JSON.parse(readFileSync(path, 'utf8'));
            copyFileSync(path, join(bench.folder, 'old.run.json'));
            await openExported('old.run.json', title);
            await position(`Step ${steps.length} of ${steps.length}`);
            await rows().first().waitFor();
            await page.locator('.editor-group-container .tab.active').first().click();
            await bench.command('View: Revert and Close Editor');
        }
    });

    it('exports the run of a model in another file with that file, keeps it through a reload, and goes to its edges', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await showRun(
            'named.pes',
            'NETWORK: "uppaal/train-gate.xml"\nEQUATIONS: {\n1: nu Open = \\AG(Gate.Up)\n}\n',
            'nu Open'
        );
        await exportAs('JSON', 'named.run.json');
        rmSync(join(bench.folder, 'uppaal', 'train-gate.xml'));
        await openExported('named.run.json', 'Open: counterexample');
        const before = await bench.view.locator('.position').textContent();
        await reload();
        await page.locator('.view-line', { hasText: 'nu Open' }).waitFor();
        await position(before);
        assert.equal(await notice().count(), 0);
        await bench.view.getByRole('listbox').press('Enter');
        await page.locator('.tab.active', { hasText: 'train-gate.xml' }).waitFor();
    });

    it('says so when an export does not fit on the disk, and keeps the file that it would replace', async function () {
        if (!findOnPath('prlimit')) {
            this.skip();
        }
        const {
            bench,
            bench: { page }
        } = holder;
        await showRun(
            'full.pes',
            `${readFileSync('examples/fischer.pes', 'utf8').replace('CB 19', 'CB 5')}// ${'long '.repeat(40_000)}`,
            'nu MutualExclusion'
        );
        const target = join(bench.folder, 'full.run.json');
        writeFileSync(target, 'an earlier run');
        const limitFiles = bytes =>
            execFileSync('prlimit', [`--pid=${bench.languageServers()[0].parent}`, `--fsize=${bytes}:`]);
        limitFiles(100_000);
        try {
            await press('Export');
            await press('Export JSON');
            const dialog = page.locator('.quick-input-widget');
            await until(
                async () => (await dialog.locator('input[type=text]').inputValue()).endsWith('full.run.json'),
                'the save dialog'
            );
            await dialog.getByRole('button', { name: 'OK' }).click();
            await dialog.getByText('already exists').first().waitFor();
            await dialog.getByRole('button', { name: 'OK' }).click();
            const message = page.locator('.notifications-toasts').getByText('full.run.json was not saved: EFBIG');
            await until(async () => (await message.count()) > 0 || statSync(target).size > 100, 'the export');
        } finally {
            limitFiles('unlimited');
        }
        assert.equal(readFileSync(target, 'utf8').slice(0, 100), 'an earlier run');
        assert.deepEqual(
            readdirSync(bench.folder).filter(name => name.startsWith('.pes-')),
            []
        );
    });

    it('folds 10,000 steps, and unfolded keeps only a screenful in the page', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await showRun(
            'long.pes',
            'CLOCKS: {x, y}\nEQUATIONS: {\n1: nu Late = \\EF(y > 5000 && x == 0)\n}\nTRANSITIONS:\n(x == 1)->{x};',
            'nu Late'
        );
        await position('Step 10002 of 10002');
        await bench.view.getByText('× 5,001').waitFor();
        await press('Fold repeated steps');
        await bench.view.getByRole('listbox').focus();
        await page.keyboard.press('Home');
        await rows().filter({ hasText: 'start' }).waitFor();
        assert.ok((await bench.view.locator('main *').count()) < 2000);
    });

    it('keeps every edge and label inside its picture', async () => {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.open('grc.pes');
        await bench.goToLine(80);
        await bench.clickLens('Diagram', 'TRANSITIONS');
        await bench.view.locator('figure', { hasText: 'RAISING' }).first().waitFor();
        const fits = await bench.view.locator('figure .automaton').evaluateAll(pictures =>
            pictures.map(picture => {
                const { x, y, width, height } = picture.getBBox();
                const frame = picture.viewBox.baseVal;
                return (
                    x >= frame.x &&
                    y >= frame.y &&
                    x + width <= frame.x + frame.width &&
                    y + height <= frame.y + frame.height
                );
            })
        );
        assert.deepEqual(fits, [true, true, true, true]);
    });

    it('draws an automaton that is too large in outline, and reaches its labels by keyboard and by mouse', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await page.setViewportSize({ width: 1280, height: 720 });
        await showRun('ring.pes', RING, 'nu Never');
        const [port, legend, zoom] = ['.port', '.edge-text', 'figcaption button'].map(part => bench.view.locator(part));
        const overflow = () =>
            port.evaluate(
                ({ scrollWidth, clientWidth, scrollHeight, clientHeight }) =>
                    scrollWidth - clientWidth + scrollHeight - clientHeight
            );
        await legend.getByText('laps < 102').waitFor();
        // The 24 locations would run together in this pane, so the outline scrolls. A wider pane holds it whole.
        assert.ok((await overflow()) > 0);
        await page.setViewportSize({ width: 1600, height: 720 });
        await until(async () => (await overflow()) === 0, 'the outline to fit');
        assert.ok(
            (await port
                .locator('text')
                .first()
                .evaluate(text => text.getScreenCTM().a * parseFloat(getComputedStyle(text).fontSize))) > 9.9
        );
        await port.press('ArrowLeft');
        await legend.getByText('laps < 123').waitFor();

        await page.keyboard.press('Shift+Tab');
        await page.keyboard.press('Enter');
        await legend.waitFor({ state: 'hidden' });
        assert.equal(await port.locator('.guard').count(), 24);
        const scrolled = () => port.evaluate(({ scrollLeft, scrollTop }) => scrollLeft + scrollTop);
        const [before, { x, y }] = [await scrolled(), await port.boundingBox()];
        await page.mouse.move(x + 150, y + 100);
        await page.mouse.down();
        await page.mouse.move(x + 50, y + 20, { steps: 5 });
        await page.mouse.up();
        assert.ok((await scrolled()) > before);
        await page.keyboard.press('Escape');
        await zoom.and(bench.view.locator('[aria-pressed="false"]')).waitFor();
        await page.setViewportSize({ width: 1600, height: 1000 });
    });

    it('reaches every control by Tab, or by the arrow keys within a list', async () => {
        const {
            bench,
            bench: { page }
        } = holder;
        await showRun('keys.pes', RELAY, 'nu Calm');
        await bench.view.getByRole('searchbox').focus();
        const main = bench.view.locator('main');
        const visit = () =>
            main.evaluate(view => {
                const { activeElement } = document;
                activeElement.dataset.visited = '';
                return (
                    view.contains(activeElement) &&
                    document.hasFocus() &&
                    (activeElement.closest('.values, .tabs, .choices') ? 'list' : 'control')
                );
            });
        for (let kind = await visit(); kind; kind = await visit()) {
            for (let count = 0; kind === 'list' && count < 3; count++) {
                await page.keyboard.press('ArrowRight');
                await visit();
            }
            await page.keyboard.press('Tab');
        }
        const missed = await main
            .locator(':is(button, input, select, summary, [tabindex]):not([data-visited])')
            .filter({ visible: true })
            .evaluateAll(controls => controls.map(control => control.outerHTML));
        assert.deepEqual(missed, []);
    });

    it('draws the model by itself, and follows edits', async () => {
        const { bench } = holder;
        await bench.command('View: Close All Editor Groups');
        await bench.open('1-lamp.pes');
        await bench.clickLens('Diagram', 'TRANSITIONS');
        await bench.view.locator('.invariant', { hasText: 'x <= 5' }).waitFor();
        await bench.typeOver(23, 22, 1, '8');
        await bench.view.locator('.invariant', { hasText: 'x <= 8' }).waitFor();
    });
});
