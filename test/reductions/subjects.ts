// Random models with many properties each, and the oracle's verdicts. A region graph costs far more than a check, so
// one graph serves them all.
import fc from 'fast-check';
import { pick, record, upTo } from '../oracle/arbitraries.ts';
import { graphOf } from '../oracle/networks/graph.ts';
import { printNetwork } from '../oracle/networks/print.ts';
import { NetworkRules } from '../oracle/networks/rules.ts';
import { print } from '../oracle/print.ts';
import { RegionGraph } from '../oracle/region-evaluator.ts';

const node = (kind, a = undefined, b = undefined) => ({ kind, a, b });
const not = a => node('not', a);

/** The first two ask whether a state can be reached, which is all that some reductions answer. */
const SHAPES = {
    never: (p, q) => node('AG', not(node('and', p, q))),
    sometime: (p, q) => node('EF', node('and', p, q)),
    'sometime, next': (p, q) => node('EF', node('and', p, node('ExistAct', q))),
    inevitably: (p, q) => node('AF', node('or', p, q)),
    staying: (p, q) => node('EG', node('or', not(p), q)),
    until: (p, q) => node('AU', not(p), q),
    'leads to': (p, q) => node('AG', node('implies', p, node('AF', q))),
    'can return': (p, q) => node('AG', node('implies', p, node('EF', q))),
    'can move': p => node('AG', node('or', p, node('exists', node('ExistAct', { kind: 'constant', value: true }))))
};
const LOCAL_SHAPES = {
    'can move if both': (p, q) => SHAPES['can move'](not(node('and', p, q))),
    'can move to': (p, q) => node('AG', node('implies', p, node('exists', node('ExistAct', not(q))))),
    'never next': (p, q) => node('AG', not(node('and', p, node('ExistAct', q))))
};
export const LOCAL_SAFETY = ['can move', ...Object.keys(LOCAL_SHAPES)];
export const REACHABILITY = ['never', 'sometime'];
export const ONE_RUN = [...REACHABILITY, ...REACHABILITY, 'sometime, next'];
export const ANY_SHAPE = [...REACHABILITY, ...Object.keys(SHAPES)];

const QUESTIONS = 24;
const questionsOf = shapes =>
    fc.array(record({ shape: pick(shapes), first: upTo(9999), second: upTo(9999) }), {
        minLength: QUESTIONS,
        maxLength: QUESTIONS
    });

/** Adds the questions to a model's own equations, with their operands drawn from the two lists of atoms. */
function withQuestions(model, questions, [firsts, seconds]) {
    const bodies = questions.map(({ shape, first, second }) =>
        (SHAPES[shape] ?? LOCAL_SHAPES[shape])(firsts[first % firsts.length], seconds[second % seconds.length])
    );
    const distinct = [...new Map(bodies.map(body => [JSON.stringify(body), body])).values()];
    const added = distinct.map((body, index) => ({ name: `Question${index}`, block: 9, sign: 'nu', body }));
    return { ...model, equations: [...model.equations, ...added] };
}

/** { text, hasFault, properties }, where each property has the number of its `equation` and can say if it `isValid`. */
function subjectOf(graph, ownCount, text) {
    const { equations } = graph.system;
    const holdsInitially = members => graph.initial.every(state => members[state]);
    const own = equations.slice(0, ownCount).toSorted((a, b) => a.block - b.block);
    const questions = equations.slice(ownCount).map(({ body }, index) => ({
        equation: ownCount + index,
        isValid: () => holdsInitially(graph.evaluate(body, {}))
    }));
    const first = { equation: 0, isValid: () => holdsInitially(graph.solve(own, {})[equations[0].name]) };
    return { text, hasFault: graph.hasFault ?? false, properties: [first, ...questions] };
}

const atom = expression => ({ kind: 'atom', expression });
const locationsOf = ({ name, locations }) => locations.map((_, location) => atom(['at', [name], location]));

/** The kinds of atom that a network's questions are made of. Its copies of one process have names that start with P. */
function atomsOfNetwork(network) {
    const { processes, initial, clocks } = new NetworkRules(network);
    const [first] = processes;
    const shared = Object.keys(initial).filter(name => /^[a-z]+$/.test(name));
    const copies = processes.filter(({ name }) => name.startsWith('P'));
    const ownClocks = clocks.includes(`${first.name}.x`) ? [['of', [first.name], 'x']] : [];
    const overCopies = (kind, location) =>
        copies.map(copy => locationsOf(copy)[location]).reduce((a, b) => node(kind, a, b));
    return {
        first: locationsOf(first),
        locations: processes.flatMap(locationsOf),
        oneCopy: copies.flatMap(locationsOf),
        allCopies: (copies[0]?.locations ?? []).flatMap((_, location) =>
            ['and', 'or'].map(kind => overCopies(kind, location))
        ),
        values: shared.flatMap(name => [atom(['==', name, initial[name]]), atom(['!=', name, initial[name]])]),
        times: ownClocks.flatMap(x => ['>', '<'].map(op => atom(['clock', { x, op, bound: 1 }])))
    };
}

/** Each is a function that builds a subject, or gives undefined if its graph is too large. */
export function networkSubjects(networks, shapes, firstKinds, secondKinds) {
    return fc.tuple(networks, questionsOf(shapes)).map(([original, questions]) => () => {
        const atoms = atomsOfNetwork(original);
        const operands = [firstKinds, secondKinds].map(kinds => kinds.flatMap(kind => atoms[kind]));
        const network = withQuestions(original, questions, operands);
        const graph = graphOf(network);
        const hasStart = graph !== undefined && graph.initial.length > 0;
        if (!hasStart) {
            return undefined;
        }
        const printed = printNetwork(network);
        return { ...subjectOf(graph, original.equations.length, printed.text), graph, printed };
    });
}

const tested = (p, op, k) => ({ kind: 'test', p, op, k });
/** Atoms for a flat system, which leave values that nothing tells apart. */
export const coarseTests = () => [
    tested('p', '==', 0),
    tested('p', '==', 1),
    tested('p', '>=', 2),
    tested('q', '<', 3)
];
/** Atoms for a flat system of alike processes, which tell none of them apart. */
export const symmetricTests = ({ clocks }) =>
    ['and', 'or'].flatMap(kind =>
        [0, 1, 2].map(k => clocks.map(x => tested(x.replace('x', 'p'), '==', k)).reduce((a, b) => ({ kind, a, b })))
    );

/** `atomsOf` gives the atoms of a system's questions. */
export function flatSubjects(systems, shapes, atomsOf) {
    return fc.tuple(systems, questionsOf(shapes)).map(([original, questions]) => () => {
        const atoms = atomsOf(original);
        const system = withQuestions(original, questions, [atoms, atoms]);
        const graph = new RegionGraph(system);
        return graph.initial.length > 0 ? subjectOf(graph, original.equations.length, print(system).text) : undefined;
    });
}
