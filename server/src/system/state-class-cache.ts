import { CRASHED } from './action.js';

/** More would not be small integers. */
const MAX_KINDS = 2 ** 30;
/** If so many kinds occur, few occur twice. */
const MAX_REMEMBERED = 1 << 14;

/** For each value of a variable, all that matters about it. */
export interface ValueClasses {
    readonly variable: number;
    readonly byValue: readonly string[];
}

/** Remembers a result for all states whose variables have the same valueClasses. Telling a state's kind takes a few additions. */
export class StateClassCache<Result> {
    /** For each variable that matters, by value, what it adds to the number of the kind. */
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
            const digits = new Map([...new Set(byValue)].map((trait, digit) => [trait, digit]));
            if (digits.size > 1) {
                this.parts.push({ variable, addends: byValue.map(trait => count * digits.get(trait)!) });
                count *= digits.size;
            }
        }
        this.isUseful = valueClasses !== undefined && count <= MAX_KINDS;
    }

    at(state: Int32Array): Result {
        const { parts, results } = this;
        if (!this.isUseful || state[0] === CRASHED) {
            return this.compute(state);
        }
        let kind = 0;
        for (let index = 0; index < parts.length; index++) {
            kind += parts[index].addends[state[parts[index].variable]];
        }
        let result = results.get(kind);
        if (result === undefined) {
            results.set(kind, (result = this.compute(state)));
            this.isUseful = results.size < MAX_REMEMBERED;
        }
        return result;
    }
}
