import type { Point } from '../../../../server/src/model/network.js';
import { grown, headOf, HEAD_LENGTH, type Arrow, type Box, type Caption, type TextBox } from './drawing.js';

/** Lines have a width, and more when they are lit. */
export const CLEARANCE = 1.75;
/** Two captions that stand closer side by side read as one. */
const WORD_GAP = 8;
const STRIDE = 4;
const RINGS = 60;
const DIRECTIONS = 16;

/** Where a caption may move, nearest first. */
const SHIFTS: readonly Point[] = Array.from({ length: RINGS * DIRECTIONS }, (_, index) => {
    const radius = STRIDE * (1 + Math.floor(index / DIRECTIONS));
    const angle = (2 * Math.PI * index) / DIRECTIONS;
    return { x: Math.round(radius * Math.cos(angle)), y: Math.round(radius * Math.sin(angle)) };
});

/** Moves each caption that covers a location, an arrow or another caption to the nearest free place. */
export function placeCaptions(
    locationBoxes: readonly TextBox[],
    arrows: readonly Arrow[],
    captions: readonly Caption[]
): Caption[] {
    const taken = locationBoxes.map(locationBox => grown(locationBox.box, CLEARANCE));
    const isFree = (box: Box): boolean =>
        !taken.some(other => overlap(box, other)) && !arrows.some(arrow => crosses(arrow, grown(box, CLEARANCE)));
    const claimIfFree = (box: Box): boolean => {
        if (!isFree(box)) {
            return false;
        }
        taken.push({ ...grown(box, 0.5), x: box.x - WORD_GAP, width: box.width + 2 * WORD_GAP });
        return true;
    };
    // Those that are fine go first, so that none is pushed away by one that has to move anyway.
    const stays = captions.map(caption => claimIfFree(caption.box));
    return captions.map((caption, index) => {
        const shifted = ({ x, y }: Point): Box => ({ ...caption.box, x: caption.box.x + x, y: caption.box.y + y });
        const shift = stays[index] ? undefined : SHIFTS.find(candidate => claimIfFree(shifted(candidate)));
        return shift ? { ...caption, box: shifted(shift) } : caption;
    });
}

export function overlap(a: Box, b: Box): boolean {
    return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function crosses({ points }: Arrow, box: Box): boolean {
    const meets = (line: readonly Point[]): boolean =>
        line.some((point, index) => index > 0 && segmentCrosses(line[index - 1], point, box));
    const isNearTip = overlap(grown({ ...points.at(-1)!, width: 0, height: 0 }, 2 * HEAD_LENGTH), box);
    return meets(points) || (isNearTip && meets(headOf(points)));
}

function segmentCrosses(from: Point, to: Point, { x, y, width, height }: Box): boolean {
    const right = x + width;
    const bottom = y + height;
    const isBeside = Math.max(from.x, to.x) < x || Math.min(from.x, to.x) > right;
    if (isBeside || Math.max(from.y, to.y) < y || Math.min(from.y, to.y) > bottom) {
        return false;
    }
    // The segment misses the box just if all four corners lie on one side of its line.
    const sideOf = (cornerX: number, cornerY: number): number =>
        Math.sign((to.x - from.x) * (cornerY - from.y) - (to.y - from.y) * (cornerX - from.x));
    return Math.abs(sideOf(x, y) + sideOf(right, y) + sideOf(x, bottom) + sideOf(right, bottom)) < 4;
}
