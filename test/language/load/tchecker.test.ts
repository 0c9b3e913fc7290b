import { describe, expect, test } from 'vitest';
import { check, checkAll, lint } from '../../../server/src/api/library.ts';
import { ask } from '../../../server/src/language/load/ask.ts';
import { LineMap } from '../../../server/src/language/common/line-map.ts';
import { readTChecker } from '../../../server/src/language/tchecker/read-tchecker.ts';
import { DOOR_TCK, under } from './fixtures.ts';

const verdictOf = (text, query) => check(text, { query }).verdict;
const HEAD = 'system:s\nevent:a\nevent:b\nclock:1:x\nclock:2:y\nint:1:-9:9:0:v\nint:3:0:9:1:m\n';
const process = (name, ...edges) =>
    `process:${name}\nlocation:${name}:l0{initial:}\nlocation:${name}:l1\nlocation:${name}:l2{}\n${edges.map(edge => `edge:${name}:${edge}\n`).join('')}`;
const oneEdge = attributes => HEAD + process('P', `l0:l1:a{${attributes}}`);

describe('attributes', () => {
    test.each([
        ['do: v = 7 - 2 * 3 - -1', 'v == 2'],
        ['do: v = -7 / 2; m[0] = 7 % 4;', 'v == -3 && m[0] == 3'],
        ['do: v = 1 : do: v = v + v; nop', 'v == 2'],
        ['do: if m[2] == 1 && !v then v = 4 else v = 5 end', 'v == 4'],
        ['do: local i; while i < 3 do m[i] = i * 2; i = i + 1 end', 'm[0] == 0 && m[2] == 4'],
        ['do: local t[2]; local k = 3; t[1] = k; v = t[0] + t[1]', 'v == 3'],
        ['do: v = (if v > 0 then 1 else 2)', 'v == 2'],
        ['provided: !v == 2 : do: v = 1', 'v == 1'],
        ['provided: 2 <= x < 3', 'x >= 2'],
        ['provided: x > 1 : provided: x > 4', 'x > 4'],
        ['provided: x == 2 : do: y[v + 1] = 0; y[0] = 3 + x', 'y[0] - y[1] == 5'],
        ['provided:\n x >= 1 # a comment\n : do: x = 6', 'x >= 6']
    ])('%s leads to %s', (attributes, condition) => {
        expect([
            verdictOf(oneEdge(attributes), 'E<> P.l1'),
            verdictOf(oneEdge(attributes), `A[] P.l1 imply (${condition})`)
        ]).toEqual(['valid', 'valid']);
    });

    test.each([
        ['do: v = 10', 'v = 10'],
        ['do: m[v + 3] = 0', 'v + 3'],
        ['do: m[3] = 0', '3'],
        ['provided: 1 / v == 0', '1 / v']
    ])('%s fails at run time', (attributes, place) => {
        const {
            verdict,
            diagnostics: [found]
        } = check(oneEdge(attributes), { query: 'E<> P.l2' });
        expect([verdict, found.code, under(oneEdge(attributes), found)]).toEqual(['error', 'runtime-error', place]);
    });
});

describe('synchronisation', () => {
    test('runs statements in the order of the sync line', () => {
        const text = HEAD + process('P', 'l0:l1:a{do: v = v + 1}') + process('Q', 'l0:l1:b{do: v = v * 2}');
        expect(['P@a:Q@b', 'Q@b:P@a'].map(parts => verdictOf(`${text}sync:${parts}`, 'E<> v == 2'))).toEqual([
            'valid',
            'invalid'
        ]);
    });

    test('takes a weak part along whenever it has the edge', () => {
        const text = `${HEAD}${process('P', 'l0:l1:a', 'l1:l2:a')}${process('Q', 'l0:l1:a')}sync:P@a:Q@a?`;
        expect(['E<> P.l1 && Q.l0', 'E<> P.l2', 'E<> P.l0 && Q.l1'].map(query => verdictOf(text, query))).toEqual([
            'invalid',
            'valid',
            'invalid'
        ]);
    });
});

describe('queries', () => {
    test('ask about some or all of several initial states', () => {
        const text = HEAD + process('P', 'l0:l2:a').replace('l1\n', 'l1{initial:}\n');
        expect(['E<> P.l1', 'E<> P.l2', 'A[] !P.l1', 'A<> P.l1'].map(query => verdictOf(text, query))).toEqual([
            'valid',
            'valid',
            'invalid',
            'invalid'
        ]);
    });

    test('come from #labels, and fail alone', () => {
        const reports = checkAll(
            `#labels=draught:waiting\n# labels=lihgt\n#labels=\n${DOOR_TCK.replace(/^#.*\n/gm, '')}`
        );
        expect(reports.map(({ query, verdict }) => [query, verdict])).toEqual([
            ['E<> draught && waiting', 'valid'],
            ['E<> lihgt', 'error']
        ]);
    });

    test('may name what has dots or is a keyword elsewhere', () => {
        const text = `${HEAD}process:a.b\nlocation:a.b:init{initial:}\nlocation:a.b:c.d\nedge:a.b:init:c.d:a{provided: x > 1}`;
        expect(
            ['E<> a.b.c.d', 'A[] a.b.init', 'A[] a.b.init or x > 1', 'E<> a.b.c.d && x < 1'].map(query =>
                verdictOf(text, query)
            )
        ).toEqual(['valid', 'invalid', 'valid', 'invalid']);
    });

    test.each([
        'E<> draught && visits == 3',
        'A[] !(Door.open && visits < 1) || Door.shut && visits > 5',
        'E<> !Door.shut && !light',
        'A[] visits != -1 && true',
        'A[] (visits <= 2)'
    ])('%s is read without the grammar, and means the same with it', query => {
        const file = readTChecker({ lines: new LineMap(`#query: ${query}\n${DOOR_TCK}`) });
        expect(ask(file.instance, file.queries, file.readDirectly).queries[0]).toMatchObject({
            equation: 0,
            syntax: undefined
        });
        expect(verdictOf(DOOR_TCK, query)).toBe(verdictOf(DOOR_TCK, `${query} /* not plain */`));
    });
});

test.each([
    ['locaton:Door:ajar', 'syntax', 'locaton', "Did you mean 'location'?"],
    ['int:1:0:3:n', 'syntax', 'int:1:0:3:n', 'int:SIZE:MIN:MAX:INITIAL:NAME'],
    ['int:1:0:3:4:n', 'syntax', '4', 'outside the range'],
    ['int:2000000000:0:3:0:n', 'limit-exceeded', '2000000000', 'limit'],
    ['clock:1:visits', 'duplicate-name', 'visits', 'line 10'],
    ['location:Door:ajar{initial}', 'syntax', 'initial', 'KEY:VALUE'],
    ['location:Door:ajar{urgent:', 'missing-bracket', '{', 'never closed'],
    ['location:Door:ajar{invarient: x<1}', 'ignored', 'invarient', 'invariant'],
    ['location:Door:ajar\n{urgent:}', 'syntax', '{', 'on the line of their declaration'],
    ['process:Cat', 'no-initial-state', 'Cat', '{initial:}'],
    ['edge:Door:shut:opn:tau', 'unknown-name', 'opn', "Did you mean 'open'?"],
    ['edge:Door:shut:open:tau{provided: x<1 || x>2}', 'syntax', '||', 'an edge for each case'],
    ['edge:Door:shut:open:tau{provided: x != 1}', 'bad-comparison', 'x != 1', "'!='"],
    ['edge:Door:shut:open:tau{do: visits = x}', 'wrong-kind', 'x', 'is a clock'],
    ['edge:Door:shut:open:tau{do: if 1 then local i end; i = 1}', 'unknown-name', 'i', "'i'"],
    [`edge:Door:shut:open:tau{provided: ${'('.repeat(9000)}1}`, 'limit-exceeded', '(', 'nested'],
    ['sync:Door@push:Visitor@push?', 'bad-condition', 'visits<3', 'Visitor@push?'],
    ['sync:Door@push:Door@tau', 'duplicate-name', 'Door', 'only once']
])('mistake %# is reported at its place', (line, code, place, advice) => {
    const text = `${DOOR_TCK}${line}\n`;
    expect(lint(text).map(found => [found.code, under(text, found), found.message])).toEqual([
        [code, place, expect.stringContaining(advice)]
    ]);
});

test('each name leads to its declaration', () => {
    const { occurrences } = readTChecker({ lines: new LineMap(DOOR_TCK) });
    const targetAt = context => occurrences.find(({ offset }) => offset === DOOR_TCK.indexOf(context)).target;
    expect([targetAt('visits>0'), targetAt('open:push')]).toMatchObject([
        { kind: 'int', name: { offset: DOOR_TCK.indexOf('visits\n') } },
        { kind: 'location', name: { offset: DOOR_TCK.indexOf('open{') } }
    ]);
});
