// The scanner of .pes files. It takes the place of Langium's, because most keywords depend on their context, and because
// a near miss should be read as what it was meant to be.

import { MAX_TOKENS } from '../../../model/limits.js';
import { describeCharacter, TYPESET, UNCLOSED_COMMENT } from '../../common/characters.js';
import { problem, replaceWith, type Problem, type TextRange } from '../../common/problems.js';
import { closestTo } from '../../common/suggestions.js';
import { formulaRange, hasNetworkSection, networkRange } from './embedded.js';
import { SECTION_WORDS } from './vocabulary.js';

export interface Token extends TextRange {
    /** A keyword or symbol in its usual spelling, or ID, NUMBER, BLOCK or EMBEDDED. */
    readonly kind: string;
}

export interface Scan {
    readonly tokens: Token[];
    readonly comments: TextRange[];
    /** Whole transitions that were only located, to be read later without a syntax tree: see `DirectReader`. */
    readonly deferred: TextRange[];
    readonly problems: Problem[];
}

const SPACE = /[\s\u200B]*/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/y;
const WORD = /[\p{L}_][\p{L}\p{M}\w]*/uy;
const NUMBER = /\d+(?:\.\d+)?|\.\d+/y;
const DEFINE = /#\s*de(?:fi|ﬁ)ne\b/iy;
const BACKSLASH_WORD = /\\+[A-Za-z]+/y;
const SYMBOL = /\|s\||[-−–]{1,2}>|&&|\|\||===|!==|[<>=!:/~]=|=[<>]|<>|[^]/uy;
/** The parser takes it for an ordinary arrow, and lowering reads the mark from its text. */
const ENVIRONMENT_ARROW = /-u->/y;
const UNCOMMENTED_TRANSITION = /\([^;/:#]*;/y;

const SYMBOLS = new Set([
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    ',',
    ';',
    ':',
    '<',
    '<=',
    '==',
    '!=',
    '>=',
    '>',
    '=',
    '&&',
    '||',
    '|s|',
    '->',
    '!',
    '+',
    '-',
    '*'
]);
/** How other languages spell our operators. */
const FOREIGN = new Map([
    ['&', '&&'],
    ['∧', '&&'],
    ['|', '||'],
    ['∨', '||'],
    ['¬', '!'],
    ['~', '!'],
    ['=<', '<='],
    ['=>', '->'],
    ['-->', '->'],
    ['⇒', '->'],
    ['<>', '!='],
    ['/=', '!='],
    ['~=', '!='],
    ['!==', '!='],
    ['===', '=='],
    [':=', '='],
    ['×', '*']
]);
const MAX_PROBLEMS = 100;
const EMBEDDING_SECTIONS = ['NETWORK', 'QUERIES'];

/**
 * Splits a range of the text into tokens. Words stay ID, and backslash words stay as written, until `classifyWords`
 * has seen their context. With `defers`, transitions with no comment inside are only located.
 * It stops one token past `MAX_TOKENS`.
 */
export function scan(text: string, range: TextRange, defers: boolean): Scan {
    const result: Scan = { tokens: [], comments: [], deferred: [], problems: [] };
    const { tokens, problems } = result;
    let offset = range.offset;
    let inTransitions = false;
    const hasNetwork = range.end - range.offset === text.length && hasNetworkSection(text);
    const matches = (pattern: RegExp): boolean => {
        pattern.lastIndex = offset;
        return pattern.test(text);
    };
    /** Moves past what the pattern has just matched. */
    const take = (pattern: RegExp): TextRange => {
        const taken = { offset, end: pattern.lastIndex };
        offset = taken.end;
        return taken;
    };
    const push = (kind: string, { offset: start, end }: TextRange): number => tokens.push({ kind, offset: start, end });

    while (tokens.length <= MAX_TOKENS) {
        matches(SPACE);
        offset = SPACE.lastIndex;
        if (offset >= range.end) {
            break;
        }
        const previous = tokens.at(-1);
        const embedded = hasNetwork && !matches(COMMENT) ? embeddedAt(text, offset, result) : undefined;
        const mayBeginTransition = inTransitions && (previous?.kind === ';' || previous?.kind === ':');
        if (defers && mayBeginTransition && matches(UNCOMMENTED_TRANSITION)) {
            result.deferred.push(take(UNCOMMENTED_TRANSITION));
        } else if (embedded && embedded.end > offset) {
            push('EMBEDDED', embedded);
            offset = embedded.end;
        } else if (inTransitions && previous?.kind === ')' && matches(ENVIRONMENT_ARROW)) {
            push('->', take(ENVIRONMENT_ARROW));
        } else if (matches(WORD)) {
            push('ID', take(WORD));
        } else if (matches(NUMBER)) {
            push('NUMBER', take(NUMBER));
        } else if (matches(COMMENT)) {
            const comment = take(COMMENT);
            result.comments.push(comment);
            if (isUnclosed(text, comment)) {
                problems.push(
                    problem('unclosed-comment', { offset: comment.offset, end: comment.offset + 2 }, UNCLOSED_COMMENT)
                );
            }
        } else if (matches(BACKSLASH_WORD)) {
            push('\\', take(BACKSLASH_WORD));
        } else if (matches(DEFINE)) {
            inTransitions = false;
            push('#define', take(DEFINE));
        } else if (matches(SYMBOL)) {
            const symbol = take(SYMBOL);
            const kind = kindOfSymbol(text, symbol, problems.length < MAX_PROBLEMS ? problems : []);
            if (kind === ':') {
                inTransitions =
                    previous !== undefined && /^transitions$/i.test(text.slice(previous.offset, previous.end));
            }
            if (kind) {
                push(kind, symbol);
            } else if (text[symbol.offset] === '#' || text[symbol.offset] === '%') {
                // The rest of the line was meant as a comment or a directive.
                offset += /^.*/.exec(text.slice(offset, offset + 10_000))![0].length;
            }
        }
    }
    return result;
}

function isUnclosed(text: string, { offset, end }: TextRange): boolean {
    return text[offset + 1] === '*' && (end - offset < 4 || !text.startsWith('*/', end - 2));
}

/** The network, the queries or the formula that begin here, after `NETWORK:`, `QUERIES:` or `nu X =`. */
function embeddedAt(text: string, offset: number, { tokens, comments }: Scan): TextRange | undefined {
    const back = (count: number): string =>
        tokens.length < count ? '' : text.slice(tokens.at(-count)!.offset, tokens.at(-count)!.end);
    const previous = tokens.at(-1)?.kind;
    const lacksColon = previous === 'ID' && EMBEDDING_SECTIONS.includes(back(1)) && text[offset] === '{';
    if (lacksColon || (previous === ':' && EMBEDDING_SECTIONS.includes(closestTo(back(2), SECTION_WORDS) ?? ''))) {
        return networkRange(text, offset, comments);
    }
    const isDefinition = (previous === '=' || previous === '==') && tokens.at(-2)?.kind === 'ID';
    const isEquation = isDefinition && (/^([mn]u|[μµν])$/i.test(back(3)) || /^\d+:$/.test(back(4) + back(3)));
    return isEquation ? formulaRange(text, offset, comments) : undefined;
}

/** Undefined for a character that means nothing. A run of such characters is one problem. */
function kindOfSymbol(text: string, range: TextRange, problems: Problem[]): string | undefined {
    const symbol = text.slice(range.offset, range.end);
    if (SYMBOLS.has(symbol) || TYPESET.has(symbol)) {
        return TYPESET.get(symbol) ?? symbol;
    }
    const meant = FOREIGN.get(symbol);
    if (meant) {
        const advice = symbol === '=>' ? 'Write \'->\' for "implies", or \'>=\' for "at least".' : `Write '${meant}'.`;
        problems.push(
            problem('misspelling', range, `'${symbol}' is not an operator of PES. ${advice}`, replaceWith(range, meant))
        );
    } else if (problems.at(-1)?.end === range.offset) {
        problems.push({ ...problems.pop()!, end: range.end });
    } else {
        problems.push(problem('unexpected-character', range, describeStray(symbol)));
    }
    return meant;
}

function describeStray(symbol: string): string {
    switch (symbol) {
        case '#':
            return "'#' only begins '#define'. A comment begins with '//'.";
        case '%':
            return "'%' has no meaning in PES. A comment begins with '//', and arithmetic is +, - and *.";
        case '/':
            return "PES has no division, and a comment begins with '//'. Operators begin with a backslash.";
        default:
            return describeCharacter(symbol, 'PES');
    }
}
