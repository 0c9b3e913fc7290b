import { partsOf, RegionGraph } from '../region-evaluator.ts';
import { Flattener } from './flattener.ts';
import { valueAfter, valuesOf, within } from './interpreter.ts';
import { NetworkRules } from './rules.ts';

const MAX_REGIONS = 2000;
const MAX_SITUATIONS = 80;
/** Well above that limit, which one state's actions may overshoot. */
const SITUATION_KEYS = 4096;

class TooLarge {}
class TooCoarse {}

/** The formula without quantifiers and `deadlock`. Each atom gets the scope in which it stands. */
export function unroll(formula, scope) {
    const { kind, name, type, a, b, r } = formula;
    if (kind === 'all' || kind === 'some') {
        return valuesOf(type)
            .map(value => unroll(a, within(scope, { [name]: value })))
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
        const raise = (holder, key, value) => value > (holder[key] ?? 0) && Boolean((holder[key] = value));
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
        const limits = Object.fromEntries(clocks.map(x => [x, compared.includes(x) ? shared : (this.ofClock[x] ?? 0)]));
        return { limits, compared, differenceLimit: this.difference };
    }
}

/** Regions of the clocks alone, with where time and settings lead. Networks with the same clocks and limits share them. */
const REGION_TABLES = new Map();

/** The region graph of a network. A state has a `situation` of the flattener and a `region` of the clocks. */
class NetworkGraph extends RegionGraph {
    get rules() {
        return this.system.rules;
    }

    measure() {
        this.rules.scale = this.scale;
        const { limits, ...differences } = this.system.precision;
        const ofTimers = [...this.timers].map(([bound, timer]) => [timer, bound.k]);
        const precision = { limits: { ...limits, ...Object.fromEntries(ofTimers) }, ...differences };
        const key = JSON.stringify(precision);
        if (!REGION_TABLES.has(key)) {
            REGION_TABLES.set(key, new Map());
        }
        return { ...precision, regions: REGION_TABLES.get(key) };
    }

    regionOf(clocks) {
        const state = { control: {}, clocks };
        const key = this.keyOf(state);
        if (!this.regions.has(key)) {
            this.regions.set(key, {
                ...this.spread(state),
                key,
                number: this.regions.size,
                next: undefined,
                afterSetting: new Map()
            });
        }
        return this.regions.get(key);
    }

    regionAfter(region, { sets, setsKey }) {
        if (!region.afterSetting.has(setsKey)) {
            const scaled = Object.entries(sets).map(([x, value]) => [x, valueAfter(value, region.clocks, this.scale)]);
            region.afterSetting.set(setsKey, this.regionOf({ ...region.clocks, ...Object.fromEntries(scaled) }));
        }
        return region.afterSetting.get(setsKey);
    }

    numberAt(situation, region) {
        const key = keyOfPair(situation, region);
        if (!this.numbers.has(key)) {
            const { control } = situation;
            const { isLegal: legal } = this.system.flattener.legalityAt(situation, region.clocks);
            const state = {
                control,
                clocks: region.clocks,
                situation,
                region,
                legal,
                next: undefined,
                fired: [],
                options: undefined
            };
            this.numbers.set(key, this.states.push(state) - 1);
        }
        return this.numbers.get(key);
    }

    numberOf({ control, clocks }) {
        return this.numberAt(this.system.flattener.situationOf(control), this.regionOf(clocks));
    }

    find({ control, clocks }) {
        return this.numbers.get(keyOfPair(this.system.flattener.situationOf(control), this.regionOf(clocks)));
    }

    numberAfter(state, update) {
        if (update.assignments) {
            return super.numberAfter(state, update);
        }
        const [x] = update.resets;
        return this.numberAt(state.situation, this.regionAfter(state.region, { sets: { [x]: 0 }, setsKey: x }));
    }

    initialStates() {
        const state = { control: this.rules.initial, clocks: Object.fromEntries(this.clocks.map(x => [x, 0])) };
        return this.isLegal(state) ? [state] : [];
    }

    isLegal(state) {
        return this.rules.isLegal(state);
    }

    connect(state) {
        const { flattener, maxRegions } = this.system;
        if (this.states.length > maxRegions || flattener.situations.size > MAX_SITUATIONS) {
            throw new TooLarge();
        }
        const { situation, region } = state;
        const { isFrozen, actions } = (state.options = flattener.optionsAt(situation, region.clocks));
        region.next ??= this.regionOf(this.nextRegion(region).clocks);
        if (!isFrozen && flattener.legalityAt(situation, region.next.clocks).isLegal) {
            state.next = this.numberAt(situation, region.next);
        }
        state.fired = actions.map(action => this.numberAt(action.target, this.regionAfter(region, action)));
    }

    compute(f, solution) {
        if (f.kind !== 'atom') {
            return super.compute(f, solution);
        }
        const index = this.system.flattener.atoms.indexOf(f);
        const holds = state => this.rules.reader(state).value(f.expression, f.scope) !== 0;
        return this.states.map(state => (index < 0 ? holds(state) : state.options.atoms[index]));
    }

    get hasFault() {
        return (this.faulty ??= this.reachable.some(state => state.options.faults.length > 0));
    }

    get reachable() {
        return (this.reached ??= [...this.distances().keys()].map(number => this.states[number]));
    }

    /** The control states that runs reach, the nearest first. */
    get reachableControls() {
        return (this.controls ??= [...new Set(this.reachable.map(state => state.control))]);
    }
}

const keyOfPair = (situation, region) => region.number * SITUATION_KEYS + situation.number;

/** The region graph, or undefined if it is too large to be worth the time. */
export function graphOf(network, ignoresFaults = false) {
    const rules = new NetworkRules(network, ignoresFaults);
    const equations = network.equations.map(equation => ({ ...equation, body: unroll(equation.body, rules.globals) }));
    const flattener = new Flattener(
        rules,
        equations.flatMap(({ body }) => partsOf(body)).filter(part => part.kind === 'atom')
    );
    const system = { clocks: rules.clocks, equations, rules, flattener, maxRegions: network.maxRegions ?? MAX_REGIONS };
    const bounds = new Bounds();
    rules.onBound = (k, x, y) => {
        if (bounds.learn(k, x, y)) {
            throw new TooCoarse();
        }
    };
    for (;;) {
        try {
            const graph = new NetworkGraph({ ...system, precision: bounds.limitsFor(rules.clocks) });
            rules.onBound = () => {};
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
