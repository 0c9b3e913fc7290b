import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HistogramBuilder } from '../../server/src/statistics/histogram.ts';

function histogramOf(values) {
    const builder = new HistogramBuilder();
    values.forEach(value => builder.add(value));
    return builder.build('v');
}

test.each([
    [[], undefined],
    [[3, 1, 3], { from: 1, width: 1, counts: [1, 0, 2], isWhole: true }],
    [[0, 0], { from: 0, width: 1, counts: [2], isWhole: true }],
    [[-2, -1], { from: -2, width: 1, counts: [1, 1], isWhole: true }],
    [[0.3, 0.7, 1.2], { from: 0.3, width: 0.1, counts: [1, 0, 0, 0, 1, 0, 0, 0, 0, 1] }],
    [[10.5, 10.5], { from: 10.5, width: 0.02, counts: [2] }]
])('the histogram of %j', (values, expected) => {
    expect(histogramOf(values)).toEqual(expected && { label: 'v', ...expected });
});

test('any values get few bins, which count each once and span them all', () => {
    const value = fc.oneof(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), fc.integer(), fc.integer(-9, 9));
    fc.assert(
        fc.property(fc.array(value, { minLength: 1, maxLength: 40 }), values => {
            const { from, width, counts } = histogramOf(values);
            expect(counts.length).toBeLessThanOrEqual(52);
            expect(counts.reduce((sum, count) => sum + count)).toBe(values.length);
            expect(Math.abs(Math.min(...values) - from - width / 2)).toBeLessThan(0.501 * width);
            expect(Math.abs(Math.max(...values) - from - (counts.length - 0.5) * width)).toBeLessThan(0.501 * width);
        }),
        { seed: 1, numRuns: 300 }
    );
});
