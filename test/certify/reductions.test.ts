// The two reductions that a certificate may use. The checker must follow them only where they are right.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, generate, verifyCertificate } from '../../server/src/api/library.ts';
import { checkCertificate } from '../../server/src/certificate-checker/check-certificate.ts';
import { Obligations } from '../../server/src/certificate-checker/obligations.ts';
import { fileOf } from '../../server/src/certify/assemble.ts';
import { certify as certifyVerdict } from '../../server/src/certify/certify.ts';
import { recycleKernels } from '../oracle/recycling.ts';
import { firstSeed, totalOr } from '../oracle/settings.ts';
import { FAMILIES } from '../oracle/systems.ts';
import { ANY_SHAPE, coarseTests, flatSubjects, symmetricTests } from '../reductions/subjects.ts';
import { modelOf } from '../support/check.ts';

const ALIKE = fc.oneof(FAMILIES.symmetric, FAMILIES['nearly symmetric']);

test.each([
    ['symmetry', flatSubjects(ALIKE, ANY_SHAPE, symmetricTests)],
    ['convex hulls', flatSubjects(fc.oneof(FAMILIES.plain, FAMILIES['clock copies']), ANY_SHAPE, coarseTests)]
])('with %s forced on, only the right verdict is certified', (forced, subjects) => {
    let certified = 0;
    const wanted = totalOr(60);
    for (let drawn = 0; certified < wanted; drawn++) {
        expect(drawn, 'models drawn').toBeLessThan(wanted);
        const [build] = fc.sample(subjects, { seed: firstSeed * 100_003 + drawn, numRuns: 1, unbiased: true });
        const { text, properties = [] } = build() ?? {};
        const model = text && modelOf(text);
        for (const { equation, isValid } of properties) {
            for (const verdict of ['valid', 'invalid']) {
                recycleKernels();
                const { status, reduction } = certifyVerdict(model, equation, verdict, { monitor() {}, forced });
                const right = isValid() === (verdict === 'valid') ? 'certified' : 'refuted';
                expect([right, 'uncovered'], `${model.equations[equation].name}\n${text}`).toContain(status);
                certified += Number(reduction === forced);
            }
        }
    }
});

test('a poll beside a long timeout has a certificate of few zones', () => {
    const polling = `CLOCKS: {x, t} CONTROL: {p} EQUATIONS: { 1: nu P = \\AG(p == 1 -> t >= 60000) }
        INVARIANT: p == 0 -> x <= 1
        TRANSITIONS: (p == 0, x == 1 && t < 60000)->{x}; (p == 0, t >= 60000)->(p = 1);`;
    expect(verifyCertificate(polling, certify(polling).certificate).zones).toBeLessThan(10);
});

describe('a certificate with swaps', () => {
    const text = generate('fischer', 12, { spec: 'as' });
    const model = modelOf(text);
    const { certificate } = certifyVerdict(model, model.start, 'valid', { monitor() {}, keepsCertificate: true });
    const checking = (subject, fields) => () => checkCertificate(subject, { ...certificate, ...fields }, () => {});

    test('lists few states, and is read back from its file', () => {
        expect(certificate.stateEnds.length).toBeLessThan(2000);
        expect(verifyCertificate(text, fileOf(certificate)).status).toBe('proved');
    });

    test('proves nothing without them', () => {
        expect(checking(model, { swaps: [] })).toThrow(/no zone covers/);
    });

    test('is refused once one process has another guard', () => {
        const last = model.transitions.findLastIndex(({ guard }) => guard.some(({ op }) => op.startsWith('>')));
        const transitions = model.transitions.with(last, { ...model.transitions[last], guard: [] });
        expect(checking({ ...model, transitions }, {})).toThrow(/a swap of processes changes the model/);
    });

    test.each([[null], [[{}]], [[{ variables: [], clocks: [], values: [[1]] }]]])(
        'is damaged if they are %j',
        swaps => {
            expect(verifyCertificate(text, fileOf({ ...certificate, swaps })).reason).toMatch(/missing or wrong/);
        }
    );
});

describe('a swap of two processes', () => {
    const PARTS = {
        property: 'a1 != 1 || a2 != 1',
        invariants: 'a1 == 1 -> x1 <= 2  a2 == 1 -> x2 <= 2',
        more: ''
    };
    const SWAP = { variables: [1, 0, 2, 3], clocks: [0, 2, 1], values: [[2, 1, 2]] };
    const isFollowed = (changes, swap = SWAP) => {
        const { property, invariants, more } = { ...PARTS, ...changes };
        const model = modelOf(`CLOCKS: {x1, x2} CONTROL: {a1, a2, lock, other}
            EQUATIONS: { 1: nu P = \\AG(${property}) } INVARIANT: ${invariants}
            TRANSITIONS: (a1 == 0 && lock == 0)->(a1 = 1, lock = 1){x1}; (lock == 0 && a2 == 0)->(lock = 2, a2 = 1){x2}; ${more}`);
        try {
            new Obligations(model, 0, true, () => {}, [swap]);
            return true;
        } catch (error) {
            expect(error.message).toMatch(/a swap of processes/);
            return false;
        }
    };

    test.each([
        {},
        { property: 'a1 == 1 -> a2 != 1' },
        { property: 'x1 < 9 && x2 < 9' },
        { more: '(other < 1)->(other = 1);' }
    ])('is followed with %j', changes => expect(isFollowed(changes)).toBe(true));

    test.each([
        { property: 'a1 != 1' },
        { property: 'x1 < 9' },
        { property: 'lock != 1' },
        { property: 'lock < 2' },
        { property: 'a1 == 1 -> \\AF(a1 == 0)' },
        { property: '\\AllAct(a1 != 1)' },
        { invariants: 'a1 == 1 -> x1 <= 2  a2 == 1 -> x2 < 2' },
        { invariants: 'a1 == 1 -> x1 <= 2  a2 == 1 -> x1 <= 2' },
        { more: '(a1 == 1)->(a1 = 0);' },
        { more: '(other == 0)->{x1};' },
        { more: '(other == 0, x2 > 1)->(other = 1);' },
        { more: '(lock > 1)->(other = 1);' },
        { more: '(other == 0)->(lock = 1);' }
    ])('is refused with %j', changes => expect(isFollowed(changes)).toBe(false));

    test.each([
        { values: [] },
        { clocks: [0, 1, 2] },
        { clocks: [1, 0, 2] },
        { variables: [1, 1, 2, 3] },
        { variables: [1, 0, 2] },
        { variables: [1, 0, 2, 4] }
    ])('is refused as %j', fields => expect(isFollowed({}, { ...SWAP, ...fields })).toBe(false));
});
