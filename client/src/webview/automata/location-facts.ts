// Shows on the automata what a certificate says of each location. Those that are never reached are faded, and the
// facts of the one under the pointer go into its tooltip and into a strip above the view.
import type { LocationFacts } from '../../../../server/src/certify/location-facts.js';
import type { Model } from '../../../../server/src/model/model.js';
import type { CertifiedFacts } from '../../../../server/src/protocol/messages.js';
import { html, setChildren } from '../dom.js';

const MAX_FACTS = 40;

export class LocationFactsStrip {
    readonly element: HTMLElement = html('section', { class: 'facts', 'aria-label': 'Why it holds', hidden: true });
    /** Pictures are drawn anew as the view changes, so a rule fades their nodes wherever they appear. */
    private readonly fading = new CSSStyleSheet();
    private shown: { readonly certified: CertifiedFacts; readonly model: Model } | undefined;

    constructor() {
        document.adoptedStyleSheets = [...document.adoptedStyleSheets, this.fading];
        document.addEventListener('mouseover', ({ target }) =>
            this.pointAt((target as Element).closest('figure .node'))
        );
    }

    /** A run needs the room, so with `hasStrip` off there are only the fading and the tooltips. */
    show(certified: CertifiedFacts | undefined, model: Model | undefined, hasStrip: boolean): void {
        this.element.hidden = !certified || !model || !hasStrip;
        if (certified === this.shown?.certified) {
            return;
        }
        this.shown = certified && model && { certified, model };
        const unreached = this.shown?.certified.locations.filter(({ facts }) => !facts) ?? [];
        const selectors = unreached.map(
            ({ variable, name }) => `[data-actor="${variable}"] [data-location="${CSS.escape(name)}"]`
        );
        this.fading.replaceSync(
            selectors.length > 0 ? `${selectors.join()} { opacity: 0.4; stroke-dasharray: 3 3; }` : ''
        );
        const faded = unreached.length > 0 ? 'Faded locations are never reached.' : 'Every location is reached.';
        setChildren(this.element, [
            html('b', {}, `${certified?.property} is certified. `),
            `Point at a location to see what is always true there. ${faded}`
        ]);
    }

    private pointAt(node: Element | null): void {
        if (!node) {
            return;
        }
        const actor = Number(node.closest('figure')!.dataset.actor);
        const location = node.getAttribute('data-location');
        const place = this.shown?.certified.locations.find(
            ({ variable, name }) => variable === actor && name === location
        );
        const groups = place ? groupsOf(place) : [];
        const tooltip = node.querySelector('title')!;
        const [ownText] = tooltip.textContent.split('\n');
        tooltip.textContent = [ownText, ...groups.map(group => group.join(' '))].join('\n');
        if (place) {
            const { controls, network } = this.shown!.model;
            setChildren(this.element, [
                html('b', {}, `${controls[actor].name}${network ? '.' : ' == '}${place.name} `),
                ...groups.flatMap(([heading, text]) => [html('span', { class: 'muted' }, ` ${heading} `), text])
            ]);
        }
    }
}

function groupsOf({ facts }: LocationFacts): [heading: string, text: string][] {
    if (!facts) {
        return [['Never reached.', '']];
    }
    const group = (heading: string, isExact: boolean): [string, string][] => {
        const texts = facts.filter(fact => fact.isExact === isExact).map(({ text }) => text);
        const rest = texts.length > MAX_FACTS ? [`and ${texts.length - MAX_FACTS} more`] : [];
        return texts.length > 0 ? [[heading, [...texts.slice(0, MAX_FACTS), ...rest].join(' · ')]] : [];
    };
    return [...group('Exactly:', true), ...group('Only bounds:', false)];
}
