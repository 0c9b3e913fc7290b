// Compares the checks with two oracles that share no code with them.

import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { checkAll } from '../../server/src/api/library.js';
import { seeded } from './seeded.js';

const SEED = Number(process.env.PES_SEED ?? 1);
const ROUNDS = Number(process.env.PES_ROUNDS ?? 60);
const ask = (text, query) => checkAll(text, { file: 'model.xta', query, trace: true, reduce: false });

/** The least solution of R = C + Σ ⌈R / T⌉ C over the higher tasks (Joseph and Pandya, 1986), or undefined if it is too late. */
function responseTime(tasks, index) {
    const { most, period } = tasks[index];
    const demand = time =>
        tasks.slice(0, index).reduce((sum, task) => sum + Math.ceil(time / task.period) * task.most, most);
    let time = most;
    while (time < period && demand(time) > time) {
        time = demand(time);
    }
    return time < period ? time : undefined;
}

function schedulerOf(tasks) {
    const list = field => `const int ${field}[id_t] = { ${tasks.map(task => task[field]).join(', ')} };`;
    // A task that is done ends before anything is released.
    return `typedef int[0, ${tasks.length - 1}] id_t; ${['period', 'least', 'most'].map(list).join(' ')}
        bool asleep[id_t]; clock used[id_t];
        bool isFirst(id_t i) { return forall (j : id_t) (j >= i || asleep[j]); }
        process T(const id_t i) {
            clock since;
            state job { used[i] <= most[i] && used[i]' == isFirst(i) }, rest { since <= period[i] && used[i]' == 0 };
            init job;
            trans job -> rest { guard isFirst(i) && used[i] >= least[i]; assign asleep[i] = true, used[i] = 0; },
                rest -> job { guard since == period[i] && forall (j : id_t) used[j] < most[j]; assign asleep[i] = false, since = 0; };
        }
        system T;`;
}

test('worst response times are those of response-time analysis', () => {
    const random = seeded(SEED);
    let decided = 0;
    let asked = 0;
    while (asked < ROUNDS / 3) {
        const tasks = Array.from({ length: random(2, 4) }, (_, index) => {
            const most = random(1, 3 + 2 * index);
            return { period: [6, 8, 12, 24, 48][index + random(0, 1)], least: random(1, most), most };
        });
        const times = tasks.map((_, index) => responseTime(tasks, index));
        if (times.includes(undefined)) {
            continue;
        }
        const last = `T(${tasks.length - 1})`;
        const [{ values, known }] = ask(schedulerOf(tasks), [`sup{${last}.job}: ${last}.since`]);
        expect(values?.[0].value ?? known[0].low, JSON.stringify(tasks)).toBe(times.at(-1));
        asked++;
        decided += Number(values !== undefined);
    }
    expect(decided).toBeGreaterThanOrEqual(0.9 * asked);
}, 60_000);

const CLOCKS = ['x', 'y', 'z'];
const LOCATIONS = 4;
const HOLDS = { '<': c => c < 0, '<=': c => c <= 0, '==': c => c === 0, '>=': c => c >= 0, '>': c => c > 0 };

function randomAutomaton(random) {
    const some = (most, make) => Array.from({ length: random(0, most) }, make);
    const subset = odds => CLOCKS.filter(() => random(1, odds) === 1);
    const hasDifferences = random(0, 5) === 0;
    const test = () => {
        const clock = random(0, 2);
        const minus = hasDifferences && random(0, 2) === 0 ? CLOCKS[(clock + 1) % 3] : undefined;
        return { clock: CLOCKS[clock], minus, op: Object.keys(HOLDS)[random(0, 4)], bound: random(0, 4) };
    };
    const upperBound = () => ({ clock: CLOCKS[random(0, 2)], op: random(0, 3) ? '<=' : '<', bound: random(1, 4) });
    const locations = Array.from({ length: LOCATIONS }, () => ({ invariant: some(2, upperBound), stopped: subset(3) }));
    const edges = Array.from({ length: random(4, 7) }, (_, index) => {
        const from = index % LOCATIONS;
        // With differences the zones may never end, so such automata have no cycle.
        const to =
            index < LOCATIONS - 1
                ? from + 1
                : random(hasDifferences ? from + 1 : 0, LOCATIONS - 1 + Number(hasDifferences));
        return { from, to, guard: some(2, test), resets: subset(4) };
    }).filter(({ to }) => to < LOCATIONS);
    return { locations, edges, goal: [test(), test()], goalAt: random(1, LOCATIONS - 1) };
}

const printed = tests =>
    [
        'true',
        ...tests.map(({ clock, minus, op, bound }) => `${clock}${minus ? ` - ${minus}` : ''} ${op} ${bound}`)
    ].join(' && ');

function textOf({ locations, edges }) {
    const states = locations.map(
        ({ invariant, stopped }, at) =>
            `l${at} { ${printed(invariant)}${stopped.map(clock => ` && ${clock}' == 0`).join('')} }`
    );
    const transitions = edges.map(
        ({ from, to, guard, resets }) =>
            `l${from} -> l${to} { guard ${printed(guard)}; assign ${['n', ...resets].map(name => `${name} = 0`).join(', ')}; }`
    );
    return `clock x, y, z; int n; process P() { state ${states.join(', ')}; init l0; trans ${transitions.join(', ')}; } system P;`;
}

/** The meaning of an automaton. A state has its location in `at`, and a number or a fraction for each clock. */
function semanticsOf({ locations, edges }) {
    const difference = (a, b) => (typeof a === 'number' ? a - b : a.sub(b));
    const meets = (state, tests) =>
        tests.every(({ clock, minus, op, bound }) =>
            HOLDS[op](difference(difference(state[clock], minus ? state[minus] : 0), bound).valueOf())
        );
    const ifLegal = state => (meets(state, locations[state.at].invariant) ? state : undefined);
    const changed = (state, clocks, change) => ({
        ...state,
        ...Object.fromEntries(clocks.map(clock => [clock, change(state[clock])]))
    });
    const wait = (state, delay) => {
        const running = CLOCKS.filter(clock => !locations[state.at].stopped.includes(clock));
        return ifLegal(
            changed(state, running, value => difference(value, difference(difference(delay, delay), delay)))
        );
    };
    const fire = (state, { from, to, guard, resets }) =>
        state.at === from && meets(state, guard)
            ? ifLegal({ ...changed(state, resets, value => difference(value, value)), at: to })
            : undefined;
    const moves = state => edges.flatMap(edge => fire(state, edge) ?? []);
    return { meets, wait, fire, moves };
}

/** The states that runs reach by delays of 1/2, as long as no clock passes 6. They are some of all reachable states. */
function gridStates({ wait, moves }) {
    const found = new Map([['0,0,0,0', { at: 0, x: 0, y: 0, z: 0 }]]);
    for (const state of found.values()) {
        for (const next of [wait(state, 0.5) ?? [], moves(state)].flat()) {
            if (Math.max(next.x, next.y, next.z) <= 6) {
                found.set(`${next.at},${next.x},${next.y},${next.z}`, next);
            }
        }
    }
    return [...found.values()];
}

/** Tries each delay that is a multiple of 1/`parts`. Guards change only at multiples of twice that. */
function isDeadlock({ wait, moves }, state, parts, delayOf) {
    for (let count = 0; count <= 11 * parts; count++) {
        const later = wait(state, delayOf(count, parts));
        if (!later || moves(later).length > 0) {
            return !later;
        }
    }
    return true;
}

function lastStateOf(automaton, { wait, fire }, { steps }) {
    const zero = new Fraction(0);
    return steps.reduce(
        (state, step) =>
            step.kind === 'delay' ? wait(state, new Fraction(step.duration)) : fire(state, automaton.edges[step.index]),
        { at: 0, x: zero, y: zero, z: zero }
    );
}

test('no answer contradicts a search in discrete time, and every run is one of the automaton', () => {
    const random = seeded(SEED);
    const verdicts = { valid: 0, invalid: 0, unknown: 0 };
    for (let round = 0; round < ROUNDS; round++) {
        const automaton = randomAutomaton(random);
        const { goal, goalAt } = automaton;
        const semantics = semanticsOf(automaton);
        const grid = gridStates(semantics);
        const there = `P.l${goalAt}`;
        const queries = [
            `E<> ${there} && ${printed(goal)}`,
            `E<> ${there} && deadlock`,
            `sup{${there} && x <= 5}: y`,
            `inf{${there}}: z`
        ];
        const text = textOf(automaton);
        const about = `${text}\n${queries.join('\n')}`;
        const [reach, deadlock, sup, inf] = ask(text, queries);
        const last = ({ trace }) => lastStateOf(automaton, semantics, trace);

        const isGoal = state => state.at === goalAt && semantics.meets(state, goal);
        expect(reach.verdict === 'valid' ? isGoal(last(reach)) : !grid.some(isGoal), about).toBe(true);
        const gridThere = grid.filter(({ at }) => at === goalAt);
        if (deadlock.verdict === 'valid') {
            const state = last(deadlock);
            const parts = 2 * Number(state.x.d * state.y.d * state.z.d);
            expect(
                isDeadlock(semantics, state, parts, (n, d) => new Fraction(n, d)),
                about
            ).toBe(true);
        } else if (deadlock.verdict === 'invalid') {
            expect(
                gridThere.some(state => isDeadlock(semantics, state, 4, (n, d) => n / d)),
                about
            ).toBe(false);
        }

        const highest = Math.max(...gridThere.filter(({ x }) => x <= 5).map(({ y }) => y));
        const lowest = Math.min(...gridThere.map(({ z }) => z));
        for (const [report, clock, sign, seen] of [
            [sup, 'y', 1, highest],
            [inf, 'z', -1, lowest]
        ]) {
            const { value, attained } = report.values?.[0] ?? {
                value: report.known[0][sign > 0 ? 'high' : 'low'] ?? 'unbounded'
            };
            if (value === null) {
                expect(seen, about).toBe(-sign * Infinity);
            } else if (value !== 'unbounded') {
                expect(attained === false ? sign * seen < sign * value : sign * seen <= sign * value, about).toBe(true);
                expect(!attained || last(report)[clock].valueOf() === value, about).toBe(true);
            }
        }
        [reach, deadlock, sup, inf].forEach(({ verdict }) => verdicts[verdict]++);
    }
    expect(verdicts.valid + verdicts.invalid).toBeGreaterThan(0.9 * 4 * ROUNDS);
    expect(verdicts.invalid).toBeGreaterThan(ROUNDS / 4);
}, 60_000);
