import type { Template } from '../../../../server/src/model/network.js';
import { html, setChildren } from '../dom.js';
import { CHARACTER_WIDTH, largest, wrap } from '../text-layout.js';
import { GOOD_SCALE } from './arrangement.js';
import { linesOf, linesOfEdge, type Drawing, type Line } from './drawing.js';
import type { LitParts } from './outline.js';

const ROW_HEIGHT = 12;
const PADDING = 4;
const MAX_ROWS = 3;
/** A label comes in pieces of this length, between which lines may break. */
const PIECE = 22;
const HINT: Line = { text: 'Point at a pale edge to read it', role: 'note' };

/** Below an outline, the text of one edge: the one that is pointed at, or else the one just taken. */
export class EdgeText {
    readonly element = html('p', { class: 'edge-text', 'aria-live': 'polite' });
    /** What it shows while no edge is pointed at. */
    private resting: readonly Line[] = [];
    private columns = 0;
    private rows = 1;

    constructor(private readonly template: Template) {}

    /** Returns its height, which suits its longest text, so that the picture above stays put. */
    fitTo(width: number): number {
        this.columns = Math.floor(width / (CHARACTER_WIDTH * GOOD_SCALE));
        this.rows = Math.min(
            MAX_ROWS,
            largest(
                this.template.edges.map(edge => this.rowsFor(linesOfEdge(edge, PIECE))),
                1
            )
        );
        this.element.style.setProperty('--rows', `${this.rows}`);
        return this.rows * ROW_HEIGHT + PADDING;
    }

    show({ location, edges }: LitParts, { arrows }: Drawing): void {
        const { name, invariant } = this.template.locations[location];
        const bounds = linesOf(invariant, 'invariant', PIECE);
        const hint = arrows.some(arrow => arrow.isAbridged) ? [HINT] : [];
        const ofLocation = bounds.length > 0 ? this.headed(name, bounds) : hint;
        this.resting = edges.length > 0 ? this.describe(edges) : ofLocation;
        this.pointAt([]);
    }

    pointAt(edges: readonly number[]): void {
        const lines = edges.length > 0 ? this.describe(edges) : this.resting;
        setChildren(
            this.element,
            lines.flatMap(({ text, role }) => [html('span', { class: role }, text), ' '])
        );
        this.element.title = this.element.textContent;
    }

    /** Several edges are those of one arrow. */
    private describe(indices: readonly number[]): Line[] {
        const { locations } = this.template;
        const edges = indices.map(index => this.template.edges[index]);
        const ends = [edges[0].from, edges[0].to].map(end => locations[end].name);
        const lines = edges
            .flatMap((edge): Line[] => [{ text: 'or', role: 'note' }, ...linesOfEdge(edge, PIECE)])
            .slice(1);
        return this.headed(ends.join(' → '), lines);
    }

    /** The heading is left out if it would push the text out. */
    private headed(heading: string, lines: readonly Line[]): Line[] {
        const whole: Line[] = [{ text: lines.length > 0 ? `${heading}:` : heading, role: 'name' }, ...lines];
        return lines.length === 0 || this.rowsFor(whole) <= this.rows ? whole : [...lines];
    }

    private rowsFor(lines: readonly Line[]): number {
        return wrap(
            lines.map(line => line.text),
            this.columns
        ).length;
    }
}
