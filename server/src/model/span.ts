/** A stretch of the source text. Lines and columns count from 1; `offset` and `end` index the text. */
export interface Span {
    readonly offset: number;
    readonly end: number;
    readonly line: number;
    readonly column: number;
    /** Set if the text is not the model's own `source`. */
    readonly file?: string;
}

/** The text under a span on one line, shortened in the middle if it is longer than `limit`. */
export function excerpt(source: string, span: Pick<Span, 'offset' | 'end'>, limit: number = 70): string {
    const text = source
        .slice(span.offset, span.end)
        .replace(/\/\/[^\r\n]*|\/\*[^]*?\*\//g, ' ')
        .replace(/\s+/g, ' ')
        .trim();
    if (text.length <= limit) {
        return text;
    }
    const tail = Math.floor(limit / 3);
    return `${text.slice(0, limit - tail - 3)} … ${text.slice(-tail)}`;
}

export const XML_ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

interface Sources {
    readonly source: string;
    readonly otherSources?: Readonly<Record<string, string>>;
}

/** The text of the file that a span names. */
export function textOfFile({ source, otherSources }: Sources, file: string | undefined): string {
    return file === undefined ? source : (otherSources?.[file] ?? '');
}

export function isXml(text: string): boolean {
    return /^\s*</.test(text);
}

/** The `excerpt` of a span in any of a model's files. Text from XML reads as its author typed it. */
export function excerptOf(sources: Sources, span: Span, limit?: number): string {
    const whole = textOfFile(sources, span.file);
    if (!isXml(whole)) {
        return excerpt(whole, span, limit);
    }
    const text = whole
        .slice(span.offset, span.end)
        .replace(/<!\[CDATA\[|\]\]>|<!--[^]*?-->|&(\w+);|&#(x[\da-f]+|\d+);/gi, decodeMarkup);
    return excerpt(text, { ...span, offset: 0, end: text.length }, limit);
}

/** The character that an entity names, or whose code it gives. Any other markup stands for nothing. */
function decodeMarkup(_markup: string, name?: string, code?: string): string {
    if (name) {
        return XML_ENTITIES[name] ?? '';
    }
    return code ? String.fromCodePoint(Number(`0${code}`)) : '';
}
