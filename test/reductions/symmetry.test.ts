import { describe, expect, test } from 'vitest';
import { readSource } from '../../server/src/api/sources.ts';
import { generate } from '../../server/src/generators/generate.ts';
import { seededRandom } from '../../server/src/checker/space/random.ts';
import { findReductions } from '../../server/src/reductions/find-reductions.ts';
import { checkHealth } from '../../server/src/verify/health.ts';
import { buildQuery, predicateOf } from '../../server/src/query/build-query.ts';
import { check, modelOf } from '../support/check.ts';
import { CROOKED, FAIR, networkOf, randomNetwork } from './symmetric-networks.ts';
import { auditTwins, findAsymmetricState, reachedBothWays, reductionsOf } from './symmetry-audit.ts';

const groupSizes = model =>
    reductionsOf(typeof model === 'string' ? modelOf(model) : model).groups.map(group => group.length);
const upTo = count => Array.from({ length: count }, (_, index) => index + 1);

describe('the instances of a template', () => {
    const LABELS = { guard: 'guard', update: 'assign', sync: 'sync' };
    // These edges give each shared variable its use, which a snippet must then agree with.
    const CONTEXT = [
        'a -> b { sync go[me]?; assign lock = me, current = me, flag[me] = true, saved[me] = true, t[me] = 0, x = 0; }',
        'c -> a { sync shout[me]!; assign mine = lock, rec[me].peer = lock, push(me), count--; }'
    ];
    const using = (kind, snippet) =>
        networkOf(
            kind === 'invariant'
                ? { edges: CONTEXT, invariant: snippet }
                : { edges: [...CONTEXT, `b -> c { ${LABELS[kind]} ${snippet}; }`] }
        );
    const casesOf = snippets =>
        Object.entries(snippets).flatMap(([kind, all]) => [...new Set(all)].map(snippet => [kind, snippet]));

    test.each(casesOf(FAIR))('are interchangeable with the %s %s', (kind, snippet) => {
        expect(groupSizes(using(kind, snippet))).toEqual([3]);
    });

    test.each(casesOf(CROOKED))('are not all interchangeable with the %s %s', (kind, snippet) => {
        expect(groupSizes(using(kind, snippet))).not.toContain(3);
    });

    test.each([
        ['flag[me] = true', [3]],
        ['count++', [3]],
        ['count = count + 1', [3]],
        ['lock = 0', [3]],
        ['mine = lock', [3]],
        ['lock = me', []],
        ['push(me)', []],
        ['flag[me] = any()', []],
        ['mine = lock, lock = 0', []],
        ['saved[me] = count++ > 0', []]
    ])('that hear a broadcast with %s make the groups %j', (update, sizes) => {
        const edges = ['a -> b { sync all!; }', `a -> c { sync all?; assign ${update}; }`];
        expect(groupSizes(networkOf({ edges }))).toEqual(sizes);
    });

    describe('that hear a broadcast whose sender passes its id', () => {
        const SENDINGS = [
            'current = me',
            'count = 0, current = me, lock = 0',
            'count = 0',
            'current = me, current = (lock > 0 ? lock : current)',
            'current = me, put(lock, me)',
            'count > 0 ? (current = me) : (current = current)'
        ];
        const HEARINGS = [
            'flag[current] = true, flag[me] = false',
            'flag[current] = true, saved[me] = flag[me]',
            'flag[current] = false, flag[me] = !flag[me]',
            'saved[me] = flag[current], flag[me] = true',
            'flag[current] = !flag[me]',
            'rec[current].peer = me',
            'flag[current] = true, flag[me] = false, current = me',
            'flag[me] = false, flag[current] = true, flag[lock] = true'
        ];
        const networkWith = (sending, hearing) =>
            modelOf(
                networkOf({
                    edges: [`a -> a { sync all!; assign ${sending}; }`, `a -> a { sync all?; assign ${hearing}; }`]
                })
            );

        test('are interchangeable if each uses only its own cell and that of the sender', () => {
            expect(HEARINGS.map(hearing => groupSizes(networkWith(SENDINGS[0], hearing)).includes(3))).toEqual(
                HEARINGS.map((_, index) => index < 4)
            );
        });

        test.each(SENDINGS)('behave alike wherever they are said to, after %s', sending => {
            for (const hearing of HEARINGS) {
                const model = networkWith(sending, hearing);
                const { groups } = reductionsOf(model);
                const odd = groups.length > 0 ? findAsymmetricState(model, groups, seededRandom(1), 300) : undefined;
                expect(odd, hearing).toBeUndefined();
            }
        });

        test('may have their ids in variables', () => {
            const text = `NETWORK: {
                int[0, 2] asker; int[0, 3] votes[3]; broadcast chan ask;
                process P(int[0, 2] id) {
                    state a, b; init a;
                    trans a -> b { sync ask!; assign asker = id; }, a -> a { sync ask?; assign votes[asker]++, votes[id] = 0; };
                }
                A = P(0); B = P(1); C = P(2); system A, B, C;
            } EQUATIONS: { 1: nu X = \\AG(TRUE) }`;
            const { whole, reduced } = reachedBothWays(modelOf(text), 1000);
            expect(groupSizes(text)).toEqual([3]);
            expect(reduced).toEqual(whole);
        });
    });

    test('take along the processes that serve them', () => {
        const others = 'process Aide(const id_t me) { state a, b; init a; trans a -> b { sync go[me]?; }; }';
        const { groups } = reductionsOf(
            modelOf(networkOf({ edges: ['a -> b { sync go[me]!; }'], others, system: 'P, Aide' }))
        );
        expect(groups.map(group => group.map(({ variables }) => variables.filter(variable => variable < 6)))).toEqual([
            [
                [0, 3],
                [1, 4],
                [2, 5]
            ]
        ]);
    });

    test('of a higher priority are not those of a lower', () => {
        const others = 'A = P(1); B = P(2); C = P(3);';
        expect(groupSizes(networkOf({ edges: ['a -> b { }'], others, system: 'A, B < C' }))).toEqual([2]);
    });

    test('may go by scalars', () => {
        const text = `NETWORK: {
            typedef scalar[4] id_t; id_t owner; bool wants[id_t]; chan grant[id_t];
            process P(const id_t me) {
                id_t seen; state a, b; init a;
                trans a -> b { sync grant[me]?; assign seen = owner, owner = me; }, b -> a { guard seen != me; assign wants[me] = true; };
            }
            process Q() { state a; init a; trans a -> a { select i : id_t; guard !wants[i]; sync grant[i]!; }; }
            system P, Q;
        } EQUATIONS: { 1: nu X = \\AG(TRUE) }`;
        expect(groupSizes(text)).toEqual([4]);
    });

    test('keep the bounds that their parameters give their clocks', () => {
        const text = `NETWORK: {
            process P(int d) { clock x; state a { x <= d }, b; init a; trans a -> b { guard x >= d; }; }
            A = P(1); B = P(5); system A, B;
        } EQUATIONS: { 1: nu X = \\AG(TRUE) }`;
        expect(groupSizes(text)).toEqual([]);
    });

    test('are not renamed into states that the clock limits do not allow for', () => {
        const edges = ['a -> b { guard t[current] > 1; assign t[me] = 0; }'];
        expect(groupSizes(networkOf({ edges }))).not.toContain(3);
    });
});

describe('a file without templates', () => {
    const gate = (first = 1) =>
        readSource(
            [
                '# query: A[] !(T1.on && T2.on)',
                'system:s',
                'event:come',
                'event:go',
                'int:4:1:4:1:queue',
                'int:1:0:4:0:length',
                'process:Gate',
                'location:Gate:l{initial:}',
                ...upTo(4).flatMap(i => [
                    `event:come${i}`,
                    `event:go${i}`,
                    `process:T${i}`,
                    `clock:1:x${i}`,
                    `location:T${i}:far{initial:}`,
                    `location:T${i}:near{}`,
                    `location:T${i}:on{}`,
                    `edge:T${i}:far:near:come{do:x${i}=0}`,
                    `edge:T${i}:near:on:go{provided:x${i}>2}`,
                    `edge:Gate:l:l:come${i}{do:queue[length]=${i};length=length+1}`,
                    `edge:Gate:l:l:go${i}{provided:length>0&&queue[0]==${i === 1 ? first : i}}`,
                    `sync:T${i}@come:Gate@come${i}`,
                    `sync:T${i}@go:Gate@go${i}`
                ])
            ].join('\n')
        ).model;

    test('has its symmetry found, although the queue starts full of one id', () => {
        expect(groupSizes(gate())).toEqual([4]);
        const [reduced, whole] = [check(gate()), check(gate(), { reduce: false })];
        expect(reduced).toMatchObject({ verdict: 'valid', reductions: expect.arrayContaining(['symmetry']) });
        expect(reduced.states).toBeLessThan(whole.states / 2);
    });

    test('loses only the processes that one slip touches', () => {
        expect(groupSizes(gate(2))).toEqual([2]);
        expect(check(gate(2))).toMatchObject({ verdict: 'invalid', run: expect.anything() });
    });

    test.each([
        ['n=n+1', [3]],
        ['n=#', []]
    ])('whose processes all meet with %s has the groups %j', (update, sizes) => {
        const { model } = readSource(
            [
                '# query: A[] n >= 0',
                'system:s',
                'event:e',
                'int:1:0:3:0:n',
                ...upTo(3).flatMap(i => [
                    `process:P${i}`,
                    `location:P${i}:a{initial:}`,
                    `edge:P${i}:a:a:e{do:${update.replace('#', i)}}`
                ]),
                'sync:P1@e:P2@e:P3@e'
            ].join('\n')
        );
        expect(groupSizes(model)).toEqual(sizes);
    });

    test('has no edge called dead because its twin fired in its place', () => {
        expect(checkHealth(gate(), { reduce: true, monitor: () => {} }).deadTransitions.status).toBe('none');
    });
});

describe('a formula', () => {
    const flat =
        formula => `CLOCKS: {${upTo(5).map(i => `x${i}`)}} CONTROL: {${upTo(5).map(i => `p${i}`)}} EQUATIONS: { 1: nu X = ${formula} }
        TRANSITIONS: ${upTo(5)
            .map(i => `(p${i} == 0)->(p${i} = 1){x${i}}; (p${i} == 1, x${i} > 1)->(p${i} = 2);`)
            .join(' ')}`;
    const triangle = (skipped = 0) =>
        upTo(4)
            .map(
                i =>
                    `(p${i} == 2 -> ${upTo(5)
                        .slice(i)
                        .map(j => (i * j === skipped ? 'TRUE' : `p${j} != 2`))
                        .join(' && ')})`
            )
            .join(' && ');
    const peerSizes = text =>
        reductionsOf(modelOf(text))
            .peers.map(classes => classes.map(group => group.length).join())
            .filter(sizes => sizes !== '');

    test.each([
        ['that is symmetric only in meaning', `\\AG(${triangle()})`, ['5']],
        ['that misses one pair', `\\AG(${triangle(8)})`, ['3,2']],
        [
            'that spells one test in two ways',
            '\\AG(p1 < 2 || p2 <= 1 || p3 < 1 || p3 == 1 || !(p4 >= 2) || p5 < 2)',
            ['5']
        ],
        [
            'whose clock tests differ in strictness',
            '\\AG(x1 < 2 || x2 < 2 || x3 <= 2 || x4 < 2 || x4 == 2 || x5 <= 2)',
            ['2,3']
        ],
        ['with one goal for each process', '\\AG(p1 != 2) && \\AG(p2 != 2)', ['4', '4']]
    ])('%s', (_, formula, sizes) => {
        expect(peerSizes(flat(formula)).slice(-sizes.length)).toEqual(sizes);
    });

    test('that is never true still keeps apart what its caller observes', () => {
        const model = modelOf(flat('\\EF(p1 == 1 && p1 == 2)'));
        const query = buildQuery(model, predicateOf(model, 0));
        const observed = query.terms.filter(({ formula }) => formula.kind === 'test').slice(0, 1);
        const sizesWith = terms =>
            findReductions(query, () => {}, terms).peers[query.root.id].map(group => group.length);
        expect([sizesWith([]), sizesWith(observed)]).toEqual([[5], [4]]);
    });

    test('of a network is read by its meaning too', () => {
        const formula = '\\AG(forall (i : id_t) (P(i).b -> forall (j : id_t) (j <= i || !P(j).b)))';
        expect(peerSizes(networkOf({ size: 4, edges: ['a -> b { }'], formula }))).toEqual(['4']);
    });
});

describe('twins', () => {
    test('make a broadcast to thirty stations a matter of counting', () => {
        expect(check(generate('csma', 30, { network: true }), { equation: 'OverlapIsShort' }).verdict).toBe('valid');
    });

    test.each([
        ['fischer', 4, false],
        ['fischer', 4, true],
        ['csma', 3, false],
        ['csma', 4, true],
        ['grc', 4, true]
    ])('spare successors, but lose no state, in %s with %i processes (as a network: %s)', (protocol, size, network) => {
        const { spared, lost } = auditTwins(modelOf(generate(protocol, size, { network })), 40);
        expect(spared).toBeGreaterThan(0);
        expect(lost).toBe(0);
    });

    test('may answer with edges that lead to the same location', () => {
        const edges = [
            'a -> b { sync all!; }',
            'a -> c { select coin : int[0, 1]; sync all?; assign flag[me] = coin; }'
        ];
        const { verdict, states } = check(
            networkOf({ size: 30, edges, formula: '\\AG((sum (i : id_t) flag[i]) < 30)' })
        );
        expect(verdict).toBe('valid');
        expect(states).toBeLessThan(40);
    });
});

test('in random networks, each proved swap keeps what the system does, and the search loses no state', () => {
    const counts = { symmetric: 0, searched: 0 };
    for (const seed of upTo(60)) {
        const random = seededRandom(7919 * seed);
        const text = randomNetwork(random);
        const model = modelOf(text);
        const { groups } = reductionsOf(model);
        if (groups.length > 0) {
            expect(findAsymmetricState(model, groups, random, 100), text).toBeUndefined();
            const reached = reachedBothWays(model, 200);
            expect(reached?.reduced, text).toEqual(reached?.whole);
            // Priorities cut guards into pieces, which need not be alike.
            expect(text.includes('P < Q') ? 0 : auditTwins(model, 10).lost, text).toBe(0);
            counts.symmetric++;
            counts.searched += Number(reached !== undefined);
        }
    }
    expect(counts.symmetric).toBeGreaterThan(15);
    expect(counts.searched).toBeGreaterThan(10);
});
