import { describe, expect, it } from 'vitest';
import { check, format, lint } from '../../server/src/api/library.js';

const flat = formula => `CLOCKS: {x}
CONTROL: {p}
EQUATIONS: {
    1: nu X = ${formula}
}
TRANSITIONS:
    (p == 0, x >= 2)->(p = 1);
    (p == 0, x > 2)-u->(p = 2);
`;
const network = formula => `NETWORK: {
    chan c[2]; int v; clock x;
    process P(const int[0, 1] i) { state a, b; init a; trans a -> b { sync c[i]!; }, b -u-> a { assign v = 1; }; }
    process Q() { state a; init a; trans a -> a { select i : int[0, 1]; sync c[i]?; }; }
    process Unused() { state a; init a; }
    system P, Q;
}
EQUATIONS: { 1: nu X = ${formula} }`;
const errorsOf = text =>
    lint(text)
        .filter(found => found.severity === 'error')
        .map(found => found.message);

describe('sets of actions', () => {
    it.each([
        [flat('\\AG(\\AllAct[controllable](p == 1))'), 'valid'],
        [flat('\\AG(\\AllAct[uncontrollable](p == 1))'), 'invalid'],
        [flat('\\EF(\\ExistAct[leave(p == 0) && !enter(p == 1)](p == 1))'), 'invalid'],
        [network('\\AG(\\AllAct[c[0]](P(0).b))'), 'valid'],
        [network('\\AG(\\AllAct[c](P(0).b))'), 'invalid'],
        [network('\\AG(\\AllAct[P && !Q](v == 1))'), 'valid'],
        [network('\\AG(\\AllAct[uncontrollable](v == 1)) && \\EF(\\ExistAct[uncontrollable](TRUE))'), 'valid'],
        [network('\\EF(\\ExistAct[enter(!v == 0) && controllable](TRUE))'), 'invalid'],
        [network('forall (i : int[0, 1]) \\AG(\\AllAct[P(i) && Q](P(i).b))'), 'valid']
    ])('decides case %#', (text, verdict) => {
        expect(check(text, { trace: true })).toMatchObject({ verdict, traceError: undefined });
    });

    it("reads the environment's mark from XML", () => {
        const xml = `<nta><template><name>P</name><location id="a"/><init ref="a"/>
            <transition controllable="false"><source ref="a"/><target ref="a"/></transition></template>
            <system>system P;</system></nta>`;
        const text = 'NETWORK: "m.xml"\nEQUATIONS: { 1: nu X = \\ExistAct[uncontrollable](TRUE) }';
        expect(check(text, { file: 'm.pes', readFile: () => xml }).verdict).toBe('valid');
    });

    it("knows TChecker's events", () => {
        const model =
            'system:s\nevent:a\nevent:b\nprocess:P\nlocation:P:l{initial:}\nlocation:P:m\nedge:P:l:m:a\nedge:P:l:l:b\n';
        const text = 'NETWORK: "m.tck"\nEQUATIONS: { 1: nu X = \\AllAct[a](P.m) && \\ExistAct[b](P.l) }';
        expect(check(text, { file: 'm.pes', readFile: () => model }).verdict).toBe('valid');
    });

    it.each([
        [flat('\\AllAct[enter(x > 1)](TRUE)'), "'enter' cannot test a clock, as 'x > 1' does"],
        [network('\\AllAct[leave(x > 1)](TRUE)'), "'leave' cannot test a clock, as 'x > 1' does"],
        [flat('\\AllAct[enter(\\EF(p == 1))](TRUE)'), "'enter' takes a condition on one state"],
        [flat('\\AllAct[p == 1](TRUE)'), 'A set of actions is needed here'],
        [network('\\AllAct[P(0).a](TRUE)'), 'A set of actions is needed here'],
        [network('\\AllAct[c[v]](TRUE)'), 'with constants'],
        [network('\\AllAct[Unused](TRUE)'), 'makes no process']
    ])('names the cause of mistake %#', (text, message) => {
        expect(errorsOf(text)).toEqual([expect.stringContaining(message)]);
    });

    it('keeps the sets and the marks when it formats', () => {
        const text = flat('\\AllAct[!enter(p == 1) || uncontrollable](p == 2)');
        expect(format(text)).toContain('\\AllAct[!enter(p == 1) || uncontrollable](p == 2)');
        expect(format(text)).toContain('(p == 0, x > 2)-u->(p = 2);');
        expect(format(network('\\AllAct[P(0) && c[1]](TRUE)'))).toMatch(
            /b -u-> a[^]*\\AllAct\[P\(0\) && c\[1\]\]\(TRUE\)/
        );
    });
});
