import fc from 'fast-check';
import { ORDERS, pick, rarely, record, tagged, upTo, weighted } from './arbitraries.ts';

const SHORTHANDS = ['AG', 'EF', 'AF', 'EG', 'AU', 'EU'];

/** Formulas over these atoms. `timed` ones may hold a time bound, and only `names` may be used as predicates. */
export function formulas({ atom, update, largest }) {
    const memo = new Map();
    const formula = (depth, names, timed) => {
        const key = `${depth} ${names} ${timed}`;
        if (!memo.has(key)) {
            memo.set(key, build(depth, names, timed));
        }
        return memo.get(key);
    };
    const plain = weighted([3, atom], [2, record({ kind: pick(['and', 'or', 'implies']), a: atom, b: atom })]);
    const shorthand = (a, timed) =>
        record({
            kind: pick(SHORTHANDS),
            a,
            b: a,
            bound: timed ? rarely(record({ op: pick(ORDERS), k: upTo(largest) }), undefined, 1) : fc.constant(undefined)
        }).map(f => ({ ...f, b: f.kind.endsWith('U') ? f.b : undefined }));
    const build = (depth, names, timed) => {
        const leaf = weighted(
            [4, plain],
            [
                names.length > 0 ? 6 : 0,
                tagged('predicate', { name: pick([...names, undefined].slice(0, names.length || 1)) })
            ],
            [1, record({ kind: pick(['AbleWaitInf', 'UnableWaitInf']) })],
            [1, tagged('constant', { value: fc.boolean() })]
        );
        if (depth === 0) {
            return leaf;
        }
        const inner = formula(depth - 1, names, false);
        const closed = formula(depth - 1, [], false);
        const once = formula(depth - 1, names, timed);
        return weighted(
            [2, leaf],
            [6, record({ kind: pick(['and', 'or']), a: inner, b: once })],
            [1, tagged('implies', { a: closed, b: once })],
            [1, tagged('not', { a: formula(depth - 1, [], timed) })],
            [5, record({ kind: pick(['ExistAct', 'AllAct']), a: once })],
            [5, record({ kind: pick(['exists', 'forall']), a: once, r: rarely(inner, undefined, 1) })],
            [update ? 2 : 0, fc.tuple(once, update ?? once).map(([a, changes]) => ({ kind: 'update', a, ...changes }))],
            [4, shorthand(inner, timed)]
        );
    };
    const nested = fc
        .tuple(shorthand(plain, false), shorthand(plain, true), plain)
        .map(([outer, inner, premise]) => ({ ...outer, a: { kind: 'implies', a: premise, b: inner } }));
    const single = body => body.map(f => [{ name: 'X', block: 1, sign: 'nu', body: f }]);
    const system = names =>
        fc
            .tuple(
                fc.shuffledSubarray([1, 2, 3], { minLength: 3 }),
                ...names.map((name, index) =>
                    record({
                        name: fc.constant(name),
                        sign: pick(['mu', 'nu']),
                        body: formula(3, names, index === 0 && names.length < 3)
                    })
                )
            )
            .map(([blocks, ...equations]) =>
                equations.map((equation, index) => ({ ...equation, block: blocks[index] }))
            );
    const fairness = fc
        .tuple(pick(['ExistAct', 'AllAct']), pick(['exists', 'forall']), plain, fc.boolean())
        .map(([act, time, a, outerIsNu]) => {
            const [X, Y] = ['X', 'Y'].map(name => ({ kind: 'predicate', name }));
            const body = { kind: time, a: { kind: act, a: { kind: 'or', a: { kind: 'and', a, b: X }, b: Y } } };
            return [
                { name: 'X', block: 1, sign: outerIsNu ? 'nu' : 'mu', body: Y },
                { name: 'Y', block: 2, sign: outerIsNu ? 'mu' : 'nu', body }
            ];
        });
    return weighted(
        [4, single(shorthand(plain, true))],
        [2, single(nested)],
        [1, fairness],
        [2, system(['X'])],
        [3, system(['X', 'Y'])],
        [2, system(['X', 'Y', 'W'])]
    );
}
