// Chooses which automata fit in their pane, and the size and layout of each. One that is too large to be drawn whole
// is drawn as an outline (see outline.ts).

import { largest, sum } from '../text-layout.js';
import type { Size } from './drawing.js';

/** Below this, text is hard to read. An automaton that would need less is drawn in outline. */
export const MIN_SCALE = 0.86;
/** Text then has 10 pixels. An automaton that does not move gets a place only if all stay this large. */
export const GOOD_SCALE = 0.91;
const MAX_SCALE = 1.35;
/** A later, less regular plan replaces an earlier one only if its scale is larger by this factor. */
const WORTHWHILE = 1.03;
const MAX_SHOWN = 12;
/** Up to so many templates, each combination of their layouts is tried. */
const MAX_MIXED = 4;
/** What a frame takes beyond its picture: the borders, the gap, and the name above. */
export const FRAME: Size = { width: 10, height: 24 };
/** An outline takes any room from this on. */
const MIN_OUTLINE: Size = { width: 220, height: 150 };
/** An outline is compressed to no less than this share of its width, if drawing its neighbours as outlines avoids that. */
const MIN_COMPRESSION = 0.25;
/** An automaton that does not move is drawn as an outline only if it gets this much room. */
const GOOD_OUTLINE: Size = { width: 290, height: 170 };

export interface Cell extends Size {
    readonly actor: number;
    /** Which of its layouts it takes. An outline has none. */
    readonly layout: number | undefined;
    readonly scale: number;
}

type SizesOf = (actor: number) => readonly Size[];
type Item = Omit<Cell, 'scale'>;

interface Plan {
    readonly rows: readonly (readonly Item[])[];
    readonly scale: number;
}

/**
 * Fills the room with as many automata as stay legible: those that are `needed` first, the largest in outline if it
 * must be, and then the `wanted` in their order. `sizesOf` gives the size of each layout of one, and `compare`
 * the order in which they stand.
 */
export function arrange(
    needed: readonly number[],
    wanted: readonly number[],
    sizesOf: SizesOf,
    room: Size,
    compare: (a: number, b: number) => number = (a, b) => a - b
): Cell[] {
    let chosen: number[] = [];
    let plan: Plan = { rows: [], scale: 1 };
    let outlines = new Map<number, Size>();
    const candidates = [...new Set([...needed, ...wanted])].slice(0, MAX_SHOWN);
    const tryAdding = (actor: number, outlined: Map<number, Size>, floor: number): boolean => {
        const actors = [...chosen, actor].sort(compare);
        const larger = bestPlan(actors, sizesOf, outlined, room);
        if (larger.scale >= floor) {
            chosen = actors;
            plan = larger;
            outlines = outlined;
        }
        return larger.scale >= floor;
    };
    const least = { ...MIN_OUTLINE, height: Math.min(MIN_OUTLINE.height, room.height - FRAME.height) };
    const fairSizeOf = (actor: number): Size => ({
        ...least,
        width: Math.max(least.width, MIN_COMPRESSION * Math.min(...sizesOf(actor).map(size => size.width)))
    });
    const areaOf = (actor: number): number => Math.min(...sizesOf(actor).map(({ width, height }) => width * height));
    for (const actor of candidates.filter((actor, index) => index === 0 || needed.includes(actor))) {
        const largestFirst = [...chosen, actor].sort((a, b) => areaOf(b) - areaOf(a));
        // The sets to draw as outlines, in order of preference: none, any one, and then ever more of the largest.
        const outlineSets = [
            [],
            ...largestFirst.map(one => [one]),
            ...largestFirst.map((_, index) => largestFirst.slice(0, index + 1))
        ];
        const isAdded = outlineSets.some(set =>
            tryAdding(actor, new Map(set.map(one => [one, fairSizeOf(one)])), MIN_SCALE)
        );
        if (!isAdded) {
            tryAdding(
                actor,
                new Map(largestFirst.map(one => [one, least])),
                chosen.length === 0 ? -Infinity : MIN_SCALE
            );
        }
    }
    // An outline gains from any room that it gets, so no merely wanted automaton is added beside a needed outline.
    const others = outlines.size > 0 ? [] : candidates.filter(actor => !chosen.includes(actor));
    const good = Math.min(GOOD_SCALE, plan.scale);
    const tooLarge = others.filter(actor => !tryAdding(actor, outlines, good));
    tooLarge.forEach(actor => tryAdding(actor, new Map([...outlines, [actor, GOOD_OUTLINE]]), good));
    return cellsOf(plan, sizesOf, room);
}

/** The layout of an automaton that is largest in a frame. */
export function bestFit(sizes: readonly Size[], frame: Size): { layout: number; scale: number } {
    const scales = sizes.map(({ width, height }) =>
        Math.min(1, (frame.width - FRAME.width) / width, (frame.height - FRAME.height) / height)
    );
    return { layout: scales.indexOf(Math.max(...scales)), scale: Math.max(...scales) };
}

function bestPlan(actors: readonly number[], sizesOf: SizesOf, outlines: ReadonlyMap<number, Size>, room: Size): Plan {
    // The processes of one template share their sizes, and look alike.
    const kinds = [...new Set(actors.map(actor => sizesOf(actor)[0]))];
    // A mix has a bit for each template, which picks one of its two layouts.
    const count = 2 ** kinds.length;
    const mixes = kinds.length > MAX_MIXED ? [0, count - 1] : [...Array(count).keys()];
    // Rows of even length come first, and so win a tie.
    const rowLengths = [
        ...new Set([
            ...actors.map((_, index) => Math.ceil(actors.length / (index + 1))),
            ...actors.map((_, index) => index + 1)
        ])
    ];
    const plans = [...new Set([0, count - 1, ...mixes])].flatMap(mix => {
        const items = actors.map((actor): Item => {
            const layout = Math.min((mix >> kinds.indexOf(sizesOf(actor)[0])) & 1, sizesOf(actor).length - 1);
            const { width, height } = outlines.get(actor) ?? sizesOf(actor)[layout];
            return { actor, layout: outlines.has(actor) ? undefined : layout, width, height };
        });
        return rowLengths.map((perRow): Plan => {
            const length = Math.ceil(items.length / perRow);
            const rows = Array.from({ length }, (_, row) => items.slice(row * perRow, (row + 1) * perRow));
            const across = rows.map(row => (room.width - FRAME.width * row.length) / sum(row.map(item => item.width)));
            const down = (room.height - FRAME.height * rows.length) / sum(rows.map(heightOf));
            return { rows, scale: Math.min(outlines.size > 0 ? GOOD_SCALE : MAX_SCALE, down, ...across) };
        });
    });
    const isBetter = (next: Plan, best: Plan): boolean =>
        next.scale > best.scale * WORTHWHILE || (next.scale >= MIN_SCALE && best.scale < MIN_SCALE);
    return plans.reduce((best, next) => (isBetter(next, best) ? next : best));
}

function heightOf(row: readonly Size[]): number {
    return largest(row.map(item => item.height));
}

/** Gives each its need. The rest of the total is shared by `growths`, which only outlines have, or else by size. */
function distribute(needs: readonly number[], growths: readonly number[], total: number): number[] {
    const weights = sum(growths) > 0 ? growths : needs;
    return needs.map((need, index) => need + ((total - sum(needs)) * weights[index]) / sum(weights));
}

function cellsOf({ rows, scale }: Plan, sizesOf: SizesOf, room: Size): Cell[] {
    const growthOf = ({ actor, layout }: Item): number =>
        layout === undefined ? Math.sqrt(sizesOf(actor)[0].width * sizesOf(actor)[0].height) : 0;
    const heights = distribute(
        rows.map(row => heightOf(row) * scale + FRAME.height),
        rows.map(row => largest(row.map(growthOf))),
        room.height
    );
    return rows.flatMap((row, index) => {
        const widths = distribute(
            row.map(item => item.width * scale + FRAME.width),
            row.map(growthOf),
            room.width
        );
        return row.map(({ actor, layout }, column): Cell => {
            const frame = { width: widths[column], height: heights[index] };
            return layout === undefined
                ? wholeOrOutline(actor, sizesOf(actor), frame)
                : { actor, layout, scale, ...frame };
        });
    });
}

function wholeOrOutline(actor: number, sizes: readonly Size[], frame: Size): Cell {
    const whole = bestFit(sizes, frame);
    return { actor, ...frame, ...(whole.scale >= MIN_SCALE ? whole : { layout: undefined, scale: GOOD_SCALE }) };
}
