import { REAL_CONSTANTS } from '../../../language/network/real-constants.js';
import type { NetworkToken } from '../../../language/network/syntax/tokens.js';
import { PURE_FUNCTIONS, RANDOM_FUNCTIONS, type RealFunction } from '../../../model/real-operations.js';

/** One plain sentence for each word of networks and queries. */
export const NETWORK_MEANINGS: Readonly<Partial<Record<string, string>>> = Object.assign(Object.create(null), {
    process: 'Declares a template: the locations and edges from which the system line makes processes.',
    state: 'Lists the locations of a template. Braces after one hold its invariant, which must hold while the process is there.',
    init: 'Names the location in which the process starts.',
    commit: 'In a committed location no time passes, and the next action must leave a committed location.',
    urgent: 'No time passes in an urgent location, or while both ends of an urgent channel are ready.',
    trans: "Lists the edges of a template, with ',' between them and ';' after the last.",
    select: 'The edge stands for one edge for each value of these names.',
    guard: 'The edge can be taken only while this holds.',
    sync: 'The edge is taken together with one of another process: c! sends, and c? receives.',
    assign: "These changes are made one after another, and a sender's before a receiver's.",
    system: "Lists the processes. A template with ranged parameters gives one for each value, and '<' begins a higher priority.",
    clock: 'A real number that starts at 0 and grows with time. An edge can reset it.',
    chan: 'A channel, on which one sender and one receiver take their edges together.',
    broadcast: 'On a broadcast channel the sender never waits, and every process that can receive does so.',
    priority: "Ranks channels, lowest first. An action is blocked where one after a '<' is possible.",
    int: 'A whole number, from -32768 to 32767 or within the range in brackets. A value outside it is an error.',
    bool: 'true or false.',
    double: 'A real number. An exact check ignores it, and is refused if a guard, an invariant, an integer or the property depends on it.',
    hybrid: 'A hybrid clock only measures, as a cost does. An exact check ignores it.',
    "'": "In an invariant, x' == e gives the clock x the rate e, which is otherwise 1.",
    branchpoint: 'The edges into and out of a branchpoint make one action. A random run picks the way out by weight.',
    probability: 'The weight of an edge out of a branchpoint, which is otherwise 1. An exact check ignores it.',
    scalar: 'A set of values that can only be copied, compared for equality, and used as indices.',
    const: 'A value that never changes.',
    meta: 'Keeps a variable out of the state, unless its old value can change what the network does.',
    typedef: 'Gives a name to a type.',
    struct: 'A record with named fields.',
    forall: 'Holds if what follows holds for each value of the type.',
    exists: 'Holds if what follows holds for some value of the type.',
    sum: 'Adds up what follows, over all values of the type.',
    imply: 'Holds unless the left side holds and the right side does not.',
    deadlock: 'Holds if no action is possible, now or after any delay.',
    'A[]': 'Always: the condition holds at every moment of every run.',
    'E<>': 'Reachable: the condition holds at some moment of some run.',
    'A<>': 'Inevitable: every run comes to a moment at which the condition holds. A timelock or a Zeno loop before it refutes this.',
    'E[]': 'Possibly always: on some run that is endless or cannot go on, the condition holds at every moment.',
    '-->': 'Leads to: whenever the left side holds, the right side is inevitable.',
    control:
        "Asks whether the controller has a strategy that ensures what follows, whatever the environment does. Edges written -u-> are the environment's.",
    strategy: 'Names the strategy that wins this game.',
    under: 'Asks the query of the model in which the controller keeps to this strategy.',
    W: 'Weak until: the left side holds until the right side does, or for ever.',
    sup: 'Asks for the upper bound of each value, over the reachable states that meet the condition in braces.',
    inf: 'Asks for the lower bound of each value, over the reachable states that meet the condition in braces.',
    Pr: 'Estimates from random runs how likely the formula is. With >= or <= after it, that is tested against a number or another probability.',
    E: 'Estimates the mean, over random runs, of the largest or the smallest value in each.',
    simulate: 'Plots the values in braces along random runs.',
    '#': 'Bounds each run by its number of actions.',
    '<>': 'Eventually: what follows holds at some moment within the bound or the interval.',
    '[]': 'Always: what follows holds at every moment within the bound or the interval.',
    U: 'Until: the right side comes to hold within the bound or the interval, and the left side holds until then.',
    R: 'Release: the right side holds throughout the interval, unless the left side has held before.',
    X: 'Next: what follows holds after the next action.'
});

/** Each with its parameters. A declared name hides one. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, RealFunction> = new Map<string, RealFunction>([
    ...Object.entries(PURE_FUNCTIONS),
    ...Object.entries(RANDOM_FUNCTIONS)
]);

export function signatureOfBuiltIn(name: string, { parameters, result }: RealFunction): string {
    return `${result} ${name}(${parameters.join(', ')})`;
}

function meaningOfBuiltIn(name: string): string | undefined {
    const builtIn = BUILT_IN_FUNCTIONS.get(name);
    const constant = REAL_CONSTANTS.get(name);
    return builtIn
        ? `\`${signatureOfBuiltIn(name, builtIn)}\` gives ${builtIn.meaning.replaceAll('*', '×')}.`
        : constant && `A built-in double: ${constant.meaning}.`;
}

/** The meaning of a token of a network or a query that is no declared name. */
export function meaningOf(token: NetworkToken, previous: NetworkToken | undefined): string | undefined {
    if (token.kind === 'RECEIVE') {
        return 'Receives: the edge is taken when another process sends on this channel.';
    }
    if (token.kind === '!' && previous?.end === token.offset && ['ID', ']'].includes(previous.kind)) {
        return 'Sends: the edge needs another process that receives on this channel, unless that is a broadcast channel.';
    }
    return token.kind !== 'ID' || token.text === 'deadlock'
        ? NETWORK_MEANINGS[token.text]
        : previous?.kind === '.'
          ? undefined
          : meaningOfBuiltIn(token.text);
}
