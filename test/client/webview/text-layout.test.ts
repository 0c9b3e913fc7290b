import { expect, test } from 'vitest';
import { abridge, wrap } from '../../../client/src/webview/text-layout.ts';

test('words are never cut', () => {
    expect(abridge(wrap(['go:', 'Sender idle → done,', 'an_overlong_name = 1'], 12), 4)).toEqual([
        'go:',
        'Sender idle',
        '→ done,',
        'an_overlong_name …'
    ]);
});
