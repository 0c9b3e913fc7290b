import type { Point } from '../../../../server/src/model/network.js';
import { coursesOf } from '../../../../server/src/model/placement.js';
import { arrowAlong } from '../../webview/automata/authored-layout.js';
import { distance } from '../../webview/automata/drawing.js';
import { drawArrow } from '../../webview/automata/picture.js';
import { svg } from '../../webview/dom.js';
import type { Canvas } from './canvas.js';
import { locationAt, locationTowards, RIM_RADIUS, snapped } from './geometry.js';
import { nameOfLocation } from './parts.js';
import type { Store } from './store.js';

export type End = 'from' | 'to';

interface LooseEdge {
    /** None for a new edge. */
    readonly edge?: number;
    readonly looseEnd: End;
    /** The location at its other end. */
    readonly anchor: number;
    readonly nails: Point[];
    readonly numbering: number;
    readonly template: number;
    /** The location that the loose end is on, or else where it is. */
    target: number | Point;
}

/** Leads the loose end of an edge to a location, by pointer or by keys. */
export class Connector {
    private loose: LooseEdge | undefined;

    constructor(
        private readonly store: Store,
        private readonly canvas: Canvas
    ) {
        store.on(['diagram'], () => {
            if (
                this.loose &&
                (this.loose.numbering !== store.numbering || this.loose.template !== store.templateIndex)
            ) {
                this.cancel();
            }
        });
    }

    get isActive(): boolean {
        return this.loose !== undefined;
    }

    get hint(): string | undefined {
        const { loose, store } = this;
        if (!loose) {
            return undefined;
        }
        const target = typeof loose.target === 'number' ? nameOfLocation(store.template!, loose.target) : '…';
        const ends = [nameOfLocation(store.template!, loose.anchor), target];
        const nails = loose.edge === undefined ? ' A click elsewhere adds a nail.' : '';
        return `${(loose.looseEnd === 'to' ? ends : ends.reverse()).join(' → ')}: click a location, or choose one with the arrows and press Enter.${nails}`;
    }

    beginEdge(from: number): void {
        this.begin({ looseEnd: 'to', anchor: from, nails: [], target: from });
    }

    loosen(edge: number, looseEnd: End): void {
        const { from, to, nails } = this.store.template!.edges[edge];
        const [anchor, target] = looseEnd === 'to' ? [from, to] : [to, from];
        this.begin({ edge, looseEnd, anchor, target, nails: from === to ? [] : [...nails] });
    }

    pointAt(point: Point): void {
        this.leadTo(locationAt(this.store.template!, point) ?? point);
    }

    step(direction: Point): void {
        const next = locationTowards(this.store.template!, this.placeOfTarget(), direction);
        if (next !== undefined) {
            this.leadTo(next);
            this.canvas.viewport.reveal(this.placeOfTarget());
        }
    }

    /** On a location, the edge is done. Elsewhere, a new edge gets a nail, and an old one stays as it was. */
    drop(): void {
        const { edge, looseEnd, anchor, target, nails, numbering, template } = this.loose!;
        if (typeof target !== 'number' && edge === undefined) {
            nails.push(snapped(target, this.store.isSnapping));
            return;
        }
        this.cancel();
        if (typeof target === 'number') {
            const ends = looseEnd === 'to' ? { from: anchor, to: target } : { from: target, to: anchor };
            this.store.perform(
                edge === undefined
                    ? { kind: 'addEdge', template, ...ends, nails }
                    : { kind: 'reconnect', template, edge, ...ends },
                { numbering }
            );
        }
    }

    cancel(): void {
        this.loose = undefined;
        this.canvas.overlay.replaceChildren();
        this.canvas.scene.mark('loose', []);
        this.store.setStatus({});
    }

    private begin(loose: Omit<LooseEdge, 'numbering' | 'template'>): void {
        this.loose = { ...loose, numbering: this.store.numbering, template: this.store.templateIndex };
        this.canvas.scene.mark('loose', loose.edge === undefined ? [] : [{ kind: 'edge', index: loose.edge }]);
        this.leadTo(loose.target);
    }

    private placeOfTarget(): Point {
        const { target } = this.loose!;
        return typeof target === 'number' ? this.store.template!.locations[target].at : target;
    }

    private leadTo(target: number | Point): void {
        const loose = this.loose!;
        loose.target = target;
        const [fixed, free] = [this.store.template!.locations[loose.anchor].at, this.placeOfTarget()];
        const centres = loose.looseEnd === 'to' ? [fixed, free] : [free, fixed];
        const [course] = coursesOf(centres, [{ from: 0, to: distance(fixed, free) === 0 ? 0 : 1, nails: loose.nails }]);
        const halo =
            typeof target === 'number'
                ? [svg('circle', { class: 'target', cx: free.x, cy: free.y, r: RIM_RADIUS })]
                : [];
        this.canvas.overlay.replaceChildren(svg('g', { class: 'edge lit' }, drawArrow(arrowAlong(course))), ...halo);
        this.store.setStatus({});
    }
}
