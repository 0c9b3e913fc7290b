import type { Point } from '../../../model/network.js';
import type { TextRange } from '../../common/problems.js';

// In text, a location or an edge has its layout in a comment right after it, so that it survives edits by hand:
//     busy { x <= 5 } /*@ 204,0 name 190,-34 */           its centre, and the corners of labels that were moved
//     busy -> idle { guard x > 2; } /*@ 102,68 */         its nails, likewise

export interface ItemLayout {
    readonly points: readonly Point[];
    /** By the kind of label: name, invariant, rate, select, guard, sync, update, weight or comments. */
    readonly labels: Readonly<Partial<Record<string, Point>>>;
}

const COMMENT = /(\s*)\/\*@((?:\s+(?:[a-z]+\s+)?-?\d{1,9},-?\d{1,9})+)\s*\*\//y;
const ENTRY = /(?:([a-z]+)\s+)?(-?\d+),(-?\d+)/g;

/** The layout of the location or edge that ends at this offset, with the range of its comment. */
export function layoutAfter(text: string, end: number): (ItemLayout & { readonly range: TextRange }) | undefined {
    COMMENT.lastIndex = end;
    const match = COMMENT.exec(text);
    if (!match) {
        return undefined;
    }
    const points: Point[] = [];
    const labels: Record<string, Point> = {};
    for (const [, kind, x, y] of match[2].matchAll(ENTRY)) {
        const point = { x: Number(x), y: Number(y) };
        if (kind) {
            labels[kind] = point;
        } else {
            points.push(point);
        }
    }
    return { points, labels, range: { offset: end + match[1].length, end: end + match[0].length } };
}

/** Empty if there is nothing to say. */
export function layoutComment({ points, labels }: ItemLayout): string {
    const spell = ({ x, y }: Point): string => `${Math.round(x)},${Math.round(y)}`;
    const entries = [
        ...points.map(spell),
        ...Object.entries(labels).flatMap(([kind, at]) => (at ? [`${kind} ${spell(at)}`] : []))
    ];
    return entries.length > 0 ? `/*@ ${entries.join(' ')} */` : '';
}
