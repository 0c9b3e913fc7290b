import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { certify, check, generate, verifyCertificate } from '../../server/src/api/library.ts';
import { readCertificate } from '../../server/src/certificate-checker/certificate.ts';
import { checkCertificate } from '../../server/src/certificate-checker/check-certificate.ts';
import { fileOf } from '../../server/src/certify/assemble.ts';
import { certify as certifyVerdict } from '../../server/src/certify/certify.ts';
import { afterCertifying } from '../../server/src/jobs/job.ts';
import { performHere } from '../../server/src/jobs/perform.ts';
import { modelOf } from '../support/check.ts';

const lamp = (equation, guard = 'x >= 2') => `NETWORK: {
    int[0, 3] uses;
    process Lamp() {
        clock x;
        state off, warm { x <= 3 }, on { x <= 12 }, broken;
        init off;
        trans off -> warm { assign x = 0, uses = (uses + 1) % 3; }, warm -> on { guard x > 1; },
            on -> off { guard ${guard}; }, off -> broken { guard uses > 0 && x < 2; };
    }
    system Lamp;
}
EQUATIONS: { 1: nu X = ${equation} }`;
const SAFE = lamp('\\AG(!Lamp.broken)');
const LIVE = lamp('\\AG(Lamp.warm -> \\AF(Lamp.off))');
const FISCHER = generate('fischer', 3, { spec: 'as' });

const certificateOf = text => readCertificate([certify(text).certificate], modelOf(text), Infinity);
const refusalOf = (model, certificate) => {
    try {
        checkCertificate(model, certificate, () => {});
        return 'accepted';
    } catch (error) {
        return `${error.kind}: ${error.message}`;
    }
};
const seeded = (count, property) =>
    fc.assert(fc.property(fc.nat(count - 1), property), { seed: 1, numRuns: 25, unbiased: true });

describe('certifying', () => {
    test.each([
        ['safety', '\\AG(!Lamp.broken)', 'valid'],
        ['a clock', '\\AG(Lamp.on -> Lamp.x > 1)', 'valid'],
        ['the lack of deadlocks', '\\AG(!deadlock)', 'valid'],
        ['unreachability', '\\EF(Lamp.broken)', 'invalid'],
        ['a leads-to', '\\AG(Lamp.warm -> \\AF(Lamp.off))', 'valid'],
        ['a deadline', '\\AG(Lamp.warm -> \\AF[<= 12](Lamp.off))', 'valid'],
        ['an equation', '!Lamp.broken && \\forall time(\\AllAct(X))', 'valid']
    ])('covers %s', (_, equation, verdict) => {
        const report = certify(lamp(equation));
        expect(report).toMatchObject({ verdict, certified: true });
        expect(verifyCertificate(lamp(equation), report.certificate)).toMatchObject({ status: 'proved', verdict });
    });

    test.each([
        ['a witness', '\\EF(Lamp.on)', 'valid', /depends on some run/],
        ['a counterexample', '\\AG(Lamp.off)', 'invalid', /depends on some run/],
        ['a choice', '\\AG(Lamp.on) || \\AG(!Lamp.broken)', 'valid', /a choice between/]
    ])('lets a verdict that rests on %s stand', (_, equation, verdict, reason) => {
        expect(check(lamp(equation), { certify: true })).toMatchObject({
            verdict,
            certified: false,
            certifyReason: expect.stringMatching(reason)
        });
    });

    test('lets the verdict stand if a limit stops the search without reductions', () => {
        const model = modelOf(generate('fischer', 14, { network: true }));
        const limits = { seconds: 0.1, megabytes: 4096 };
        const { result } = performHere({ kind: 'certify', model, equation: model.start, verdict: 'valid', limits });
        expect(result).toEqual({ status: 'stopped', limit: 'time', reason: 'the time limit of 0.1 s was reached' });
        expect(afterCertifying({ verdict: 'valid' }, result)).toEqual({ verdict: 'valid' });
    });

    const idler = (invariant, edges) => `NETWORK: {
        int[0, 1] n;
        process P() { clock x; state a { ${invariant} }, b; init a; trans ${edges}; }
        system P;
    }
    EQUATIONS: { 1: nu X = \\AF(P.b) }`;
    const statusOf = model => certifyVerdict(model, 0, 'valid', { monitor() {} }).status;
    const withTimelocks = model => ({
        ...model,
        equations: [{ ...model.equations[0], body: { ...model.equations[0].body, countsTimelocks: true } }]
    });

    test.each([
        ['nothing', 'x <= 2', 'a -> b { guard x >= 1; }', 'certified', 'certified'],
        ['a Zeno loop', 'x <= 2', 'a -> b { }, a -> a { }', 'refuted', 'refuted'],
        ['endless waiting', 'true', 'a -> b { }', 'refuted', 'refuted'],
        ['a timelock', 'x <= 2', 'a -> b { guard x <= 1; }', 'certified', 'refuted'],
        ['an error at run time', 'x <= 2', 'a -> b { assign n = n + 2; }', 'uncovered', 'uncovered']
    ])('an inevitability that %s stands in the way of', (_, invariant, edges, ofAF, ofUppaal) => {
        const model = modelOf(idler(invariant, edges));
        expect([statusOf(model), statusOf(withTimelocks(model))]).toEqual([ofAF, ofUppaal]);
    });

    test('refuses a field of the model or the formula that it does not know', () => {
        const model = modelOf(SAFE);
        const [equation] = model.equations;
        const edges = model.network.edges.map(edge => ({ ...edge, novel: true }));
        const changed = [
            { ...model, novel: 1 },
            { ...model, network: { ...model.network, edges } },
            { ...model, equations: [{ ...equation, novel: 1 }] },
            { ...model, equations: [{ ...equation, body: { ...equation.body, novel: 1 } }] },
            { ...model, equations: [{ ...equation, body: { kind: 'novel' } }] }
        ];
        expect(changed.map(statusOf)).toEqual(changed.map(() => 'uncovered'));
    });
});

describe('the checker refuses', () => {
    const model = modelOf(FISCHER);
    const whole = certificateOf(FISCHER);
    const entryCount = whole.entries.length / 2;

    test('nothing that is unchanged', () => {
        expect(refusalOf(model, whole)).toBe('accepted');
    });

    test('a dropped zone', () =>
        seeded(entryCount, entry => {
            const entries = whole.entries.filter((_, at) => at >> 1 !== entry);
            const stateEnds = whole.stateEnds.map(end => (end > entry ? end - 1 : end));
            expect(refusalOf(model, { ...whole, entries, stateEnds })).toMatch(/^proof: no zone covers/);
        }));

    test('a shrunk zone', () =>
        seeded(whole.bounds.length / 2, bound => {
            const bounds = whole.bounds.with(2 * bound + 1, whole.bounds[2 * bound + 1] - 40);
            expect(refusalOf(model, { ...whole, bounds })).toMatch(/^proof: no zone covers/);
        }));

    test('zones that have grown', () => {
        const unbounded = { ...whole, zoneEnds: whole.zoneEnds.map(() => 0), bounds: new Int32Array(0) };
        expect(refusalOf(model, unbounded)).toMatch(/^proof: /);
    });

    test('a wrong rank', () => {
        const live = certificateOf(LIVE);
        // The inevitability is the last goal, and has a step to take wherever the lamp is not off.
        const waiting = [...live.stateEnds.keys()].filter(
            state => live.states[3 * state + 2] === 2 && live.states[3 * state] !== 0
        );
        expect(waiting.length).toBeGreaterThan(3);
        const liveModel = modelOf(LIVE);
        seeded(waiting.length, choice => {
            const entries = live.entries.with(2 * live.stateEnds[waiting[choice]] - 1, 0);
            expect(refusalOf(liveModel, { ...live, entries })).toMatch(/^proof: no zone of a lower rank/);
        });
    });

    test('a changed guard, by its proof and not only by the fingerprint', () => {
        const changed = modelOf(lamp('\\AG(!Lamp.broken)', 'x >= 1'));
        expect(refusalOf(changed, certificateOf(SAFE))).toMatch(/^proof: no zone covers a state with Lamp.off/);
        const waits = [...model.transitions.keys()].filter(index =>
            model.transitions[index].guard.some(({ op }) => op.startsWith('>'))
        );
        seeded(waits.length, choice => {
            const transitions = model.transitions.with(waits[choice], {
                ...model.transitions[waits[choice]],
                guard: []
            });
            expect(refusalOf({ ...model, transitions }, whole)).toMatch(/^proof: /);
        });
    });

    test('the opposite verdict', () => {
        expect(refusalOf(model, { ...whole, verdict: 'invalid' })).toMatch(/^scope: /);
    });
});

describe('bad input', () => {
    const bytes = Buffer.from(certify(SAFE).certificate);
    const whole = certificateOf(SAFE);
    const edited = (from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
    const rewritten = fields => fileOf({ ...whole, ...fields });
    function* endless(first) {
        for (yield first; ;) {
            yield new Uint8Array(4096).fill(32);
        }
    }

    test.each([
        ['nothing', [], /is empty/],
        ['a model', Buffer.from(SAFE), /is not a certificate/],
        ['an endless first line', endless(bytes.subarray(0, 40)), /is not a certificate/],
        ['an endless file', endless(bytes), /goes on after its end/],
        ['half a first line', bytes.subarray(0, 60), /cut short/],
        ['a missing byte', bytes.subarray(0, -1), /cut short/],
        ['a changed byte', bytes.with(-9, 77), /checksum is wrong/],
        ['broken JSON', edited('"model":', '"model"'), /not JSON/],
        ['a negative length', edited('"lengths":[', '"lengths":[-'), /missing or wrong/],
        ['a huge length', edited('"lengths":[', '"lengths":[999999999'), /needs \d+ MB, but the memory limit is 4096/],
        ['a later version', edited('"version":1', '"version":2'), /version 2/],
        ['that of another model', certify(LIVE).certificate, /for another model/],
        ['another property', edited('"X"', '"Y"'), /property Y, which this model does not have/],
        ['a location that is not there', rewritten({ states: whole.states.with(0, 9) }), /do not fit/],
        ['a zone that is not there', rewritten({ entries: whole.entries.with(0, -1) }), /do not fit/],
        ['a clock that is not there', rewritten({ bounds: whole.bounds.with(0, 4) }), /do not fit/],
        ['a state twice', rewritten({ states: whole.states.slice().copyWithin(3, 0, 3) }), /a state twice/]
    ])('%s is refused with the cause', (_, certificate, reason) => {
        expect(verifyCertificate(SAFE, certificate)).toMatchObject({
            status: 'error',
            reason: expect.stringMatching(reason)
        });
    });

    test('pieces of any size are read', () => {
        const pieces = Array.from(bytes, byte => Uint8Array.of(byte));
        expect(verifyCertificate(SAFE, pieces).status).toBe('proved');
    });
});

test('a certificate brings its own query, and needs the same constants', () => {
    const gate = readFileSync('examples/uppaal/fischer.tck');
    const { certificate } = certify(gate, { query: 'A[] not deadlock' });
    expect(verifyCertificate(gate, certificate)).toMatchObject({ status: 'proved', query: 'A[] not deadlock' });
    expect(verifyCertificate(FISCHER, certify(FISCHER).certificate, { set: { CB: 5 } }).status).toBe('refused');
});

describe('what is true at each location', () => {
    const factsOf = text =>
        Object.fromEntries(
            certifyVerdict(modelOf(text), 0, 'valid', { monitor() {}, explains: true }).locations.map(
                ({ name, facts }) => [name, facts?.map(({ text, isExact }) => `${text}${isExact ? '' : ' (bound)'}`)]
            )
        );

    test('has exact ranges, and the locations that are never reached', () => {
        expect(factsOf(SAFE)).toEqual({
            off: ['Lamp.x ≥ 0', '0 ≤ uses ≤ 2'],
            warm: ['0 ≤ Lamp.x ≤ 3', '0 ≤ uses ≤ 2'],
            on: ['1 < Lamp.x ≤ 12', '0 ≤ uses ≤ 2'],
            broken: undefined
        });
    });

    test('calls a range a bound unless a run has shown its ends', () => {
        const ticking = `NETWORK: {
            clock x, total;
            process P() { state tick { x <= 1 }; init tick; trans tick -> tick { guard x == 1; assign x = 0; }; }
            process Q() { state only; init only; }
            system P, Q;
        }
        EQUATIONS: { 1: nu X = \\AG(P.tick) }`;
        expect(factsOf(ticking).tick).toEqual(['0 ≤ x ≤ 1', 'total ≥ 0 (bound)', 'Q is in only']);
    });
});
