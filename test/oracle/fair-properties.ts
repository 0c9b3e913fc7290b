// Random properties with sets of actions and fairness, each as text and with its meaning on a region graph.
import { compare } from './region-evaluator.ts';

const not = members => members.map(holds => !holds);
const both = (a, b) => a.map((holds, region) => holds && b[region]);
const given = members => ({ kind: 'set', members });

/** `pick` chooses from a list. `tests` are the conditions without clocks, and `named` the sets that the model names. */
export function randomProperty(runs, { pick, tests, named, bound }) {
    const { graph } = runs;
    const modelClocks = graph.system.clocks;
    const evaluate = (kind, a, b) => graph.evaluate({ kind, a: given(a), b: b && given(b) }, {});

    const test = () => {
        const [a, b] = [pick(tests), pick(tests)];
        return pick([
            a,
            { text: `!(${a.text})`, holds: state => !a.holds(state) },
            { text: `(${a.text} || ${b.text})`, holds: state => a.holds(state) || b.holds(state) }
        ]);
    };
    const condition = () => {
        if (modelClocks.length === 0 || pick([true, true, true, false])) {
            return test();
        }
        const x = pick(modelClocks);
        const [op, k] = [pick(['<', '<=', '==', '>=', '>']), Math.min(graph.limits[x], pick([0, 1, 2]))];
        return { text: `${x} ${op} ${k}`, holds: ({ clocks }) => compare(clocks[x], op, k * graph.scale) };
    };
    const simpleSet = () => {
        const { text, holds } = test();
        return pick([
            ...(named.length > 0 ? [pick(named), pick(named), pick(named)] : []),
            { text: `enter(${text})`, has: ({ before, after }) => !holds(before) && holds(after) },
            { text: `leave(${text})`, has: ({ before, after }) => holds(before) && !holds(after) },
            pick([
                { text: 'controllable', has: action => !action.uncontrollable },
                { text: 'uncontrollable', has: action => action.uncontrollable }
            ])
        ]);
    };
    const set = () => {
        const [a, b] = [simpleSet(), simpleSet()];
        return pick([
            a,
            a,
            { text: `!${a.text}`, has: action => !a.has(action) },
            { text: `${a.text} || ${b.text}`, has: action => a.has(action) || b.has(action) },
            { text: `(${a.text} && !${b.text})`, has: action => a.has(action) && !b.has(action) }
        ]);
    };
    const demands = Array.from({ length: pick([0, 1, 1, 2, 2, 3]) }, () => {
        const kind = pick(['weak', 'strong', 'strong', 'often']);
        return { kind, subject: kind === 'often' ? condition() : set() };
    });

    const [p, q, actions] = [condition(), condition(), set()];
    const [a, b] = [runs.where(p), runs.where(q)];
    const fair = (text, members, kept) => ({
        text: `nu X = \\Fair[${demands.map(({ kind, subject }) => `${kind} ${subject.text}`).join(', ')}](${text})`,
        members,
        demands,
        kept
    });
    const inevitably = goal => not(runs.always(not(goal), demands));
    const until = (first, goal) => both(not(evaluate('EU', not(goal), both(not(first), not(goal)))), inevitably(goal));
    /** The least set that holds where a delay leads to the goal, or to one of the actions into that set. */
    const reachable = goal => {
        for (let members = goal.map(() => false); ;) {
            const next = evaluate('exists', not(both(not(goal), not(runs.someAction(actions, members)))));
            if (next.every((holds, region) => holds === members[region])) {
                return members;
            }
            members = next;
        }
    };

    if (bound) {
        const timer = graph.timers.get(bound);
        const timeIs = op => graph.states.map(state => graph.meets(state, { x: timer, op, k: bound.k }));
        const inTime = bound.op.startsWith('>') ? a.map(() => true) : timeIs(bound.op === '<' ? '<' : '<=');
        const goal = both(b, timeIs(bound.op));
        const restarted = members => graph.before({ resets: [timer] }, members);
        const brackets = `[${bound.op} ${bound.k}]`;
        return pick([
            () => fair(`\\AF${brackets}(${q.text})`, restarted(until(inTime, goal))),
            () => fair(`\\EG${brackets}(!(${q.text}))`, not(restarted(until(inTime, goal)))),
            () => fair(`\\AU${brackets}(${p.text}, ${q.text})`, restarted(until(both(a, inTime), goal)))
        ])();
    }
    const within = `[${actions.text}]`;
    return pick([
        () => fair(`\\AF(${q.text})`, inevitably(b), not(b)),
        () => fair(`\\EG(${p.text})`, runs.always(a, demands), a),
        () => fair(`\\AU(${p.text}, ${q.text})`, until(a, b), not(b)),
        () => fair(`\\AG(${p.text} -> \\AF(${q.text}))`, evaluate('AG', not(both(a, not(inevitably(b))))), not(b)),
        () => fair(`\\EF(\\EG(${p.text}))`, evaluate('EF', runs.always(a, demands)), a),
        () => ({
            text: `nu X = \\AG(\\AllAct${within}(${q.text}))`,
            members: evaluate('AG', not(runs.someAction(actions, not(b))))
        }),
        () => ({
            text: `nu X = \\EF(\\ExistAct${within}(\\AG(${q.text})))`,
            members: evaluate('EF', runs.someAction(actions, evaluate('AG', b)))
        }),
        () => ({
            text: `mu X = \\exists time(${q.text} || \\ExistAct${within}(X))`,
            members: reachable(b),
            only: actions
        }),
        () => ({
            text: `nu X = \\forall time(${q.text} && \\AllAct${within}(X))`,
            members: not(reachable(not(b))),
            only: actions
        })
    ])();
}
