import type { Condition } from '../../model/automaton.js';
import { conjunctsOf, requiredValue } from '../../model/conditions.js';
import { compileCondition, runCondition, type ConditionCode } from '../condition-code.js';

const LEAF_SIZE = 6;
const MAX_DEPTH = 64;
const SAMPLE_SIZE = 256;

interface TreeNode {
    members: number[];
    readonly depth: number;
    /** The variable that the node is split on: -1 for a leaf, undefined until the first visit. */
    variable: number | undefined;
    readonly byValue: Map<number, TreeNode>;
    /** The members that demand no single value of the variable. */
    others: TreeNode | undefined;
}

/** Finds the conditions that hold in a control state. A decision tree that grows only where it is visited. */
export class ConditionIndex {
    private readonly root: TreeNode;
    private readonly codes: (ConditionCode | undefined)[];

    constructor(private readonly conditions: readonly Condition[]) {
        this.root = newNode([...conditions.keys()], 0);
        this.codes = new Array<undefined>(conditions.length).fill(undefined);
    }

    /** The numbers of the conditions that hold, in rising order. */
    holding(values: Int32Array): number[] {
        const found: number[] = [];
        this.collect(this.root, values, found);
        // An insertion sort, since there are few.
        for (let sorted = 1; sorted < found.length; sorted++) {
            const member = found[sorted];
            let place = sorted;
            for (; place > 0 && found[place - 1] > member; place--) {
                found[place] = found[place - 1];
            }
            found[place] = member;
        }
        return found;
    }

    private collect(start: TreeNode, values: Int32Array, found: number[]): void {
        for (let at: TreeNode | undefined = start; at; at = at.others) {
            const variable = at.variable ?? this.split(at);
            if (variable >= 0) {
                const child = at.byValue.get(values[variable]);
                if (child) {
                    this.collect(child, values, found);
                }
                continue;
            }
            for (const member of at.members) {
                this.codes[member] ??= compileCondition(this.conditions[member]);
                if (runCondition(this.codes[member], values)) {
                    found.push(member);
                }
            }
        }
    }

    private split(at: TreeNode): number {
        at.variable = at.members.length <= LEAF_SIZE || at.depth >= MAX_DEPTH ? -1 : this.bestVariable(at.members);
        if (at.variable >= 0) {
            for (const member of at.members) {
                const value = requiredValue(this.conditions[member], at.variable);
                if (value === undefined) {
                    at.others ??= newNode([], at.depth);
                    at.others.members.push(member);
                } else if (at.byValue.has(value)) {
                    at.byValue.get(value)!.members.push(member);
                } else {
                    at.byValue.set(value, newNode([member], at.depth + 1));
                }
            }
            at.members = [];
        }
        return at.variable;
    }

    /** The variable whose value rules out the most members, or -1 if none tells enough of them apart. */
    private bestVariable(members: readonly number[]): number {
        const demands = new Map<number, { count: number; values: Set<number> }>();
        let sampled = 0;
        for (let index = 0; index < members.length; index += Math.ceil(members.length / SAMPLE_SIZE), sampled++) {
            const condition = this.conditions[members[index]];
            for (const test of conjunctsOf(condition)) {
                if (test.kind === 'test' && requiredValue(condition, test.variable) === test.value) {
                    const demand = demands.get(test.variable) ?? { count: 0, values: new Set() };
                    demands.set(test.variable, { count: demand.count + 1, values: demand.values.add(test.value) });
                }
            }
        }
        let best = -1;
        let mostRuledOut = 1;
        for (const [variable, { count, values }] of demands) {
            const ruledOut = values.size === 1 && count >= sampled ? 0 : count - count / Math.max(2, values.size);
            if (ruledOut > mostRuledOut) {
                best = variable;
                mostRuledOut = ruledOut;
            }
        }
        return best;
    }
}

function newNode(members: number[], depth: number): TreeNode {
    return { members, depth, variable: undefined, byValue: new Map(), others: undefined };
}
