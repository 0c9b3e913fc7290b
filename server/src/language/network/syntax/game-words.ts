// The words of queries about games are ordinary names elsewhere, so they get their kinds from where they stand.
import { problem, type Problem } from '../../common/problems.js';
import { endsOperand, isWord, joinTokens, type NetworkToken } from './tokens.js';

const OBJECTIVES = 'A[] a, A<> b, A[ a U b ] or A[ a W b ]';
const OTHER_QUERIES = new Set(['saveStrategy', 'loadStrategy', 'Pmax']);

/** For `control: …`, perhaps after `strategy S =`, and for `… under S`. */
export function classifyGame(tokens: NetworkToken[]): void {
    tokens.forEach((token, index) => {
        const previous = tokens[index - 1];
        if (token.text === 'under' && (endsOperand(previous) || previous?.text === '}')) {
            token.kind = 'UNDER';
        }
    });
    const isNamed = tokens[0].text === 'strategy' && isWord(tokens[1]) && tokens[2]?.kind === '=';
    const first = isNamed ? 3 : 0;
    if (tokens[first]?.text !== 'control' || tokens[first + 1]?.kind !== ':') {
        return;
    }
    tokens[0].kind = 'STRATEGY';
    tokens[first].kind = 'GAME';
    const objective = first + 2;
    const opening = textFrom(tokens, objective, 3);
    if (opening === 'A[]' || opening === 'A<>') {
        joinTokens(tokens, objective, 3, 'PATH');
    } else if (opening.startsWith('A[')) {
        const until = tokens.find(
            ({ text }, index) => (text === 'U' || text === 'W') && endsOperand(tokens[index - 1])
        );
        if (until) {
            tokens[objective].kind = 'ALL_RUNS';
            until.kind = 'UNTIL';
        }
    }
}

/** Names what a query asks about games, if that has no answer here. `isPlain` says that it has the form of another query. */
export function refuseGame(tokens: readonly NetworkToken[], isPlain: boolean): Problem | undefined {
    const [first, second] = tokens;
    const refusal = (token: NetworkToken, message: string): Problem => problem('unsupported', token, message);
    const under = tokens.find(({ kind }) => kind === 'UNDER');
    if (under && tokens.filter(({ kind }) => kind === 'CHANCE').length > 1) {
        return refusal(
            under,
            "A comparison of probabilities 'under' strategies is not supported. Estimate each by itself."
        );
    }
    if (under && tokens.some(({ kind }) => kind === 'GAME' || kind === 'MEASURE')) {
        return refusal(under, "Games, 'sup' and 'inf' are not supported 'under' a strategy.");
    }
    if (under && under !== tokens.at(-2)) {
        return refusal(under, "'under' and the name of a strategy come last in a query.");
    }
    const game = tokens.findIndex(({ kind }) => kind === 'GAME');
    if (game >= 0) {
        if (!['PATH', 'ALL_RUNS'].includes(tokens[game + 2]?.kind)) {
            return refusal(tokens[game], `After 'control:' comes what the controller has to ensure: ${OBJECTIVES}.`);
        }
        const recurring = tokens.find((_, index) => index > game + 2 && textFrom(tokens, index, 3) === 'A<>');
        return recurring && refusal(recurring, `Games with a recurring goal are not supported, only ${OBJECTIVES}.`);
    }
    const control = tokens.find(
        ({ text }, index) => text === 'control' && tokens[index + 1]?.kind === ':' && tokens[index - 1]?.kind !== '?'
    );
    if (control) {
        return refusal(control, "Cooperative and partly observed games are not supported. Begin with 'control:'.");
    }
    if (isPlain) {
        return undefined;
    }
    if (tokens.some(({ text }) => text === 'control_t')) {
        const advice = "State \\Control(\\AF[<= 10](…)) as an equation, and ask 'pes bound' for its tightest deadline.";
        return refusal(first, `'control_t*' is not supported as a query. ${advice}`);
    }
    if (first.text === 'strategy') {
        return refusal(first, "Only a game gives a strategy, as in 'strategy S = control: A[] not P.bad'.");
    }
    if (OTHER_QUERIES.has(first.text)) {
        return refusal(first, `'${first.text}' is not supported.`);
    }
    return first.text === 'A' && second?.kind === '['
        ? refusal(first, "Queries with 'U' or 'W' belong to games, so 'control:' comes before them.")
        : undefined;
}

function textFrom(tokens: readonly NetworkToken[], first: number, count: number): string {
    return tokens
        .slice(first, first + count)
        .map(({ text }) => text)
        .join('');
}
