import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';
import { plainTextOf } from '../../server/src/lsp/features/snippets.ts';
import { featuresOf, URI } from '../support/features.ts';
import { applyLspEdits } from '../support/fixtures.ts';
import { BUS, damaged, GATE_XML } from '../support/networks.ts';

const bus = featuresOf(BUS);
const linesOf = locations => locations.map(({ range }) => range.start.line + 1);

/** The labels offered at the `|` that `edit` puts in the place of `old`. */
function offered(old, edit, text = BUS, name = undefined, files = undefined) {
    expect(text).toContain(old);
    const [before, rest] = text.replace(old, () => edit).split('|');
    return featuresOf(before + rest, name, files)
        .completion(before)
        .map(({ label }) => label);
}

describe('hover', () => {
    test.each([
        [
            'guard x',
            [
                'Clock `x` of `Station`',
                'line 24: `Station: idle -> sending` with `x = 0`',
                'line 21: `Station.sending` with `x <= DELAY`',
                'network: 4'
            ]
        ],
        [
            'sync beg',
            ['Channel `begin`', 'Senders:\n- line 24', 'Receivers:\n- line 33: `Bus: free -> busy` with `begin[who]?`']
        ],
        ['int[1, N', ['Constant `N`', 'const int N = 1 + 1', 'Value: 2']],
        ['>= PAU', ['Values: 2 in `Station(1)`, 4 in `Station(2)`']],
        ['<= DEL', ['DELAY = 4']],
        ['count = se', ['Variable `sent`', 'Range: 0 to 9', 'Set at:\n- line 33']],
        ['0, no', ['void note(id_t who)', 'It changes variables']],
        [
            'Bus.bu',
            [
                'Location `busy` of `Bus`',
                'Invariant: `x <= 3`',
                'Entered from `free`',
                'line 34: to `free` if `x >= 3` on `done!`'
            ]
        ],
        ['system Sta', ['process Station(const id_t me)', 'Processes: `Station(1)`, `Station(2)`']],
        ['&& last.fr', ['Field `from`', 'id_t from']],
        ['Soon[z', ['Clock `z`', 'Reset or set at:\n- line 40', 'Largest constant: 4']],
        ['-> Soo', ['least fixpoint']],
        ['Soon = \\A', ['Inevitable']],
        ['{ sel', ['one edge for each value']],
        ['sync done', ['Channel `done`']]
    ])('after %j', (before, parts) => {
        parts.forEach(part => expect(bus.hover(before)).toContain(part));
    });

    test('a clock is not mistaken for one of the same name', () => {
        expect(bus.hover('guard x')).not.toContain('Bus');
    });

    test('a channel is followed through a reference', () => {
        const text =
            'chan c; process S(chan &out) { state s; init s; trans s -> s { sync out!; }; }\nA = S(c); system A;';
        expect(featuresOf(text, 'a.xta').hover('chan c')).toContain(
            'Senders:\n- line 1: `S: s -> s` with `out!`\n\nNobody receives on it.'
        );
    });

    test('with an error elsewhere, the declaration is still shown', () => {
        expect(featuresOf(BUS.replace('guard x >= 3;', 'guard x >= ;')).hover('>= PAU')).toContain(
            'const int PAUSE = 2 * me'
        );
    });
});

describe('completion', () => {
    test.each([
        ['Station(1).idle', 'Station(1).|', ['idle', 'sending', 'me', 'x', 'PAUSE']],
        ['Station(1).idle && z <= DELAY)', 'Station(N - (1)).se|', ['idle', 'sending', 'me', 'x', 'PAUSE']],
        ['last.from = who;', 'last.|', ['from', 'acked']],
        ['sync done?;', 'sync |', ['begin', 'done']],
        ['{ sync done?; }', '{ | }', ['select', 'guard', 'sync', 'assign']],
        ['sync done?;', 'guard true; |', ['sync', 'assign']],
        ['assign x = 0, note(who);', 'assign x = 0, |', ['x', 'last', 'sent', 'note']],
        ['who : id_t', 'who : |', ['id_t', 'frame_t', 'int']],
        ['sending -> idle { sync done?; };', 'sending -> |', ['idle', 'sending']],
        ['busy -> free { guard x >= 3; sync done!; };', '|', ['free', 'busy', 'edge']],
        ['init free;', 'init |', ['free', 'busy']],
        ['init free;', '|', ['init', 'commit', 'urgent']],
        ['system Station, Bus;', 'system |', ['Station', 'Bus']],
        ['system Station, Bus;', 'One = |', ['Station', 'Bus']],
        ['int[0, 9] sent;', 'int[0, 9] se|', []],
        ['int[0, 9] sent;', '// se|', []],
        ['z <= DELAY)\n', 'z <= DELAY)\n  |\n', ['always', 'reachable', 'inevitable', 'leads-to', 'deadlock-free']],
        ['z <= DELAY)\n', 'z <= DELAY)\n  alw|\n', ['always', 'reachable', 'inevitable', 'leads-to', 'deadlock-free']],
        [BUS.slice(BUS.indexOf('EQUATIONS')), 'EQ|', ['EQUATIONS', 'PREDICATE', 'QUERIES', 'START', '#define']],
        ['EQUATIONS', 'STA|\nEQUATIONS', ['PREDICATE', 'QUERIES', 'START', '#define']]
    ])('%j as %j', (old, edit, labels) => {
        expect(offered(old, edit).toSorted()).toEqual(labels.toSorted());
    });

    test('among the queries, and of built-in functions', () => {
        expect(offered('EQUATIONS', 'QUERIES: {\n  E<> true\n  |\n}\nEQUATIONS')).toContain('Pr');
        expect(offered('EQUATIONS', 'QUERIES: {\n  Late: Pr[<=1](<> Bus.|)\n}\nEQUATIONS')).toContain('busy');
        expect(offered('process', 'double d = |;\nprocess')).toContain('sqrt');
    });

    test.each([
        [
            'guard x >= PAUSE;',
            'guard x >= |',
            ['PAUSE', 'me', 'N', 'DELAY', 'sent'],
            ['who', 'count', 'begin', 'idle', 'z', 'Alone']
        ],
        ['begin[who]?;', 'begin[|]?;', ['who', 'N'], ['me', 'PAUSE']],
        ['guard x >= 3;', 'guard |;', ['x', 'sent', 'forall'], ['who', 'me']],
        ['last.from = who;', '|', ['count', 'who', 'sent', 'if', 'return'], ['me', 'x', 'state']],
        ['busy { x <= 3 }', 'busy { | }', ['x', 'N'], ['guard', 'free']],
        ['const int PAUSE = 2 * me;', '|', ['clock', 'state', 'id_t'], ['system', 'process']],
        ['chan begin[id_t];', '|', ['chan', 'process', 'system', 'id_t'], ['state', 'sent', 'EQUATIONS']],
        [
            'Bus.busy && last.from == i))',
            '|',
            ['Bus', 'Station', 'i', 'z', 'Soon', 'deadlock', '\\AG'],
            ['x', 'begin', 'me']
        ],
        ['\\AF(Station(1).idle && z <= DELAY)', '|', ['Bus', 'forall', '\\AF'], ['i']],
        ['CLOCKS: {z}', '|', ['CLOCKS', 'START'], ['TRANSITIONS', 'NETWORK', 'CONTROL']]
    ])('%j as %j keeps to the scope', (old, edit, present, absent) => {
        const labels = offered(old, edit);
        expect([
            present.filter(label => !labels.includes(label)),
            absent.filter(label => labels.includes(label))
        ]).toEqual([[], []]);
    });

    const inserted = (text, before, label) =>
        plainTextOf(
            featuresOf(text)
                .completion(before)
                .find(item => item.label === label).textEdit.newText
        );

    test.each([
        ['NETWORK: { int n = ; process Q() { state a, b; init a; } system Q; }', 'Q.b'],
        ['NETWORK: { process Q() { state a, b; init a; trans a -> b { guard ; }; } R = Q(); system R; }', 'R.b'],
        ['NETWORK: { process }', 'TRUE'],
        ['NETWORK: "lost.xta"', 'TRUE'],
        ['CONTROL: {door}', 'door == 1'],
        ['CLOCKS: {t}', 'TRUE']
    ])('a property snippet after %j speaks of %s, under a free name', (model, subject) => {
        const before = `${model}\nEQUATIONS: {\n1: nu Possible = TRUE\n2: nu Possible2 = TRUE\n`;
        expect(inserted(`${before}}`, before, 'reachable')).toBe(`3: nu Possible3 = \\EF(${subject})`);
    });

    test("the other snippets fit the file's names", () => {
        const flat = 'CLOCKS: {t} CONTROL: {door} EQUATIONS: { 1: nu X = TRUE }\n';
        const network = 'NETWORK: { process P() { state a; init a; } ';
        expect([
            inserted(`${flat}TRANSITIONS: `, `${flat}TRANSITIONS: `, 'transition'),
            inserted(`${flat}INVARIANT: `, `${flat}INVARIANT: `, 'invariant'),
            inserted(`${network} system P; }`, network, 'process').split('\n')[0]
        ]).toEqual(['(door == 0, t >= 1)->(door = 1){t};', 'door == 1 -> t <= 5', 'process P2() {']);
    });

    test('the snippets give a file with nothing to warn of', () => {
        expect(readPesText(inserted('', '', 'new network')).problems).toEqual([]);
        const network = `NETWORK: { ${inserted('NETWORK: {  }', 'NETWORK: { ', 'process')} system P; } EQUATIONS: {\n`;
        for (const label of ['always', 'reachable', 'inevitable', 'leads-to', 'deadlock-free']) {
            expect(readPesText(`${network}${inserted(`${network}}`, network, label)}}`).problems).toEqual([]);
        }
    });
});

describe('navigation', () => {
    test('definition and references follow the scopes', () => {
        expect(bus.definition('assign x = 0, note(wh')).toEqual([[URI, 33]]);
        expect(bus.definition('last.from = wh')).toEqual([[URI, 12]]);
        expect(linesOf(bus.references('guard x'))).toEqual([19, 21, 24, 24]);
        expect(linesOf(bus.references('idle, send'))).toEqual([21, 24, 25, 39, 40]);
        expect(linesOf(bus.references('#define DEL'))).toEqual([1, 21, 41]);
    });

    test.each([
        ['idle, send', 'sending'],
        ['id_t fr', 'from'],
        ['system Sta', 'Station'],
        ['<= DEL', 'DELAY'],
        ['N] id', 'id_t'],
        ['-> Soo', 'Soon']
    ])('rename after %j', (before, name) => {
        expect(applyLspEdits(BUS, bus.rename(before, 'fresh')[URI])).toBe(
            BUS.replace(new RegExp(`\\b${name}\\b`, 'g'), 'fresh')
        );
    });

    test.each([
        ['9] se', 'count', /already a variable, at line 13/],
        ['>= PAU', 'idle', /already a location/],
        ['>= PAU', 'N', /already a constant/],
        ['9] se', 'Soon', /already a predicate/],
        ['9] se', 'guard', /a word of the network/],
        ['id_t fr', 'acked', /already a field/]
    ])('rename after %j to %s is refused', (before, name, message) => {
        expect(() => bus.rename(before, name)).toThrow(message);
    });

    test('rename may take a name from a scope that it never meets', () => {
        expect(bus.rename('>= PAU', 'busy')[URI]).toHaveLength(2);
    });

    test('rename is refused where it could miss a use', () => {
        expect(() => featuresOf(BUS.replace('sent + 1;', 'sent +;')).rename('9] se', 'total')).toThrow(
            /Mend the error at line 13/
        );
        expect(() => featuresOf(BUS.replace('{ 1, {', '{ from: 1, {')).rename('id_t fr', 'sender')).toThrow(
            /also stands at line 7/
        );
    });

    test.each([0, 5000])("renaming s leaves '|s|' alone, with %i blanks more", blanks => {
        const named = name => `CONTROL: {${name}} EQUATIONS: { 1: nu X = ${name} == 0 |s| X }${' '.repeat(blanks)}
TRANSITIONS: (${name} == 0 |s| ${name} == 1)->(${name} = 1); (${name}==0||${name}==1|s|0==${name}||${name}==1)->; (${name} == 1)->;`;
        expect(applyLspEdits(named('s'), featuresOf(named('s')).rename('CONTROL: {', 'state')[URI])).toBe(
            named('state')
        );
    });

    test('the outline lists queries by their names, or else by their text', () => {
        const outline = featuresOf(`${BUS}\nQUERIES: {\n  Busy: E<> Bus.busy\n  A[] true\n}`).outline();
        expect(outline.at(-1).children.map(({ name }) => name)).toEqual(['Busy', 'A[] true']);
    });

    test('outline, folding and colours', () => {
        const network = bus.outline().find(({ name }) => name === 'NETWORK');
        expect(network.children.map(({ name }) => name).join(' ')).toBe(
            'N id_t frame_t last sent begin done note Station Bus system'
        );
        expect(network.children.at(-2).children.map(({ name }) => name)).toEqual([
            'x',
            'free',
            'busy',
            'free -> busy',
            'busy -> free'
        ]);
        expect(bus.folds().map(({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`)).toEqual([
            '3-37',
            '38-42',
            '12-15',
            '18-25',
            '28-34'
        ]);
        expect(bus.colours()).toMatchObject({
            x: 'type',
            sent: 'variable',
            N: 'enumMember',
            DELAY: 'enumMember',
            done: 'macro',
            note: 'function',
            Bus: 'class'
        });
    });
});

describe("UPPAAL's files", () => {
    const gate = featuresOf(GATE_XML, 'gate.xml');
    const XTA = 'int n;\nprocess P() { state a, b; init a; trans a -> b { assign n = 1; }; }\nsystem P;\n';

    test('labels and queries have hover and definition, past the entities', () => {
        expect(gate.hover('x &gt;= LIM')).toContain('Value: 5');
        expect(gate.hover('&amp;&amp; x')).toContain('`Gate.shut` with `x <= LIMIT`');
        expect(gate.definition('A[] Gate.sh')).toEqual([['file:///models/gate.xml', 6]]);
        expect(linesOf(gate.references('int LIM'))).toEqual([3, 6, 9, 14]);
        expect(gate.outline().map(({ name }) => name)).toEqual(['LIMIT', 'go', 'n', 'Gate', 'Train', 'system']);
    });

    test.each([
        ['go?', '|', ['go']],
        ['x = 0<', '|<', ['x', 'n']],
        ['Gate.shut', 'Gate.|', ['open', 'shut', 'x']],
        ['<init ref="a"/>', '|', []]
    ])('completion with %j as %j', (old, edit, labels) => {
        expect(offered(old, edit, GATE_XML, 'gate.xml').toSorted()).toEqual(labels.toSorted());
    });

    test.each([
        ['int LIM', 'LIMIT'],
        ['&amp;&amp; x', 'x'],
        ['<name>sh', 'shut'],
        ['<name>Ga', 'Gate'],
        ['chan g', 'go']
    ])('rename in XML after %j reaches labels, names and queries', (before, name) => {
        expect(applyLspEdits(GATE_XML, gate.rename(before, 'fresh')['file:///models/gate.xml'])).toBe(
            GATE_XML.replace(new RegExp(`\\b${name}\\b`, 'g'), 'fresh')
        );
    });

    test.each([
        ['x &lt;= LIMIT</label>', '$&<label kind="testcodeEnter">LIMIT</label>', /also stands at line 6/],
        ['x &lt;= LIMIT</label>', 'x &lt;= LIM&#73;T</label>', /At line 6, 'LIMIT' is mixed with XML markup/],
        ['x = 0<', 'x = <', /Mend the error at line 9/],
        ['</nta>', '', /Mend the error in the XML/]
    ])('rename in XML says why it is refused, with %j as %j', (old, edit, message) => {
        expect(() => featuresOf(GATE_XML.replace(old, edit), 'gate.xml').rename('int LIM', 'fresh')).toThrow(message);
    });

    test('a .pes file leads into the file that it names', () => {
        const text = 'NETWORK: "gate.xml"\nEQUATIONS: { 1: nu X = \\EF(Gate.shut) }';
        const named = featuresOf(text, 'a.pes', { 'gate.xml': GATE_XML });
        expect(named.definition('Gate.sh')).toEqual([['file:///models/gate.xml', 6]]);
        expect(named.definition('"gate')).toEqual([['file:///models/gate.xml', 1]]);
        expect(named.hover('Gate.sh')).toContain('Location `shut` of `Gate`, from `gate.xml`');
        expect(() => named.rename('Gate.sh', 'closed')).toThrow('Rename it there');
        expect(offered('Gate.shut', 'Gate.|', text, 'a.pes', { 'gate.xml': GATE_XML })).toEqual(['open', 'shut', 'x']);
    });

    test('a .q file leads to its model, and a rename in the model reaches it', () => {
        expect(featuresOf('// first\nE<> P.b && n == 1\n', 'm.q', { 'm.xta': XTA }).definition('P.b && n')).toEqual([
            ['file:///models/m.xta', 1]
        ]);
        const changes = featuresOf(XTA, 'm.xta', { 'm.q': 'E<> n == 1\n' }).rename('int n', 'count');
        expect(applyLspEdits('E<> n == 1\n', changes['file:///models/m.q'])).toBe('E<> count == 1\n');
    });

    test("TChecker's names have hover and definition", () => {
        const tck = featuresOf(
            'system:s\nclock:1:x\nevent:e\nprocess:P\nlocation:P:a{initial: : invariant:x<=3}\nedge:P:a:a:e{do:x=0}\n',
            's.tck'
        );
        expect(tck.definition('do:x')).toEqual([['file:///models/s.tck', 2]]);
        expect(tck.hover('do:x')).toContain('Reset or set at:\n- line 6');
    });
});

test.each([
    ['a.pes', BUS],
    ['a.xml', GATE_XML]
])('no feature fails anywhere in a damaged %s', (name, whole) => {
    let answers = 0;
    fc.assert(
        fc.property(damaged(whole), fc.array(fc.nat(whole.length), { minLength: 6, maxLength: 6 }), (text, offsets) => {
            const features = featuresOf(text, name);
            features
                .outline()
                .flatMap(symbol => [symbol, ...(symbol.children ?? [])])
                .forEach(symbol => expect(symbol.name).not.toBe(''));
            features.folds();
            features.colours();
            for (const before of offsets.map(offset => text.slice(0, offset))) {
                answers +=
                    Number(features.hover(before) !== undefined) + Number(features.completion(before).length > 0);
                features.references(before);
            }
        }),
        { seed: 11, numRuns: Number(process.env.PES_MUTATIONS ?? 60) }
    );
    expect(answers).toBeGreaterThan(30);
});
