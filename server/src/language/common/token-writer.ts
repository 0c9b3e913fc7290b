import type { LineMap } from './line-map.js';
import type { TextRange } from './problems.js';

const INDENT = '  ';

/** How the formatter wants a token to stand. */
export interface Placement {
    /** Its level, if it begins a line. */
    readonly indentation: number;
    /** Whether to break the line before it, even if the author did not. */
    readonly beginsLine?: boolean;
    readonly needsSpace: boolean;
    /** A comment above a closing bracket is indented like what the brackets hold. */
    readonly closes?: boolean;
    /** Its text, if that is not as written. */
    readonly spelling?: string;
}

/** Writes the tokens of a text in order. It keeps the comments, the author's line breaks, and one blank line in a row. */
export class TokenWriter {
    /** The level of the line being written. */
    indentation: number = 0;
    private readonly finished: string[] = [];
    private line: string[] = [];
    /** Where the last token or comment that was written ends in the source, or -1 before the first. */
    private end = -1;
    private nextComment = 0;

    /** No break is added to the `unbreakable` lines. */
    constructor(
        private readonly lines: LineMap,
        private readonly comments: readonly TextRange[],
        private readonly unbreakable: ReadonlySet<number>
    ) {}

    place(token: TextRange, { indentation, beginsLine, needsSpace, closes, spelling }: Placement): void {
        const before = this.nextComment;
        const hadOwnLine = this.writeComments(token.offset, indentation + Number(closes === true));
        const wantsBreak = beginsLine === true && !hadOwnLine;
        const text = spelling ?? this.lines.text.slice(token.offset, token.end);
        const addsBreak = wantsBreak && !this.unbreakable.has(this.lines.lineAt(token.offset));
        if (addsBreak || this.end < 0 || this.breaksBefore(token) > 0) {
            this.breakLine(token, text, indentation);
        } else {
            // A layout comment belongs to the location or edge before it, so the separator follows it closely.
            const endsItem = (text === ',' || text === ';') && this.line.at(-1)!.startsWith('/*@');
            this.write(token, text, wantsBreak || (this.nextComment > before && !endsItem) || needsSpace ? ' ' : '');
        }
    }

    finish(): string {
        const { lineEnd } = this.lines;
        this.writeComments(Infinity, 0);
        return [...this.finished, this.line.join('')].join(lineEnd) + (this.end < 0 ? '' : lineEnd);
    }

    /** Returns whether one of the comments before the offset begins a line. */
    private writeComments(offset: number, indentation: number): boolean {
        let hadOwnLine = false;
        while (this.comments[this.nextComment]?.offset < offset) {
            const comment = this.comments[this.nextComment++];
            const text = this.lines.text.slice(comment.offset, comment.end).trimEnd();
            if (this.end < 0 || this.breaksBefore(comment) > 0) {
                this.breakLine(comment, text, indentation);
                hadOwnLine = true;
            } else {
                this.write(comment, text, ' ');
            }
        }
        return hadOwnLine;
    }

    private gapBefore({ offset }: TextRange): string {
        return this.lines.text.slice(Math.max(0, this.end), offset);
    }

    private breaksBefore(token: TextRange): number {
        return token.offset === this.end ? 0 : (this.gapBefore(token).match(/\r\n?|\n/g)?.length ?? 0);
    }

    private breakLine(token: TextRange, text: string, indentation: number): void {
        if (this.end >= 0) {
            // In a network, a backslash may continue a line.
            const backslashes = this.gapBefore(token).split('\\').length - 1;
            const [first = '', ...more] = Array<string>(backslashes).fill(' \\');
            const hasBlankLine = this.breaksBefore(token) > Math.max(1, backslashes);
            this.finished.push(this.line.join('') + first, ...more, ...(hasBlankLine ? [''] : []));
        }
        this.line = [];
        this.indentation = indentation;
        this.write(token, text, INDENT.repeat(indentation));
    }

    private write({ end }: TextRange, text: string, gap: string): void {
        this.line.push(gap, text);
        this.end = end;
    }
}
