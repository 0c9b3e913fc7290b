import { largest, sum } from '../words.js';
import type { Size } from './drawing.js';

/** Below this, text is hard to read. A picture that would need less scrolls in its frame. */
export const MIN_SCALE = 0.72;
/** An automaton that does not move gets a place only if all stay this large. */
const GOOD_SCALE = 0.8;
const MAX_SCALE = 1.15;
/** The gain in scale for which a simpler plan is given up. */
const WORTHWHILE = 1.03;
const MAX_SHOWN = 12;
/** Up to so many templates, each combination of their layouts is tried. */
const MAX_MIXED = 4;
/** What a frame takes beyond its picture: the borders, the gap, and the name above. */
export const FRAME: Size = { width: 10, height: 24 };
/** Of a frame in which the picture scrolls. */
const MIN_FRAME: Size = { width: 200, height: 190 };

export interface Cell extends Size {
    readonly actor: number;
    /** Which of its layouts it takes. */
    readonly layout: number;
    readonly scale: number;
}

interface Plan {
    readonly rows: readonly (readonly (Size & Pick<Cell, 'actor' | 'layout'>)[])[];
    readonly scale: number;
}

/**
 * Fills the room with as many automata as stay legible: those that are `needed` first, and then the `wanted` in
 * their order. `sizesOf` gives the size of each layout of one.
 */
export function arrange(
    needed: readonly number[], wanted: readonly number[], sizesOf: (actor: number) => readonly Size[], room: Size
): Cell[][] {
    const chosen: number[] = [];
    let plan: Plan = { rows: [], scale: 1 };
    for (const actor of [...new Set([...needed, ...wanted])].slice(0, MAX_SHOWN)) {
        const larger = bestPlan([...chosen, actor].sort((a, b) => a - b), sizesOf, room);
        const hasFrame = (chosen.length + 1) * MIN_FRAME.width <= room.width;
        const costsLittle = larger.scale >= Math.min(GOOD_SCALE, Math.max(plan.scale, MIN_SCALE));
        const fits = needed.includes(actor) ? hasFrame || larger.scale >= MIN_SCALE : costsLittle;
        if (fits || chosen.length === 0) {
            chosen.push(actor);
            plan = larger;
        }
    }
    return cellsOf(plan, room);
}

function bestPlan(actors: readonly number[], sizesOf: (actor: number) => readonly Size[], room: Size): Plan {
    // The processes of one template share their sizes, and look alike.
    const kinds = [...new Set(actors.map(actor => sizesOf(actor)[0]))];
    const count = 2 ** kinds.length;
    const mixes = kinds.length > MAX_MIXED ? [0, count - 1] : [...Array(count).keys()];
    const plans = [...new Set([0, count - 1, ...mixes])].flatMap(mix => {
        const items = actors.map(actor => {
            const layout = Math.min((mix >> kinds.indexOf(sizesOf(actor)[0])) & 1, sizesOf(actor).length - 1);
            const { width, height } = sizesOf(actor)[layout];
            return { actor, layout, width, height };
        });
        return items.map((_, index): Plan => {
            const perRow = items.length - index;
            const length = Math.ceil(items.length / perRow);
            const rows = Array.from({ length }, (_, row) => items.slice(row * perRow, (row + 1) * perRow));
            const across = rows.map(row => (room.width - FRAME.width * row.length) / sum(row.map(item => item.width)));
            const down = (room.height - FRAME.height * rows.length) / sum(rows.map(heightOf));
            return { rows, scale: Math.min(MAX_SCALE, down, ...across) };
        });
    });
    const isUsable = ({ rows, scale }: Plan): boolean =>
        scale >= MIN_SCALE || rows.length === 1 || rows.length * MIN_FRAME.height <= room.height;
    return plans.filter(isUsable).reduce((best, next) => next.scale > best.scale * WORTHWHILE ? next : best);
}

function heightOf(row: readonly Size[]): number {
    return largest(row.map(item => item.height));
}

/** Room to spare is shared by size. Where it is short, the small get what they need, and the large share the rest evenly. */
function share(needs: readonly number[], total: number): number[] {
    if (sum(needs) <= total) {
        return needs.map(need => total * need / sum(needs));
    }
    const rising = needs.toSorted((a, b) => a - b);
    const limit = largest(rising.map((_, index) => (total - sum(rising.slice(0, index))) / (rising.length - index)));
    return needs.map(need => Math.min(need, limit));
}

function cellsOf({ rows, scale }: Plan, room: Size): Cell[][] {
    const legible = Math.max(scale, MIN_SCALE);
    const heights = share(rows.map(row => heightOf(row) * legible + FRAME.height), room.height);
    return rows.map((row, index) => {
        const widths = share(row.map(item => item.width * legible + FRAME.width), room.width);
        return row.map((item, column) => {
            const [width, height] = [widths[column], heights[index]];
            const own = Math.min(1, (width - FRAME.width) / item.width, (height - FRAME.height) / item.height);
            return { ...item, width, height, scale: scale < MIN_SCALE ? Math.max(MIN_SCALE, own) : scale };
        });
    });
}
