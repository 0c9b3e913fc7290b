// A network in UPPAAL's textual notation: writing a draft down, and parsing the text again.

import type { Draft, DraftEdge, DraftLocation, DraftTemplate } from '../diagram/draft.js';
import { nameOf, spellEdge, spellLocation } from '../diagram/text/graph-writer.js';
import { endsInLineComment } from '../diagram/text/tokens.js';
import { LineMap } from '../language/common/line-map.js';
import type { ExpressionList } from '../language/network/generated/ast.js';
import { rangeOfNode } from '../language/network/ranges.js';
import { pieceOf } from '../language/network/source.js';
import { parseNetwork, type NetworkSyntax } from '../language/network/syntax/parse.js';
import type { NetworkToken } from '../language/network/syntax/tokens.js';
import { asLines, asParagraphs, indented } from './text-blocks.js';

export function parseText(network: string): NetworkSyntax {
    return parseNetwork(pieceOf({ lines: new LineMap(network) }));
}

export function commasOf({ expressions }: ExpressionList, tokens: readonly NetworkToken[]): NetworkToken[] {
    const ends = expressions.slice(0, -1).map(expression => rangeOfNode(expression).end);
    return ends.map(end => tokens.find(({ offset }) => offset >= end)!);
}

/** A name close to the wanted one that is not taken, and now is. */
export function freeName(wanted: string, taken: Set<string>): string {
    const stem = wanted.replace(/\W/g, '_').replace(/^(?=\d)/, '_');
    let name = stem;
    for (let number = 1; taken.has(name); number++) {
        name = number === 1 ? `${stem}_` : `${stem}_${number}`;
    }
    taken.add(name);
    return name;
}

export function spellNetwork({ declarations, templates, instantiation, system }: Draft): string {
    return asParagraphs([declarations, ...templates.map(spellTemplate), instantiation, system]);
}

function spellTemplate({ name, parameters, declarations, locations, initial, edges }: DraftTemplate): string {
    const states = locations.filter(({ isBranchpoint }) => !isBranchpoint);
    const branchpoints = locations.filter(({ isBranchpoint }) => isBranchpoint);
    const marked = (word: string, urgency: DraftLocation['urgency']): string => {
        const names = states.filter(location => location.urgency === urgency).map(nameOf);
        return names.length > 0 ? `${word} ${names.join(', ')};` : '';
    };
    const body = asLines(
        declarations,
        clause('state', states.map(withSafeComment).map(spellLocation)),
        clause('branchpoint', branchpoints.map(withSafeComment).map(spellLocation)),
        marked('commit', 'committed'),
        marked('urgent', 'urgent'),
        `init ${nameOf(initial!)};`,
        clause('trans', edges.map(withSafeComment).map(spellEdge))
    );
    return `process ${name}(${parameters}${endsInLineComment(parameters) ? '\n' : ''}) {\n${indented(body)}\n}`;
}

function clause(word: string, items: readonly string[]): string {
    return items.length > 0 ? `${word}\n${indented(items.join(',\n'))};` : '';
}

/** A comment must not hold the two characters that would end it. */
function withSafeComment<Part extends DraftLocation | DraftEdge>(part: Part): Part {
    const { comments } = part.labels;
    const safe = comments && { ...comments, text: comments.text.replaceAll('*/', '* /') };
    return safe ? { ...part, labels: { ...part.labels, comments: safe } } : part;
}
