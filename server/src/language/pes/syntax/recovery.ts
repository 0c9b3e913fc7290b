// Mends the tokens after a syntax error, so that the parser can go on and find the next one.

import { at } from '../../common/problems.js';
import type { Token } from './scanner.js';
import type { Failure } from './syntax-errors.js';
import { BINARY_OPERATORS } from './vocabulary.js';

/** Tokens that stand for no text. */
export function insertedTokens(kinds: readonly string[], offset: number): Token[] {
    return kinds.map(kind => ({ kind, ...at(offset) }));
}

/** The tokens without the broken part. Declared names are kept, so that the rest of the file still knows them. */
export function withoutBrokenItem({
    tokens,
    section,
    sectionStart,
    sectionEnd,
    itemStart,
    itemEnd,
    index
}: Failure): Token[] {
    const replace = (from: number, to: number, replacement: Token[] = []): Token[] => [
        ...tokens.slice(0, from),
        ...replacement,
        ...tokens.slice(to)
    ];
    const after = (position: number, ...kinds: string[]): Token[] => insertedTokens(kinds, tokens[position].end);
    /** The first token after the section's word and its colon, or after `#define` and its name. */
    const body = sectionStart + 2;
    switch (section) {
        case undefined:
            return replace(0, sectionEnd);
        case '#define':
            return tokens[sectionStart + 1]?.kind === 'ID'
                ? replace(body, sectionEnd, after(body - 1, 'NUMBER'))
                : replace(sectionStart, sectionEnd);
        case 'CLOCKS':
        case 'CONTROL':
        case 'PREDICATE': {
            const names = tokens
                .slice(body, sectionEnd)
                .filter(
                    (token, place) =>
                        token.kind === 'ID' && ![...BINARY_OPERATORS, '('].includes(tokens[body + place - 1].kind)
                );
            return replace(body, sectionEnd, [
                ...after(body - 1, '{'),
                ...names.flatMap(name => [name, ...insertedTokens([','], name.end)]),
                ...after(sectionEnd - 1, '}')
            ]);
        }
        case 'EQUATIONS': {
            const closer = itemEnd === sectionEnd ? ['}'] : [];
            if (itemStart === sectionStart) {
                return replace(body, itemEnd, after(itemEnd - 1, '{', ...closer));
            }
            const [block, , sign, name] = tokens.slice(itemStart, itemEnd).map(token => token.kind);
            const isNamed = block === 'BLOCK' && (sign === 'mu' || sign === 'nu') && name === 'ID';
            return isNamed
                ? replace(itemStart + 4, itemEnd, after(itemEnd - 1, '=', 'TRUE', ...closer))
                : replace(itemStart, itemEnd, after(itemEnd - 1, ...closer));
        }
        case 'NETWORK':
        case 'QUERIES':
            return replace(body + Number(tokens[body]?.kind === 'EMBEDDED'), sectionEnd);
        case 'TRANSITIONS':
            return replace(itemStart, itemEnd);
        case 'INVARIANT':
            return replace(lastWholeInvariantEnd(tokens, body, index), sectionEnd);
        default:
            return replace(body, sectionEnd);
    }
}

/** Invariants have no separator, but one begins wherever a name follows a name or a number. */
function lastWholeInvariantEnd(tokens: readonly Token[], body: number, index: number): number {
    for (let start = index - 1; start > body; start--) {
        if (tokens[start].kind === 'ID' && ['ID', 'NUMBER'].includes(tokens[start - 1].kind)) {
            return start;
        }
    }
    return body;
}
