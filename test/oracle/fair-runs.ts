// Sets of actions and fair runs on a region graph. It shares no code with the checker, and no method either: the
// checker solves equations with a clock of its own, and this refines strongly connected components.
//
// A condition is { text, holds(state) }. A set is { text, has(action) }, where an action is
// { processes, channel, uncontrollable, before, after }. A demand is { kind, subject }.

/** Tarjan's components of the nodes, along the edges that stay among them. */
function componentsOf(nodes, edgesFrom) {
    const inside = new Set(nodes);
    const [order, low, done, stack, components] = [new Map(), new Map(), new Set(), [], []];
    const open = node => {
        low.set(node, order.size);
        order.set(node, order.size);
        stack.push(node);
        return { node, rest: edgesFrom(node).filter(({ to }) => inside.has(to)) };
    };
    for (const root of nodes) {
        const path = order.has(root) ? [] : [open(root)];
        while (path.length > 0) {
            const { node, rest } = path.at(-1);
            const to = rest.at(-1)?.to;
            if (to === undefined) {
                path.pop();
                if (low.get(node) === order.get(node)) {
                    components.push(stack.splice(stack.lastIndexOf(node)));
                    components.at(-1).forEach(member => done.add(member));
                }
            } else if (!order.has(to)) {
                path.push(open(to));
            } else {
                rest.pop();
                low.set(node, Math.min(low.get(node), done.has(to) ? Infinity : low.get(to)));
            }
        }
    }
    return components;
}

export class FairRuns {
    /** `actionsAt` gives the actions of a region, each with the region `to` that it leads to and the clocks that it `sets`. */
    constructor(graph, actionsAt) {
        this.graph = graph;
        this.actions = graph.states.map(actionsAt);
    }

    where({ holds }) {
        return this.graph.states.map(holds);
    }

    /** Where some action of the set leads into `members`. */
    someAction(set, members) {
        return this.actions.map(actions => actions.some(action => set.has(action) && members[action.to]));
    }

    canFire(set, region) {
        return this.actions[region].some(set.has);
    }

    edgesFrom(region) {
        const { legal, next } = this.graph.states[region];
        const delays = legal && this.graph.states[next]?.legal ? [{ to: next, isDelay: true }] : [];
        return legal ? [...this.actions[region], ...delays] : [];
    }

    /** Whether a run that passes just these regions and takes just these actions for ever meets the demand. */
    meets({ kind, subject }, regions, actions) {
        if (kind === 'often') {
            return regions.some(region => subject.holds(this.graph.states[region]));
        }
        const isDisabled = region => !this.canFire(subject, region);
        return actions.some(subject.has) || (kind === 'weak' ? regions.some(isDisabled) : regions.every(isDisabled));
    }

    /** The regions of the components in which a fair run can stay. */
    tails(regions, demands) {
        const { graph } = this;
        return componentsOf(regions, region => this.edgesFrom(region)).flatMap(component => {
            const inside = new Set(component);
            const edges = component.flatMap(region => this.edgesFrom(region)).filter(({ to }) => inside.has(to));
            const actions = edges.filter(edge => !edge.isDelay);
            // Alur and Dill's condition for time to diverge.
            const isUnhindered = x =>
                actions.some(({ sets }) => sets.includes(x)) ||
                component.some(region => !graph.isBelowLimit(graph.states[region].clocks, x));
            const broken = demands.filter(demand => !this.meets(demand, component, actions));
            if (
                edges.length === actions.length ||
                !graph.clocks.every(isUnhindered) ||
                broken.some(({ kind }) => kind !== 'strong')
            ) {
                return [];
            }
            const rest = component.filter(region => broken.every(({ subject }) => !this.canFire(subject, region)));
            return broken.length === 0 ? component : this.tails(rest, demands);
        });
    }

    /** Where some fair run stays among `members`. */
    always(members, demands) {
        const regions = [...members.keys()].filter(region => members[region]);
        const sources = members.map(() => []);
        regions.forEach(region => this.edgesFrom(region).forEach(({ to }) => sources[to].push(region)));
        const found = new Set(this.tails(regions, demands));
        for (const region of found) {
            sources[region].forEach(source => found.add(source));
        }
        return members.map((_, region) => found.has(region));
    }
}
