import type { TextRange } from '../../language/common/problems.js';
import type { DiagramText } from '../../protocol/diagram.js';
import { absentAt, indentationAt, startOfLine } from '../plain-text.js';

// The words and symbols of a text, without its comments. No text is an error here: a comment or a string that is never
// closed counts as symbols, so that it hides nothing.

const COMMENT = String.raw`\/\/[^\r\n]*|\/\*[^]*?\*\/`;
export const COMMENT_OR_STRING: RegExp = new RegExp(String.raw`${COMMENT}|"[^"\r\n]*"`, 'g');
const TOKEN = new RegExp(String.raw`${COMMENT}|"[^"\r\n]*"|-u->|->|[\w\p{L}][\w\p{L}$#]*|[^\s\u200B]`, 'gu');

export class Tokens {
    readonly words: string[] = [];
    private readonly offsets: number[] = [];

    constructor(readonly text: string) {
        TOKEN.lastIndex = 0;
        for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
            if (match[0][0] !== '/' || match[0].length === 1) {
                this.words.push(match[0]);
                this.offsets.push(match.index);
            }
        }
    }

    offset(index: number): number {
        return this.offsets[index] ?? this.text.length;
    }

    end(index: number): number {
        return this.offset(index) + (this.words[index]?.length ?? 0);
    }

    range(first: number, last: number = first): TextRange {
        return { offset: this.offset(first), end: this.end(last) };
    }

    isName(index: number): boolean {
        return /^[\w\p{L}]/u.test(this.words[index] ?? '');
    }

    beginsLine(index: number): boolean {
        return index === 0 || /[\r\n]/.test(this.text.slice(this.end(index - 1), this.offset(index)));
    }

    /** The first index from `from` on that passes the test, or else `to`. */
    find(from: number, to: number, test: (index: number) => boolean): number {
        let index = from;
        while (index < to && !test(index)) {
            index++;
        }
        return Math.min(index, to);
    }

    /** The bracket that closes the one at `opener`, or else `to`. */
    closerOf(opener: number, to: number): number {
        const [opens, closes] = this.words[opener] === '(' ? '()' : '{}';
        let depth = 0;
        return this.find(opener, to, index => {
            depth += Number(this.words[index] === opens) - Number(this.words[index] === closes);
            return depth === 0;
        });
    }

    /** All that stands between two tokens, comments included. */
    between(before: number, after: number): DiagramText {
        return plainTextIn(this.text, this.end(before), this.offset(after));
    }
}

export function plainTextIn(whole: string, from: number, to: number): DiagramText {
    const written = whole.slice(from, to).trim();
    if (written === '') {
        return absentAt(from);
    }
    const offset = whole.indexOf(written[0], from);
    const range = { offset, end: offset + written.length };
    if (!/[\r\n]/.test(written)) {
        return { text: written, range };
    }
    const jumps: [number, number][] = [];
    let dropped = 0;
    const lineBreak = new RegExp(String.raw`(?:\r\n?|\n)[ \t]{0,${indentationAt(whole, offset).length}}`, 'g');
    const text = written.replace(lineBreak, ({ length }: string, index: number) => {
        if (length > 1) {
            jumps.push([index - dropped + 1, offset + index + length]);
            dropped += length - 1;
        }
        return '\n';
    });
    return { text, range, jumps };
}

export function beginsLine(text: string, offset: number): boolean {
    return text.slice(startOfLine(text, offset), offset).trim() === '';
}

/** Its comments and strings become blanks. */
export function codeOf(text: string): string {
    return text.replace(COMMENT_OR_STRING, ' ');
}

export function endsInLineComment(text: string): boolean {
    const last = [...text.matchAll(COMMENT_OR_STRING)].at(-1);
    return last !== undefined && last[0].startsWith('//') && last.index + last[0].length === text.length;
}
