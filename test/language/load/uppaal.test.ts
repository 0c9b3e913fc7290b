import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { check, checkAll, format, health, lint } from '../../../server/src/api/library.ts';
import { readSource } from '../../../server/src/api/sources.ts';
import { detectFormat } from '../../../server/src/model/formats.ts';
import { filesNamedBy, queryFileOf } from '../../../server/src/language/load/other-files.ts';
import { KETTLE } from '../../support/fixtures.ts';
import { among, DOOR_Q, DOOR_TCK, DOOR_VERDICTS, DOOR_XML, DOOR_XTA, under } from './fixtures.ts';

const verdictsOf = (content, options) => checkAll(content, options).map(({ verdict }) => verdict);
const withQueries = (...formulas) =>
    DOOR_XML.replace(
        /<queries>[^]*<\/queries>/,
        () => `<queries>${formulas.map(formula => `<query><formula>${formula}</formula></query>`).join('\n')}</queries>`
    );

test.each([
    ['uppaal-xml', DOOR_XML],
    ['uppaal-xml', '\n<!-- <html> -->\n<nta>'],
    ['other-xml', '<?xml version="1.0"?><project><name>nta</name></project>'],
    ['xta', DOOR_XTA],
    ['xta', '/* EQUATIONS: */ const k 2; process P { state a; init a; }'],
    ['tchecker', DOOR_TCK],
    ['tchecker', '\r\n system : s'],
    ['pes', KETTLE],
    ['pes', ''],
    ['pes', `// system a;\nNETWORK: { ${DOOR_XTA} }`],
    ['pes', `#define N 2\nNETWORK: { ${DOOR_XTA} }`],
    ['pes', 'clocks: {system}']
])('the content tells %s', (expected, text) => {
    expect(detectFormat(text)).toBe(expected);
});

describe.each([
    ['door.xml', DOOR_XML],
    ['door.xta', DOOR_XTA],
    ['door.tck', DOOR_TCK]
])('%s', (name, text) => {
    const options = among({ 'models/door.q': DOOR_Q }, `models/${name}`);

    test('has its queries checked, with their intended verdicts', () => {
        expect(checkAll(text, options).map(({ equation, verdict, expected }) => [equation, verdict, expected])).toEqual(
            DOOR_VERDICTS.map((verdict, index) => [`Query${index + 1}`, verdict, verdict])
        );
    });

    test.each([
        ['CRLF', text.replaceAll('\n', '\r\n')],
        ['CR', text.replaceAll('\n', '\r')],
        ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
        ['a byte-order mark in a string', `\uFEFF${text}`],
        ['UTF-16', iconv.encode(text, 'utf-16be', { addBOM: true })],
        ['Windows-1252', iconv.encode(text, 'windows-1252')]
    ])('opens with %s', (_, content) => {
        expect(verdictsOf(content, options)).toEqual(DOOR_VERDICTS);
    });

    test('has its health checked, and is never formatted', () => {
        expect([
            health(text).deadlock.status,
            health(text).deadTransitions.status,
            lint(text, options),
            format(text)
        ]).toEqual(['found', 'none', [], undefined]);
    });
});

describe('XML', () => {
    test.each([
        ['Shift_JIS', '扉の表'],
        ['ISO-8859-2', 'Dveře'],
        ['windows-1251', 'Дверь'],
        ['UTF-16LE', 'Tür']
    ])('is decoded as %s where it says so', (encoding, word) => {
        const bytes = iconv.encode(withQueries(`E&lt;&gt; true // ${word}`).replace('utf-8', encoding), encoding);
        expect(check(bytes)).toMatchObject({ verdict: 'valid', query: `E<> true // ${word}` });
    });

    test.each([
        '<![CDATA[x >= 2 && visits > 0]]>',
        'x &#62;= &#x32; and <![CDATA[visits >]]> 0',
        'x <!-- <b> x-- -->&gt;= 2 <?tool a?>, visits &gt; 0',
        '// first\nx &gt;= 2 /* &amp;&amp; x &lt; 0 */ // last'
    ])('may spell a guard %s', guard => {
        const text = DOOR_XML.replace('x &gt;= 2 &amp;&amp; visits &gt; 0', () => guard);
        expect(
            verdictsOf(text, {
                query: ['E<> Door.shut && visits == 1 && Door.x < 2', 'E<> Door.shut && visits == 1 && Door.x == 2']
            })
        ).toEqual(['invalid', 'valid']);
    });

    test('may be in the old syntax', () => {
        const old = DOOR_XML.replace('chan push;', 'chan push; const most 3;')
            .replace('x = 0', 'x := 0')
            .replace('visits &lt; 3', 'visits &lt; limit, visits &gt;= 0')
            .replace('<name>Visitor</name>', '<name>Guest</name><parameter>const limit; const idle</parameter>')
            .replace('<system>', '<imports/><instantiation>Visitor := Guest(most, 0);</instantiation><system>');
        expect(verdictsOf(old)).toEqual(DOOR_VERDICTS);
    });

    test("keeps the author's layout", () => {
        expect(readSource(DOOR_XML).model.network.templates[0]).toMatchObject({
            locations: [
                { at: { x: 0, y: -8 }, nameAt: { x: -10, y: -34 } },
                { invariant: { text: 'x <= 5', at: { x: 190, y: 17 } } }
            ],
            edges: [
                { sync: { text: 'push?', at: { x: 60, y: -20 } } },
                {
                    nails: [
                        { x: 150, y: 60 },
                        { x: 50, y: 60 }
                    ]
                }
            ]
        });
    });

    test.each([
        ['&amp;&amp; visits &gt; 0', '&amp;&amp; vis&#105;t &gt; 0', 'unknown-name', 'vis&#105;t'],
        ['visits &lt; 3', '<![CDATA[1 <]]> <!-- c --> nobody', 'unknown-name', 'nobody'],
        ['&amp;&amp; visits', '&& visits', 'syntax', '&'],
        ['visits &lt; 3', 'visits < 3', 'syntax', '<'],
        ['visits &lt; 3', 'visits &le; 3', 'syntax', '&le;'],
        ['<system>', '<!-- a <!-- b <system>', 'syntax', '<!--'],
        ['visits++', '<![CDATA[visits++', 'syntax', '<![CDATA['],
        ['visits++</label>', 'visits++', 'syntax', '<label kind="assignment">'],
        ['<init ref="id2"/>', '<init ref="id0"/>', 'unknown-name', '<init ref="id0"/>'],
        [
            '<location id="id2"/>',
            '<location id="id2"/><location id="id2" />',
            'duplicate-name',
            '<location id="id2" />'
        ],
        ['"assignment">visits++', '"guard" >true', 'syntax', '<label kind="guard" >'],
        ['"assignment">visits++', '"asignment">visits++', 'unsupported', '<label kind="asignment">'],
        ['<location id="id2"/>', '<location id="id2"><commited/></location>', 'ignored', '<commited/>'],
        ['<system>system', '<lsc><name>Chart</name></lsc><system>c = Chart(); system', 'unsupported', 'Chart'],
        ['clock x;', 'clock x; int d = 0.5;', 'type-mismatch', '0.5']
    ])('reports %s written as %s', (from, to, code, place) => {
        const text = DOOR_XML.replace(from, () => to).replaceAll('\n', '\r\n');
        expect(lint(text).map(found => [found.code, under(text, found)])).toEqual([[code, place]]);
    });

    test.each([
        [
            'a bomb',
            `<!ENTITY e0 "ha">${Array.from({ length: 40 }, (_, level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`).join('')}`
        ],
        ['an external one', '<!ENTITY e40 SYSTEM "other.txt">']
    ])('refuses entities: %s', (_, entities) => {
        const text = DOOR_XML.replace(".dtd'>", `.dtd' [${entities}]>`).replace('Café', '&e40;');
        const asked = [];
        const reports = checkAll(text, { file: 'door.xml', readFile: path => void asked.push(path) });
        expect([reports.length, reports[0].diagnostics.map(found => [found.code, under(text, found)]), asked]).toEqual([
            1,
            [['unsupported', '<!ENTITY']],
            ['door.q']
        ]);
    });
});

describe('queries', () => {
    test('each stands or falls alone, and headings are none', () => {
        const text = withQueries(
            '',
            '// later',
            '=== Safety ===',
            'saveStrategy(S)',
            'E&lt;&gt; Door.ajar',
            'A[] visits\n &lt;= 3'
        );
        expect(
            checkAll(text).map(({ query, verdict, diagnostics }) => [
                query,
                verdict,
                diagnostics.map(found => under(text, found))
            ])
        ).toEqual([
            ['saveStrategy(S)', 'error', ['saveStrategy']],
            ['E<> Door.ajar', 'error', ['ajar']],
            ['A[] visits\n <= 3', 'valid', []]
        ]);
    });

    test('a model with errors has one report', () => {
        expect(checkAll(DOOR_XML.replace('chan push;', '')).map(({ query, verdict }) => [query, verdict])).toEqual([
            [undefined, 'error']
        ]);
    });

    test('come from the .q file only if the XML has none', () => {
        const options = among({ 'door.q': 'E<> false\r\nE<> nobody' }, 'door.xml');
        expect(verdictsOf(DOOR_XML, options)).toEqual(DOOR_VERDICTS);
        expect(checkAll(withQueries(''), options)).toMatchObject([
            { query: 'E<> false', verdict: 'invalid' },
            { verdict: 'error', diagnostics: [{ file: 'door.q', line: 2, column: 5 }] }
        ]);
    });

    test('may be given instead', () => {
        const options = { ...among({ 'more.q': DOOR_Q }), query: ['E<> visits == 4', 'E<> (', ''], queries: 'more.q' };
        expect(checkAll(DOOR_XML, options).map(({ verdict, diagnostics }) => diagnostics[0]?.file ?? verdict)).toEqual([
            'invalid',
            '<query 2>',
            '<query 3>',
            ...DOOR_VERDICTS
        ]);
        expect(check(DOOR_XML, { equation: 'Query2' }).query).toBe('A[] not deadlock');
    });

    test.each([
        [DOOR_XTA, {}, '--query'],
        [DOOR_XTA, { ...among({}), queries: 'lost.q' }, 'lost.q cannot be read'],
        [KETTLE, { query: 'E<> true' }, 'no NETWORK']
    ])('are missed with a reason (%#)', (text, options, reason) => {
        expect(checkAll(text, options)).toMatchObject([
            { verdict: 'error', diagnostics: [{ message: expect.stringContaining(reason) }] }
        ]);
    });

    test('an error at run time is placed in the file that holds it', () => {
        const { verdict, diagnostics } = check(DOOR_XML, { query: 'A[] 6 / (2 - visits) != 9' });
        expect([verdict, diagnostics]).toMatchObject([
            'error',
            [{ code: 'runtime-error', file: '<query 1>', column: 5 }]
        ]);
        const overflowing = DOOR_XML.replace('visits &lt; 3', 'true');
        const report = check(overflowing, { query: 'A[] visits < 9', trace: true });
        expect([under(overflowing, report.diagnostics[0]), report.trace.states.at(-1).control.visits]).toEqual([
            'visits++',
            3
        ]);
    });
});

test.each([
    ['// NETWORK: "a"\nNETWORK /* "b" */ : // c\n "sub//door.xml"', ['sub//door.xml']],
    ['NETWORK: { const string s = "a"; }', []]
])('the files that a text leads to are known before it is read (%#)', (text, names) => {
    expect(filesNamedBy(text)).toEqual(names);
});

test("a model's queries are in the .q file of its name", () => {
    expect(queryFileOf('file:///models/door.v2.ta')).toBe('door.v2.q');
});

describe('NETWORK with a file', () => {
    const pes = name =>
        `CLOCKS: {z}\nNETWORK: "${name}"\nEQUATIONS: {\n1: nu Soon = \\AG(Door.open -> \\AF[<= 5](Door.shut))\n2: nu Sooner = \\AG(Door.open -> \\AF(Door.shut && z < 5){z})\n}`;
    const files = { 'models/door.xml': DOOR_XML, 'models/door.xta': DOOR_XTA, 'models/door.tck': DOOR_TCK };

    test.each(Object.keys(files))('puts the whole logic on %s', name => {
        expect(verdictsOf(pes(`../${name}`), among(files, 'properties/door.pes'))).toEqual(['valid', 'invalid']);
    });

    test('takes queries too', () => {
        expect(verdictsOf(pes('models/door.xml'), { ...among(files), query: 'A[] visits < 3' })).toEqual(['invalid']);
    });

    test.each([
        [undefined, 'no such file'],
        [KETTLE, 'neither'],
        [new Uint8Array(99), 'binary']
    ])('reports a useless file on that line (%#)', (content, reason) => {
        expect(lint(pes('door.xml'), among({ 'door.xml': content }))).toMatchObject([
            { line: 2, message: expect.stringContaining(reason) }
        ]);
    });

    test('reports a broken file on that line, and in itself', () => {
        expect(lint(pes('door.xml'), among({ 'door.xml': DOOR_XML.replace('visits++', 'visit++') }))).toMatchObject([
            { line: 2, message: expect.stringContaining('at line 35') },
            { file: 'door.xml', line: 35, code: 'unknown-name' }
        ]);
    });
});
