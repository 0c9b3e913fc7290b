// Where the lanes of a chart go if they do not fit side by side at their full widths.

/** Between two things in a row, and between a thing and the lifeline of the next lane. */
const GAP = 5;

/** Something that is drawn centred on a lane. */
export interface LaneItem {
    readonly lane: number;
    readonly width: number;
}

export interface Packing {
    /** Where the lifeline of each lane is. */
    readonly centres: readonly number[];
    readonly width: number;
    /** Whether every second name stands a line higher. */
    readonly isStaggered: boolean;
}

/**
 * Moves the lanes together, since two wide boxes need room side by side only if one row has both. `names` has the width
 * of each lane's name, and `rows` the boxes of each step. If that is not enough for the room, the names take two lines.
 */
export function packLanes(names: readonly number[], rows: readonly (readonly LaneItem[])[], room: number): Packing {
    const heads = names.map((width, lane) => ({ lane, width }));
    const level = pack(names.length, heads, rows);
    const [lower, upper] = [0, 1].map(line => heads.filter(({ lane }) => lane % 2 === line));
    // The lifelines of the upper names pass between the lower ones, as they do between boxes.
    const staggered = pack(names.length, upper, [lower, ...rows]);
    const isStaggered = level.width > room && staggered.width < level.width;
    const { centres, width } = isStaggered ? staggered : level;
    const share = Math.max(0, room - width) / names.length;
    return {
        centres: centres.map((centre, lane) => centre + share * (lane + 0.5)),
        width: Math.max(room, width),
        isStaggered
    };
}

function pack(
    count: number,
    heads: readonly LaneItem[],
    rows: readonly (readonly LaneItem[])[]
): Omit<Packing, 'isStaggered'> {
    /** For each lane, how far it must be from some of those before it. */
    const distances = Array.from({ length: count }, () => new Map<number, number>());
    const keepApart = (left: LaneItem, right: LaneItem): void => {
        const distance = (left.width + right.width) / 2 + GAP;
        distances[right.lane]?.set(left.lane, Math.max(distance, distances[right.lane].get(left.lane) ?? 0));
    };
    const reaches = new Array<number>(count).fill(0);
    for (const row of [heads, ...rows]) {
        const items = row.toSorted((a, b) => a.lane - b.lane);
        items.slice(1).forEach((item, index) => keepApart(items[index], item));
        for (const { lane, width } of items) {
            reaches[lane] = Math.max(reaches[lane], width / 2);
        }
    }
    for (const box of rows.flat()) {
        keepApart(box, { lane: box.lane + 1, width: 0 });
        if (box.lane > 0) {
            keepApart({ lane: box.lane - 1, width: 0 }, box);
        }
    }
    const centres: number[] = [];
    for (const [lane, before] of distances.entries()) {
        const least = [...before].map(([other, distance]) => centres[other] + distance);
        centres.push(Math.max(reaches[lane] + 1, ...least));
    }
    return { centres, width: Math.max(...centres.map((centre, lane) => centre + reaches[lane] + 1)) };
}
