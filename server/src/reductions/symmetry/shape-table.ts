/** The shape of something that has no image under a renaming. No other shape equals it or contains it. */
export const NO_SHAPE = -1;

interface Shape {
    readonly tag: string;
    readonly parts: readonly number[];
    readonly number: number;
    /** An earlier shape with the same hash. */
    readonly next: Shape | undefined;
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
export class ShapeTable {
    private readonly byHash = new Map<number, Shape>();
    private size = 0;

    of(tag: string, parts: readonly number[] = []): number {
        if (parts.includes(NO_SHAPE)) {
            return NO_SHAPE;
        }
        const hash = parts.reduce(mix, hashOf(tag)) >> 1;
        const next = this.byHash.get(hash);
        for (let shape = next; shape; shape = shape.next) {
            const isAlike = shape.tag === tag && shape.parts.length === parts.length;
            if (isAlike && shape.parts.every((part, index) => part === parts[index])) {
                return shape.number;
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
