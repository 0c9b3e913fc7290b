import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';

const pes = (line, input = '') =>
    spawnSync(process.execPath, ['out/pes.cjs', ...line.split(' ')], { input, encoding: 'utf8' });
const jsonOf = ({ stdout }) =>
    stdout
        .trim()
        .split('\n')
        .map(line => JSON.parse(line));
const [FISCHER, DEADLINE] = ['examples/fischer.pes', 'examples/tour/2-deadline.pes'];

test('bound has the JSON of the interface, and takes --set', () => {
    const waits = 'CONTROL: {p} EQUATIONS: { 1: nu X = \\AF[<= 1](p == 1) }';
    const found = pes(`bound --json --set WORK=6 ${DEADLINE}`);
    expect([found.status, jsonOf(found)]).toMatchObject([
        0,
        [{ file: DEADLINE, equation: 'DoneInSeven', bound: { op: '<=', value: 9 } }]
    ]);
    const none = pes('bound --json -', waits);
    expect([none.status, jsonOf(none)]).toMatchObject([1, [{ file: '-', equation: 'X', bound: null }]]);
});

describe('sweep', () => {
    test('prints the line of check for each value, in order', () => {
        expect(jsonOf(pes(`sweep --json --jobs 3 --set CB=8..10 ${FISCHER}`))).toMatchObject(
            ['invalid', 'invalid', 'valid'].map((verdict, index) => ({
                file: FISCHER,
                set: { CB: 8 + index },
                verdict
            }))
        );
    });

    test('gives the values of sup a line each', () => {
        expect(pes(`sweep --set WORK=4..5 --query sup{job==WORKING}:x ${DEADLINE}`).stdout).toBe(
            'WORK 4: sup x = 4\nWORK 5: sup x = 5\n'
        );
    });

    test('says what is wrong at a value, once for its range', () => {
        const run = pes('sweep --set K=-2..1 -', '#define K 1\nCONTROL: {p=K} EQUATIONS: { 1: nu X = p == 1 }');
        expect([run.status, ...run.stdout.split('\n').slice(0, 4)]).toEqual([
            2,
            'K -2..-1 error, 0 invalid, 1 valid',
            '',
            'With K = -2, the first of -2..-1:',
            expect.stringMatching(/^-:2:13: error: /)
        ]);
    });
});

test.each([
    ['check --set CB=1..3', 'use pes sweep'],
    ['check --set NOPE=3', "There is no #define or global const int 'NOPE'"],
    ['sweep --set CB=3', 'a sweep needs a range'],
    ['sweep --set CB=9..1', 'The range 9..1 is empty'],
    ['sweep --set CB=1..2 --set CA=1..2', 'Only one constant can have a range']
])('%s is refused', (line, message) => {
    const { status, stdout, stderr } = pes(`${line} ${FISCHER}`);
    expect([status, stdout + stderr]).toEqual([2, expect.stringContaining(message)]);
});
