import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { narrowBroadcasts } from '../../../../client/src/webview/state/broadcasts.ts';
import { begin, carryOver, resume, store } from '../../../../client/src/webview/state/session-lifecycle.ts';
import { parseDelay } from '../../../../client/src/webview/state/delays.ts';
import { History } from '../../../../client/src/webview/state/history.ts';
import { marksOf } from '../../../../client/src/webview/state/marks.ts';
import { pack, replayOn, unpack } from '../../../../client/src/webview/state/packed-run.ts';
import { nameStep } from '../../../../client/src/webview/panes/steps.ts';
import { earliest } from '../../../../server/src/concrete/intervals.ts';
import { advance, prospectsOf } from '../../../../server/src/concrete/simulator.ts';
import { inexactContentOf, viewContentOf } from '../../../../server/src/lsp/view-content.ts';
import { check, modelOf } from '../../../support/check.ts';
import { networkOf } from '../../models.ts';

const RELAY = `chan go; int sent;
    process Sender() { clock x; state idle, done; init idle; trans
        idle -> done { guard x >= 2; sync go!; assign sent++; },
        done -> idle { guard x <= 9; assign x = 0; }; }
    process Receiver() { state ready; init ready; trans ready -> ready { sync go?; }; }
    process Idler(const int[1, 48] id) { state asleep; init asleep; }
    system Sender, Receiver, Idler;`;

const viewContent = (model, run) => viewContentOf('file:///a.pes', model, 'Title', run);
const namesIn = session => session.run.states.map((_, state) => nameStep(session, state).join(' '));

function runOf(text, equation) {
    const model = typeof text === 'string' ? modelOf(text) : text;
    return begin(viewContent(model, check(model, { equation }).run), 'run', undefined);
}

/** Takes the first choice so many times. */
function simulate(model, count) {
    const session = begin(viewContent(model), 'simulate', undefined);
    for (let taken = 0; taken < count; taken++) {
        const { firing } = prospectsOf(model, session.state).find(prospect => prospect.firing);
        session.extend(advance(model, session.state, earliest(firing.delays), firing));
    }
    return session;
}

test('a step is named by what it does', () => {
    expect(namesIn(simulate(networkOf(RELAY), 2))).toEqual([
        'start',
        'wait 2',
        'go: Sender idle → done, Receiver stays ready, sent = 1',
        'Sender done → idle'
    ]);
    expect(namesIn(simulate(modelOf(readFileSync('examples/fischer.pes', 'utf8')), 2)).slice(1)).toEqual([
        'p1 IDLE → REQUESTING',
        'p1 REQUESTING → WAITING, p = 1'
    ]);
    expect(
        namesIn(simulate(modelOf('CLOCKS: {x} EQUATIONS: {1: nu X = TRUE} TRANSITIONS: (x == 1)->{x};'), 1))
    ).toEqual(['start', 'wait 1', 'x = 0']);
});

test('a broadcast counts the receivers that stay', () => {
    const model = networkOf(`broadcast chan c;
        process S() { state a, b; init a; trans a -> b { sync c!; }; }
        process R(const int[1, 5] id) { state a, b; init a; trans a -> b { guard id == 4; sync c?; }, a -> a { guard id != 4; sync c?; }; }
        system S, R;`);
    expect(namesIn(simulate(model, 1))[1]).toBe('c: S a → b, R(4) a → b, 4 others stay');
});

describe('a broadcast with very many outcomes', () => {
    const crowd = (count, more = '') =>
        networkOf(`broadcast chan c; ${more}
        process S() { state a, b; init a; trans a -> b { sync c!; }; }
        process R(const int[1, ${count}] id) { state a, left, right; init a; trans a -> left { sync c?; }, a -> right { sync c?; }; }
        system S, R;`);
    const startOf = model => begin(viewContent(model), 'simulate', undefined);
    const choicesIn = (model, state) => prospectsOf(model, state).filter(({ firing }) => firing);

    test('is narrowed to some of them', () => {
        const model = crowd(9);
        const { state } = startOf(model);
        const stepsOf = one => choicesIn(one, state).map(({ step }) => JSON.stringify(step));
        const [all, some] = [model, narrowBroadcasts(model, state, edges => edges[1]).model].map(stepsOf);
        expect([all.length, some.length, some.filter(step => !all.includes(step))]).toEqual([512, 128, []]);
    });

    test('is left whole if there are priorities', () => {
        const model = crowd(9, 'chan priority default < c;');
        expect(narrowBroadcasts(model, startOf(model).state, edges => edges[0]).model).toBe(model);
    });

    test('comes back after a reload and after an edit', () => {
        const session = startOf(crowd(40));
        const { model, state } = session;
        const [{ firing }] = choicesIn(narrowBroadcasts(model, state, edges => edges[1]).model, state);
        session.extend(advance(model, state, earliest(firing.delays), firing));
        expect(session.run.states[1].locations['R(40)']).toBe('right');
        expect(unpack(model, pack(session.run))).toEqual(session.run);
        const edited = crowd(40, 'chan unused;');
        expect(replayOn(edited, viewContent(edited).initial, session.run).states).toEqual(session.run.states);
    });
});

test('of fifty processes, those that take part are shown, and the filter brings the others', () => {
    const session = simulate(networkOf(RELAY), 1);
    const participants = () => session.participants.map(actor => session.model.controls[actor].name);
    expect(participants()).toEqual(['Sender', 'Receiver']);
    session.prefer({ filter: 'Idler(4), send' });
    expect(participants()).toEqual(['Sender', 'Idler(4)']);
});

test('of many participants, those that move near the selected step are shown', () => {
    const session = simulate(
        networkOf(`int turn;
        process P(const int[0, 49] id) { state a, b; init a; trans a -> b { guard turn == id; assign turn++; }; } system P;`),
        50
    );
    expect([session.participants.length, session.shownActors]).toEqual([50, [46, 47, 48, 49]]);
    session.select(48);
    expect(session.shownActors).toEqual([46, 47, 48, 49]);
    session.select(11);
    expect(session.shownActors).toEqual([8, 9, 10, 11]);
});

describe('the processes that the deciding subformula names', () => {
    const QUEUE = `int turn = 1; process P(const int[0, 11] id) { clock x; int n; state a, b; init a; trans
        a -> b { guard turn == id; assign turn++; }; } system P;`;
    const names = (session, actors) => actors.map(actor => session.model.controls[actor].name);
    const runFor = formula => runOf(networkOf(QUEUE, formula));

    test.each([
        ['\\AG(turn < 3 || P(7).b)', ['P(7)', 'P(1)', 'P(2)']],
        ['\\AG(turn < 3 || P(7).n > 0)', ['P(7)', 'P(1)', 'P(2)']],
        ['\\AG(turn < 3 || P(7).x > 9)', ['P(7)', 'P(1)', 'P(2)']],
        ['\\AG(P(9).a && P(2).a)', ['P(2)', 'P(1)']],
        ['\\AG(forall (i : int[2, 11]) P(i).a)', ['P(2)', 'P(1)']],
        ['\\AG(P(2).b -> \\AF[<= 4](P(0).b))', ['P(0)', 'P(1)', 'P(2)']],
        ['\\AG(P(2).b -> \\EF(P(0).b))', ['P(0)', 'P(1)', 'P(2)']],
        ['\\AG(P(2).b -> \\AF(P(0).b))', ['P(0)', 'P(1)', 'P(2)']]
    ])('come first for %s, even if they never move', (formula, participants) => {
        const session = runFor(formula);
        expect(names(session, session.participants).slice(0, 3)).toEqual(participants);
        expect(names(session, session.mainActors)[0]).toBe(participants[0]);
    });

    test('stay in view among many, and give way to what moves on the way', () => {
        const session = runFor('\\AG(turn < 12 || P(0).b)');
        expect(session.shownActors).toEqual([0, 9, 10, 11]);
        session.select(2);
        expect([session.shownActors, session.mainActors]).toEqual([[0, 1, 2, 3], [2]]);
    });
});

describe('no simulation is lost', () => {
    const model = networkOf(RELAY, '\\AG(sent < 1)');
    const lengthsIn = recordings => recordings.map(({ steps }) => steps.length);
    const wait = session => session.extend(advance(session.model, session.state, parseDelay('1/7')));
    function watched(session, history = new History([])) {
        history.watch(session);
        return { session, history };
    }

    test('by Undo, which Redo reverses step by step', () => {
        const session = simulate(model, 6);
        const { run } = session;
        session.select(3);
        [1, 2, 3, 4].forEach(() => session.undo());
        expect([session.run.steps.length, session.canUndo]).toEqual([0, false]);
        [1, 2, 3].forEach(() => session.redo());
        expect([session.run, session.selected, session.canRedo]).toEqual([run, 3, false]);
    });

    test('by a fork, and one that only grows is listed once', () => {
        const { session, history } = watched(simulate(model, 6));
        const { run } = session;
        session.select(3);
        session.undo();
        wait(session);
        wait(session);
        expect([lengthsIn(history.recordings), session.canRedo]).toEqual([[4, 9], false]);
        history.restore(session, history.othersThan(session)[0]);
        expect([session.run, lengthsIn(history.othersThan(session))]).toEqual([run, [4]]);
    });

    test('by a run of the checker, or by closing the view', () => {
        const before = watched(simulate(model, 6));
        before.session.select(4);
        const stored = JSON.parse(JSON.stringify(before.history.recordings));
        const { session, history } = watched(runOf(model), new History(stored));
        history.restore(session, history.othersThan(session)[0]);
        expect([session.run, session.selected]).toEqual([before.session.run, 4]);
    });

    test('by an edit that allows only its beginning', () => {
        const { session: before, history } = watched(simulate(model, 6));
        const { session } = watched(
            carryOver(before, viewContent(networkOf(RELAY.replace('x <= 9', 'x <= 1')))).session,
            history
        );
        expect([history.restore(session, history.othersThan(session)[0]), lengthsIn(history.recordings)]).toEqual([
            2,
            [9]
        ]);
        const mended = watched(carryOver(session, viewContent(model)).session, history).session;
        history.restore(mended, history.othersThan(mended)[0]);
        expect(mended.run).toEqual(before.run);
    });
});

describe('marks', () => {
    const marksIn = ({ run, times }) => marksOf(run, times).map(({ state, text }) => `${state}: ${text}`);
    const lamp = (invariant, formula) => `CLOCKS: {x} CONTROL: {p} EQUATIONS: {1: nu X = ${formula}} ${invariant}
        TRANSITIONS: (p == 0, x == 3)->(p = 1){x}; (p == 1, x == 12)->(p = 0){x};`;

    test('say where a deadline starts and passes', () => {
        const session = runOf(lamp('INVARIANT: p == 1 -> x <= 12', '\\AG(p == 1 -> \\AF[<= 10](p == 0))'));
        expect(marksIn(session)).toEqual(['2: deadline of 10 starts', '3: deadline passed at 13']);
    });

    test('say where a loop begins, and what goes on for ever', () => {
        expect(marksIn(runOf(lamp('INVARIANT: p == 0 -> x <= 3 p == 1 -> x <= 12', '\\AF(p == 2)')))).toEqual([
            '0: loop begins',
            '4: repeats for ever'
        ]);
        expect(marksIn(runOf(lamp('', '\\AF(p == 2)'))).at(-1)).toMatch(/time passes for ever/);
    });
});

describe('a simulation', () => {
    const after = text => carryOver(simulate(networkOf(RELAY), 3), viewContent(networkOf(text)));

    test('survives a comment, and follows the text to its new lines', () => {
        const { session, isWhole } = after(`// A comment\n${RELAY}`);
        expect([isWhole, session.selected, session.run.steps[1].line]).toEqual([true, 5, 5]);
    });

    test('survives a change that still allows it, though that renumbers the edges', () => {
        const { session, isWhole } = after(
            RELAY.replace('trans\n', 'trans idle -> idle { guard x > 99; },\n').replace('int sent', 'int sent, more')
        );
        expect(isWhole).toBe(true);
        expect(namesIn(session)).toEqual(namesIn(simulate(networkOf(RELAY), 3)));
    });

    test.each([
        ['x <= 9', 'x <= 1', 2],
        ['sent++', 'sent += 2', 1],
        ['int sent', 'int sent = 4', 0]
    ])('is cut short where %s becomes %s', (old, fresh, kept) => {
        const { session, isWhole } = after(RELAY.replace(old, fresh));
        expect([isWhole, session.run.steps.length]).toEqual([false, kept]);
    });
});

test('a random run counts time from its true start, and comes back after a reload and a comment', async () => {
    const text =
        'double d; process P() { clock x; state a { x <= 1 }; init a; trans a -> a { assign x = 0, d = d + 0.5; }; } system P;';
    const contentFor = (source, run) => inexactContentOf('file:///a.pes', networkOf(source), 'Title', run);
    const states = ['0', '0.25'].map(x => ({ locations: { P: 'a' }, control: { d: 3.5 }, clocks: { 'P.x': x } }));
    const run = {
        states,
        steps: [{ kind: 'delay', duration: '0.25' }],
        sampled: { seed: 1, number: 0, omitted: { actions: 7, time: 4.1 } }
    };
    const session = begin(contentFor(text, run), 'run', undefined);
    expect([session.timeAt(1), namesIn(session)]).toEqual(['4.35', ['the first state that is kept', 'wait 0.25']]);
    const stored = JSON.parse(JSON.stringify(await store(session, 'run')));
    expect([stored.subject.isInexact, (await resume(contentFor(text), stored)).run]).toEqual([true, run]);
    expect(carryOver(session, contentFor(`// A comment\n${text}`)).session.run).toEqual(run);
});

describe('after a reload', () => {
    const stored = async session => JSON.parse(JSON.stringify(await store(session, 'run')));
    const text =
        'CLOCKS: {x, z} CONTROL: {p} EQUATIONS: {1: nu X = \\AG(p == 1 -> \\AG(p != 2 || z < 1){z})} TRANSITIONS: (p == 0, x > 1)->(p = 1); (p == 1)->(p = 2);';

    test('the run and the selection are as they were', async () => {
        const session = runOf(text);
        expect(session.run.steps.map(step => step.kind)).toContain('update');
        session.select(2);
        const resumed = await resume(viewContent(modelOf(text)), await stored(session));
        expect([resumed.run, resumed.selected, resumed.isSimulated]).toEqual([session.run, 2, false]);
    });

    test('a simulation is as it was', async () => {
        const session = simulate(networkOf(RELAY), 3);
        expect((await resume(viewContent(networkOf(RELAY)), await stored(session))).simulation).toEqual(session.run);
    });

    test('a run of a sweep does not come back on the model as written', async () => {
        const swept = begin({ ...runOf(text).viewContent, set: { N: 2 } }, 'run', undefined);
        expect((await resume(viewContent(modelOf(text)), await stored(swept))).original).toBeUndefined();
    });

    test('a run of another text does not come back', async () => {
        const resumed = await resume(viewContent(modelOf(text.replace('z < 1', 'z < 9'))), await stored(runOf(text)));
        expect([resumed.original, resumed.run.steps]).toEqual([undefined, []]);
    });
});
