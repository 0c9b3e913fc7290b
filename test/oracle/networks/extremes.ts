// What `sup` and `inf` ask for, read off the region graph.
import { graphOf } from './graph.ts';

const atom = expression => ({ kind: 'atom', expression });

/** The region graph on which these expressions can be read, and its reachable states that meet the first. */
function statesMeeting(network, condition, ...others) {
    const equations = [condition, ...others].map((expression, index) => ({
        name: `X${index}`,
        block: 1,
        sign: 'nu',
        body: atom(expression)
    }));
    const graph = graphOf({ ...network, equations });
    const isUsable = graph !== undefined && graph.initial.length > 0 && !graph.hasFault;
    return { graph, states: isUsable ? graph.reachable.filter(state => state.options.atoms[0]) : undefined };
}

/**
 * { inf, sup } of an integer where `condition` holds, each { value, attained } with the value null if it never does.
 * Undefined if the graph is too large, has no initial state, or meets an error.
 */
export function integerExtremes(network, condition, expression) {
    const { graph, states } = statesMeeting(network, condition);
    const values = states?.map(state => graph.rules.reader(state).value(expression, graph.rules.globals));
    const extreme = choose => (values.length > 0 ? { value: choose(...values), attained: true } : { value: null });
    return values && { inf: extreme(Math.min), sup: extreme(Math.max) };
}

/** The same for a clock. Values are told apart up to `horizon`; past it, the value is 'beyond', which may be unbounded. */
export function clockExtremes(network, condition, clock, horizon) {
    const { graph, states } = statesMeeting(network, condition, ['clock', { x: clock, op: '<=', bound: horizon }]);
    const values = states?.map(
        state => state.clocks[graph.rules.reader(state).place(clock, graph.rules.globals).path] / graph.scale
    );
    const extreme = (choose, round) => {
        if (values.length === 0) {
            return { value: null };
        }
        const value = choose(...values);
        return value > horizon ? { value: 'beyond' } : { value: round(value), attained: Number.isInteger(value) };
    };
    return values && { inf: extreme(Math.min, Math.floor), sup: extreme(Math.max, Math.ceil) };
}
