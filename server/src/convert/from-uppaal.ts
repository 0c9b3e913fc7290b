// UPPAAL's two formats as a portable model.

import { draftOf, type DraftLabel, type DraftTemplate } from '../diagram/draft.js';
import { xtaSource } from '../diagram/text/source.js';
import { codeOf } from '../diagram/text/tokens.js';
import { wordsIn } from '../diagram/typed-text.js';
import { childrenOf, rootOf } from '../diagram/xml/elements.js';
import { xmlSource } from '../diagram/xml/source.js';
import { at, quote } from '../language/common/problems.js';
import * as ast from '../language/network/generated/ast.js';
import { rangeOfName } from '../language/network/ranges.js';
import { hasWrittenName } from '../language/network/sites.js';
import { drawingOf } from '../language/network/syntax/drawn.js';
import { isKeyword } from '../language/network/syntax/services.js';
import type { Instance } from '../language/network/values.js';
import type { LabelKind } from '../protocol/diagram.js';
import { freeName, parseText, spellNetwork } from './network-text.js';
import type { Notes, PortableModel, PortableQuery } from './portable-model.js';
import { asLines, commentsIn, dedented, edited } from './text-blocks.js';

export function fromXta({ origin }: Instance, queries: readonly PortableQuery[]): PortableModel {
    const { text } = origin.lines;
    const blocks = xtaSource(text).network.queries.map(({ range }) => ({ ...range, text: '' }));
    return { network: dedented(edited(text, blocks)), queries };
}

export function fromXml({ origin, tree }: Instance, queries: readonly PortableQuery[], notes: Notes): PortableModel {
    const { text } = origin.lines;
    for (const chart of childrenOf(rootOf(text), 'lsc')) {
        notes.add('ignored', origin, at(chart.offset), 'This live sequence chart is left out.');
    }
    const draft = draftOf(xmlSource(text).network);
    const taken = wordsIn(text.replace(/[/"]/g, ' '));
    const renamed = new Map<string, string>();
    const nameInText = (node: ast.Template | ast.Location): string => {
        if (!renamed.has(node.name) && !canStandInText(node.name)) {
            renamed.set(node.name, freeName(node.name, taken));
            if (hasWrittenName(node)) {
                const message = `${quote(node.name)} cannot be a name in text, and becomes ${quote(renamed.get(node.name)!)}.`;
                notes.add('renamed', origin, rangeOfName(node), message);
            }
        }
        return renamed.get(node.name) ?? node.name;
    };
    // The syntax tree has a name for every location, and lists the same parts in the same order.
    const nodes = tree!.items.filter(ast.isTemplate).filter(drawingOf);
    draft.templates.forEach((template, index) => {
        const node = nodes[index];
        template.name = nameInText(node);
        [...node.locations, ...node.branchpoints].forEach((location, place) => {
            const { labels } = template.locations[place];
            labels.name = { ...labels.name, text: nameInText(location) };
        });
        moveIdleLabels(template);
    });
    const withNewNames = (formula: string): string =>
        formula.replace(/(?<=\.\s*)\w+/g, member => renamed.get(member) ?? member);
    return {
        network: spellNetwork(draft),
        queries: queries.map(query => ({ ...query, formula: withNewNames(query.formula) }))
    };
}

/** XML takes any name. In text, some keywords can be names too, and the parser knows best which. */
function canStandInText(name: string): boolean {
    if (!isKeyword(name)) {
        return /^[A-Za-z_][\w$#]*$/.test(name);
    }
    const sample = `process ${name}() { state ${name} { true }; init ${name}; trans ${name} -> ${name} { }; }`;
    return parseText(sample).problems.length === 0;
}

/** In text, a label cannot consist of comments alone. */
function moveIdleLabels({ locations, edges }: DraftTemplate): void {
    for (const { labels } of [...locations, ...edges]) {
        for (const [kind, { text, at: corner }] of Object.entries(labels) as [LabelKind, DraftLabel][]) {
            if (kind !== 'comments' && codeOf(text).trim() === '') {
                const said = asLines(labels.comments?.text, ...commentsIn(text));
                labels.comments = { text: said, at: labels.comments?.at ?? corner };
                delete labels[kind];
            }
        }
    }
}
