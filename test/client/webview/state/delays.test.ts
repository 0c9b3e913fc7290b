import { expect, test } from 'vitest';
import { parseDelay } from '../../../../client/src/webview/state/delays.ts';

test('a delay may be written in any usual way', () => {
    const read = texts => texts.map(text => parseDelay(text)?.toFraction());
    expect(read(['2', '007', '0.5', '.5', '5.', '1.25', '3/2', '3 / 2'])).toEqual([
        '2',
        '7',
        '1/2',
        '1/2',
        '5',
        '5/4',
        '3/2',
        '3/2'
    ]);
    expect(read(['', '.', '-1', '1/0', '1e3', '1.2.3', '1 2', '.5/2']).filter(Boolean)).toEqual([]);
});
