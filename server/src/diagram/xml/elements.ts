import type { TextRange } from '../../language/common/problems.js';

// Finds the elements of UPPAAL's XML even while it is not well-formed, where the model's own reader gives up.
// Whatever is no tag counts as text, and an element that is never closed ends where the next of its rank begins.

export interface Element {
    readonly name: string;
    readonly offset: number;
    end: number;
    /** The tag that opens it, and where its attributes end. */
    readonly tag: string;
    readonly attributesEnd: number;
    readonly content: { readonly offset: number; end: number };
    readonly children: Element[];
}

/** The children of each element that has any, in the order of UPPAAL's DTD. */
export const CHILDREN: ReadonlyMap<string, readonly string[]> = new Map([
    ['nta', ['imports', 'declaration', 'template', 'lsc', 'instantiation', 'system', 'queries']],
    ['template', ['name', 'parameter', 'declaration', 'location', 'branchpoint', 'init', 'transition']],
    ['location', ['name', 'label', 'urgent', 'committed']],
    ['transition', ['source', 'target', 'label', 'nail']],
    ['queries', ['option', 'query']],
    ['query', ['formula', 'comment', 'option', 'expect', 'result']]
]);
const KNOWN = new Set([...CHILDREN].flat(2));
const HOLDS_TEXT = new Set([
    'name',
    'parameter',
    'declaration',
    'label',
    'instantiation',
    'system',
    'formula',
    'comment'
]);

const MARKUP =
    /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^<]*?\?>|<(\/?)([A-Za-z_][\w:.-]*)((?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(\/?)>/g;
const ATTRIBUTE = /\s+([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;

export function rootOf(text: string): Element | undefined {
    const roots: Element[] = [];
    const open: Element[] = [];
    const abandonFrom = (depth: number, offset: number): void => {
        while (open.length > depth) {
            const element = open.pop()!;
            if (!KNOWN.has(element.name) && open.length > 0) {
                element.children.splice(0).forEach(child => open.at(-1)!.children.push(child));
            }
            element.end = HOLDS_TEXT.has(element.name) ? offset : (element.children.at(-1)?.end ?? element.end);
            element.content.end = element.end;
        }
    };
    for (const { 0: tag, 1: closes, 2: name, 3: attributes, 4: isEmpty, index: offset } of text.matchAll(MARKUP)) {
        const end = offset + tag.length;
        const inner = open.at(-1)?.name ?? '';
        if (!name || (HOLDS_TEXT.has(inner) && !KNOWN.has(name))) {
            continue;
        }
        if (closes) {
            const depth = open.findLastIndex(element => element.name === name);
            if (depth >= 0) {
                abandonFrom(depth + 1, offset);
                const element = open.pop()!;
                element.content.end = offset;
                element.end = end;
            }
            continue;
        }
        if (HOLDS_TEXT.has(inner) || CHILDREN.has(inner)) {
            const parent = open.findLastIndex(element => CHILDREN.get(element.name)?.includes(name));
            abandonFrom(parent < 0 ? open.length : parent + 1, offset);
        }
        const attributesEnd = offset + 1 + name.length + attributes.length;
        const element = { name, offset, end, tag, attributesEnd, content: { offset: end, end }, children: [] };
        (open.at(-1)?.children ?? roots).push(element);
        if (!isEmpty) {
            open.push(element);
        }
    }
    abandonFrom(0, text.length);
    return roots[0];
}

export function childrenOf(parent: Element | undefined, name: string): Element[] {
    return parent?.children.filter(child => child.name === name) ?? [];
}

export function childOf(parent: Element | undefined, name: string): Element | undefined {
    return parent?.children.find(child => child.name === name);
}

/** Its value as written, and its range with the space before it. */
export function attributeOf(element: Element, name: string): (TextRange & { readonly value: string }) | undefined {
    ATTRIBUTE.lastIndex = 0;
    for (let match = ATTRIBUTE.exec(element.tag); match; match = ATTRIBUTE.exec(element.tag)) {
        if (match[1] === name) {
            const offset = element.offset + match.index;
            return { value: match[2] ?? match[3], offset, end: offset + match[0].length };
        }
    }
    return undefined;
}
