import { problem, type Problem } from '../../common/problems.js';
import { partOf, type Piece } from '../source.js';
import { refuseGame } from './game-words.js';
import { closersOf, isWord, type NetworkToken } from './tokens.js';

// What the grammar leaves out, since it is refused or has no bearing on a verdict.

const OF_LEARNING = new Set(['minE', 'maxE', 'minPr', 'maxPr']);

/**
 * The tokens that the grammar is to read. `query { … }` blocks are added to `queries`. External functions and dynamic
 * templates are refused where they are used, so here the former are only added to `imported`.
 */
export function withoutExtras(
    tokens: readonly NetworkToken[],
    piece: Piece,
    problems: Problem[],
    { queries, imported }: { readonly queries: Piece[]; readonly imported: string[] }
): NetworkToken[] {
    const closers = closersOf(tokens);
    const kept: NetworkToken[] = [];
    for (let index = 0; index < tokens.length; index++) {
        const token = tokens[index];
        const next = tokens[index + 1];
        const beginsItem = [';', '}', '{', undefined].includes(tokens[index - 1]?.kind);
        const hasBlock = beginsItem && next?.kind === '{';
        const refuse = (message: string): number => problems.push(problem('unsupported', token, message));
        if (hasBlock && (token.text === 'progress' || token.text === 'gantt') && isClosed(tokens, closers[index + 1])) {
            index = closers[index + 1];
        } else if (hasBlock && token.text === 'query' && isClosed(tokens, closers[index + 1])) {
            index = closers[index + 1];
            queries.push(partOf(piece, next.index + 1, tokens[index].index));
        } else if (hasBlock && (token.text === 'before_update' || token.text === 'after_update')) {
            refuse(`'${token.text}' is not supported. Add its assignments to the edges.`);
            index = closers[index + 1];
        } else if (beginsItem && token.text === 'import' && next?.kind === 'STRING') {
            const end = endOfItem(tokens, index, closers);
            tokens
                .slice(index, end)
                .filter((_, place) => ['(', '='].includes(tokens[index + place + 1]?.kind))
                .forEach(({ text }) => imported.push(text));
            index = end;
        } else if (beginsItem && token.text === 'dynamic' && isWord(next) && tokens[index + 2]?.kind === '(') {
            index = endOfItem(tokens, index, closers);
        } else if (token.text === 'spawn' && isWord(next) && tokens[index + 2]?.kind === '(') {
            kept.push({ ...token, kind: 'ID' });
            index++;
        } else {
            kept.push(token);
        }
    }
    return withEndsOfReturns(kept);
}

/** Some models that UPPAAL has opened lack the `;` between a `return` and a closing brace. */
function withEndsOfReturns(tokens: readonly NetworkToken[]): NetworkToken[] {
    let isInReturn = false;
    return tokens.flatMap(token => {
        const lacksEnd = isInReturn && token.kind === '}';
        isInReturn = token.kind === 'return' || (isInReturn && !lacksEnd && token.kind !== ';');
        return lacksEnd ? [{ ...token, kind: ';', text: ';', end: token.offset }, token] : [token];
    });
}

function isClosed(tokens: readonly NetworkToken[], closer: number): boolean {
    return tokens[closer].kind === '}';
}

function endOfItem(tokens: readonly NetworkToken[], first: number, closers: Int32Array): number {
    let index = first;
    while (index < tokens.length && tokens[index].kind !== ';') {
        index = tokens[index].kind === '{' ? closers[index] + 1 : index + 1;
    }
    return index;
}

/** Names the kind of a query that has no answer here. */
export function refuseQuery(tokens: readonly NetworkToken[]): Problem | undefined {
    const [first, second] = tokens;
    const isPlain = first.kind === 'PATH' || tokens.some(token => token.kind === '-->');
    const refusal = (what: string, token: NetworkToken = first): Problem =>
        problem(
            'unsupported',
            token,
            `${what} are not supported. The queries are A[], E<>, A<>, E[], -->, sup, inf, control:, Pr, E[…] and simulate.`
        );
    const learningWord = tokens.find(
        (token, index) => OF_LEARNING.has(token.text) && (index === 0 ? !isPlain : tokens[index - 1].kind === '=')
    );
    if (learningWord) {
        return refusal('Learning queries', learningWord);
    }
    const ofGame = refuseGame(tokens, isPlain);
    if (ofGame || isPlain) {
        return ofGame;
    }
    return first.text === 'sat' && second?.kind === ':' ? refusal('Queries about scenarios') : undefined;
}
