// An outline is how an automaton is drawn that does not fit its frame at a legible size: all its locations and arrows
// (compact-drawing.ts), with those names and labels that find a free place. They are placed anew at each step.

import type { Point, Template } from '../../../../server/src/model/network.js';
import { roleOfName } from './authored-layout.js';
import { CLEARANCE, crosses, overlap } from './caption-placement.js';
import {
    between,
    centreOf,
    distance,
    grown,
    linesOf,
    linesOfEdge,
    sizeOf,
    type Arrow,
    type Box,
    type Caption,
    type Drawing,
    type Line,
    type TextBox
} from './drawing.js';
import type { CompactDrawing } from './compact-drawing.js';

/** The widths at which a label is tried. */
const COLUMNS = [24, 17, 40];
/** Between a caption and what it belongs to. */
const GAP = 3;
/** A lit label is plainly that of the lit arrow or location, and so may stand further off. */
const GAPS_IF_LIT = [GAP, 9, 16];
/** A name is so many times as far from other locations as from its own. */
const NAME_DISTINCTION = 1.35;
/** A label is so much further from other arrows than from its own. */
const DISTINCTION = 3;
/** Where along its arrow a label is tried. */
const SHARES = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8];
const SIDES: readonly Point[] = [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
    [1, -1],
    [-1, -1],
    [1, 1],
    [-1, 1],
    [0.6, -1],
    [-0.6, -1],
    [0.6, 1],
    [-0.6, 1],
    [1, -0.6],
    [1, 0.6],
    [-1, -0.6],
    [-1, 0.6]
].map(([x, y]) => ({ x, y }));
/** Each step is drawn anew, so the search for places is bounded. */
const MAX_LABELS = 30;
const FEW_EDGES = 8;

/** What is lit in an automaton. */
export interface LitParts {
    readonly location: number;
    /** Those by which it has just come there. */
    readonly edges: readonly number[];
}

interface Candidate extends Pick<Caption, 'box' | 'lines'> {
    readonly gap: number;
}

/** A compact drawing with as much of its text as has a free place. What is near the present location goes first. */
export function outlineOf(
    template: Template,
    compact: CompactDrawing,
    { location: present, edges: taken }: LitParts
): Drawing {
    const { locationBoxes, arrows, bounds, holds } = compact;
    const captions: Caption[] = [];
    const isOpen = ({ box }: Candidate): boolean =>
        box.x > 0 &&
        box.y > 0 &&
        box.x + box.width < bounds.width &&
        box.y + box.height < bounds.height &&
        captions.every(other => !overlap(grown(box, GAP + 1), other.box)) &&
        locationBoxes.every(locationBox => !overlap(grown(box, CLEARANCE), locationBox.box));
    const avoids = ({ box }: Candidate, some: readonly Arrow[], gap: number): boolean =>
        !some.some(arrow => crosses(arrow, grown(box, gap)));

    const addName = (location: number): boolean => {
        const own = template.locations[location];
        const name: Line[] = holds === 'nothing' ? [{ text: own.name, role: roleOfName(own) }] : [];
        const invariant =
            holds !== 'all' && location === present ? linesOf(own.invariant, 'invariant', COLUMNS[0]) : [];
        const others = locationBoxes.filter(locationBox => locationBox !== locationBoxes[location]);
        const places = placesBeside(
            [locationBoxes[location].box],
            [[...name, ...invariant], name],
            location === present
        )
            .map(place => ({ ...place, box: slidInto(bounds, place.box) }))
            .filter(isOpen);
        const isDistinct = ({ box }: Candidate): boolean =>
            others.every(
                locationBox =>
                    distanceTo(box, locationBox) > NAME_DISTINCTION * distanceTo(box, locationBoxes[location])
            );
        const isClear = (place: Candidate): boolean => avoids(place, arrows, CLEARANCE);
        const place =
            places.find(one => isDistinct(one) && isClear(one)) ??
            (location === present ? places.find(isClear) : undefined);
        if (place) {
            captions.push({ location, box: place.box, lines: place.lines });
        }
        return place !== undefined || name.length === 0;
    };
    const addLabel = (edge: number): void => {
        const own = arrows.find(arrow => arrow.edges.includes(edge))!;
        const others = arrows.filter(arrow => arrow !== own);
        const spots = SHARES.map(share => ({ ...pointAlong(own, share), width: 0, height: 0 }));
        const place = placesBeside(
            spots,
            COLUMNS.map(columns => linesOfEdge(template.edges[edge], columns)),
            taken.includes(edge)
        ).find(one => isOpen(one) && avoids(one, [own], CLEARANCE) && avoids(one, others, one.gap + DISTINCTION));
        if (place) {
            captions.push({ edge, box: place.box, lines: place.lines });
        }
    };

    const edges = [...template.edges.keys()];
    const onward = edges.filter(edge => template.edges[edge].from === present);
    const near = [
        present,
        ...taken.map(edge => template.edges[edge].from),
        ...onward.map(edge => template.edges[edge].to)
    ];
    // Where names lack room, many far labels would only crowd the picture.
    const hasRoom = [...new Set([...near, ...locationBoxes.keys()])].map(addName).every(Boolean);
    [...new Set([...taken, ...onward, ...(hasRoom || edges.length <= FEW_EDGES ? edges : [])])]
        .slice(0, MAX_LABELS)
        .forEach(addLabel);
    const lacksLabel = (edge: number): boolean =>
        linesOfEdge(template.edges[edge], Infinity).length > 0 && !captions.some(caption => caption.edge === edge);
    return {
        bounds,
        locationBoxes,
        captions,
        arrows: arrows.map(arrow => ({ ...arrow, isAbridged: arrow.edges.some(lacksLabel) }))
    };
}

/** The places for some text, best first. */
function placesBeside(spots: readonly Box[], wordings: readonly Line[][], isLit: boolean): Candidate[] {
    return (isLit ? GAPS_IF_LIT : [GAP]).flatMap(gap =>
        wordings
            .filter(lines => lines.length > 0)
            .flatMap(lines => {
                const { width, height } = sizeOf(lines);
                return spots.flatMap(spot =>
                    SIDES.map((side): Candidate => {
                        const centre = centreOf(spot);
                        const x = centre.x - width / 2 + side.x * (gap + (spot.width + width) / 2);
                        const y = centre.y - height / 2 + side.y * (gap + (spot.height + height) / 2);
                        return { lines, gap, box: { x, y, width, height } };
                    })
                );
            })
    );
}

function distanceTo({ x, y, width, height }: Box, locationBox: TextBox): number {
    const centre = centreOf(locationBox.box);
    return distance(centre, {
        x: Math.max(x, Math.min(x + width, centre.x)),
        y: Math.max(y, Math.min(y + height, centre.y))
    });
}

function slidInto({ width }: Box, box: Box): Box {
    return { ...box, x: Math.max(1, Math.min(width - box.width - 1, box.x)) };
}

function pointAlong({ points }: Arrow, share: number): Point {
    const reached = [0];
    points.slice(1).forEach((point, index) => reached.push(reached[index] + distance(points[index], point)));
    const length = reached.at(-1)!;
    const next = Math.max(
        1,
        reached.findIndex(soFar => soFar >= share * length)
    );
    return between(
        points[next - 1],
        points[next],
        (share * length - reached[next - 1]) / (reached[next] - reached[next - 1]) || 0
    );
}
