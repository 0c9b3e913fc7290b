// Alike processes as a script writes them for a tool without templates: one by one, with numbers in place of names.
import fc from 'fast-check';
import { list, upTo } from '../arbitraries.ts';
import { valuesOf } from './interpreter.ts';
import { CLOCK } from './parts.ts';

const JOINTS = { forall: '&&', exists: '||', sum: '+' };

const rotated = (items, by) => items.map((_, index) => items[(index + by) % items.length]);

/** `turn` gives the next random number. It changes the order of things where that has no meaning. */
function writer(turn) {
    const expression = (tree, names) => {
        if (!Array.isArray(tree)) {
            return typeof tree === 'string' ? (names[tree] ?? tree) : tree;
        }
        const [op, a, b, c] = tree;
        if (op in JOINTS) {
            const terms = rotated(valuesOf(b), turn()).map(value => expression(c, { ...names, [a]: value }));
            return terms.reduce((left, right) => [JOINTS[op], left, right]);
        }
        if (op === 'at') {
            return [op, [a[0] + (expression(a[1], names) ?? '')], b];
        }
        if (op === 'of') {
            return b + expression(a[1], names);
        }
        if (op === 'clock') {
            return [op, { ...a, x: expression(a.x, names), bound: expression(a.bound, names) }];
        }
        const operands = tree.slice(1).map(operand => expression(operand, names));
        return [op, ...(['==', '!=', '&&'].includes(op) ? rotated(operands, turn()) : operands)];
    };

    const formula = (f, names) => {
        if (f?.kind === 'all' || f?.kind === 'some') {
            const parts = rotated(valuesOf(f.type), turn()).map(value => formula(f.a, { ...names, [f.name]: value }));
            return parts.reduce((a, b) => ({ kind: f.kind === 'all' ? 'and' : 'or', a, b }));
        }
        return (
            f && {
                ...f,
                expression: expression(f.expression, names),
                a: formula(f.a, names),
                b: formula(f.b, names),
                r: formula(f.r, names)
            }
        );
    };

    const edge = ({ from, to, guard, sync, updates }, names) => ({
        from,
        to,
        guard: expression(guard, names),
        sync: sync && { ...sync, channel: expression(sync.channel, names) },
        updates: updates.map(update => expression(update, names))
    });

    const process = (template, name, names) => ({
        ...template,
        name,
        parameters: [],
        declarations: [],
        locations: template.locations.map(location => ({
            ...location,
            invariant: expression(location.invariant, names)
        })),
        edges: rotated(template.edges, turn()).flatMap(one =>
            (one.select ? valuesOf(one.select.type) : [0]).map(e => edge(one, { ...names, e }))
        )
    });
    return { formula, process };
}

function writeOut(network, turns) {
    let used = 0;
    const { formula, process } = writer(() => (turns.length > 0 ? turns[used++ % turns.length] : 0));
    const [template, ...others] = network.templates;
    const ids = valuesOf(template.parameters[0].type);
    return {
        ...network,
        declarations: [...network.declarations, ...ids.map(id => ({ name: `x${id}`, type: CLOCK }))],
        templates: [
            ...ids.map(id => process(template, `P${id}`, { i: id, x: `x${id}` })),
            ...others.map(other => process(other, other.name, {}))
        ],
        system: network.system.map(level => level.flatMap(name => (name === 'P' ? ids.map(id => `P${id}`) : [name]))),
        equations: network.equations.map(equation => ({ ...equation, body: formula(equation.body, {}) }))
    };
}

export const writtenOut = networks =>
    fc
        .tuple(networks, fc.oneof(fc.constant([]), list(upTo(2), 7, 7)))
        .map(([network, turns]) => writeOut(network, turns));

/** Slips in one process of several. */
const SLIPS = [
    (_, edge) => {
        edge.guard = undefined;
    },
    (_, edge) => {
        edge.updates = edge.updates.slice(1);
    },
    (_, edge) => {
        edge.updates = edge.updates.toReversed();
    },
    (_, edge) => {
        edge.to = edge.from;
    },
    (_, edge) => {
        edge.sync = undefined;
    },
    (_, edge) => {
        edge.updates = [...edge.updates, ['=', 'x2', 0]];
    },
    (process, edge) => {
        process.locations[edge.from].invariant = undefined;
    },
    (process, edge) => {
        process.locations[edge.to].urgency = 'urgent';
    },
    process => {
        process.initial = process.initial ? 0 : 1;
    }
];

export const withSlip = networks =>
    fc.tuple(networks, fc.nat(), upTo(SLIPS.length - 1)).map(([original, place, slip]) => {
        const network = structuredClone(original);
        const [process] = network.templates;
        SLIPS[slip](process, process.edges[place % process.edges.length]);
        return network;
    });
