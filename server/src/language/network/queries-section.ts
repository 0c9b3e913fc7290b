// The QUERIES section of a .pes file, which holds what a .q file does. There a query may also have a name.
import { rangeOf } from '../common/node-range.js';
import { at, problem, quote, type Problem, type TextRange } from '../common/problems.js';
import { queryName } from '../load/ask.js';
import { rangeOfPiece, trimPiece, type WrittenQuery } from '../load/written-query.js';
import * as flat from '../pes/generated/ast.js';
import type { Lowering } from '../pes/lowering/lowering.js';
import { SECTION_EXAMPLES } from '../pes/syntax/vocabulary.js';
import { readQueryFile } from '../uppaal/query-file.js';
import { partOf } from './source.js';

/** Some queries begin with a word and a colon of their own. */
const LABEL = /^(?!(?:sup|inf|bounds|control|control_t|sat)\b)([A-Za-z_]\w*)\s*:/;

export interface QueriesSection {
    /** With its braces. */
    readonly range: TextRange;
    readonly written: readonly WrittenQuery[];
}

/** Undefined if there is none, or if it lacks a brace, which is then added to `syntaxProblems`. */
export function readQueriesSection(lowering: Lowering, syntaxProblems: Problem[]): QueriesSection | undefined {
    const { lines, value: file } = lowering.syntax;
    const section = file.sections.find(flat.isQueriesSection);
    if (!section) {
        return undefined;
    }
    const range = section.body ? rangeOf(section.body) : at(rangeOf(section).end);
    const text = lowering.textOf(range);
    if (!text.startsWith('{') || !text.endsWith('}')) {
        const [brace, offset] = text.startsWith('{') ? ['}', range.end] : ['{', range.offset];
        syntaxProblems.push(problem('syntax', at(offset), `'${brace}' is missing here. ${SECTION_EXAMPLES.QUERIES}.`));
        return undefined;
    }
    const written = readQueryFile({ lines }, { offset: range.offset + 1, end: range.end - 1 }).map(withLabel);
    reportSharedNames(lowering, written);
    return { range, written };
}

function withLabel(query: WrittenQuery): WrittenQuery {
    const [opening, name] = LABEL.exec(query.piece.text) ?? [];
    if (opening === undefined) {
        return query;
    }
    const piece = trimPiece(partOf(query.piece, opening.length, query.piece.text.length));
    const range = rangeOfPiece(piece);
    const { offset } = query.range;
    const label = { text: name!, offset, end: offset + name!.length };
    return { ...query, piece, range, label, text: piece.origin.lines.text.slice(range.offset, range.end) };
}

/** Verdicts are kept and asked for by name. */
function reportSharedNames(lowering: Lowering, written: readonly WrittenQuery[]): void {
    const taken = new Set(lowering.symbols.byKind.predicate.map(({ name }) => name));
    written.forEach(({ label, range }, index) => {
        const name = label?.text ?? queryName(index);
        if (taken.has(name)) {
            const message = `Another query or equation is also called ${quote(name)}. Give this one a name of its own, as in Safe: A[] not deadlock.`;
            lowering.report('duplicate-name', label ?? range, message);
        }
        taken.add(name);
    });
}
