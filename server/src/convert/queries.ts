// The queries of any file as portable ones.

import { xmlSource } from '../diagram/xml/source.js';
import { quote } from '../language/common/problems.js';
import type { AskedQuery } from '../language/load/ask.js';
import type { ForeignReading } from '../language/load/foreign-reading.js';
import { demandsOf } from '../language/load/query-demands.js';
import { asksSomething, EXPECTATION, expectationOf, typedQuery } from '../language/load/written-query.js';
import type { LabelQuery } from '../language/tchecker/read-tchecker.js';
import { withoutComments } from '../model/comments.js';
import { remark, type Notes, type PortableQuery, type Target } from './portable-model.js';
import { asLines, commentsIn } from './text-blocks.js';

/** UPPAAL's queries have no names, so there a name is the first line of the comment. */
const NAME_LINE = /^name: ([A-Za-z_]\w*)(?:\n|$)/;

export function commentWithName({ name, comment }: PortableQuery): string {
    return asLines(name && `name: ${name}`, comment);
}

/** A comment that comes to stand by another query must not state that one's verdict, or its fairness. */
export function withoutDirectives(comment: string): string {
    return comment.replace(/\b(expect|fair)[ \t]*:/gi, '$1');
}

/** UPPAAL does not read demands of fairness, and those about TChecker's events mean nothing in a network. */
export function noteDemands(queries: readonly AskedQuery[], isOfTChecker: boolean, to: Target, notes: Notes): void {
    for (const query of queries.filter(asked => demandsOf(asked).length > 0)) {
        const { piece, range } = query;
        if (isOfTChecker) {
            notes.refuse(piece.origin, range, "A query's 'fair:' demands about a TChecker model cannot be converted.");
        } else if (to === 'uppaal') {
            const message =
                "This query's 'fair:' demands stay in its comment, which UPPAAL ignores. Its verdict there may differ.";
            notes.add('ignored', piece.origin, range, message);
        }
    }
}

export function portableQuery(query: AskedQuery): PortableQuery {
    const labels = (query as Partial<LabelQuery>).labels?.map(({ text }) => text);
    const code = labels ? query.text : query.piece.text;
    const lines = query.comment.split(/\r\n?|\n/).map(line => line.replace(/^ /, ''));
    const comment = asLines(lines.join('\n'), ...commentsIn(code));
    const expected = expectationOf(query);
    return {
        name: query.label?.text,
        formula: withoutComments(code)
            .replace(/\\?\s*[\r\n]\s*/g, ' ')
            .trim(),
        comment: asLines(comment, expected && !EXPECTATION.test(comment) ? `expect: ${expected}` : ''),
        isSound: query.equation !== undefined,
        labels
    };
}

export function queriesOfFile({ file, queries }: ForeignReading, notes: Notes): PortableQuery[] {
    const withOptions = queries.find(({ options = {} }) => Object.keys(options).length > 0);
    if (withOptions) {
        const message = 'The saved statistical options, such as ε, are left out. Their defaults apply.';
        notes.add('ignored', withOptions.piece.origin, withOptions.range, message);
    }
    const names = new Set<string>();
    const entries = queries.map(query => {
        const portable = withNameFromComment(portableQuery(query), names);
        // What TChecker's model refuses may get a meaning in a network, and loose braces would end the section.
        if (!portable.isSound && (file.format === 'tchecker' || !isSelfContained(portable.formula))) {
            const message = `The query ${quote(portable.formula)} has an error, and is kept only as a comment.`;
            notes.add('ignored', query.piece.origin, query.range, message);
            return { offset: query.range.offset, query: remark(asLines(portable.comment, portable.formula)) };
        }
        return { offset: query.range.offset, query: portable };
    });
    if (file.format === 'uppaal-xml' && file.queries.length === queries.length) {
        entries.push(...headingsIn(file.origin.lines.text));
        entries.sort((a, b) => a.offset - b.offset);
    }
    return entries.map(({ query }) => query);
}

/** The entries of XML that ask nothing, but may say something. */
function headingsIn(xml: string): { offset: number; query: PortableQuery }[] {
    return xmlSource(xml)
        .network.queries.filter(({ formula }) => !asksSomething(typedQuery(formula.text)))
        .map(({ formula, comment, range }) => ({ offset: range.offset, query: remark(asLines(formula.text, comment)) }))
        .filter(({ query }) => query.comment !== '');
}

function withNameFromComment(query: PortableQuery, taken: Set<string>): PortableQuery {
    const [line, name] = NAME_LINE.exec(query.comment) ?? [];
    if (!name || taken.has(name) || /^Query\d+$/.test(name)) {
        return query;
    }
    taken.add(name);
    return { ...query, name, comment: query.comment.slice(line!.length) };
}

function isSelfContained(formula: string): boolean {
    const outsideBraces = formula.replace(/\{[^{}]*\}/g, '').replace(/"[^"{}]*"/g, '');
    return !/[{}"]|\/\*|\\$/.test(outsideBraces);
}
