import { expect, test } from 'vitest';
import { operationMayFail } from '../../server/src/analysis/faults.ts';
import { rangeOfOperation } from '../../server/src/analysis/intervals.ts';
import { calculate } from '../../server/src/model/arithmetic.ts';

const VALUES = [-(2 ** 31), -7, -2, -1, 0, 1, 2, 5, 32, 2 ** 31 - 1];
const RANGES = VALUES.flatMap(min => VALUES.filter(max => max >= min).map(max => ({ min, max })));
const valuesIn = ({ min, max }) => VALUES.filter(value => value >= min && value <= max);

test.each('+ - * / % ** << >> & | ^ min max < =='.split(' '))('the rules for %s allow for every result', op => {
    const wrong = [];
    for (const [left, right] of RANGES.flatMap(first => RANGES.map(second => [first, second]))) {
        const { min, max } = rangeOfOperation(left, op, right);
        const mayFail = operationMayFail(left, op, right);
        const results = valuesIn(left).flatMap(a => valuesIn(right).map(b => calculate(a, op, b)));
        if (!results.every(result => (result === undefined ? mayFail : result >= min && result <= max))) {
            wrong.push({ left, right });
        }
    }
    expect(wrong).toEqual([]);
});
