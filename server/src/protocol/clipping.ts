import type { ClippedLabel, Clipping, DiagramLabel, DiagramTemplate, Labels, Selection } from './diagram.js';

/** Copies a selection, for the gesture `paste`. An edge brings its ends, and locations bring the edges among them. */
export function clippingOf({ locations, edges }: DiagramTemplate, selection: Selection): Clipping {
    const chosen = new Set(selection.locations);
    const copied = edges.filter(
        ({ from, to }, index) => selection.edges.includes(index) || (chosen.has(from) && chosen.has(to))
    );
    const kept = [...new Set([...chosen, ...copied.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
    return {
        locations: kept.map(index => {
            const { isBranchpoint, at, urgency, labels } = locations[index];
            return { isBranchpoint, at, urgency, labels: clipped(labels) };
        }),
        edges: copied.map(({ from, to, nails, isEnvironment, labels }) => ({
            from: kept.indexOf(from),
            to: kept.indexOf(to),
            nails,
            isEnvironment,
            labels: clipped(labels)
        }))
    };
}

function clipped(labels: Labels<DiagramLabel>): Labels<ClippedLabel> {
    return Object.fromEntries(
        Object.entries(labels).map(([kind, { text, at, isFloating }]) => [kind, isFloating ? { text } : { text, at }])
    );
}
