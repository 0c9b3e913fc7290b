// Hash consing. The *form* of a structure is a number that it shares with exactly the structures that equal it, where
// the order of parts that commute is left out. So one comparison of numbers tells whether a renaming changed anything.

/** The form of something that has no image under a renaming. No other form equals it or contains it. */
export const NO_FORM = -1;

interface Form {
    readonly tag: string;
    readonly parts: readonly number[];
    readonly number: number;
    /** An earlier form with the same hash. */
    readonly next: Form | undefined;
}

export function mix(hash: number, word: number): number {
    const product = Math.imul(hash ^ word, 0x9e3779b1) + 0x7f4a7c15;
    return product ^ (product >>> 15);
}

export function hashOf(text: string): number {
    let hash = 0;
    for (let index = 0; index < text.length; index++) {
        hash = mix(hash, text.charCodeAt(index));
    }
    return hash;
}

/** Numbers structures so that equal ones, and only those, get equal numbers. */
export class CanonicalForms {
    private readonly byHash = new Map<number, Form>();
    private size = 0;

    of(tag: string, parts: readonly number[] = []): number {
        if (parts.includes(NO_FORM)) {
            return NO_FORM;
        }
        const hash = parts.reduce(mix, hashOf(tag)) >> 1;
        const next = this.byHash.get(hash);
        for (let form = next; form; form = form.next) {
            const isAlike = form.tag === tag && form.parts.length === parts.length;
            if (isAlike && form.parts.every((part, index) => part === parts[index])) {
                return form.number;
            }
        }
        this.byHash.set(hash, { tag, parts, number: this.size, next });
        return this.size++;
    }

    /** The order of the parts does not count. */
    ofBag(tag: string, parts: readonly number[]): number {
        return this.of(tag, sorted(parts));
    }

    /** Nor does it count how often a part occurs. */
    ofSet(tag: string, parts: readonly number[]): number {
        return this.of(
            tag,
            sorted(parts).filter((part, index, all) => index === 0 || part !== all[index - 1])
        );
    }
}

function sorted(parts: readonly number[]): number[] {
    return parts.toSorted((a, b) => a - b);
}

/** Cuts a list into stretches of items that may trade places. */
export function stretchesOf<Item>(items: readonly Item[], commute: (first: Item, second: Item) => boolean): Item[][] {
    const stretches: Item[][] = [];
    items.forEach((item, index) => {
        if (index === 0 || !commute(items[index - 1], item)) {
            stretches.push([]);
        }
        stretches.at(-1)!.push(item);
    });
    return stretches;
}
