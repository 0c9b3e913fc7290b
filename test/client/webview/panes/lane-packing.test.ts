import { expect, test } from 'vitest';
import { packLanes } from '../../../../client/src/webview/panes/lane-packing.ts';

test('lanes that lack room move together, and their names take two lines before the chart scrolls', () => {
    const rows = [
        [{ lane: 0, width: 60 }],
        [
            { lane: 1, width: 80 },
            { lane: 2, width: 40 }
        ]
    ];
    expect(packLanes([30, 100, 90], rows, 247)).toEqual({ centres: [31, 101, 201], width: 247, isStaggered: false });
    expect(packLanes([30, 100, 90], rows, 187)).toEqual({ centres: [31, 76, 141], width: 187, isStaggered: true });
    expect(packLanes([30, 100, 90], rows, 100).width).toBe(187);
    // No lifeline lies below the name of another lane.
    expect(packLanes([100, 100, 100], [[{ lane: 1, width: 30 }]], 212).centres).toEqual([51, 106, 161]);
});
