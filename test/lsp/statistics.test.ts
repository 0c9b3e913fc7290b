import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { LspClient } from '../support/lsp.mjs';

/** The lamp lights at a moment that is uniform in 0..LIMIT. A walker never stops, which makes long runs slow. */
const NETWORK = `const int LIMIT = 8; int[0, 1] count; double level;
process Lamp() { clock x; state off { x <= LIMIT }, on; init off; trans off -> on { assign level = 0.5; }; }
process Walker() { clock y; state on { y <= 1 }; init on; trans on -> on { assign y = 0, count = 1 - count; }; }
system Lamp, Walker;`;
const QUARTER = 'Pr[<=2](<> Lamp.on)';
const ENDLESS = 'Pr[<=2; 1000000000](<> Lamp.on)';

let client;
let files = 0;
beforeAll(async () => {
    client = await LspClient.start({ plots: true, sweeps: true, files: new Map() });
});
beforeEach(() => {
    client.settings = { recheck: 'off' };
});
afterAll(() => client.stop());

const pes = (queries, network = NETWORK) => `QUERIES: {\n${queries.join('\n')}\n}\nNETWORK: {\n${network}\n}\n`;

async function open(queries, network) {
    const uri = `file:///statistics/${files++}.pes`;
    await client.set(uri, pes(queries, network));
    return { uri, equation: 'Query1', query: queries[0] };
}

async function checked(query, network) {
    const subject = await open([query], network);
    await client.request('pes/check', subject);
    return subject;
}

const inline = uri => client.heard('pes/inlineVerdicts').findLast(heard => heard.uri === uri)?.verdicts ?? [];
const titlesAt = async (uri, line) =>
    (await client.lenses(uri)).filter(lens => lens.line === line).map(({ title }) => title);
const diagnostics = uri => client.diagnostics.get(uri).diagnostics;
const runsIn = ({ answer }) => Number(/([\d,]+) runs/.exec(answer)[1].replaceAll(',', ''));

test('an estimate stands in its line and its lens, and never reads as a proof', async () => {
    const { uri } = await checked(QUARTER);
    expect(inline(uri)).toMatchObject([{ kind: 'estimate', label: expect.stringMatching(/^≈ 0\.2[456] ± 0\.01$/) }]);
    const titles = await titlesAt(uri, 2);
    expect(titles).toEqual([expect.stringMatching(/^≈ 0\.2\d ± 0\.01 · [\d,]+ runs/), 'Show plot', 'Show sample run']);
    const found = diagnostics(uri).find(({ code }) => code === 'statistical');
    expect(found).toMatchObject({ severity: 4, message: expect.stringContaining('With 95% confidence') });
    expect(JSON.stringify([titles, inline(uri), diagnostics(uri)])).not.toMatch(/valid|✓/);
});

test.each([
    ['a.xta', { 'a.xta': `${NETWORK}\nquery { ${QUARTER} }` }],
    ['b.q', { 'b.xta': NETWORK, 'b.q': `${QUARTER}\n` }],
    [
        'c.xml',
        {
            'c.xml': `<nta><declaration>${NETWORK.replace(/system.*/, '').replaceAll('<', '&lt;')}</declaration><system>system Lamp, Walker;</system><queries><query><formula>${QUARTER.replaceAll('<', '&lt;')}</formula></query></queries></nta>`
        }
    ]
])('a statistical query of %s has a lens and a plot', async (name, texts) => {
    Object.entries(texts).forEach(([file, text]) => client.files.set(`file:///${file}`, text));
    const uri = `file:///${name}`;
    await client.set(uri, texts[name]);
    await client.request('pes/check', { uri, equation: 'Query1' });
    const lens = (await client.lenses(uri)).find(({ title }) => title === 'Show plot');
    await client.execute(lens.command, ...lens.arguments);
    const { plot } = await client.request('pes/plot', client.heard('pes/showPlot').at(-1));
    expect([plot.title, plot.layers.map(({ kind }) => kind)]).toEqual([QUARTER, ['bars', 'lines']]);
});

test('an estimate narrows while it runs, outlasts a comment, and Cancel keeps it', async () => {
    const subject = await open([ENDLESS]);
    const { uri } = subject;
    await client.execute('pes.check', uri, 'Query1');
    await client.until(() => inline(uri)[0]?.label.endsWith('…'));
    const early = await client.request('pes/plot', subject);
    expect([early.isRunning, early.plot.layers[0].kind]).toEqual([true, 'bars']);
    await client.set(uri, `// A comment\n${pes([ENDLESS])}`);
    await client.until(async () => runsIn(await client.request('pes/plot', subject)) > runsIn(early));

    await client.execute('pes.cancel', uri, 'Query1');
    await client.until(() => inline(uri)[0].label.endsWith('stopped early'));
    expect(inline(uri)[0].position.line).toBe(2);
    expect(await client.request('pes/plot', subject)).toMatchObject({
        isRunning: false,
        explanation: expect.stringContaining('only what was known')
    });
});

test('an estimate outlasts the slash with which a comment above its query begins', async () => {
    const named = `Early: ${QUARTER}`;
    const { uri } = await open([named]);
    await client.request('pes/check', { uri, equation: 'Early' });
    await client.set(uri, pes(['/', named]));
    await client.set(uri, pes(['//', named]));
    expect(await titlesAt(uri, 3)).toContain('Show plot');
});

test('a plot is out of date after an edit, and finds its query again by its text', async () => {
    const subject = await checked(QUARTER);
    await client.set(subject.uri, pes(['E[<=2; 10](max: count)', QUARTER]));
    expect([await client.request('pes/plot', subject), inline(subject.uri)]).toEqual([null, []]);
    await client.request('pes/plotCheck', subject);
    const content = await client.until(async () => {
        const found = await client.request('pes/plot', subject);
        return !found.isRunning && found;
    });
    expect(content.subject).toMatchObject({ equation: 'Query2', query: QUARTER });
});

test('a test says that it is statistical, and only tests are listed for the Test Explorer', async () => {
    const { uri } = await open([
        QUARTER,
        `${QUARTER} >= 0.1`,
        `${QUARTER} >= 0.5`,
        'simulate [<=2] { count }',
        'E<> Lamp.on'
    ]);
    const { properties } = await client.request('pes/properties', { uri });
    expect(properties.map(({ name, isStatistical, isEstimate }) => [name, isStatistical, isEstimate])).toEqual([
        ['Query1', true, true],
        ['Query2', true, undefined],
        ['Query3', true, undefined],
        ['Query4', true, true],
        ['Query5', undefined, undefined]
    ]);
    await client.execute('pes.checkAll', uri);
    expect(await client.until(() => client.messages.find(message => message.includes('estimated')))).toMatch(
        /1 valid, 1 probably valid, 1 probably invalid, 2 estimated\. Invalid: .* \(by a statistical test\)/
    );
    expect(inline(uri).slice(1, 3)).toMatchObject([
        { kind: 'estimate', label: '≈ probably valid' },
        { kind: 'estimate', label: '≈ probably invalid' }
    ]);
    expect(await client.request('pes/check', { uri, equation: 'Query3' })).toMatchObject({
        status: 'unintended',
        message: expect.stringContaining('statistical test')
    });
});

test('the settings choose the runs, the precision and the seed', async () => {
    const contentWith = async settings => {
        Object.assign(client.settings, settings);
        return client.request('pes/plot', await checked(QUARTER));
    };
    expect(runsIn(await contentWith({ runs: 0, precision: 0.2, seed: 'nonsense' }))).toBeLessThan(500);
    const [first, second] = [await contentWith({ runs: 300, seed: 1 }), await contentWith({ seed: 2 })];
    expect([runsIn(first), second.explanation]).toEqual([300, expect.stringContaining('seed 2')]);
    expect(first.plot).not.toEqual(second.plot);
});

test('where no run succeeds, an exact check tells impossible from rare', async () => {
    const impossible = await checked('Pr[<=2](<> Lamp.off && Lamp.x > LIMIT)');
    expect(inline(impossible.uri)[0].label).toContain('no run can succeed');
    const rare = await checked('Pr[<=2](<> Lamp.on && Lamp.x == 0)');
    expect(await titlesAt(rare.uri, 2)).toContain('Show rare run');
    const { run } = await client.request('pes/plotRun', { ...rare, run: 'result' });
    expect([run.sampled, run.states.at(-1).locations.Lamp]).toEqual([undefined, 'on']);
});

test('an error in a run is marked at its place, with the run', async () => {
    const { uri } = await checked('Pr[<=9](<> count > 1)', NETWORK.replace('1 - count', 'count + 1'));
    const error = diagnostics(uri).find(({ code }) => code === 'runtime-error');
    expect([error.range.start.line, error.relatedInformation[1].location.range.start.line]).toEqual([6, 6]);
    expect(await titlesAt(uri, 2)).toEqual([expect.stringContaining('⚠ error'), 'Show run to the error']);
    await client.execute('pes.showRun', uri, 'Query1');
    expect(client.heard('pes/showRun').at(-1).run.sampled).toMatchObject({ seed: 1 });
});

test('a model that depends on a real number has a diagram, though no exact steps', async () => {
    const { uri } = await open(
        [QUARTER],
        NETWORK.replace('assign level', 'guard level < 0.2; assign level').replace('double level', 'double level = 0.1')
    );
    expect(await titlesAt(uri, 4)).toEqual(['Diagram']);
    expect(await client.request('pes/queryError', { uri, query: 'Pr[<=1](<> true)' })).toBeNull();
    expect(await client.request('pes/model', { uri })).toMatchObject({
        isInexact: true,
        initial: { locations: { Lamp: 'off' }, control: { level: 0.1 }, clocks: { 'Lamp.x': '0' } }
    });
});

test('a typed query gets a plot and its runs too', async () => {
    const { uri } = await open(['E<> Lamp.on']);
    const query = 'E[<=9; 20](max: level)';
    expect(await client.request('pes/checkQuery', { uri, query })).toContain('≈ 0.5');
    const subject = client.heard('pes/showPlot').at(-1);
    const { runs } = await client.request('pes/plot', subject);
    const { run } = await client.request('pes/plotRun', { ...subject, run: runs[0].name });
    expect([subject, run.states.at(-1).control.level]).toEqual([{ uri, query }, 0.5]);
});

describe('a sample run', () => {
    test('meets the property, or does not, as its name says', async () => {
        const subject = await checked(QUARTER);
        const { runs } = await client.request('pes/plot', subject);
        const contents = await Promise.all(
            runs.map(({ name }) => client.request('pes/plotRun', { ...subject, run: name }))
        );
        expect(contents.map(({ origin, run }) => [origin[1], run.states.at(-1).locations.Lamp])).toEqual([
            ['success', 'on'],
            ['failure', 'off']
        ]);
    });

    test('can be opened again after an export, unless it is damaged', async () => {
        const subject = await checked(QUARTER);
        const { run } = await client.request('pes/plotRun', { ...subject, run: 'success' });
        const reopen = (old = '', fresh = '') =>
            client.request('pes/importRun', {
                uri: subject.uri,
                title: 'Run',
                run: JSON.parse(JSON.stringify(run).replace(old, fresh))
            });
        expect((await reopen()).run).toEqual(run);
        await expect(reopen('"from":"off"', '"from":"on"')).rejects.toThrow("does not follow the model's edges");
        await expect(reopen('"Lamp":"off"', '"Lamp":"on"')).rejects.toThrow('step 1 does not follow');
        for (const [old, fresh] of [
            ['"duration":"', '"duration":"-'],
            ['"level":0', '"level":"0"'],
            ['"seed":1', '"seed":"<b>"'],
            ['"Lamp.x":"0"', '"Lamp.x":"1/0"']
        ]) {
            await expect(reopen(old, fresh)).rejects.toThrow('not in the form');
        }
    });

    test('has a lens of its own in an editor without plots', async () => {
        const plain = await LspClient.start({ runView: false });
        try {
            const uri = 'untitled:plain';
            await plain.set(uri, pes([QUARTER]));
            await plain.request('pes/check', { uri, equation: 'Query1' });
            const lens = (await plain.lenses(uri)).find(({ title }) => title === 'Show a run that meets the property');
            await plain.execute(lens.command, ...lens.arguments);
            expect(await plain.until(() => plain.messages[0])).toContain('Lamp off → on');
        } finally {
            await plain.stop();
        }
    });
});

test('a sweep gives an estimate for each value, and a run of it', async () => {
    const subject = { ...(await open([QUARTER])), constant: 'LIMIT' };
    await client.request('pes/sweep', { ...subject, id: 1, from: 3, to: 5 });
    const cells = client.heard('pes/sweepCell').sort((a, b) => a.value - b.value);
    expect(cells.map(({ kind, estimate }) => [kind, estimate.value])).toEqual(
        [3, 4, 5].map(limit => ['estimate', expect.closeTo(2 / limit, 1)])
    );
    await client.request('pes/sweepRun', { ...subject, value: 4 });
    expect(client.heard('pes/showRun').at(-1)).toMatchObject({ set: { LIMIT: 4 }, run: { sampled: { seed: 1 } } });
});
