import { CRASHED } from './action.js';

/** Larger numbers would not be small integers to V8, and so would be slow keys. */
const MAX_CLASSES = 2 ** 30;
/** Once so many classes have occurred, few occur twice, and the cache is given up. */
const MAX_REMEMBERED = 1 << 14;

/** Sorts the values of a variable into classes. Two values are in one class if they have the same text in `byValue`. */
export interface ValueClasses {
    readonly variable: number;
    readonly byValue: readonly string[];
}

/**
 * Remembers a function of control states that depends only on the class of each variable's value. The class of a state
 * is a mixed-radix number with a digit for each variable, so finding it takes a few additions.
 */
export class StateClassCache<Result> {
    /** For each variable that matters, by value, what it adds to the number of the state's class. */
    private readonly parts: { readonly variable: number; readonly addends: readonly number[] }[] = [];
    private readonly results = new Map<number, Result>();
    private isUseful: boolean;

    /** Without `valueClasses`, nothing is remembered. */
    constructor(
        valueClasses: readonly ValueClasses[] | undefined,
        private readonly compute: (state: Int32Array) => Result
    ) {
        let count = 1;
        for (const { variable, byValue } of valueClasses ?? []) {
            const digits = new Map([...new Set(byValue)].map((name, digit) => [name, digit]));
            if (digits.size > 1) {
                this.parts.push({ variable, addends: byValue.map(name => count * digits.get(name)!) });
                count *= digits.size;
            }
        }
        this.isUseful = valueClasses !== undefined && count <= MAX_CLASSES;
    }

    at(state: Int32Array): Result {
        const { parts, results } = this;
        if (!this.isUseful || state[0] === CRASHED) {
            return this.compute(state);
        }
        let stateClass = 0;
        for (let index = 0; index < parts.length; index++) {
            stateClass += parts[index].addends[state[parts[index].variable]];
        }
        let result = results.get(stateClass);
        if (result === undefined) {
            result = this.compute(state);
            results.set(stateClass, result);
            this.isUseful = results.size < MAX_REMEMBERED;
        }
        return result;
    }
}
