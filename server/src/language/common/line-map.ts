import type { Span } from '../../model/span.js';
import type { TextRange } from './problems.js';

/** Turns offsets into lines and columns, which count from 1. A line ends with LF, CRLF or CR. */
export class LineMap {
    private readonly starts = [0];

    constructor(readonly text: string) {
        const lineEnd = /\r\n?|\n/g;
        while (lineEnd.test(text)) {
            this.starts.push(lineEnd.lastIndex);
        }
    }

    lineAt(offset: number): number {
        let low = 0;
        for (let high = this.starts.length; high - low > 1;) {
            const middle = (low + high) >> 1;
            if (this.starts[middle] <= offset) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low + 1;
    }

    /** The start of a line, or the end of the text if there is no such line. */
    startOf(line: number): number {
        return this.starts[line - 1] ?? this.text.length;
    }

    textOf(line: number): string {
        return this.text.slice(this.startOf(line), this.startOf(line + 1)).replace(/\r?\n?$/, '');
    }

    /** The line end that the text uses. */
    get lineEnd(): string {
        return /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
    }

    span({ offset, end }: TextRange): Span {
        const line = this.lineAt(offset);
        return { offset, end, line, column: offset - this.starts[line - 1] + 1 };
    }
}
