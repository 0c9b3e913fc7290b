import { LineMap } from '../../language/common/line-map.js';
import { trimPiece } from '../../language/load/written-query.js';
import { pieceOf, type Origin, type Piece } from '../../language/network/source.js';
import { decodeContent } from '../../language/uppaal/xml-text.js';
import type { Point } from '../../model/network.js';
import {
    EDGE_LABELS,
    LOCATION_LABELS,
    type DiagramQuery,
    type DiagramText,
    type FileRange,
    type LabelKind,
    type Labels
} from '../../protocol/diagram.js';
import { absentAt } from '../plain-text.js';
import type { WrittenEdge, WrittenLabel, WrittenLocation, WrittenNetwork, WrittenTemplate } from '../written.js';
import { attributeOf, childOf, childrenOf, type Element } from './elements.js';

/** What UPPAAL calls each kind of label. A name is an element of its own. */
export const XML_KINDS: Readonly<Record<Exclude<LabelKind, 'name'>, string>> = {
    invariant: 'invariant',
    rate: 'exponentialrate',
    select: 'select',
    guard: 'guard',
    sync: 'synchronisation',
    update: 'assignment',
    weight: 'probability',
    comments: 'comments'
};
const KINDS = new Map(Object.entries(XML_KINDS).map(([kind, word]) => [word, kind as LabelKind]));

export function pointOf(element: Element): Point | undefined {
    const x = parseFloat(attributeOf(element, 'x')?.value ?? '');
    const y = parseFloat(attributeOf(element, 'y')?.value ?? '');
    return Number.isFinite(x) && Number.isFinite(y) ? { x, y } : undefined;
}

function rangeOf({ offset, end }: Element): FileRange {
    return { offset, end };
}

/** Those of a CDATA section are still as the file has them. */
function withPlainLineEnds(piece: Piece): Piece {
    const { text, origin } = piece;
    if (!text.includes('\r')) {
        return piece;
    }
    const kept = [...Array(text.length + 1).keys()].filter(index => text[index] !== '\n' || text[index - 1] !== '\r');
    return { text: text.replace(/\r\n?/g, '\n'), origin, offsetAt: index => piece.offsetAt(kept[index]) };
}

export class XmlReader {
    /** The element of each template, location, edge and query. */
    readonly elements: Map<object, Element> = new Map();
    private readonly origin: Origin;

    constructor(text: string) {
        this.origin = { lines: new LineMap(text) };
    }

    network(root: Element | undefined): WrittenNetwork {
        return {
            format: 'uppaal-xml',
            declarations: this.part(root, 'declaration'),
            templates: childrenOf(root, 'template').map(element => this.noted(element, this.template(element))),
            instantiation: this.part(root, 'instantiation'),
            system: this.part(root, 'system'),
            queries: childrenOf(root, 'queries')
                .flatMap(list => childrenOf(list, 'query'))
                .map(element => this.noted(element, this.query(element)))
        };
    }

    /** Of two labels of one kind, the first that says anything counts. */
    labelElements(parent: Element): Labels<Element> {
        const found: Labels<Element> = {};
        for (const child of parent.children) {
            const word = child.name === 'label' ? attributeOf(child, 'kind')?.value : undefined;
            const kind = child.name === 'name' ? 'name' : KINDS.get(word ?? '');
            if (kind && !(found[kind] && this.textOf(found[kind]).text)) {
                found[kind] = child;
            }
        }
        return found;
    }

    textOf({ content }: Element): DiagramText {
        const piece = trimPiece(withPlainLineEnds(this.decoded(content)));
        const { text } = piece;
        const range = { offset: piece.offsetAt(0), end: piece.offsetAt(text.length) };
        if (range.end - range.offset === text.length) {
            return { text, range };
        }
        const jumps: [number, number][] = [];
        for (let index = 1; index <= text.length; index++) {
            if (piece.offsetAt(index) !== piece.offsetAt(index - 1) + 1) {
                jumps.push([index, piece.offsetAt(index)]);
            }
        }
        return { text, range, jumps };
    }

    private decoded(content: FileRange): Piece {
        try {
            return decodeContent(this.origin, content);
        } catch {
            // A reference such as `&#99999999;` stands for no character.
            return pieceOf(this.origin, content);
        }
    }

    private noted<Part extends object>(element: Element, part: Part): Part {
        this.elements.set(part, element);
        return part;
    }

    private part(parent: Element | undefined, name: string): DiagramText {
        const element = childOf(parent, name);
        return element ? this.textOf(element) : absentAt(parent?.content.offset ?? 0);
    }

    private query(element: Element): DiagramQuery {
        const comment = this.part(element, 'comment').text;
        return { formula: this.part(element, 'formula'), comment, range: rangeOf(element) };
    }

    private template(element: Element): WrittenTemplate {
        const nodes = [...childrenOf(element, 'location'), ...childrenOf(element, 'branchpoint')];
        const numbers = new Map(nodes.map((node, index) => [attributeOf(node, 'id')?.value, index]));
        numbers.delete(undefined);
        const find = (reference: Element | undefined): number | undefined =>
            reference && numbers.get(attributeOf(reference, 'ref')?.value);
        return {
            name: this.part(element, 'name'),
            parameters: this.part(element, 'parameter'),
            declarations: this.part(element, 'declaration'),
            preamble: absentAt(element.offset),
            locations: nodes.map(node => this.noted(node, this.location(node))),
            initial: find(childOf(element, 'init')),
            edges: childrenOf(element, 'transition').flatMap(child => {
                const [from, to] = [find(childOf(child, 'source')), find(childOf(child, 'target'))];
                return from === undefined || to === undefined ? [] : [this.noted(child, this.edge(child, from, to))];
            }),
            range: rangeOf(element)
        };
    }

    private location(element: Element): WrittenLocation {
        return {
            isBranchpoint: element.name === 'branchpoint',
            at: pointOf(element),
            urgency: (['committed', 'urgent'] as const).find(mark => childOf(element, mark)),
            labels: this.labels(element),
            range: rangeOf(element)
        };
    }

    private edge(element: Element, from: number, to: number): WrittenEdge {
        return {
            from,
            to,
            nails: childrenOf(element, 'nail').flatMap(nail => pointOf(nail) ?? []),
            isEnvironment: attributeOf(element, 'controllable')?.value === 'false',
            labels: this.labels(element),
            range: rangeOf(element)
        };
    }

    private labels(parent: Element): Labels<WrittenLabel> {
        const labels: Labels<WrittenLabel> = {};
        const kinds = parent.name === 'transition' ? EDGE_LABELS : LOCATION_LABELS;
        const elements = this.labelElements(parent);
        for (const kind of kinds.filter(candidate => elements[candidate])) {
            const { text, range, jumps } = this.textOf(elements[kind]!);
            if (text) {
                labels[kind] = { text, range, jumps, at: pointOf(elements[kind]!) };
            }
        }
        return labels;
    }
}
