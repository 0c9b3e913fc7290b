import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkAll, lint, toPes } from '../../../server/src/api/library.ts';
import { among, DOOR_TCK, DOOR_XML, DOOR_XTA } from './fixtures.ts';

const outcomesOf = reports => reports.map(({ verdict, expected }) => [verdict, expected]);

function convert(text, query) {
    const pes = toPes(text, { file: 'models/door.any', query });
    const options = among({ 'models/door.any': text }, 'models/door.pes');
    return { pes, reports: checkAll(pes, options), diagnostics: lint(pes, options) };
}

test.each(['train-gate.xml', 'fischer.tck'])(
    'the example %s has its intended verdicts, as queries and as equations',
    name => {
        const text = readFileSync(`examples/uppaal/${name}`, 'utf8');
        const asQueries = checkAll(text);
        const { reports, diagnostics } = convert(text);
        expect(asQueries.filter(({ verdict, expected }) => verdict !== expected)).toEqual([]);
        expect([outcomesOf(reports), diagnostics]).toEqual([outcomesOf(asQueries), []]);
    }
);

test('a timelock counts in the equations as it does in the queries', () => {
    const stuck = DOOR_XTA.replace('x >= 2 && visits > 0', 'visits < 2');
    const queries = [
        'Door.open --> Door.shut',
        'Door.open && visits == 1 --> Door.shut',
        'E[] visits < 3',
        'E[] Door.open',
        'A<> Door.x > 7',
        'A<> Door.x > 4'
    ];
    const verdicts = ['invalid', 'valid', 'valid', 'invalid', 'invalid', 'valid'];
    expect(
        [checkAll(stuck, { query: queries }), convert(stuck, queries).reports].map(reports =>
            reports.map(({ verdict }) => verdict)
        )
    ).toEqual([verdicts, verdicts]);
});

test("'!' keeps its operand, and comments and line breaks go", () => {
    const { pes, reports } = convert(DOOR_XML, ['A[] !visits /* c */ != 2', 'A[] not visits \\\n < 2 // d']);
    expect([pes, reports.map(({ verdict }) => verdict)]).toEqual([
        expect.stringContaining('\\AG((!visits) != 2)'),
        ['valid', 'valid']
    ]);
});

test('with several initial states, a query about some becomes its opposite', () => {
    const { reports } = convert(DOOR_TCK.replace('open{', 'open{initial: : '), [
        'E<> Door.open && visits == 0',
        'E[] visits > 0'
    ]);
    expect(outcomesOf(reports)).toEqual([
        ['invalid', 'invalid'],
        ['valid', 'invalid']
    ]);
});

test('what has no equation stays as a comment, and names do not clash', () => {
    const { pes, reports } = convert(DOOR_XTA.replace('chan push', 'int NoDeadlock; chan push'), [
        'E<> nobody',
        'sup: visits'
    ]);
    expect(pes).toMatch(/\/\/ E<> nobody[^]*\/\/ sup: visits/);
    expect(reports.map(({ equation, verdict }) => [equation, verdict])).toEqual([['NoDeadlock_', 'invalid']]);
});
