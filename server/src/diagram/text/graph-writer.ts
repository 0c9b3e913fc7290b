import { layoutComment } from '../../language/network/syntax/layout-comment.js';
import type { Point } from '../../model/network.js';
import type { LabelKind, Labels } from '../../protocol/diagram.js';
import {
    byOldIndex,
    isNew,
    mapLabels,
    type DraftEdge,
    type DraftLabel,
    type DraftLocation,
    type DraftTemplate
} from '../draft.js';
import { indentationAt, startOfSpace } from '../plain-text.js';
import { CLAUSE_WORDS, LABEL_WORDS, type Clause, type ClauseWord, type Item } from './clauses.js';
import type { TextEditor } from './editor.js';
import type { TemplateSyntax } from './reader.js';
import { beginsLine, endsInLineComment } from './tokens.js';

// Writes down how the graph of a draft differs from that in the text.

const MARKS = [
    ['commit', 'committed'],
    ['urgent', 'urgent']
] as const;

export class GraphWriter {
    private readonly removed = new Set<Item>();
    private readonly kept: ReadonlyMap<number, DraftLocation>;

    constructor(
        private readonly editor: TextEditor,
        private readonly syntax: TemplateSyntax,
        private readonly template: DraftTemplate
    ) {
        this.kept = byOldIndex(template.locations);
    }

    write(): void {
        const { locations, edges } = this.template;
        const added = locations.filter(isNew);
        this.changeLocations();
        this.changeList('state', added.filter(({ isBranchpoint }) => !isBranchpoint).map(spellLocation));
        this.changeList('branchpoint', added.filter(({ isBranchpoint }) => isBranchpoint).map(spellLocation));
        this.changeMarks();
        this.changeInitial();
        this.changeEdges();
        this.changeList('trans', edges.filter(isNew).map(spellEdge));
    }

    private clausesOf(word: ClauseWord): Clause[] {
        return this.syntax.clauses.filter(clause => clause.word === word);
    }

    private changeLocations(): void {
        const { editor, syntax } = this;
        syntax.locations.forEach((item, index) => {
            const location = this.kept.get(index);
            if (!location) {
                this.removed.add(item);
                return;
            }
            editor.replace(item.name, nameOf(location));
            const kinds = ['invariant', 'rate'] as const;
            const { statements, name, codeEnd } = item;
            if (kinds.some(kind => Boolean(statements[kind]?.label.text) !== Boolean(location.labels[kind]))) {
                editor.replace({ offset: name.end, end: codeEnd }, this.within(item, spellBraces(location)));
            } else {
                kinds.forEach(kind => this.setStatement(item, kind, location.labels));
            }
            this.changeComments(
                item,
                syntax.written.locations[index].labels,
                location.at ? [location.at] : [],
                location.labels
            );
        });
    }

    private changeMarks(): void {
        for (const [word, urgency] of MARKS) {
            const listed = new Set<DraftLocation>();
            for (const item of this.clausesOf(word).flatMap(({ items }) => items)) {
                const index = this.syntax.numbers.get(item.name.text);
                if (index === undefined) {
                    continue;
                }
                const location = this.kept.get(index);
                const isAsBefore = location?.urgency === this.syntax.written.locations[index].urgency;
                if (location && (isAsBefore || location.urgency === urgency)) {
                    this.editor.replace(item.name, nameOf(location));
                    listed.add(location);
                } else {
                    this.removed.add(item);
                }
            }
            const unlisted = this.template.locations.filter(one => one.urgency === urgency && !listed.has(one));
            this.changeList(word, unlisted.map(nameOf));
        }
    }

    private changeInitial(): void {
        const { initial } = this.template;
        const item = this.clausesOf('init').flatMap(({ items }) => items)[0];
        if (initial && item) {
            this.editor.replace(item.name, nameOf(initial));
        } else if (initial) {
            this.changeList('init', [nameOf(initial)]);
        }
    }

    private changeEdges(): void {
        const { editor, syntax } = this;
        const kept = byOldIndex(this.template.edges);
        let previous = '';
        for (const { item, source, index } of syntax.edges) {
            const edge = index === undefined ? undefined : kept.get(index);
            if (index !== undefined && !edge) {
                this.removed.add(item);
                continue;
            }
            const from = edge ? nameOf(edge.from) : this.renamed(source);
            if (item.source) {
                editor.replace(item.source, from);
            } else if (from !== previous) {
                editor.insert(item.offset, `${from} `);
            }
            previous = from;
            editor.replace(item.name, edge ? nameOf(edge.to) : this.renamed(item.name.text));
            if (edge) {
                editor.replace(item.arrow!, arrowOf(edge));
                this.changeStatements(item, edge);
                this.changeComments(item, syntax.written.edges[index!].labels, edge.nails, edge.labels);
            }
        }
    }

    private renamed(name: string): string {
        const location = this.kept.get(this.syntax.numbers.get(name) ?? -1);
        return location ? nameOf(location) : name;
    }

    private changeStatements(item: Item, edge: DraftEdge): void {
        const { editor } = this;
        const { text } = editor;
        const { braces, statements } = item;
        const isMissing = (kind: LabelKind): boolean => Boolean(edge.labels[kind] && !statements[kind]?.label.text);
        if (!braces || /^\{\s*\}$/.test(text.slice(braces.offset, braces.end))) {
            if ([...LABEL_WORDS.keys()].some(isMissing)) {
                editor.replace({ offset: item.name.end, end: item.codeEnd }, this.within(item, spellStatements(edge)));
            }
            return;
        }
        const first = Object.values(statements).at(0);
        const isStacked = first !== undefined && beginsLine(text, first.offset);
        let previous: { readonly end: number; readonly isClosed?: boolean } = { end: braces.offset + 1 };
        for (const [kind, word] of LABEL_WORDS) {
            const statement = statements[kind];
            const label = edge.labels[kind];
            if (statement?.label.text && !label) {
                editor.remove(statement);
            } else if (!isMissing(kind)) {
                this.setStatement(item, kind, edge.labels);
            } else if (statement) {
                editor.replace(statement, this.within(statement, `${word} ${closed(label!)};`));
            } else {
                const spelled = `${word} ${closed(label!)};`;
                editor.insert(previous.end, previous.isClosed === false ? ';' : '');
                if (isStacked) {
                    editor.insertLines(previous.end, spelled, indentationAt(text, first.offset));
                } else {
                    editor.insert(previous.end, this.within(item, ` ${spelled}`));
                }
            }
            previous = statement ?? previous;
        }
    }

    private setStatement({ statements }: Item, kind: LabelKind, labels: Labels<DraftLabel>): void {
        if (statements[kind] && labels[kind]) {
            this.editor.setText(statements[kind].label, labels[kind].text);
        }
    }

    private changeComments(
        item: Item,
        old: Labels<DraftLabel>,
        points: readonly Point[],
        labels: Labels<DraftLabel>
    ): void {
        const { editor } = this;
        const { layout, note, codeEnd } = item;
        const comment = spellLayout(points, labels);
        if (comment !== spellLayout(layout?.points ?? [], old)) {
            editor.replace({ offset: codeEnd, end: layout?.range.end ?? codeEnd }, comment);
        }
        if (note?.label.text && labels.comments) {
            editor.setText(note.label, labels.comments.text);
        } else if (note?.label.text || labels.comments) {
            const offset = layout?.range.end ?? codeEnd;
            editor.replace({ offset, end: item.end }, this.within(item, spellNote(labels)));
        }
    }

    private within({ offset }: { readonly offset: number }, text: string): string {
        return this.editor.indented(text, indentationAt(this.editor.text, offset));
    }

    /** Takes the removed items out of the clauses of this word, and adds others to the last. */
    private changeList(word: ClauseWord, added: readonly string[]): void {
        const clauses = this.clausesOf(word);
        const host = clauses.findLast(({ items }) => items.some(item => !this.removed.has(item)));
        for (const clause of clauses) {
            if (clause.items.length === 0 && added.length > 0) {
                this.editor.remove(clause);
            } else {
                this.shorten(clause);
            }
        }
        if (added.length > 0 && host) {
            this.lengthen(host, added);
        } else if (added.length > 0) {
            this.addClause(word, added);
        }
    }

    /** The comments between its items stay. */
    private shorten({ word, offset, items }: Clause): void {
        const { editor } = this;
        const gone = items.filter(item => this.removed.has(item));
        const last = items.findLast(item => !this.removed.has(item));
        for (const item of gone) {
            editor.remove(item);
            editor.remove(item.separator ?? item);
        }
        if (gone.length > 0 && !last) {
            editor.remove({ offset, end: offset + word.length });
        } else if (last?.separator && last !== items.at(-1)) {
            editor.replace(last.separator, ';');
        }
    }

    private lengthen({ word, offset, items }: Clause, added: readonly string[]): void {
        const { editor } = this;
        const last = items.findLast(item => !this.removed.has(item))!;
        const { separator } = last;
        if (
            word === 'commit' ||
            word === 'urgent' ||
            !separator ||
            editor.endOfLineAfter(separator.end) === undefined
        ) {
            editor.insert(last.end, this.within(last, `, ${added.join(', ')}`));
        } else {
            const first = items.findLast(item => beginsLine(editor.text, item.offset));
            const indentation = indentationAt(editor.text, first?.offset ?? offset) + (first ? '' : editor.step);
            editor.replace(separator, ',');
            editor.insertLines(separator.end, `${added.join(',\n')};`, indentation);
        }
    }

    private addClause(word: ClauseWord, added: readonly string[]): void {
        const { editor, syntax } = this;
        const { text, step } = editor;
        const rank = (one: ClauseWord): number => CLAUSE_WORDS.indexOf(one);
        const previous = syntax.clauses.findLast(clause => rank(clause.word) < rank(word));
        const isMark = word === 'commit' || word === 'urgent';
        if (previous && editor.endOfLineAfter(previous.end) === undefined) {
            return editor.insert(previous.end, this.within(previous, ` ${word} ${added.join(', ')};`));
        }
        const list = added.join(isMark ? ', ' : `,\n${step}`);
        const spelled = `${word}${word === 'trans' ? `\n${step}` : ' '}${list};`;
        const model = previous ?? syntax.clauses.at(0);
        const indentation = model
            ? indentationAt(text, model.offset)
            : indentationAt(text, syntax.written.range.offset) + step;
        editor.insertLines(previous?.end ?? startOfSpace(text, syntax.declarations.end), spelled, indentation);
    }
}

export function nameOf({ labels }: DraftLocation): string {
    return labels.name!.text;
}

function arrowOf({ isEnvironment }: DraftEdge): string {
    return isEnvironment ? '-u->' : '->';
}

/** What follows must not become part of a comment. */
function closed({ text }: DraftLabel): string {
    return endsInLineComment(text) ? `${text}\n` : text;
}

export function spellLocation(location: DraftLocation): string {
    const { at, labels } = location;
    return nameOf(location) + spellBraces(location) + spellLayout(at ? [at] : [], labels) + spellNote(labels);
}

export function spellEdge(edge: DraftEdge): string {
    const { from, to, nails, labels } = edge;
    const ends = `${nameOf(from)} ${arrowOf(edge)} ${nameOf(to)}`;
    return ends + spellStatements(edge) + spellLayout(nails, labels) + spellNote(labels);
}

function spellBraces({ labels: { invariant, rate } }: DraftLocation): string {
    return invariant || rate ? ` { ${invariant ? closed(invariant) : ''}${rate ? `; ${closed(rate)}` : ''} }` : '';
}

function spellStatements({ labels }: DraftEdge): string {
    const statements = [...LABEL_WORDS].map(([kind, word]) =>
        labels[kind] ? `${word} ${closed(labels[kind])}; ` : ''
    );
    return ` { ${statements.join('')}}`;
}

function spellLayout(points: readonly Point[], labels: Labels<DraftLabel>): string {
    const comment = layoutComment({ points, labels: mapLabels(labels, ({ at }) => at) });
    return comment && ` ${comment}`;
}

function spellNote({ comments }: Labels<DraftLabel>): string {
    return comments ? ` /* ${comments.text} */` : '';
}
