import type { DiagramProblem } from '../../../../server/src/protocol/diagram-feedback.js';
import { html } from '../../webview/dom.js';

// Colours for the code in a field. A webview cannot use the editor's grammars, so it knows only the commonest words.

const KEYWORDS =
    'bool broadcast chan clock const deadlock do double else exists false for forall hybrid if imply int meta not and or ' +
    'priority return scalar struct sum system true typedef urgent void while';
const TOKEN = new RegExp(
    String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))|\b(?:(?<keyword>${KEYWORDS.replaceAll(' ', '|')})|(?<number>\d+))\b`,
    'g'
);

/** The text in pieces, each with the classes of its token and its problems. */
export function coloured(text: string, problems: readonly DiagramProblem[], hasTokens: boolean): (Node | string)[] {
    const classes = new Array<string>(text.length).fill('');
    for (const { 0: token, index, groups } of hasTokens ? text.matchAll(TOKEN) : []) {
        classes.fill(
            Object.keys(groups!).find(name => groups![name])!,
            index,
            index + token.length
        );
    }
    for (const { offset, end, severity } of problems) {
        // Something that is missing is marked on the character before it.
        const first = Math.max(0, Math.min(offset, end - 1));
        for (let index = first; index < Math.min(text.length, Math.max(end, 1)); index++) {
            classes[index] += ` ${severity}`;
        }
    }
    const starts = [...classes.keys()].filter(index => classes[index] !== classes[index - 1]);
    return starts.map((start, piece) => {
        const content = text.slice(start, starts[piece + 1]);
        return classes[start] === '' ? content : html('span', { class: classes[start] }, content);
    });
}
