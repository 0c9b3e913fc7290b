import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allDiagnostics } from '../../../server/src/api/reports.ts';
import { readSource } from '../../../server/src/api/sources.ts';
import { mutationsOf } from '../../support/mutations.ts';
import { among, DOOR_Q, DOOR_TCK, DOOR_XML, DOOR_XTA } from './fixtures.ts';

const COMMON = [
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    ':',
    ';',
    ',',
    '.',
    '=',
    '-',
    '!',
    '?',
    '"',
    '\\',
    '\n',
    '\r',
    '/*',
    '//',
    '0',
    '99999999999',
    'x',
    'visits',
    'Door',
    '😀',
    '\u0001',
    '__proto__',
    'constructor'
];
const XML = [
    '<',
    '>',
    '&',
    '&#0;',
    '&#x110000;',
    '&#x1F600;',
    '&lt;',
    '<![CDATA[',
    ']]>',
    '<!--',
    '-->',
    '<?',
    '<urgent/>',
    '<name/>',
    '<label>',
    '</template>',
    '<branchpoint id="id0"/>',
    'id1',
    'select'
];
const TCHECKER = [
    '#',
    '@',
    '&&',
    '<',
    'if',
    'while',
    'local',
    'end',
    'do:',
    'initial:',
    'sync:',
    '#labels=',
    '\nprocess:'
];
const RICH_TCK = `${DOOR_TCK}int:2:0:5:0:m\nedge:Door:shut:shut:tau{do: local t[2]; while t[0]<2 do if m[t[0]]>1 then x=1+x else nop end; t[0]=t[0]+(if !m[0] then 1 else 2) end}\n`;

/** Whatever the input, there is a model or an error, and each diagnostic lies within its file. */
function expectOrderlyReading(content, queries = DOOR_Q) {
    const source = readSource(content, among({ 'door.q': queries }, 'door.any'));
    expect(source.model === undefined).toBe(source.diagnostics.some(({ severity }) => severity === 'error'));
    source.queries?.forEach(query => expect(query.equation !== undefined || query.problems.length > 0).toBe(true));
    for (const { file, line, column, endLine, endColumn, message } of allDiagnostics(source)) {
        const lines = file ? source.others.get(file) : source.lines;
        const [start, end] = [lines.startOf(line) + column - 1, lines.startOf(endLine) + endColumn - 1];
        expect([start >= 0 && start <= end && end <= lines.text.length, message]).toEqual([
            true,
            expect.not.stringMatching(/undefined|NaN|\[object/)
        ]);
    }
}

const settings = { seed: Number(process.env.PES_SEED ?? 1), numRuns: Number(process.env.PES_RUNS ?? 300) };

test.each([
    ['XML', DOOR_XML, XML],
    ['XTA', DOOR_XTA, []],
    ['TChecker', RICH_TCK, TCHECKER]
])('mutated %s is read in good order', (_, text, pieces) => {
    fc.assert(
        fc.property(mutationsOf([text], [...COMMON, ...pieces]), mutated => expectOrderlyReading(mutated)),
        settings
    );
});

test('mutated queries are read in good order', () => {
    const queries = mutationsOf([DOOR_Q], [...COMMON, 'E<>', 'A[]', '-->', '||', 'sup', 'forall']);
    fc.assert(
        fc.property(fc.constantFrom(DOOR_XTA, DOOR_TCK.replace(/^#.*\n/gm, '')), queries, expectOrderlyReading),
        settings
    );
});

test('XML with damaged bytes is read in good order', () => {
    const damage = fc.array(fc.tuple(fc.oneof(fc.nat(40), fc.nat(DOOR_XML.length)), fc.nat(255)), { maxLength: 3 });
    fc.assert(
        fc.property(damage, changes => {
            const bytes = Buffer.from(DOOR_XML);
            changes.forEach(([index, byte]) => {
                bytes[index] = byte;
            });
            expectOrderlyReading(bytes);
        }),
        settings
    );
});
