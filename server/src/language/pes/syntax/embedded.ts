import type { TextRange } from '../../common/problems.js';
import { SECTION_WORDS } from './vocabulary.js';

// A network, and each formula about it, is one EMBEDDED token of the file. The network grammar reads what is inside.

const COMMENT = String.raw`\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)`;
const LEXEME = new RegExp(String.raw`${COMMENT}|"[^"\r\n]*"|\w[\w$#]*|[<>]\?|[^\s\u200B]`, 'g');
const BRACE = new RegExp(String.raw`${COMMENT}|"[^"\r\n]*"|[{}]`, 'g');
const SECTION_LINE = new RegExp(String.raw`^[ \t]*(?:${SECTION_WORDS.join('|')}|equations|Equations)\s*:`, 'gm');

interface Lexeme extends TextRange {
    readonly text: string;
}

/** The words and symbols from an offset on. Comments that it passes are added to the list. */
function* lexemes(text: string, from: number, comments: TextRange[] = []): Generator<Lexeme, undefined> {
    const pattern = new RegExp(LEXEME);
    pattern.lastIndex = from;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
        const lexeme = { text: match[0], offset: match.index, end: pattern.lastIndex };
        if (lexeme.text.length > 1 && lexeme.text[0] === '/') {
            comments.push({ offset: lexeme.offset, end: lexeme.end });
        } else {
            yield lexeme;
        }
    }
}

/** A valid flat file has neither of these two phrases. The second finds a network whose section word has a slip. */
export function hasNetworkSection(text: string): boolean {
    const comment = new RegExp(COMMENT, 'g');
    return /network|process/i.test(text) && /\bnetwork\s*:|\bprocess\s+\w+\s*[({]/i.test(text.replace(comment, ' '));
}

/** The braces or the quoted path at `offset`. Anything else, and braces that do not pair up, reach to the next section. */
export function networkRange(text: string, offset: number, comments: TextRange[]): TextRange {
    if (text[offset] === '"') {
        return { offset, end: offset + /^"[^"\r\n]*"?/.exec(text.slice(offset, offset + 5000))![0].length };
    }
    if (beginsSection(text, offset)) {
        return { offset, end: offset };
    }
    const inside: TextRange[] = [];
    const closed = text[offset] === '{' ? endOfBraces(text, offset, inside) : undefined;
    if (closed !== undefined && beginsSection(text, closed)) {
        inside.forEach(comment => comments.push(comment));
        return { offset, end: closed };
    }
    SECTION_LINE.lastIndex = closed ?? offset;
    const limit = SECTION_LINE.exec(text)?.index ?? text.length;
    return rangeUpTo(text, offset, comments, lexeme => lexeme.offset >= limit);
}

function endOfBraces(text: string, offset: number, comments: TextRange[]): number | undefined {
    let depth = 0;
    BRACE.lastIndex = offset;
    for (let match = BRACE.exec(text); match; match = BRACE.exec(text)) {
        depth += Number(match[0] === '{') - Number(match[0] === '}');
        if (match[0][0] === '/') {
            comments.push({ offset: match.index, end: BRACE.lastIndex });
        } else if (depth === 0) {
            return BRACE.lastIndex;
        }
    }
    return undefined;
}

function beginsSection(text: string, offset: number): boolean {
    const [first, second] = lexemes(text, offset);
    const isSectionWord = (SECTION_WORDS as readonly string[]).includes(first?.text.toUpperCase());
    return !first || first.text === '#' || (/^\w/.test(first.text) && second?.text === ':') || isSectionWord;
}

/** From `offset` to the next equation or the end of the section. It is empty if the formula is missing. */
export function formulaRange(text: string, offset: number, comments: TextRange[]): TextRange {
    let braces = 0;
    /** The colons still to come that belong to the formula, as in `a ? b : c`. Any other follows a block number or a section word. */
    let colonsDue = 0;
    let previous = '';
    return rangeUpTo(text, offset, comments, ({ text: word, end }) => {
        const [next, afterNext, third] = /^\w/.test(word) ? firstThree(text, end) : [];
        const isSign = (sign?: string, name?: string): boolean =>
            /^[mn]u$/.test(sign ?? '') && /^(?!(and|or|imply|xor)$)\w/.test(name ?? '');
        const isQuantifiedName = next === ':' && ['(', 'forall', 'exists', 'sum'].includes(previous);
        const isLabel = next === ':' && (isSign(afterNext, third) || (colonsDue === 0 && !isQuantifiedName));
        braces += Number(word === '{') - Number(word === '}');

        colonsDue += Number(word === '?' || isQuantifiedName) - Number(word === ':' && colonsDue > 0);
        previous = word;
        return braces < 0 || word === ';' || isLabel || (isSign(word, next) && afterNext === '=');
    });
}

function firstThree(text: string, offset: number): (string | undefined)[] {
    const [first, second, third] = lexemes(text, offset);
    return [first?.text, second?.text, third?.text];
}

/** Ends with the last word or symbol before the one that `stops`. */
function rangeUpTo(text: string, offset: number, comments: TextRange[], stops: (lexeme: Lexeme) => boolean): TextRange {
    let end = offset;
    for (const lexeme of lexemes(text, offset, comments)) {
        if (stops(lexeme)) {
            break;
        }
        end = lexeme.end;
    }
    while (comments.length > 0 && comments.at(-1)!.offset >= end) {
        comments.pop();
    }
    return { offset, end };
}
