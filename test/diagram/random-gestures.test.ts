import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changeFor, diagramOf } from '../../server/src/diagram/diagram.ts';
import { rangeOfNode } from '../../server/src/language/network/ranges.ts';
import { drawingOf } from '../../server/src/language/network/syntax/drawn.ts';
import { layoutAfter } from '../../server/src/language/network/syntax/layout-comment.ts';
import { clippingOf } from '../../server/src/protocol/clipping.ts';
import { MODELS, reallyRead } from './models.ts';

// Random gestures change both a text and a plain model, which knows nothing of the code under test.
// After each, the checker's own reader must find that model in the text.

const RUNS = Number(process.env.PES_GESTURE_RUNS ?? 2);
const STEPS = 40;
const TEXTS = {
    invariant: ['x <= 3', 'x < 4 &&\ny <= 2', ''],
    rate: ['2', '1 : 3', ''],
    select: ['i : int[0, 1]', ''],
    guard: ['x > 1 && n < 2', 'n == 1 // why', 'n /* ]]> <b> */ > 0', ''],
    sync: ['go!', 'go?', ''],
    update: ['n = 1,\nx = 0', 'y = 0', ''],
    weight: ['3', ''],
    comments: ['a <b> & c; }', 'über\nzwei', '']
};
const code = text => text.replace(/\/\/.*|\/\*[^]*?\*\/|\s/g, '');

/** Its templates as the grammar sees them. Places are kept apart, since a location may have none. */
function parsed(text, format) {
    const { syntax, problems, queries } = reallyRead(text, format);
    expect([...syntax.problems, ...problems.filter(problem => problem.code === 'syntax')], text).toEqual([]);
    const said = node => {
        const { offset, end } = node ? rangeOfNode(node) : { offset: 0, end: 0 };
        return code((node && drawingOf(node)?.label?.text) ?? text.slice(offset, end));
    };
    const pointsOf = node => layoutAfter(text, rangeOfNode(node).end)?.points ?? [];
    const namesIn = items => items.flatMap(item => item.variables?.map(({ name }) => name) ?? []);
    const templates = syntax.tree.items
        .filter(item => item.$type === 'Template')
        .map(template => {
            const nodes = [...template.locations, ...template.branchpoints];
            const locations = nodes.map(node => ({
                name: /^_id/.test(node.name) ? '' : node.name,
                isBranchpoint: template.branchpoints.includes(node),
                at: drawingOf(node)?.at ?? pointsOf(node)[0],
                urgency: template.marks.find(mark => mark.locations.some(one => one.declaration.ref === node))?.word,
                invariant: said(node.invariant)
            }));
            const find = name => locations[nodes.indexOf(name.declaration.ref)];
            const edges = template.edges.map((edge, index) => ({
                from: find(template.edges.findLast((other, place) => place <= index && other.source).source),
                to: find(edge.target),
                nails: drawingOf(edge)?.nails ?? pointsOf(edge),
                isEnvironment: /-u->|controllable="false"/.test(
                    text.slice(rangeOfNode(edge).offset, rangeOfNode(edge).end)
                ),
                ...Object.fromEntries(['select', 'guard', 'sync', 'update'].map(kind => [kind, said(edge[kind])]))
            }));
            const parameters = template.parameters?.parameters.map(({ name }) => name) ?? [];
            const own = namesIn(template.declarations);
            return { name: template.name, parameters, own, locations, initial: find(template.initial), edges };
        });
    return {
        globals: namesIn(syntax.tree.items),
        templates,
        system: syntax.tree.items.find(item => item.$type === 'System')?.processes.map(one => one.declaration.$refText),
        queries: queries?.map(({ piece }) => code(piece.text)) ?? []
    };
}

/** Makes one gesture on the plain model, and gives it as data. Undefined if the one that was drawn does not apply. */
function gestureOn(model, diagram, below, step) {
    const isXml = diagram.format === 'uppaal-xml';
    const pick = list => list[below(list.length)];
    const some = list => [...list.keys()].filter(() => below(3) === 0);
    const point = () => ({ x: 1000 * step + below(900), y: below(900) - 450 });
    const plus = (at, by) => ({ x: at.x + by.x, y: at.y + by.y });
    if (model.templates.length === 0 || below(25) === 0) {
        const initial = { name: isXml ? '' : 'L1', isBranchpoint: false, at: { x: 0, y: 0 }, invariant: '' };
        model.templates.push({ name: `T${step}`, parameters: [], own: [], locations: [initial], initial, edges: [] });
        model.system ??= [`T${step}`];
        return { kind: 'addTemplate', name: `T${step}` };
    }
    const template = below(model.templates.length);
    const plain = model.templates[template];
    const { locations, edges } = plain;
    // Whatever is on the screen must stay there, unless the gesture moves it.
    locations.forEach((one, index) => (one.at = diagram.templates[template].locations[index].at));
    const proper = locations.filter(one => !one.isBranchpoint);
    const [location, from, to] = [proper, locations, locations].map(list => below(list.length));
    const edge = edges.length > 0 ? below(edges.length) : undefined;
    const nails = Array.from({ length: from === to ? 2 : below(3) }, point);
    const add = one =>
        locations.splice(one.isBranchpoint ? Infinity : locations.filter(l => !l.isBranchpoint).length, 0, one);
    const makers = {
        addLocation() {
            const [at, isBranchpoint] = [point(), below(5) === 0];
            const name = isXml && (isBranchpoint || below(2)) ? '' : `s${step}`;
            add({ name, isBranchpoint, at, invariant: '' });
            return { at, name, isBranchpoint };
        },
        move() {
            const [chosen, by] = [some(locations), point()];
            const moved = chosen.map(index => locations[index]);
            moved.forEach(one => (one.at = plus(one.at, by)));
            for (const one of edges.filter(({ from, to }) => moved.includes(from) && moved.includes(to))) {
                one.nails = one.nails.map(nail => plus(nail, by));
            }
            return { locations: chosen, by };
        },
        renameLocation: () => ({ location, name: (locations[location].name = `r${step}`) }),
        delete() {
            const selection = { locations: some(locations).filter(index => index !== location), edges: some(edges) };
            plain.locations = locations.filter((_, index) => !selection.locations.includes(index));
            plain.edges = edges.filter(
                (one, index) =>
                    !selection.edges.includes(index) && [one.from, one.to].every(end => plain.locations.includes(end))
            );
            plain.initial = plain.locations.includes(plain.initial) ? plain.initial : plain.locations[0];
            return selection;
        },
        addEdge() {
            const labels = { select: '', guard: '', sync: '', update: '' };
            edges.push({ from: locations[from], to: locations[to], nails, isEnvironment: false, ...labels });
            return { from, to, nails };
        },
        bend: () => edges[edge] && { edge, nails: (edges[edge].nails = nails) },
        reconnect: () =>
            edges[edge] &&
            Object.assign(edges[edge], { from: locations[from], to: locations[to], nails }) && {
                edge,
                from,
                to,
                nails
            },
        setLabel() {
            const isEdge = edges[edge] && below(3) > 0;
            const label = pick(
                isEdge ? ['select', 'guard', 'sync', 'update', 'weight', 'comments'] : ['invariant', 'rate', 'comments']
            );
            const [owner, text] = [isEdge ? edges[edge] : locations[location], pick(TEXTS[label])];
            if (label in owner) {
                owner[label] = code(text);
            }
            return { owner: isEdge ? { edge } : { location }, label, text };
        },
        moveLabel: () => (edges[edge]?.guard ? { owner: { edge }, label: 'guard', at: point() } : undefined),
        setInitial: () => (plain.initial = locations[location]) && { location },
        setUrgency() {
            const [chosen, urgency] = [some(proper), pick(['urgent', 'committed', undefined])];
            chosen.forEach(index => (locations[index].urgency = urgency?.replace('committed', 'commit')));
            return { locations: chosen, urgency };
        },
        setEnvironment() {
            const [chosen, isEnvironment] = [some(edges), below(2) === 0];
            chosen.forEach(index => (edges[index].isEnvironment = isEnvironment));
            return { edges: chosen, isEnvironment };
        },
        paste() {
            const origin = below(model.templates.length);
            const [source, drawn, by] = [model.templates[origin], diagram.templates[origin], { x: 0, y: 5000 * step }];
            const chosen = some(source.locations);
            const clipping = clippingOf(drawn, { locations: chosen, edges: [] });
            const copies = new Map(
                chosen.map((index, rank) => {
                    const one = source.locations[index];
                    const name = one.name && `p${step}_${rank}`;
                    clipping.locations[rank].labels.name = { text: name };
                    return [one, { ...one, name, at: plus(drawn.locations[index].at, by) }];
                })
            );
            for (const one of source.edges.filter(({ from, to }) => copies.has(from) && copies.has(to))) {
                const moved = one.nails.map(nail => plus(nail, by));
                edges.push({ ...one, from: copies.get(one.from), to: copies.get(one.to), nails: moved });
                edges.at(-1).isLoopForUppaal = isXml && one.from === one.to && moved.length === 0;
            }
            copies.forEach(add);
            return { clipping: JSON.parse(JSON.stringify(clipping)), by };
        },
        setLayout: () => ({
            layout: {
                locations: locations.map((one, index) => ({ at: (one.at = { x: 17 * index, y: step }) })),
                edges: edges.map(one => ({ nails: (one.nails = nails) }))
            }
        }),
        setTemplateText() {
            const [part, names] = [pick(['parameters', 'declarations']), pick([[], ['u'], ['u', 'v']])];
            plain[part === 'parameters' ? part : 'own'] = names;
            const parts = names.map(name => (part === 'parameters' ? `int &${name}` : `int ${name}; // <${name}>`));
            return { part, text: parts.join(part === 'parameters' ? ', ' : '\n') };
        },
        renameTemplate: () => ({ name: (plain.name = `R${step}`) }),
        deleteTemplate() {
            model.templates.splice(template, 1);
            model.system = model.system.length > 1 ? model.system.filter(name => name !== plain.name) : model.system;
            return {};
        },
        setText() {
            if (below(2)) {
                model.system = model.templates.map(({ name }) => name);
                return { part: 'system', text: `system ${model.system.join(', ')};` };
            }
            model.globals.push(`g${step}`);
            return { part: 'declarations', text: `${diagram.declarations.text}\nbool g${step} = 1 < 2;` };
        },
        addQuery: () =>
            model.queries.push(`E<>n>${step}`) && { formula: `E<> n > ${step}`, comment: pick(TEXTS.comments) },
        setQuery: () =>
            model.queries[0] &&
            (model.queries[0] = `A[]n<${step}`) && {
                query: 0,
                formula: `A[] n < ${step}`,
                comment: pick(TEXTS.comments)
            },
        deleteQuery: () => model.queries.pop() && { query: model.queries.length }
    };
    const often = ['addLocation', 'addEdge', 'addEdge', 'setLabel', 'setLabel', 'setLabel'];
    const kind = pick([...Object.keys(makers), ...often, ...often]);
    const gesture = makers[kind]();
    return gesture && { kind, template, ...gesture };
}

/** Applies edits, and gives those that undo them. */
function applied(text, edits) {
    const undo = [];
    for (const { offset, end, text: fresh } of edits.toReversed()) {
        undo.unshift({ offset, end: offset + fresh.length, text: text.slice(offset, end) });
        text = text.slice(0, offset) + fresh + text.slice(end);
    }
    return { text, undo };
}

const STARTS = Object.entries(MODELS).flatMap(([format, text]) => [
    [format, 'a model', text],
    [format, 'a model with CRLF', text.replaceAll('\n', '\r\n')],
    [format, 'nothing', '']
]);

test.each(STARTS)('random gestures in %s, from %s', (format, _, start) => {
    for (let seed = 1; seed <= RUNS; seed++) {
        const numbers = fc.sample(fc.noBias(fc.nat()), { seed: seed * 7919 + start.length, numRuns: 100 * STEPS });
        const below = limit => numbers.pop() % limit;
        const model = start ? parsed(start, format) : { globals: [], templates: [], queries: [] };
        const history = [];
        let text = start;
        for (let step = 1; step <= STEPS; step++) {
            const gesture = gestureOn(model, diagramOf(text, format), below, step);
            if (!gesture) {
                continue;
            }
            const context = `seed ${seed}, ${JSON.stringify(gesture)} on\n${text}`;
            let change;
            expect(() => (change = changeFor(text, format, gesture)), context).not.toThrow();
            const before = text;
            const result = applied(text, change.edits);
            text = result.text;
            history.push(result.undo);

            const found = parsed(text, format);
            found.templates.forEach(({ locations, edges }, index) => {
                const meant = model.templates[index];
                locations.forEach((one, place) => {
                    one.at ??= meant.locations[place]?.at && change.diagram.templates[index].locations[place].at;
                });
                meant.edges.forEach((one, place) => {
                    if (one.isLoopForUppaal) {
                        expect(edges[place].nails).toHaveLength(2);
                        one.nails = edges[place].nails;
                    }
                    delete one.isLoopForUppaal;
                });
            });
            expect(found, `${context}\ngave\n${text}`).toEqual(model);
            if (gesture.kind !== 'deleteTemplate' && gesture.part !== 'declarations') {
                expect(text.match(/KEEP\d/g), context).toEqual(before.match(/KEEP\d/g));
            }
            expect(text, context).not.toMatch(start.includes('\r') ? /[^\r]\n|\r[^\n]/ : /\r/);
        }
        for (const edit of history.toReversed().flat()) {
            text = text.slice(0, edit.offset) + edit.text + text.slice(edit.end);
        }
        expect(text).toBe(start);
    }
});
