import { partsOf, RegionGraph } from '../region-evaluator.ts';
import { valuesOf, within } from './interpreter.ts';
import { NetworkRules } from './rules.ts';

const MAX_REGIONS = 1200;

class TooLarge { }
class TooCoarse { }

/** The formula without quantifiers and `deadlock`. Each atom gets the scope in which it stands. */
export function unroll(formula, scope) {
    const { kind, name, type, a, b, r } = formula;
    if (kind === 'all' || kind === 'some') {
        return valuesOf(type).map(value => unroll(a, within(scope, { [name]: value })))
            .reduce((left, right) => ({ kind: kind === 'all' ? 'and' : 'or', a: left, b: right }));
    }
    if (kind === 'deadlock') {
        return { kind: 'forall', a: { kind: 'AllAct', a: { kind: 'constant', value: false } } };
    }
    return { ...formula, scope, a: a && unroll(a, scope), b: b && unroll(b, scope), r: r && unroll(r, scope) };
}

/** The numbers that clocks meet. They depend on data, so they are learnt while a graph is built. */
class Bounds {
    ofClock = {};
    compared = new Set();
    difference = 0;
    setting = 0;

    /** Whether this number is news, and so calls for finer regions. */
    learn(k, x, y) {
        const raise = (holder, key, value) => value > (holder[key] ?? 0) && Boolean(holder[key] = value);
        if (!y) {
            return x ? raise(this.ofClock, x, k) : raise(this, 'setting', k);
        }
        const known = this.compared.size;
        this.compared.add(x).add(y);
        return raise(this, 'difference', Math.abs(k)) || this.compared.size > known;
    }

    /** After `x = k`, a test of `y - x` is a test of `y` against a number that is larger by k. */
    limitsFor(clocks) {
        const compared = [...this.compared];
        const shared = Math.max(this.difference + this.setting, ...compared.map(x => this.ofClock[x] ?? 0));
        const limits = Object.fromEntries(clocks.map(x => [x, compared.includes(x) ? shared : this.ofClock[x] ?? 0]));
        return { limits, compared, differenceLimit: this.difference };
    }
}

/** The region graph of a network: the flat automaton that it stands for, one region at a time. */
class NetworkGraph extends RegionGraph {
    get rules() {
        return this.system.rules;
    }

    measure(parts) {
        this.rules.scale = this.scale;
        this.atoms = parts.filter(part => part.kind === 'atom');
        const { limits, ...differences } = this.system.precision;
        const ofTimers = [...this.timers].map(([bound, timer]) => [timer, bound.k]);
        return { limits: { ...limits, ...Object.fromEntries(ofTimers) }, ...differences };
    }

    initialStates() {
        const state = { control: this.rules.initial, clocks: Object.fromEntries(this.clocks.map(x => [x, 0])) };
        return this.isLegal(state) ? [state] : [];
    }

    isLegal(state) {
        return this.rules.isLegal(state);
    }

    connect(state) {
        if (this.states.length > MAX_REGIONS) {
            throw new TooLarge();
        }
        this.rules.faults = [];
        const { isFrozen, actions } = this.rules.options(state);
        const next = isFrozen ? undefined : this.nextRegion(state);
        state.legal = this.isLegal(state);
        state.next = next && this.isLegal(next) ? this.numberOf(next) : undefined;
        state.actions = actions.map(action => action.moves.map(move => move.edge));
        state.fired = actions.map(action => this.numberOf(action.after));
        state.faults = this.rules.faults;
        state.atoms = this.atoms.map(atom => this.holds(state, atom));
    }

    holds(state, { expression, scope }) {
        return this.rules.reader(state).value(expression, scope) !== 0;
    }

    evaluate(f, solution) {
        if (f.kind !== 'atom') {
            return super.evaluate(f, solution);
        }
        const index = this.atoms.indexOf(f);
        return this.states.map(state => index < 0 ? this.holds(state, f) : state.atoms[index]);
    }

    get hasFault() {
        return this.reachable.some(state => state.faults.length > 0);
    }

    get reachable() {
        return this.reached ??= [...this.distances().keys()].map(number => this.states[number]);
    }
}

/** The region graph, or undefined if it is too large to be worth the time. */
export function graphOf(network, ignoresFaults = false) {
    const rules = new NetworkRules(network, ignoresFaults);
    const equations = network.equations.map(equation => ({ ...equation, body: unroll(equation.body, rules.globals) }));
    const bounds = new Bounds();
    rules.onBound = (k, x, y) => {
        if (bounds.learn(k, x, y)) {
            throw new TooCoarse();
        }
    };
    for (; ;) {
        try {
            const graph = new NetworkGraph({ clocks: rules.clocks, equations, rules, precision: bounds.limitsFor(rules.clocks) });
            rules.onBound = () => { };
            return graph;
        } catch (error) {
            if (error instanceof TooLarge) {
                return undefined;
            }
            if (!(error instanceof TooCoarse)) {
                throw error;
            }
        }
    }
}
