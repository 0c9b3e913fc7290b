import { describe, expect, test } from 'vitest';
import { changeFor, diagramOf } from '../../server/src/diagram/diagram.ts';
import { withEdits } from '../../server/src/diagram/plain-text.ts';
import { placeLocations } from '../../server/src/model/placement.ts';
import { clippingOf } from '../../server/src/protocol/clipping.ts';
import { indexInText, offsetInFile } from '../../server/src/protocol/diagram-text.ts';
import { MODELS, PES, reallyRead, XML, XTA } from './models.ts';

const FORMATS = Object.entries(MODELS);
const after = (text, format, ...gestures) =>
    gestures.reduce((now, gesture) => withEdits(now, changeFor(now, format, { template: 0, ...gesture }).edits), text);
const label = (kind, text, owner = { edge: 0 }) => ({ kind: 'setLabel', owner, label: kind, text });
const texts = ({ labels }) => Object.fromEntries(Object.entries(labels).map(([kind, { text }]) => [kind, text]));
const sizes = ({ templates }) => templates.map(({ locations, edges }) => `${locations.length}/${edges.length}`).join();

describe.each(FORMATS)('in %s', (format, text) => {
    test('the diagram has every part as plain text', () => {
        const { declarations, system, templates } = diagramOf(text.replaceAll('\n', '\r\n'), format);
        const [{ name, parameters, locations, edges, initial }] = templates;
        expect([declarations.text.split('\n')[1], system.text]).toEqual(['int n;', 'system First, Second;']);
        expect([name.text, parameters.text, initial]).toEqual(['First', 'const int[0, 1] me', 0]);
        expect(locations.map(texts)).toEqual([{ name: 'a', invariant: 'x <= 5' }, { name: 'b' }, { name: 'c' }]);
        expect(locations.map(({ urgency }) => urgency)).toEqual([undefined, 'urgent', undefined]);
        expect(edges.map(({ from, to, isEnvironment }) => `${from}${to} ${isEnvironment}`).join()).toBe(
            '01 false,02 false,20 true'
        );
        expect(texts(edges[0])).toEqual({ guard: 'x > 1', sync: 'go!' });
        expect(edges[1].labels.update.text).toMatch(/^n = 1,\n *x = 0$/);
    });

    test('each character of a text maps to the file and back', () => {
        const file = text.replaceAll('\n', '\r\n');
        const { declarations, templates } = diagramOf(file, format);
        const { locations, edges } = templates[0];
        for (const part of [declarations, ...[...locations, ...edges].flatMap(one => Object.values(one.labels))]) {
            [...part.text].forEach((character, index) => {
                const offset = offsetInFile(part, index);
                expect([character, { '\n': '\r', '<': '&', '>': '&' }[character]]).toContain(file[offset]);
                expect(indexInText(part, offset)).toBe(index);
            });
            expect(offsetInFile(part, part.text.length)).toBe(part.range.end);
        }
    });

    test('the model has the layout of the diagram, with what was completed', () => {
        const moved = after(text, format, {
            kind: 'moveLabel',
            owner: { edge: 0 },
            label: 'guard',
            at: { x: 7, y: 8 }
        });
        const [drawn] = diagramOf(moved, format).templates;
        const [{ locations, edges }, second] = reallyRead(moved, format).network.templates;
        expect(locations.map(({ at }) => at)).toEqual([{ x: 0, y: 0 }, { x: 204, y: 0 }, drawn.locations[2].at]);
        expect(locations[0].nameAt).toEqual({ x: -20, y: -30 });
        expect([edges[0].nails, edges[0].guard.at]).toEqual([[{ x: 100, y: -40 }], { x: 7, y: 8 }]);
        expect(second.locations[0].at).toBeUndefined();
    });

    test.each([
        'x >',
        '(x > 1',
        'a[',
        'x ) ]',
        'n < 2 &&',
        'init',
        'system x',
        'state a',
        'b -> c',
        'x // so',
        '<b>',
        ']]>'
    ])('the half-written label %s is stored, and can be changed again', typed => {
        const broken = after(text, format, label('guard', typed), label('invariant', typed, { location: 0 }));
        const diagram = diagramOf(broken, format);
        expect(sizes(diagram)).toBe('3/3,1/1');
        expect(diagram.templates[0].edges[0].labels.guard.text).toBe(typed);
        const mended = after(broken, format, label('guard', 'x > 2'), label('invariant', 'x < 9', { location: 0 }));
        expect(reallyRead(mended, format).network.templates[0].edges[0].guard.text).toBe('x > 2');
    });

    test('unfinished declarations keep the picture', () => {
        const unfinished = 'void f() { if (n';
        const broken = after(
            text,
            format,
            { kind: 'setTemplateText', part: 'declarations', text: unfinished },
            { kind: 'setText', part: 'declarations', text: unfinished },
            { kind: 'setTemplateText', part: 'parameters', text: 'int a[' }
        );
        expect(sizes(diagramOf(broken, format))).toBe('3/3,1/1');
    });

    test('no cut of the text stops the reader, and a lost character costs at most a template', () => {
        for (let offset = 0; offset < text.length; offset++) {
            expect(diagramOf(text.slice(0, offset), format).format).toBe(format);
            const { templates } = diagramOf(text.slice(0, offset) + text.slice(offset + 1), format);
            const isFrame = /<\/?nta>|NETWORK:|xml|-->|\]\]>/.test(text.slice(Math.max(0, offset - 8), offset + 9));
            expect(isFrame || templates.some(({ locations }) => locations.length > 0), `at ${offset}`).toBe(true);
        }
    });

    test.each([
        [
            { kind: 'addEdge', from: 0, to: 1 },
            { kind: 'delete', locations: [], edges: [3] }
        ],
        [label('select', 'i : int[0, 1]'), label('select', '')],
        [label('comments', 'so'), label('comments', '')],
        [
            { kind: 'setUrgency', locations: [0], urgency: 'committed' },
            { kind: 'setUrgency', locations: [0] }
        ],
        [
            { kind: 'addQuery', formula: 'E<> n > 1', comment: 'Why' },
            { kind: 'deleteQuery', query: format === 'pes' ? 0 : 1 }
        ]
    ])('%j and its opposite leave the bytes as they were', (...gestures) => {
        const start = { pes: `${text}QUERIES: {\n}\n`, xta: `${text}\n` }[format] ?? text;
        expect(after(start, format, gestures[0])).not.toBe(start);
        expect(after(start, format, ...gestures)).toBe(start);
    });

    test.each(FORMATS)('a selection is pasted into %s', (other, target) => {
        const clipping = clippingOf(diagramOf(text, format).templates[0], { locations: [], edges: [0] });
        const { diagram, added } = changeFor(target, other, {
            kind: 'paste',
            template: 0,
            clipping,
            by: { x: 0, y: 0 }
        });
        const { locations, edges } = diagram.templates[0];
        expect(added).toEqual({ locations: [3, 4], edges: [3] });
        expect(locations.slice(3).map(texts)).toEqual([{ name: 'a1', invariant: 'x <= 5' }, { name: 'b1' }]);
        expect(edges[3]).toMatchObject({
            from: 3,
            to: 4,
            nails: [{ x: 134, y: -6 }],
            labels: { sync: { text: 'go!' } }
        });
    });

    test.each([
        [{ kind: 'renameLocation', location: 0, name: 'b' }, /'b' already has a meaning in 'First'/],
        [{ kind: 'renameLocation', location: 0, name: 'x' }, /'x' already has a meaning/],
        [{ kind: 'addLocation', at: { x: 9, y: 9 }, name: 'a b' }, /cannot be a name/],
        [{ kind: 'addTemplate', name: 'clock' }, /word of the network language/],
        [{ kind: 'move', locations: [0], by: { x: 204, y: 0 } }, /same place/],
        [{ kind: 'move', locations: [0], by: { x: NaN, y: 0 } }, /outside the drawing/],
        [{ kind: 'delete', locations: [0, 1, 2], edges: [] }, /needs a location/],
        [{ kind: 'bend', edge: 9, nails: [] }, /no such edge/],
        [label('guard', 'x\0'), /U\+0000/]
    ])('%j is refused', (gesture, sentence) => {
        expect(() => after(text, format, gesture)).toThrow(sentence);
    });
});

test.each([
    ['guard', 'x; y', /cannot hold ';'/],
    ['guard', 'x }', /cannot hold '}'/],
    ['guard', 'x /* so', /Close it with '\*\/'/],
    ['comments', 'a */ b', /cannot hold '\*\/'/]
])('the %s %s stays text in XML, and is refused in text', (kind, typed, sentence) => {
    const { edges } = diagramOf(after(XML, 'uppaal-xml', label(kind, typed)), 'uppaal-xml').templates[0];
    expect(edges[0].labels[kind].text).toBe(typed);
    expect(() => after(PES, 'pes', label(kind, typed))).toThrow(sentence);
});

test.each([
    ['uppaal-xml', XML.replace('x &gt; 1', 'x<n && n>1')],
    ['uppaal-xml', XML.replace('go!</label>', 'go!').replace('</transition>', '').replace('<init', '<loc><init')],
    ['xta', XTA.replace('sync go!; }', 'sync go')],
    ['xta', XTA.replace('x <= 5 }', 'x <=')],
    ['xta', XTA.replace('-40 */,', '-40 */;').replace('{};\n}', '{};')],
    ['pes', PES.replace('int n;', 'int n; } } "')]
])('an error typed into the %s text keeps the whole picture (%#)', (format, text) => {
    expect(sizes(diagramOf(text, format))).toBe('3/3,1/1');
});

test('XML in another encoding gets references for what it may not hold', () => {
    const latin = XML.replace('utf-8', 'ISO-8859-1');
    expect(after(latin, 'uppaal-xml', label('comments', 'x ≤ 😀'))).toContain('>x &#8804; &#128512;</label>');
});

test('a model is built from nothing as a person would write it', () => {
    const gestures = [
        { kind: 'addTemplate', name: 'Lamp' },
        { kind: 'addLocation', at: { x: 204, y: 0 }, name: 'on' },
        { kind: 'addEdge', from: 0, to: 1 },
        { kind: 'addEdge', from: 1, to: 0, nails: [{ x: 102, y: 68 }] },
        { kind: 'setTemplateText', part: 'declarations', text: 'clock x;' },
        { kind: 'setText', part: 'declarations', text: 'const int T = 5;' },
        label('update', 'x = 0'),
        label('invariant', 'x <= T', { location: 1 })
    ];
    expect(after('', 'pes', ...gestures)).toBe(`NETWORK: {
  const int T = 5;
  process Lamp() {
    clock x;
    state L1 /*@ 0,0 */,
      on { x <= T } /*@ 204,0 */;
    init L1;
    trans
      L1 -> on { assign x = 0; },
      on -> L1 { } /*@ 102,68 */;
  }

  system Lamp;
}
`);
    expect(reallyRead(after('', 'uppaal-xml', ...gestures), 'uppaal-xml').network.edges).toHaveLength(2);
});

test('a cycle of four is placed as a square, and a new location near its neighbour', () => {
    const cycle = [0, 1, 2, 3].map(from => ({ from, to: (from + 1) % 4 }));
    const square = placeLocations([undefined, undefined, undefined, undefined], cycle);
    expect(square.map(({ x, y }) => `${x},${y}`)).toEqual(['0,0', '204,0', '204,136', '0,136']);
    const placed = placeLocations([...square, undefined], [...cycle, { from: 2, to: 4 }]);
    expect(placed.slice(0, 4)).toEqual(square);
    expect(Math.hypot(placed[4].x - 204, placed[4].y - 136)).toBeLessThanOrEqual(204);
});
