import { at, type TextEdit } from '../../language/common/problems.js';
import type { DiagramText } from '../../protocol/diagram.js';
import { changedLines, startOfSpace } from '../plain-text.js';
import { attributeOf, CHILDREN, type Element } from './elements.js';

// Small edits of XML, in the file's own indentation, line ends and encoding.

export type Attributes = Readonly<Record<string, string | number | undefined>>;

export interface NewElement {
    readonly name: string;
    /** Their values are ids, numbers and words of ours, which need no escapes. */
    readonly attributes?: Attributes;
    readonly text?: string;
    readonly children?: readonly NewElement[];
}

export class Markup {
    private readonly edits: TextEdit[] = [];
    private readonly additions = new Map<Element, NewElement[]>();
    private readonly lineEnd: string;
    private readonly step: string;
    private readonly isUnicode: boolean;

    constructor(
        private readonly text: string,
        private readonly root: Element
    ) {
        this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
        this.step = root.children[0] ? this.gapBefore(root.children[0]).replace(/^[\r\n]+/, '') : '\t';
        this.isUnicode = !/^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)/i.test(text);
    }

    finish(): TextEdit[] {
        this.additions.forEach((children, parent) => this.insert(parent, children));
        return this.edits;
    }

    add(parent: Element, child: NewElement): void {
        this.additions.set(parent, [...(this.additions.get(parent) ?? []), child]);
    }

    remove({ offset, end }: Element): void {
        this.edits.push({ offset: startOfSpace(this.text, offset), end, text: '' });
    }

    /** One that is undefined is removed. */
    setAttributes(element: Element, attributes: Attributes): void {
        for (const [name, value] of Object.entries(attributes)) {
            const old = attributeOf(element, name);
            if (!old) {
                this.edits.push({ ...at(element.attributesEnd), text: spelled({ [name]: value }) });
            } else if (value === undefined) {
                this.edits.push({ ...old, text: '' });
            } else if (old.value !== String(value)) {
                this.edits.push({ offset: old.end - 1 - old.value.length, end: old.end - 1, text: String(value) });
            }
        }
    }

    setText(element: Element, old: DiagramText, text: string): void {
        if (element.tag.endsWith('/>')) {
            return this.fillEmpty(element, this.escaped(text));
        }
        const change = changedLines(old, text);
        const before = this.text.slice(element.content.offset, change.offset);
        const replaced = this.text.slice(change.offset, change.end);
        const isVerbatim = before.lastIndexOf('<![CDATA[') > before.lastIndexOf(']]>');
        if (!isVerbatim && !replaced.includes('<![CDATA[')) {
            this.edits.push({ ...change, text: this.escaped(change.text) + commentsIn(replaced) });
        } else if (isVerbatim && !`${replaced} ${text}`.includes(']]>') && (this.isUnicode || !/[^\0-~]/.test(text))) {
            this.edits.push({ ...change, text: change.text.replaceAll('\n', this.lineEnd) });
        } else {
            const whole = this.text.slice(element.content.offset, element.content.end);
            this.edits.push({ ...element.content, text: this.escaped(text) + commentsIn(whole) });
        }
    }

    /** Each goes after the last child that the DTD does not put behind it. */
    private insert(parent: Element, children: readonly NewElement[]): void {
        const order = CHILDREN.get(parent === this.root ? 'nta' : parent.name) ?? [];
        const rank = ({ name }: { readonly name: string }): number => order.indexOf(name);
        const outer = parent === this.root ? this.lineEnd : this.gapBefore(parent);
        const gap = parent.children[0] ? this.gapBefore(parent.children[0]) : this.deeper(outer);
        const sorted = children.toSorted((a, b) => rank(a) - rank(b));
        if (parent.content.offset === parent.content.end) {
            return this.fillEmpty(parent, sorted.map(child => gap + this.written(child, gap)).join('') + outer);
        }
        for (const child of sorted) {
            const previous = parent.children.findLast(other => rank(other) >= 0 && rank(other) <= rank(child));
            this.edits.push({ ...at(previous?.end ?? parent.content.offset), text: gap + this.written(child, gap) });
        }
    }

    private fillEmpty({ name, tag, content }: Element, text: string): void {
        this.edits.push(
            tag.endsWith('/>')
                ? { offset: content.offset - '/>'.length, end: content.offset, text: `>${text}</${name}>` }
                : { ...content, text }
        );
    }

    private written({ name, attributes = {}, text, children = [] }: NewElement, gap: string): string {
        const inner = this.deeper(gap);
        const content =
            children.length > 0
                ? children.map(child => inner + this.written(child, inner)).join('') + gap
                : this.escaped(text ?? '');
        return `<${name}${spelled(attributes)}${content ? `>${content}</${name}>` : '/>'}`;
    }

    private escaped(text: string): string {
        const plain = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
        const encodable = this.isUnicode ? plain : plain.replace(/[^\0-~]/gu, found => `&#${found.codePointAt(0)};`);
        return encodable.replaceAll('\n', this.lineEnd);
    }

    /** The line end and indentation before an element, or nothing if it does not begin a line. */
    private gapBefore({ offset }: Element): string {
        const space = this.text.slice(startOfSpace(this.text, offset), offset);
        return /[\r\n]/.test(space) ? this.lineEnd + /[ \t]*$/.exec(space)![0] : '';
    }

    private deeper(gap: string): string {
        return gap && gap + this.step;
    }
}

function spelled(attributes: Attributes): string {
    return Object.entries(attributes)
        .map(([name, value]) => (value === undefined ? '' : ` ${name}="${value}"`))
        .join('');
}

/** The plain text does not show XML's comments, so an edit of it must not take them away. */
function commentsIn(content: string): string {
    const markup = content.match(/<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->/g) ?? [];
    return markup.filter(found => found.startsWith('<!--')).join('');
}
