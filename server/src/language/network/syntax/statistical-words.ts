// The words of statistical queries are ordinary names elsewhere, so they get their kinds from where they stand.
import { closersOf, endsOperand, isWord, joinTokens, type NetworkToken } from './tokens.js';

export function classifyStatistic(tokens: NetworkToken[]): void {
    const kind = tokens.some(token => token.kind === '-->') ? undefined : openingKindOf(tokens[0], tokens[1]);
    if (!kind) {
        return;
    }
    tokens[0].kind = kind;
    const isMitl = tokens[1].kind === '(';
    const open: NetworkToken[] = [];
    for (let index = 1; index < tokens.length; index++) {
        const previous = tokens[index - 1];
        const [first, second] = [tokens[index].text, tokens[index + 1]?.text];
        if (previous.kind === '(' && ['<>', '[]'].includes(first + second)) {
            joinTokens(tokens, index, 2, 'TEMPORAL');
            previous.kind = 'TEMPORAL_BRACKET';
        } else if (previous.kind === '(' && isMitl && first === 'X' && beginsOperand(tokens, index + 1)) {
            tokens[index].kind = 'TEMPORAL';
            previous.kind = 'TEMPORAL_BRACKET';
        } else if ((first === 'U' || first === 'R') && endsOperand(previous) && open.length > 0) {
            tokens[index].kind = 'UNTIL';
            open.at(-1)!.kind = 'TEMPORAL_BRACKET';
        } else if (first === 'Pr' && open.length === 0 && kind === 'CHANCE') {
            tokens[index].kind = kind;
        } else if (first === '(') {
            open.push(tokens[index]);
        } else if (first === ')') {
            open.pop();
        }
    }
}

function openingKindOf(first: NetworkToken, second: NetworkToken | undefined): string | undefined {
    const hasBound = second?.kind === '[';
    switch (first.text) {
        case 'Pr':
            return hasBound || second?.kind === '(' ? 'CHANCE' : undefined;
        case 'E':
            return hasBound ? 'MEAN' : undefined;
        case 'simulate':
            return hasBound || second?.kind === 'NUMBER' ? 'SIMULATE' : undefined;
        default:
            return undefined;
    }
}

/** `X(1).idle` names a process, while `X (P.idle)` speaks of the next state. */
function beginsOperand(tokens: readonly NetworkToken[], index: number): boolean {
    const token = tokens[index];
    if (token?.kind === '(') {
        return tokens[closersOf(tokens)[index] + 1]?.kind !== '.';
    }
    return token?.kind === '!' || (isWord(token) && !['and', 'or', 'imply', 'xor', 'U', 'R'].includes(token.text));
}
