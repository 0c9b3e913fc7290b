import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { toCsv } from '../../server/src/plots/csv.ts';
import { layOut, valuesAt } from '../../server/src/plots/layout.ts';
import { plotOf, sweepPlot } from '../../server/src/plots/plots-of-results.ts';
import { toSvg, toSvgColumn } from '../../server/src/plots/svg.ts';
import { toTextLines } from '../../server/src/plots/text-plot.ts';

const seriesPlot = (expression, points) =>
    plotOf(expression, { axis: 'time', series: [{ expression, run: 3, points }] });
const STEP = seriesPlot('n', [
    [0, 0],
    [2, 4],
    [2, 1],
    [10, 1]
]);
const HISTOGRAM = plotOf('p', {
    runs: 10,
    histogram: { label: 'time at success', from: 2, width: 0.5, counts: [1, 3] }
});
const estimate = { value: 0.5, low: 0.4, high: 0.6 };
const SWEEP = sweepPlot('p', 'N', [
    {
        label: 'p',
        points: [
            { x: 1, estimate },
            { x: 2, estimate }
        ]
    }
]);

/** Throws unless it is well formed. */
function parse(svg) {
    const found = { tags: new Set(), texts: [] };
    const parser = new SaxesParser();
    parser.on('opentag', ({ name }) => found.tags.add(name));
    parser.on('text', text => found.texts.push(text));
    parser.write(svg).close();
    return found;
}

test('CSV has a row for each point or bar, and the cumulative curve counts against all runs', () => {
    expect([STEP, HISTOGRAM, SWEEP].map(plot => toCsv(plot).trimEnd().split('\r\n'))).toEqual([
        ['series,time,value,run', 'n,0,0,3', 'n,2,4,3', 'n,2,1,3', 'n,10,1,3'],
        [
            'series,time at success,value,from,to',
            'runs,2.25,1,2,2.5',
            'runs,2.75,3,2.5,3',
            'cumulative share,2,0,,',
            'cumulative share,2.5,0.1,,',
            'cumulative share,3,0.4,,'
        ],
        ['series,N,value,low,high', 'p,1,0.5,0.4,0.6', 'p,2,0.5,0.4,0.6']
    ]);
});

test.each([
    ['-x + 1', "'-x + 1"],
    [' =f(a, "b")', `"' =f(a, ""b"")"`],
    ['a;@b', `"a;'@b"`]
])('in CSV, %s is no formula', (text, field) => {
    expect(toCsv(seriesPlot(text, [[0, -1]]))).toContain(`\r\n${field},0,-1,3\r\n`);
});

test("users' text stays text in SVG", () => {
    const text = '</text><script>"&</script>';
    const { tags, texts } = parse(toSvgColumn([seriesPlot(`${text}\0`, [[0, 0]]), HISTOGRAM, SWEEP]));
    expect(tags).not.toContain('script');
    expect(texts).toContain(`${text}\uFFFD`);
});

test.each([
    ['one point', [[0, 0]]],
    [
        'a level line',
        [
            [0, 5],
            [1, 5]
        ]
    ],
    [
        'huge values',
        [
            [0, -Number.MAX_VALUE],
            [1e-9, Number.MAX_VALUE]
        ]
    ],
    [
        'tiny values',
        [
            [0, 0],
            [1e9, 5e-324]
        ]
    ],
    [
        'close values',
        [
            [0, 1e15],
            [1, 1e15 + 1]
        ]
    ]
])('%s can be drawn at any size', (_, points) => {
    const plot = seriesPlot('v', points);
    expect(toSvg(plot) + toSvg(plot, { width: 0, height: 0 }) + toTextLines(plot)).not.toMatch(/NaN|Infinity/);
});

test('the scales lead from the pointer to the values under it', () => {
    const { frame, x, y } = layOut(STEP, { width: 800, height: 400 });
    expect([x.toValue(frame.left), x.toValue(frame.right), y.toPixel(4)]).toEqual([0, 10, frame.top]);
    expect(y.ticks.map(({ label }) => label)).toEqual(['0', '1', '2', '3', '4']);
    expect([1, 2, 10, 11].map(at => valuesAt(STEP, at)[0]?.y)).toEqual([2, 1, 1, undefined]);
    expect(valuesAt(HISTOGRAM, 2.75)).toMatchObject([{ y: 3, range: [2.5, 3] }, { y: 0.25 }]);
    expect(valuesAt(SWEEP, 1.8)).toEqual([{ layer: 0, x: 2, y: 0.5, range: [0.4, 0.6] }]);
});
