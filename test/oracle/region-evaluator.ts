// The meaning of a system, computed the slow and plain way: on its region graph. It shares no code with the checker.
// A system is the data that systems.ts makes. A state is { control, clocks }, where clocks count in 1/scale time units.

export function compare(a, op, b) {
    switch (op) {
        case '<':
            return a < b;
        case '<=':
            return a <= b;
        case '==':
            return a === b;
        case '!=':
            return a !== b;
        case '>=':
            return a >= b;
        default:
            return a > b;
    }
}

export function partsOf(formula) {
    return [formula, ...[formula.a, formula.b, formula.r].filter(Boolean).flatMap(partsOf)];
}

const keyOfUpdate = ({ assignments, resets, copies }) => JSON.stringify([assignments, resets, copies]);

export class RegionGraph {
    states = [];
    numbers = new Map();

    constructor(system) {
        this.system = system;
        const parts = system.equations.flatMap(equation => partsOf(equation.body));
        const bounds = new Set(parts.flatMap(part => part.bound ?? []));
        this.timers = new Map([...bounds].map((bound, index) => [bound, `timer${index}`]));
        this.clocks = [...system.clocks, ...this.timers.values()];
        this.scale = 2 * this.clocks.length + 2;
        Object.assign(this, this.measure(parts));
        const updates = [
            ...parts.filter(p => p.kind === 'update'),
            ...[...this.timers.values()].map(timer => ({ resets: [timer] }))
        ];
        this.updates = new Map(updates.map(update => [keyOfUpdate(update), { update, targets: [] }]));
        this.closed = new Map(
            parts.filter(part => partsOf(part).every(({ kind }) => kind !== 'predicate')).map(part => [part, undefined])
        );
        this.initial = [...new Set(this.initialStates().map(state => this.numberOf(state)))];
        for (const state of this.states) {
            this.connect(state);
            this.updates.forEach(({ update, targets }) => targets.push(this.numberAfter(state, update)));
        }
    }

    numberAfter(state, update) {
        return this.numberOf(this.apply(state, update));
    }

    /** How finely regions are cut: each clock up to its limit, and the differences of `compared` clocks up to theirs. */
    measure(parts) {
        const { initially = [], invariants, transitions } = this.system;
        const constraints = [
            ...initially,
            ...invariants.flatMap(i => i.constraints),
            ...transitions.flatMap(t => t.guard),
            ...parts.filter(p => p.kind === 'clock')
        ];
        const largest = Math.max(0, ...[...constraints, ...this.timers.keys()].map(({ k }) => Math.abs(k)));
        return {
            limits: Object.fromEntries(this.clocks.map(x => [x, largest])),
            compared: constraints.some(c => c.y) ? this.clocks : [],
            differenceLimit: largest
        };
    }

    /** Finds the region that time leads to, and those that the transitions do. */
    connect(state) {
        state.legal = this.isLegal(state);
        state.next = this.numberOf(this.nextRegion(state));
        state.fired = this.system.transitions.map(transition => {
            const isEnabled =
                this.passes(state, transition.condition) && transition.guard.every(c => this.meets(state, c));
            const after = isEnabled && this.apply(state, transition);
            return after && this.isLegal(after) ? this.numberOf(after) : undefined;
        });
    }

    meets({ clocks }, { x, y, op, k }) {
        return compare(clocks[x] - (y ? clocks[y] : 0), op, k * this.scale);
    }

    passes(state, condition) {
        return condition.every(alternatives => alternatives.some(({ p, op, k }) => compare(state.control[p], op, k)));
    }

    isLegal(state) {
        return this.system.invariants.every(
            ({ condition, constraints }) =>
                !this.passes(state, condition) || constraints.every(c => this.meets(state, c))
        );
    }

    apply(state, { assignments = [], resets = [], copies = [] }) {
        const after = { control: { ...state.control }, clocks: { ...state.clocks } };
        assignments.forEach(([p, value]) => {
            after.control[p] = typeof value === 'string' ? state.control[value] : value;
        });
        resets.forEach(x => {
            after.clocks[x] = 0;
        });
        copies.forEach(([x, y]) => {
            after.clocks[x] = state.clocks[y];
        });
        return after;
    }

    initialStates() {
        const { initially = [], controls } = this.system;
        const named = this.clocks.filter(x => initially.some(c => c.x === x || c.y === x));
        const top = (this.differenceLimit + 1) * (this.compared.length > 0 ? named.length : 1) * this.scale;
        let candidates = [Object.fromEntries(this.clocks.map(x => [x, 0]))];
        for (const x of named) {
            candidates = candidates.flatMap(clocks =>
                Array.from({ length: top / 2 + 1 }, (_, half) => ({ ...clocks, [x]: 2 * half }))
            );
        }
        return candidates
            .map(clocks => ({ control: controls, clocks }))
            .filter(state => initially.every(c => this.meets(state, c)) && this.isLegal(state));
    }

    isBelowLimit(clocks, x) {
        return clocks[x] <= this.limits[x] * this.scale;
    }

    keyOf({ control, clocks }) {
        const { scale, compared, clocks: names } = this;
        const classOf = (value, limit) =>
            value > limit * scale
                ? 'above'
                : value < -limit * scale
                  ? 'below'
                  : Math.floor(value / scale) + Math.ceil(value / scale);
        const values = names.map(x => clocks[x]);
        const isLow = names.map(x => this.isBelowLimit(clocks, x));
        const parts = Object.values(control);
        names.forEach((x, i) => {
            parts.push(classOf(values[i], this.limits[x]));
            for (let j = 0; j < i; j++) {
                const limit =
                    isLow[i] && isLow[j]
                        ? Infinity
                        : compared.includes(x) && compared.includes(names[j])
                          ? this.differenceLimit
                          : undefined;
                parts.push(limit === undefined ? '' : classOf(values[i] - values[j], limit));
            }
        });
        return parts.join();
    }

    mapClocks(clocks, change) {
        const changed = {};
        this.clocks.forEach(x => {
            changed[x] = change(clocks[x]);
        });
        return changed;
    }

    /** The number of the state's region, if the graph has it. */
    find(state) {
        return this.numbers.get(this.keyOf(state));
    }

    /** Spreads the fractional parts evenly, which keeps the region and leaves room between them. */
    spread({ control, clocks }) {
        const fractions = [...new Set([0, ...Object.values(clocks).map(value => value % this.scale)])].sort(
            (a, b) => a - b
        );
        return {
            control,
            clocks: this.mapClocks(
                clocks,
                value => value - (value % this.scale) + 2 * fractions.indexOf(value % this.scale)
            )
        };
    }

    numberOf(state) {
        const key = this.keyOf(state);
        if (!this.numbers.has(key)) {
            const { control, clocks } = this.spread(state);
            this.numbers.set(
                key,
                this.states.push({ control, clocks, key, legal: undefined, next: undefined, fired: undefined }) - 1
            );
        }
        return this.numbers.get(key);
    }

    /** The first other region that time leads to, or the same one if there is none. */
    nextRegion(from) {
        let state = from;
        while (
            (state === from || this.keyOf(state) === from.key) &&
            this.clocks.some(x => this.isBelowLimit(state.clocks, x))
        ) {
            const fractions = this.clocks.map(x => state.clocks[x] % this.scale);
            const delay = fractions.includes(0) ? 1 : this.scale - Math.max(...fractions);
            state = this.spread({
                control: state.control,
                clocks: this.mapClocks(state.clocks, value => value + delay)
            });
        }
        return state;
    }

    /** The regions that allowed delays lead to, in order. */
    delaysFrom(number) {
        const reached = [];
        for (let at = number; this.states[at]?.legal && reached.at(-1) !== at; at = this.states[at].next) {
            reached.push(at);
        }
        return reached;
    }

    /** For each region, whether the formula holds. `solution` has the same for each predicate. */
    evaluate(f, solution) {
        const members = this.closed.get(f) ?? this.compute(f, solution);
        if (this.closed.has(f)) {
            this.closed.set(f, members);
        }
        return members;
    }

    /** Waits from each region until `verdictAt` gives an answer. If it never does, the answer is `otherwise`. */
    waiting(verdictAt, otherwise) {
        return this.states.map((_, from) => {
            for (
                let at = from, last;
                at !== last && at !== undefined && this.states[at].legal;
                last = at, at = this.states[at].next
            ) {
                const verdict = verdictAt(at);
                if (verdict !== undefined) {
                    return verdict;
                }
            }
            return otherwise;
        });
    }

    compute(f, solution) {
        const each = test => this.states.map(test);
        const [a, b, r] = [f.a, f.b, f.r].map(part => part && this.evaluate(part, solution));
        switch (f.kind) {
            case 'set':
                return f.members;
            case 'constant':
                return each(() => f.value);
            case 'test':
                return each(state => this.passes(state, [[f]]));
            case 'clock':
                return each(state => this.meets(state, f));
            case 'predicate':
                return solution[f.name];
            case 'not':
                return each((_, s) => !a[s]);
            case 'and':
                return each((_, s) => a[s] && b[s]);
            case 'or':
                return each((_, s) => a[s] || b[s]);
            case 'implies':
                return each((_, s) => !a[s] || b[s]);
            case 'update':
                return this.before(f, a);
            case 'ExistAct':
                return each(state => state.fired.some(after => after !== undefined && a[after]));
            case 'AllAct':
                return each(state => state.fired.every(after => after === undefined || a[after]));
            case 'AbleWaitInf':
                return (this.ableToWait ??= this.waiting(t => this.states[t].next === t || undefined, false));
            case 'UnableWaitInf':
                return this.evaluate({ kind: 'AbleWaitInf' }).map(able => !able);
            case 'exists':
                return this.waiting(t => (a[t] ? true : r && !r[t] ? false : undefined), false);
            case 'forall':
                return this.waiting(t => (!a[t] ? false : r?.[t] ? true : undefined), true);
            default:
                return this.evaluateShorthand(f, a, b);
        }
    }

    evaluateShorthand(f, first, second) {
        const timer = this.timers.get(f.bound);
        const inTime = state => !timer || this.meets(state, { x: timer, ...f.bound });
        const last = this.states.map((state, s) =>
            f.kind.endsWith('G') ? !inTime(state) || first[s] : inTime(state) && (second ?? first)[s]
        );
        const isDeadline = timer && ['AF', 'AU', 'EG'].includes(f.kind) && ['<', '<=', '=='].includes(f.bound.op);
        if (isDeadline && f.kind === 'EG') {
            return this.evaluateUntil(
                f,
                first.map(() => true),
                first.map(holds => !holds)
            ).map(holds => !holds);
        }
        if (isDeadline) {
            return this.evaluateUntil(f, second ? first : first.map(() => true), second ?? first);
        }
        return this.evaluateEquation(f.kind, timer, second ? [first, last] : [last]);
    }

    /** An until with a deadline, which is final once it is missed. */
    evaluateUntil(f, first, second) {
        const timer = this.timers.get(f.bound);
        const meeting = (members, op) =>
            this.states.map((state, s) => members[s] && this.meets(state, { x: timer, op, k: f.bound.k }));
        return this.evaluateEquation('AU', timer, [
            meeting(first, f.bound.op === '<' ? '<' : '<='),
            meeting(second, f.bound.op)
        ]);
    }

    evaluateEquation(kind, timer, operands) {
        const [a, b] = operands.map(members => ({ kind: 'set', members }));
        const node = (kind, a, b) => ({ kind, a, b });
        const time = (kind, r, a) => ({ kind, r, a });
        const [all, some] = ['AllAct', 'ExistAct'].map(kind => node(kind, { kind: 'predicate', name: 'Z' }));
        const body = {
            AG: time('forall', undefined, node('and', a, all)),
            EF: time('exists', undefined, node('or', a, some)),
            AF: node(
                'and',
                time('forall', a, node('or', a, all)),
                node('or', node('UnableWaitInf'), time('exists', undefined, a))
            ),
            EG: node(
                'or',
                time('exists', a, node('and', a, some)),
                node('and', node('AbleWaitInf'), time('forall', undefined, a))
            ),
            AU: node(
                'and',
                time('forall', b, node('and', node('or', a, b), node('or', b, all))),
                node('or', node('UnableWaitInf'), time('exists', a, b))
            ),
            EU: time('exists', a, node('or', b, node('and', a, some)))
        }[kind];
        const { Z } = this.solve([{ name: 'Z', sign: kind.endsWith('G') ? 'nu' : 'mu', body }], {});
        return timer ? this.before({ resets: [timer] }, Z) : Z;
    }

    /** For each region, whether the update leads into `members`. */
    before(update, members) {
        return this.updates.get(keyOfUpdate(update)).targets.map(target => members[target]);
    }

    /** Each equation is a fixpoint around all those after it. */
    solve([outer, ...inner], known) {
        if (!outer) {
            return known;
        }
        for (let members = this.states.map(() => outer.sign === 'nu'); ;) {
            const solution = this.solve(inner, { ...known, [outer.name]: members });
            const next = this.evaluate(outer.body, solution);
            if (next.every((holds, s) => holds === members[s])) {
                return solution;
            }
            members = next;
        }
    }

    get solution() {
        return (this.solved ??= this.solve(
            this.system.equations.toSorted((a, b) => a.block - b.block),
            {}
        ));
    }

    /** The verdict of the first equation, or 'error' if there is no initial state. */
    get verdict() {
        return this.initial.length === 0
            ? 'error'
            : this.initial.every(s => this.solution[this.system.equations[0].name][s])
              ? 'valid'
              : 'invalid';
    }

    /** The fewest transitions that lead from an initial state to each region, where any do. */
    distances() {
        if (!this.distance) {
            this.distance = new Map();
            for (let level = this.initial, count = 0; level.length > 0; count++) {
                const further = [];
                for (let at of level) {
                    for (; this.states[at]?.legal && !this.distance.has(at); at = this.states[at].next) {
                        this.distance.set(at, count);
                        further.push(...this.states[at].fired);
                    }
                }
                level = further;
            }
        }
        return this.distance;
    }
}
