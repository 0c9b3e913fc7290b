// UPPAAL's queries on random networks, each with the equations that define it.
import fc from 'fast-check';
import { pick, record, weighted } from '../arbitraries.ts';
import { partsOf } from '../region-evaluator.ts';
import { mentions } from './parts.ts';

const node = (kind, a = undefined, b = undefined) => ({ kind, a, b });
const not = a => node('not', a);
const Z = { kind: 'predicate', name: 'Z' };

/** Z: some maximal path stays in p. It takes transitions for ever, waits for ever, or ends in a deadlock. */
function staying(p) {
    const goesOn = { kind: 'exists', r: p, a: node('and', p, node('ExistAct', Z)) };
    const ends = node('and', node('forall', p), node('or', node('AbleWaitInf'), node('exists', node('deadlock'))));
    return { name: 'Z', block: 2, sign: 'nu', body: node('or', goesOn, ends) };
}

const X = body => ({ name: 'X', block: 1, sign: 'nu', body });

const MEANINGS = {
    'A[]': p => [X(node('AG', p))],
    'E<>': p => [X(node('EF', p))],
    'E[]': p => [X(Z), staying(p)],
    'A<>': p => [X(not(Z)), staying(not(p))],
    '-->': (p, q) => [X(node('AG', node('implies', p, not(Z)))), staying(not(q))]
};

/** A state formula over the atoms that the network's own equations have. */
function conditions({ equations }) {
    const parts = equations.flatMap(({ body }) => partsOf(body));
    const quantifier = parts.find(({ kind }) => kind === 'all' || kind === 'some');
    const atoms = parts
        .filter(({ kind }) => kind === 'atom')
        .flatMap(a => (mentions(a, 'k') ? ['all', 'some'].map(kind => ({ ...quantifier, kind, a })) : [a]));
    const atom = weighted(
        [atoms.length > 0 ? 7 : 0, pick([...atoms, undefined].slice(0, atoms.length || 1))],
        [1, fc.constant(node('deadlock'))]
    );
    const literal = weighted([2, atom], [1, atom.map(not)]);
    return weighted([3, literal], [2, record({ kind: pick(['and', 'or', 'implies']), a: literal, b: literal })]);
}

export const withQuery = networks =>
    networks.chain(network => {
        const condition = conditions(network);
        return record({ form: pick(Object.keys(MEANINGS)), p: condition, q: condition }).map(query => ({
            ...network,
            query,
            equations: MEANINGS[query.form](query.p, query.q)
        }));
    });
