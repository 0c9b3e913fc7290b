import { describe, expect, test } from 'vitest';
import { findFolds, rowsOf, stateOf } from '../../../../client/src/webview/state/rows.ts';

describe('folds', () => {
    const steps = text => [...text].map(letter => ({ kind: 'transition', index: letter.charCodeAt(0) }));

    test('turn 10,000 steps into a few rows, through which every state is reached', () => {
        const long = steps(`xy${'abcd'.repeat(2500)}ab`);
        const folds = findFolds(long, []);
        expect(folds).toEqual([{ start: 2, period: 4, rounds: 2500 }]);
        const rows = rowsOf(long.length, [], folds).filter(row => row.kind === 'step');
        expect(rows).toHaveLength(9);
        const missed = [...Array(long.length + 1).keys()].filter(
            state => rows.filter(row => stateOf(row, state) === state).length !== 1
        );
        expect(missed).toEqual([]);
    });

    test('take the longest stretch, leave short ones, and hide no mark', () => {
        expect(findFolds(steps(`${'a'.repeat(10)}b`.repeat(5)), [])).toEqual([{ start: 0, period: 11, rounds: 5 }]);
        expect(findFolds(steps('ababab'), [])).toEqual([]);
        expect(findFolds(steps('a'.repeat(30)), [{ state: 12 }])).toEqual([
            { start: 0, period: 1, rounds: 12 },
            { start: 12, period: 1, rounds: 18 }
        ]);
    });
});
