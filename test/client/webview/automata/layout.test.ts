import { readdirSync, readFileSync } from 'node:fs';
import { instance } from '@viz-js/viz';
import { expect, test } from 'vitest';
import { arrange, MIN_SCALE } from '../../../../client/src/webview/automata/arrangement.ts';
import { Diagrams } from '../../../../client/src/webview/automata/diagrams.ts';
import { layOutAsAuthored } from '../../../../client/src/webview/automata/authored-layout.ts';
import { centreOf, distance, headOf } from '../../../../client/src/webview/automata/drawing.ts';
import { outlineOf } from '../../../../client/src/webview/automata/outline.ts';
import { compactDrawingOf } from '../../../../client/src/webview/automata/compact-drawing.ts';
import { actorsOf } from '../../../../client/src/webview/state/actors.ts';
import { readSource } from '../../../../server/src/api/sources.ts';
import { modelOf } from '../../../support/check.ts';
import { networkOf } from '../../models.ts';

const viz = await instance();
const EXAMPLES = readdirSync('examples', { recursive: true }).filter(name => /\.(pes|xml|tck)$/.test(name));

function exampleModel(name) {
    const path = `examples/${name}`;
    return readSource(readFileSync(path, 'utf8'), { path }, true).model;
}

function diagramsOf(model) {
    const diagrams = new Diagrams(viz, model, actorsOf(model, false));
    const all = (model.network?.processes ?? model.controls).map((_, actor) => diagrams.diagramOf(actor));
    return all.filter((diagram, index) => all.findIndex(other => other.template === diagram.template) === index);
}

const holds = (box, { x, y }) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;

/** Each pixel along a line. */
function pixelsOf(points) {
    return points.slice(1).flatMap((to, index) => {
        const from = points[index];
        const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
        return Array.from({ length: count }, (_, at) => ({
            x: from.x + ((to.x - from.x) * at) / count,
            y: from.y + ((to.y - from.y) * at) / count
        }));
    });
}

const widened = ({ x, y, width, height }, by) => ({
    x: x - by,
    y: y - by,
    width: width + 2 * by,
    height: height + 2 * by
});

/** What each label covers: another label, a location, an edge, or the world outside the picture. A lit line is 2.5 wide. */
function collisionsIn({ captions, locationBoxes, arrows, bounds }) {
    const meet = (a, b) =>
        Math.min(a.x + a.width, b.x + b.width) > Math.max(a.x, b.x) &&
        Math.min(a.y + a.height, b.y + b.height) > Math.max(a.y, b.y);
    const pixels = arrows.flatMap(arrow => [...pixelsOf(arrow.points), ...pixelsOf(headOf(arrow.points))]);
    return captions.flatMap(({ box, lines }) =>
        [
            captions.some(other => other.box !== box && meet(box, other.box)) && 'a label',
            locationBoxes.some(locationBox => meet(widened(box, 1.25), locationBox.box)) && 'a location',
            pixels.some(pixel => holds(widened(box, 1.25), pixel)) && 'an edge',
            !(holds(bounds, box) && holds(bounds, { x: box.x + box.width, y: box.y + box.height })) && 'the border'
        ]
            .filter(Boolean)
            .map(what => `${lines[0].text} covers ${what}`)
    );
}

const textsOf = (drawing, edge) =>
    drawing.captions.filter(caption => caption.edge === edge).flatMap(({ lines }) => lines.map(line => line.text));

test.each(EXAMPLES)('no label covers anything in %s', name => {
    const drawings = diagramsOf(exampleModel(name)).flatMap(diagram => diagram.drawings);
    expect(drawings.length).toBeGreaterThan(0);
    expect(drawings.flatMap(collisionsIn)).toEqual([]);
});

test('loops begin and end at their location, and show their guard, channel and every update', () => {
    const [{ drawings }] = diagramsOf(
        networkOf(`broadcast chan c; int a, b, d, e, f;
        process P() { clock x; state s, t; urgent s; commit t; init s; trans
            s -> s { guard x > 1 /* late */; sync c!; assign a = 1, b = 2, d = 3, e = 4, f = 5, x = 0; },
            s -> s { sync c?; }, s -> s { }, s -> t { }, t -> t { select i : int[0, 1]; assign a = i; }; }
        system P;`)
    );
    for (const drawing of drawings) {
        expect(collisionsIn(drawing)).toEqual([]);
        expect(textsOf(drawing, 0).join(' ')).toBe('x > 1 c! a = 1, b = 2, d = 3, e = 4, f = 5, x = 0');
        expect(drawing.locationBoxes.map(locationBox => locationBox.lines.map(line => line.text))).toEqual([
            ['s', 'urgent'],
            ['t', 'committed']
        ]);
        const { points } = drawing.arrows.find(arrow => arrow.edges.includes(0));
        const rim = widened(drawing.locationBoxes[0].box, 3);
        expect([points[0], points[points.length >> 1], points.at(-1)].map(point => holds(rim, point))).toEqual([
            true,
            false,
            true
        ]);
    }
});

test("an author's layout is kept, but for the labels that cover something", () => {
    const label = (text, x, y) => ({ text, at: { x, y } });
    const [drawing] = layOutAsAuthored({
        initial: [0],
        locations: [
            { name: 'a', at: { x: 0, y: 0 }, nameAt: { x: -5, y: -5 } },
            { name: '_id1', at: { x: 200, y: 0 }, urgency: 'committed' }
        ],
        edges: [
            {
                from: 0,
                to: 1,
                nails: [{ x: 100, y: 100 }],
                guard: label('free', 80, 120),
                update: label('on the first', 80, 122)
            },
            { from: 0, to: 1, guard: label('on an edge', 60, -12) },
            { from: 1, to: 0, sync: { text: 'nowhere!' } },
            { from: 1, to: 1, guard: { text: 'loop' } }
        ]
    });
    expect(collisionsIn(drawing)).toEqual([]);
    expect(
        drawing.locationBoxes.map(({ box, lines }) => [box.x + box.width / 2, box.y + box.height / 2, lines[0]?.text])
    ).toEqual([
        [0, 0, undefined],
        [200, 0, 'C']
    ]);
    expect(drawing.captions.map(caption => caption.lines[0].text)).toEqual([
        'a',
        'free',
        'on the first',
        'on an edge',
        'nowhere!',
        'loop',
        '_id1'
    ]);
    expect(drawing.captions[1].box).toMatchObject({ x: 80, y: 122 });
    expect(Math.max(...drawing.arrows[0].points.map(point => point.y))).toBeGreaterThan(90);
    const middles = [1, 2].map(edge => drawing.arrows[edge].points[7].y);
    expect(Math.abs(middles[0] - middles[1])).toBeGreaterThan(10);
});

test("an author's label that only touches a line, a location or the head of an arrow moves clear of it", () => {
    const label = (text, x, y) => ({ text, at: { x, y: y - 2 } });
    const drawings = layOutAsAuthored({
        initial: [0],
        locations: [
            { name: 'a', at: { x: 0, y: 0 }, nameAt: { x: -3, y: 8 } },
            { name: 'b', at: { x: 300, y: 0 } }
        ],
        edges: [{ from: 0, to: 1, guard: label('line', 100, 0.1), update: label('head', 258, 2) }]
    });
    expect(drawings.flatMap(collisionsIn)).toEqual([]);
});

const ROOMS = [
    { width: 220, height: 120 },
    { width: 330, height: 220 },
    { width: 660, height: 200 }
];

test.each(EXAMPLES)(
    'an outline of %s stays in its bounds, joins the right locations, and no text covers anything',
    name => {
        for (const { template, drawings } of diagramsOf(exampleModel(name))) {
            for (const room of ROOMS) {
                const compact = compactDrawingOf(template, drawings, room);
                const corners = compact.locationBoxes.flatMap(({ box }) => [
                    box,
                    { x: box.x + box.width, y: box.y + box.height }
                ]);
                expect(
                    [...corners, ...compact.arrows.flatMap(arrow => arrow.points)].filter(
                        point => !holds(compact.bounds, point)
                    )
                ).toEqual([]);
                for (const {
                    edges: [edge],
                    points
                } of compact.arrows) {
                    const [from, to] = [template.edges[edge].from, template.edges[edge].to].map(end =>
                        widened(compact.locationBoxes[end].box, 1)
                    );
                    expect([holds(from, points[0]), holds(to, points.at(-1))]).toEqual([true, true]);
                }
                const outlines = template.edges.map(({ to }, edge) =>
                    outlineOf(template, compact, { location: to, edges: [edge] })
                );
                expect(outlines.flatMap(collisionsIn)).toEqual([]);
            }
        }
    }
);

test.each([400, 200])(
    'in a room that is %i wide and too low, an outline grows until it shows the true graph',
    width => {
        const places = [
            [0, 0],
            [300, 0],
            [0, 100],
            [300, 100],
            [150, 170]
        ];
        const template = {
            initial: [0],
            locations: places.map(([x, y], index) => ({ name: `s${index}`, at: { x, y } })),
            edges: [
                [0, 2],
                [2, 1],
                [2, 4],
                [4, 3],
                [3, 1],
                [1, 0]
            ].map(([from, to]) => ({ from, to }))
        };
        const drawings = layOutAsAuthored(template);
        for (const height of [-5, 0, 28, 40]) {
            const { locationBoxes, arrows, bounds } = compactDrawingOf(template, drawings, { width, height });
            const centres = locationBoxes.map(({ box }) => centreOf(box));
            const gaps = centres.flatMap((one, index) => centres.slice(0, index).map(other => distance(one, other)));
            expect(Math.min(...gaps)).toBeGreaterThan(locationBoxes[0].box.width + 3);
            const pierced = centres.filter(centre =>
                arrows.some(({ points }) => pixelsOf(points).some(pixel => distance(pixel, centre) < 3))
            );
            expect([pierced, bounds.width <= width, bounds.height < 110]).toEqual([[], true, true]);
        }
        expect(compactDrawingOf(template, drawings, { width, height: 110 }).bounds).toMatchObject({
            width,
            height: 110
        });
    }
);

test('an outline names a location that its author left unnamed as the chart does', () => {
    const template = {
        initial: [0],
        locations: [
            { name: 'a', at: { x: 0, y: 0 } },
            { name: '_id7', at: { x: 200, y: 0 } }
        ],
        edges: [{ from: 0, to: 1 }]
    };
    const compact = compactDrawingOf(template, layOutAsAuthored(template), ROOMS[0]);
    const { captions } = outlineOf(template, compact, { location: 0, edges: [] });
    expect(captions.map(({ lines }) => lines[0].text)).toEqual(['a', '_id7']);
});

test('where names lack room, an outline keeps the text at the present location, and marks the edges that lack theirs', () => {
    const names = Array.from({ length: 12 }, (_, index) => (index % 3 === 2 ? 'long'.repeat(10) : `s${index}`));
    const at = index => ({ x: 400 * Math.cos((index * Math.PI) / 6), y: 400 * Math.sin((index * Math.PI) / 6) });
    const template = {
        initial: [0],
        locations: names.map((name, index) => ({ name, at: at(index) })),
        edges: names.map((_, from) => ({ from, to: (from + 1) % 12, guard: { text: `x > ${from}` } }))
    };
    const compact = compactDrawingOf(template, layOutAsAuthored(template), { width: 260, height: 260 });
    for (const location of [3, 9]) {
        const outline = outlineOf(template, compact, { location, edges: [location - 1] });
        expect(outline.captions.find(caption => caption.location === location).lines[0].text).toBe(names[location]);
        expect(textsOf(outline, location - 1)).toEqual([`x > ${location - 1}`]);
        const lacking = names.map((_, edge) => textsOf(outline, edge).length === 0);
        expect(lacking[(location + 6) % 12]).toBe(true);
        expect(outline.arrows.map(arrow => arrow.isAbridged)).toEqual(lacking);
    }
});

test('one that would leave a much larger one no room is in outline too', () => {
    const sizes = [[{ width: 1400, height: 400 }], [{ width: 400, height: 170 }]];
    const [large, small] = arrange([0, 1], [], actor => sizes[actor], { width: 620, height: 280 });
    expect([large.layout, small.layout, large.width > small.width]).toEqual([undefined, undefined, true]);
});

test('of two that move, one that is too large is in outline, and gets the room that the other leaves', () => {
    const sizes = [[{ width: 1200, height: 1800 }], [{ width: 150, height: 120 }], [{ width: 100, height: 50 }]];
    const cells = arrange([0, 1], [0, 1, 2], actor => sizes[actor], { width: 620, height: 240 });
    expect(cells.map(({ actor, layout }) => [actor, layout])).toEqual([
        [0, undefined],
        [1, 0]
    ]);
    expect(cells.map(cell => [Math.round(cell.width), cell.height, cell.scale >= MIN_SCALE])).toEqual([
        [474, 240, true],
        [147, 240, true]
    ]);
});

test('a transition that does not test a variable leaves each of its values, and plain data is not drawn', () => {
    const model = modelOf(
        'CLOCKS: {x} CONTROL: {p, lock} EQUATIONS: {1: nu X = TRUE} TRANSITIONS: (p == 0)->(p = 1, lock = 1); (p == 1)->(p = 2); (x > 3)->(p = 0){x};'
    );
    const [{ template }] = diagramsOf(model);
    expect(template.edges.map(({ from, to, update }) => `${from}>${to} ${update.text}`)).toEqual([
        '0>1 lock = 1',
        '1>2 ',
        '0>0 x = 0',
        '1>0 x = 0',
        '2>0 x = 0'
    ]);
    expect(actorsOf(model, false)).toEqual([0]);
});

test('of fifty automata, those that move are shown, with as many others as stay legible', () => {
    const all = Array.from({ length: 50 }, (_, actor) => actor);
    const sizes = [
        { width: 200, height: 220 },
        { width: 600, height: 90 }
    ];
    const cells = arrange([41, 7], all, () => sizes, { width: 600, height: 250 });
    expect(cells.map(cell => cell.actor)).toEqual([0, 7, 41]);
    expect(
        cells.every(cell => cell.scale >= MIN_SCALE && cell.scale * 200 < cell.width && cell.scale * 220 < cell.height)
    ).toBe(true);
});
