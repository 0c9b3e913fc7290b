import type { Condition } from '../../model/automaton.js';
import { conjunctsOf, requiredValue } from '../../model/conditions.js';
import { compileCondition, runCondition, type ConditionCode } from '../condition-code.js';

const LEAF_SIZE = 6;
const MAX_DEPTH = 64;
const SAMPLE_SIZE = 256;

interface Branch {
    members: number[];
    readonly depth: number;
    /** The variable that the branch is split on: -1 for a leaf, undefined until the first visit. */
    variable: number | undefined;
    readonly byValue: Map<number, Branch>;
    /** The members that demand no single value of the variable. */
    others: Branch | undefined;
}

/** Finds the conditions that hold in a control state. A decision tree that grows only where it is visited. */
export class ConditionIndex {
    private readonly root: Branch;
    private readonly codes: (ConditionCode | undefined)[];

    constructor(private readonly conditions: readonly Condition[]) {
        this.root = branch([...conditions.keys()], 0);
        this.codes = new Array<undefined>(conditions.length).fill(undefined);
    }

    /** Their numbers, in rising order. */
    holding(values: Int32Array): number[] {
        const found: number[] = [];
        this.collect(this.root, values, found);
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

    private collect(start: Branch, values: Int32Array, found: number[]): void {
        for (let at: Branch | undefined = start; at; at = at.others) {
            const variable = at.variable ?? this.split(at);
            if (variable >= 0) {
                const child = at.byValue.get(values[variable]);
                if (child) {
                    this.collect(child, values, found);
                }
                continue;
            }
            for (const member of at.members) {
                if (runCondition((this.codes[member] ??= compileCondition(this.conditions[member])), values)) {
                    found.push(member);
                }
            }
        }
    }

    private split(at: Branch): number {
        at.variable = at.members.length <= LEAF_SIZE || at.depth >= MAX_DEPTH ? -1 : this.bestVariable(at.members);
        if (at.variable >= 0) {
            for (const member of at.members) {
                const value = requiredValue(this.conditions[member], at.variable);
                if (value === undefined) {
                    (at.others ??= branch([], at.depth)).members.push(member);
                } else if (at.byValue.has(value)) {
                    at.byValue.get(value)!.members.push(member);
                } else {
                    at.byValue.set(value, branch([member], at.depth + 1));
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
                [best, mostRuledOut] = [variable, ruledOut];
            }
        }
        return best;
    }
}

function branch(members: number[], depth: number): Branch {
    return { members, depth, variable: undefined, byValue: new Map(), others: undefined };
}
