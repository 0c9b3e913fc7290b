// Finds the tokens at a place in a .pes file, also within the transitions of a large file, which the parser skips.

import type { Position } from 'vscode-languageserver';
import type { PesReading } from '../../../language/pes/read-pes.js';
import type { TextRange } from '../../../language/common/problems.js';
import { insertedTokens } from '../../../language/pes/syntax/recovery.js';
import { scan, type Token } from '../../../language/pes/syntax/scanner.js';
import { toOffset } from '../../positions.js';

/** The tokens of the file, or those of the one deferred transition that holds the offset. */
export function tokensAround({ syntax }: PesReading, offset: number): readonly Token[] {
    const deferred = syntax.deferred.find(range => range.offset <= offset && offset < range.end);
    return deferred
        ? [...insertedTokens(['TRANSITIONS', ':'], deferred.offset), ...scan(syntax.lines.text, deferred, false).tokens]
        : syntax.tokens;
}

/** The token under the cursor, or the name that ends there. */
export function tokenAt(analysis: PesReading, position: Position): Token | undefined {
    const offset = toOffset(analysis.syntax.lines, position);
    const touching = tokensAround(analysis, offset).filter(
        token => token.offset <= offset && offset <= token.end && token.offset < token.end
    );
    return touching.find(token => token.kind === 'ID') ?? touching.find(token => offset < token.end);
}

export function textOf({ syntax }: PesReading, { offset, end }: TextRange): string {
    return syntax.lines.text.slice(offset, end);
}
