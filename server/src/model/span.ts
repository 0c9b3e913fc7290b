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
export function excerpt(source: string, span: Span, limit: number = 70): string {
    const text = source.slice(span.offset, span.end).replace(/\/\/[^\r\n]*|\/\*[^]*?\*\//g, ' ').replace(/\s+/g, ' ').trim();
    if (text.length <= limit) {
        return text;
    }
    const tail = Math.floor(limit / 3);
    return `${text.slice(0, limit - tail - 3)} … ${text.slice(-tail)}`;
}
