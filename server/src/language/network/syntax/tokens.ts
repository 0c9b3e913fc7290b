// Lexes a piece of text into tokens that have their places in the file, with helpers for looking along them.
import type { DefaultLexer } from 'langium';
import { problem, quote, type Problem, type TextRange } from '../../common/problems.js';
import { describeCharacter, TYPESET, UNCLOSED_COMMENT } from '../../common/characters.js';
import type { Piece } from '../source.js';

/** Its range is in the file. `kind` is a keyword or a terminal of the grammar, and `text` its usual spelling. */
export interface NetworkToken extends TextRange {
    kind: string;
    text: string;
    /** Where it begins in the text of its piece. */
    readonly index: number;
}

export interface Lexed {
    readonly tokens: NetworkToken[];
    readonly comments: TextRange[];
    readonly problems: Problem[];
}

/** Characters that come with a paste from a PDF. Each is replaced by one ASCII character, so no offset changes. */
const LOOKALIKES = /[−–∗\u200B]/g;
const MAX_STRAYS = 20;

export function lex(lexer: DefaultLexer, piece: Piece): Lexed {
    const text = piece.text.replace(LOOKALIKES, character => TYPESET.get(character) ?? ' ');
    const result = lexer.tokenize(text);
    const rangeAt = (index: number, length: number): TextRange => ({
        offset: piece.offsetAt(index),
        end: piece.offsetAt(index + length)
    });
    const strays = result.errors.slice(0, MAX_STRAYS).map(({ offset, length }) => ({ offset, length }));
    const tokens: NetworkToken[] = [];
    const problems: Problem[] = [];
    for (const { image, startOffset: index, tokenType } of result.tokens) {
        const { name } = tokenType;
        const spelling = name === 'TYPESET' ? TYPESET.get(image)! : image;
        if (image[0] === '@') {
            strays.push({ offset: index, length: 1 });
        } else {
            const [offset, end] = [piece.offsetAt(index), piece.offsetAt(index + image.length)];
            tokens.push({ kind: name === 'TYPESET' ? spelling : name, text: spelling, index, offset, end });
        }
    }
    for (const { offset, length } of strays) {
        problems.push(problem('unexpected-character', rangeAt(offset, length), describeStray(text, offset)));
    }
    const comments = result.hidden.filter(({ image }) => image[0] === '/');
    const last = comments.at(-1);
    if (last?.image[1] === '*' && !last.image.slice(2).endsWith('*/')) {
        problems.push(problem('unclosed-comment', rangeAt(last.startOffset, 2), UNCLOSED_COMMENT));
    }
    return { tokens, problems, comments: comments.map(({ startOffset, image }) => rangeAt(startOffset, image.length)) };
}

function describeStray(text: string, index: number): string {
    const character = String.fromCodePoint(text.codePointAt(index)!);
    if (/^#\s*define/.test(text.slice(index, index + 20))) {
        return "A #define cannot stand inside a network. Write 'const int N = 4;', or move it to the top of the file.";
    }
    if (/\p{L}/u.test(character)) {
        return `${quote(character)} cannot be part of a name: names use the letters A to Z, digits and '_'.`;
    }
    return character === '"' ? "This '\"' is never closed." : describeCharacter(character, 'a network');
}

/** Makes one token of the `count` from `first` on. */
export function joinTokens(tokens: NetworkToken[], first: number, count: number, kind: string): void {
    const parts = tokens.slice(first, first + count);
    const text = parts.map(part => part.text).join('');
    tokens.splice(first, count, { ...parts[0], kind, text, end: parts[count - 1].end });
}

/** Whether these texts follow each other from `first` on, with nothing between them. */
export function spells(tokens: readonly NetworkToken[], first: number, ...texts: string[]): boolean {
    return texts.every((text, place) => {
        const token = tokens[first + place];
        return token?.text === text && (place === 0 || tokens[first + place - 1].end === token.offset);
    });
}

/** For each opening bracket the index of the one that closes it, or else that of the last token. */
export function closersOf(tokens: readonly NetworkToken[]): Int32Array {
    const closers = new Int32Array(tokens.length).fill(tokens.length - 1);
    const open: number[] = [];
    tokens.forEach(({ text }, index) => {
        if (text === '(' || text === '[' || text === '{') {
            open.push(index);
        } else if ((text === ')' || text === ']' || text === '}') && open.length > 0) {
            closers[open.pop()!] = index;
        }
    });
    return closers;
}

export function isWord(token: NetworkToken | undefined): boolean {
    return token !== undefined && /^[A-Za-z_]/.test(token.text);
}

export function endsOperand(token: NetworkToken | undefined): boolean {
    return token !== undefined && ['ID', 'NUMBER', ')', ']', 'true', 'false'].includes(token.kind);
}
