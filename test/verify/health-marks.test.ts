import { describe, expect, test } from 'vitest';
import { check, health } from '../../server/src/api/library.ts';
import { readSource } from '../../server/src/api/sources.ts';
import { checkHealth } from '../../server/src/verify/health.ts';
import { markEdit } from '../../server/src/model/health-marks.ts';
import { systemOf } from '../../server/src/system/system-of.ts';

const FLAT = `CONTROL: {p} EQUATIONS: { 1: nu X = TRUE }
TRANSITIONS:
  (p == 0)->(p=1);
  (p == 1 && p == 0)->(p=2);`;
const XTA = 'int v; process P() { state a, b, c; init a; trans a -> b { }, a -> c { guard v > 0; }; } system P;';
const MODELS = {
    flat: FLAT,
    network: `NETWORK: { ${XTA} } EQUATIONS: { 1: nu X = TRUE }`,
    xta: XTA,
    xml: `<nta><declaration>int v;</declaration><template><name>P</name>
        <location id="a"><name>a</name></location><location id="b"/><location id="c"><urgent/></location><init ref="a"/>
        <transition><source ref="a"/><target ref="b"/></transition>
        <transition><source ref="a"/><target ref="c"/><label kind="guard">v &gt; 0</label><label kind="comments">Alarm</label></transition>
        </template><system>system P;</system></nta>`,
    tchecker: [
        'system:s',
        'event:e',
        'int:1:0:1:0:v',
        'process:P',
        'location:P:a{initial:}',
        'location:P:b',
        'location:P:c',
        'edge:P:a:b:e',
        'edge:P:a:c:e{provided: v>0}',
        ''
    ].join('\r\n')
};
const statusesOf = text => (({ deadlock, deadTransitions }) => [deadlock.status, deadTransitions.status])(health(text));

describe('a mark for model health', () => {
    test.each(Object.entries(MODELS))(
        'is written by its edit, and then silences that finding alone (%s)',
        (_, text) => {
            const { model } = readSource(text, {}, true);
            const { deadlock, deadTransitions } = checkHealth(model, { reduce: true, monitor: () => {} });
            const marked = (span, mark) =>
                (edit => text.slice(0, edit.offset) + edit.text + text.slice(edit.end))(markEdit(model, span, mark));
            expect(statusesOf(text)).toEqual(['found', 'found']);
            expect(statusesOf(marked(deadlock.finals[0], 'final'))).toEqual(['none', 'found']);
            expect(
                statusesOf(
                    marked(systemOf(model).describer.written(deadTransitions.transitions[0]).span, 'never fires')
                )
            ).toEqual(['found', 'none']);
        }
    );

    test('may follow its item or stand above it', () => {
        expect(
            statusesOf(FLAT.replace('(p=1);', '(p=1); // health: final\n  // An alarm. health: never fires'))
        ).toEqual(['none', 'none']);
        expect(statusesOf(FLAT.replace('(p=1);', '(p=1); // health: never fires'))).toEqual(['found', 'found']);
    });

    test('hides no deadlock in which a process has not come to its end', () => {
        const text = `int taken; process P(const int[0, 1] me) { state a, done /* health: final */; init a;
            trans a -> done { guard taken < 1; assign taken++; }; } system P;`;
        expect([statusesOf(text)[0], statusesOf(text.replace('< 1', '< 2'))[0]]).toEqual(['found', 'none']);
    });
});

describe('a timelock', () => {
    const STOPS =
        'process P() { clock x; state a { x <= 2 }, done; init a; trans a -> done { guard x > 3; }; } system P;';
    const warningOf = report => [
        report.verdict,
        ...report.diagnostics.filter(({ code }) => code === 'timelock').map(({ message }) => message)
    ];

    test('is named where it makes A<> and E[] differ from \\AF and \\EG', () => {
        expect(warningOf(check(STOPS, { query: 'A<> P.done' }))).toEqual([
            'invalid',
            expect.stringContaining('With \\AF it would be valid')
        ]);
        expect(warningOf(check(STOPS, { query: 'P.a --> P.done' }))).toEqual([
            'invalid',
            expect.stringContaining('With \\AF it would be valid')
        ]);
        expect(warningOf(check(STOPS, { query: 'E[] P.a' }))).toEqual([
            'valid',
            expect.stringContaining('With \\EG it would be invalid')
        ]);
        expect(warningOf(check(`NETWORK: { ${STOPS} } EQUATIONS: { 1: nu X = \\AF(P.done) }`))).toEqual([
            'valid',
            expect.stringContaining('A<>')
        ]);
    });

    test('is not named where they agree', () => {
        const alsoWaits = STOPS.replace('done;', 'done, idle;').replace('trans', 'trans a -> idle { },');
        expect(warningOf(check(alsoWaits, { query: 'A<> P.done' }))).toEqual(['invalid']);
    });
});

test('a run that refutes deadlock says in which state', () => {
    expect(check(XTA, { query: 'A[] deadlock', trace: true }).trace.end.message).toBe(
        "The last transition can fire, so before it 'deadlock' is false."
    );
});
