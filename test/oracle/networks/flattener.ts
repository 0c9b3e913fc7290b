// The flat automaton that a network stands for, made as far as it is asked for.
// What the rules say in one control state depends on the clocks only through the tests that they make. So their
// results are kept in a tree of those tests, and the rules run once for each path in it.

export class Flattener {
    situations = new Map();

    constructor(rules, atoms) {
        Object.assign(this, { rules, atoms });
    }

    /** The one object for this control state. */
    situationOf(control) {
        const key = Object.values(control).join();
        if (!this.situations.has(key)) {
            this.situations.set(key, { number: this.situations.size, control, legality: {}, options: {} });
        }
        return this.situations.get(key);
    }

    /** { isLegal, faults } */
    legalityAt({ control, legality }, clocks) {
        return this.remembered(legality, clocks, () => ({ isLegal: this.rules.isLegal({ control, clocks }) }));
    }

    /** { isFrozen, actions, atoms, faults }, where an action is { edges, processes, channel, target, sets, setsKey }. */
    optionsAt({ control, options }, clocks) {
        return this.remembered(options, clocks, () => {
            const state = { control, clocks };
            const { isFrozen, actions } = this.rules.options(state);
            const reader = this.rules.reader(state);
            return {
                isFrozen,
                actions: actions.map(({ moves, control: after, sets }) => ({
                    edges: moves.map(move => move.edge),
                    processes: moves.map(move => move.process.name),
                    channel: moves[0].channel?.path,
                    target: this.situationOf(after),
                    sets,
                    setsKey: JSON.stringify(sets)
                })),
                atoms: this.atoms.map(({ expression, scope }) => reader.value(expression, scope) !== 0)
            };
        });
    }

    remembered(root, clocks, work) {
        let node = root;
        while (node?.test) {
            node = node.test(clocks) ? node.yes : node.no;
        }
        if (node?.result) {
            return node.result;
        }
        const tests = (this.rules.tests = []);
        const faults = (this.rules.faults = []);
        const result = Object.assign(work(), { faults });
        node = root;
        for (const test of tests) {
            node.test ??= test;
            node = test(clocks) ? (node.yes ??= {}) : (node.no ??= {});
        }
        return (node.result = result);
    }
}
