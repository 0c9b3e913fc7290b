// Writes a portable model as UPPAAL's XML, by way of its diagram, so that everything has coordinates.

import { draftOf, type Draft, type DraftTemplate } from '../diagram/draft.js';
import { layOut } from '../diagram/layout.js';
import { xtaSource } from '../diagram/text/source.js';
import { codeOf, COMMENT_OR_STRING } from '../diagram/text/tokens.js';
import { codeIn, wordsIn } from '../diagram/typed-text.js';
import type { WrittenEdge, WrittenLocation, WrittenTemplate } from '../diagram/written.js';
import { xmlSource } from '../diagram/xml/source.js';
import type { Point } from '../model/network.js';
import type { PortableModel } from './portable-model.js';
import { commentWithName } from './queries.js';
import { asLines, asParagraphs, edited, wordsOfComment } from './text-blocks.js';

const EMPTY_FILE = `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.6//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_6.dtd'>
<nta>
</nta>
`;

/** No XML file can hold these, even as references. They can only have stood in comments, or as white space. */
const UNWRITABLE = /(?![\t\n\x7F-\x9F])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** The name that text gives to a location that has none in XML. */
const MADE_UP_NAME = /^_+id\d+$/;

export function writeXml({ network, queries }: PortableModel): string {
    const written = xtaSource(network).network;
    const placed = written.templates.map(template => layOut(withLooseComments(network, template)));
    const templates = placed.map(template => ({
        ...template,
        edges: template.edges.map(edge => ({ ...edge, nails: edge.course.slice(1, -1) }))
    }));
    const drawn = draftOf({ ...written, templates });
    const isCode = (preamble: string): boolean => codeOf(preamble).trim() !== '';
    const preambles = drawn.templates.map(({ preamble }) => preamble);
    const code = [drawn.declarations, drawn.system, ...preambles, ...drawn.templates.flatMap(codeIn)];
    const used = wordsIn(code.join('\n'), queries.map(({ formula }) => formula).join('\n'));
    drawn.templates.forEach(template => fitToUppaal(template, used));
    const draft: Draft = {
        ...drawn,
        declarations: asParagraphs([drawn.declarations, ...preambles.filter(isCode)]),
        templates: drawn.templates.map(template => ({
            ...template,
            was: undefined,
            declarations: asLines(isCode(template.preamble) ? '' : template.preamble, template.declarations)
        })),
        queries: queries.map(query => ({ formula: inPresentSyntax(query.formula), comment: commentWithName(query) }))
    };
    return edited(EMPTY_FILE, xmlSource(EMPTY_FILE).editsFor(draft)).replace(UNWRITABLE, ' ');
}

/** `simulate 10 [<=5]` is now written `simulate [<=5; 10]`. */
function inPresentSyntax(formula: string): string {
    return formula.replace(/^simulate\s+(\d+)\s*\[([^;{]*)\](?=\s*\{)/, 'simulate [$2; $1]');
}

/** UPPAAL has whole coordinates, no labels on a branchpoint, and needs no name for a location that nothing refers to. */
function fitToUppaal(template: DraftTemplate, used: ReadonlySet<string>): void {
    const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x), y: Math.round(y) });
    for (const location of template.locations) {
        const { labels, isBranchpoint } = location;
        const name = labels.name!.text;
        location.at = rounded(location.at!);
        if (isBranchpoint || (MADE_UP_NAME.test(name) && !used.has(name))) {
            delete labels.name;
        }
        if (isBranchpoint && labels.comments) {
            template.declarations = asLines(template.declarations, `/* ${name}: ${labels.comments.text} */`);
            delete labels.comments;
        }
    }
    for (const edge of template.edges) {
        edge.nails = edge.nails.map(rounded);
    }
}

/**
 * XML has no place between locations and edges. A comment there joins the one that it stands in or beside, or else the
 * next one.
 */
function withLooseComments(network: string, template: WrittenTemplate): WrittenTemplate {
    const copy = <Part extends WrittenLocation | WrittenEdge>(part: Part): Part => ({
        ...part,
        labels: { ...part.labels }
    });
    const locations = template.locations.map(copy);
    const edges = template.edges.map(copy);
    const parts = [...locations, ...edges];
    const start = parts[0].range.offset;
    const from = Math.max(template.declarations.range.end, network.lastIndexOf('state', start));
    for (const { 0: comment, index } of network.slice(from, template.range.end).matchAll(COMMENT_OR_STRING)) {
        const offset = from + index;
        const end = offset + comment.length;
        const before = parts.findLast(({ range }) => range.offset <= offset);
        const isLabel = Object.values(before?.labels ?? {}).some(
            ({ range }) => range.offset < end && offset < range.end
        );
        if (isLabel || comment.startsWith('/*@') || comment.startsWith('"')) {
            continue;
        }
        const isBeside = before && !network.slice(before.range.end, offset).includes('\n');
        const { labels, range } = isBeside ? before : (parts.find(part => part.range.offset > offset) ?? before!);
        const text = asLines(labels.comments?.text, wordsOfComment(comment));
        labels.comments = { range: { offset: range.end, end: range.end }, ...labels.comments, text };
    }
    return { ...template, locations, edges };
}
