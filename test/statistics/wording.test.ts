import { expect, test } from 'vitest';
import { describeEstimate } from '../../server/src/statistics/wording.ts';

test.each([
    [0.2512, 0.2413, 0.2612, '≈ 0.25 ± 0.01'],
    [5.6705, 5.638, 5.703, '≈ 5.671 ± 0.033'],
    [0, 0, 0.00766, '≈ 0 (0 to 0.008)'],
    [1, 0.99234, 1, '≈ 1 (0.992 to 1)'],
    [2 / 3, 0.0943, 0.9916, '≈ 0.67 (0.09 to 1.00)'],
    [123456, 123156, 123756, '≈ 123500 ± 300'],
    [-0.001, -0.021, 0.019, '≈ 0 ± 0.02'],
    [10.5, 10.5, 10.5, '≈ 10.5']
])('%s between %s and %s reads %s', (value, low, high, text) => {
    expect(describeEstimate({ value, low, high })).toBe(text);
});
