import { at, type TextEdit, type TextRange } from '../../language/common/problems.js';
import type { DiagramText } from '../../protocol/diagram.js';
import { changedLines, indentationAt, inOrder, startOfLine, startOfSpace } from '../plain-text.js';
import { beginsLine, endsInLineComment } from './tokens.js';

// Small edits of the textual notation, in the file's own indentation and line ends.

const REST_OF_LINE = /(?:[ \t]|\/\*(?:(?!\*\/)[^\r\n])*\*\/)*(?:\/\/[^\r\n]*)?(?=[\r\n]|$)/y;
const SPACES = /[ \t]*(\r\n?|\n)?/y;

export class TextEditor {
    /** One level of indentation. */
    readonly step: string;
    readonly lineEnd: string;
    private readonly edits: TextEdit[] = [];
    private readonly removed: TextEdit[] = [];

    constructor(readonly text: string) {
        this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
        this.step = /\{[ \t]*[\r\n]+(\t| +)\S/.exec(text)?.[1] ?? '  ';
    }

    finish(): TextEdit[] {
        const stretches: TextRange[] = [];
        for (const range of inOrder(this.removed)) {
            const last = stretches.at(-1);
            const isJoined = last && /^[ \t]*$/.test(this.text.slice(last.end, range.offset));
            stretches.push(isJoined ? { offset: stretches.pop()!.offset, end: range.end } : range);
        }
        return [...this.edits, ...stretches.map(range => ({ ...this.withItsSpace(range), text: '' }))];
    }

    replace({ offset, end }: TextRange, text: string): void {
        if (this.text.slice(offset, end) !== text) {
            this.edits.push({ offset, end, text });
        }
    }

    insert(offset: number, text: string): void {
        this.replace(at(offset), text);
    }

    /** The space that sets it apart goes too, and so does a line that it has to itself. */
    remove({ offset, end }: TextRange): void {
        this.removed.push({ offset, end, text: '' });
    }

    /** Changes a text that is there, or fills the empty place of one. */
    setText(old: DiagramText, text: string): void {
        if (old.text === text) {
            return;
        }
        const indentation = indentationAt(this.text, old.range.offset);
        const change = changedLines(old, text);
        this.replace(change, this.indented(change.text, indentation));
        if (endsInLineComment(text) && this.endOfLineAfter(old.range.end) === undefined) {
            this.insert(old.range.end, this.lineEnd + indentation);
        }
    }

    /** Plain text as the file has it, if it begins in a line of this indentation. */
    indented(text: string, indentation: string): string {
        return text.replace(/\n(?!\n)/g, `\n${indentation}`).replaceAll('\n', this.lineEnd);
    }

    /** Where the line ends, if only comments follow the offset. */
    endOfLineAfter(offset: number): number | undefined {
        REST_OF_LINE.lastIndex = offset;
        return REST_OF_LINE.test(this.text) ? REST_OF_LINE.lastIndex : undefined;
    }

    /** Puts plain text on lines of its own after the offset, and after the comments that end its line. */
    insertLines(offset: number, text: string, indentation: string): void {
        const end = this.endOfLineAfter(offset);
        const lines = this.indented(`\n${text}`, indentation);
        this.insert(end ?? offset, end === undefined ? lines + this.lineEnd : lines);
    }

    private withItsSpace({ offset, end }: TextRange): TextRange {
        const { text } = this;
        if (!beginsLine(text, offset)) {
            const isJoined = /\w/.test(text[end] ?? '');
            return { offset: isJoined ? offset : startOfSpace(text, offset, /[ \t]/), end };
        }
        SPACES.lastIndex = end;
        const endsLine = SPACES.exec(text)![1] !== undefined;
        return { offset: endsLine ? startOfLine(text, offset) : offset, end: SPACES.lastIndex };
    }
}
