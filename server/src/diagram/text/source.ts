import { at, type TextRange } from '../../language/common/problems.js';
import type { DiagramText } from '../../protocol/diagram.js';
import { byOldIndex, isNew, type Draft, type DraftTemplate } from '../draft.js';
import { indentationAt, startOfSpace } from '../plain-text.js';
import { refuse, type Source, type WrittenNetwork } from '../written.js';
import { TextEditor } from './editor.js';
import { GraphWriter, nameOf, spellLocation } from './graph-writer.js';
import { addBlock, addToSection, changeQueries, queriesOfBlocks, queriesOfSection, type TextQuery } from './queries.js';
import { readNetwork, type NetworkSyntax, type TemplateSyntax } from './reader.js';
import { sectionsOf } from './sections.js';
import { Tokens } from './tokens.js';

// An .xta file, or the network of a .pes file, as the source of a diagram.

const FLAT_SECTIONS = ['CONTROL', 'INVARIANT', 'TRANSITIONS'];

export function xtaSource(text: string): Source {
    const tokens = new Tokens(text);
    const { queries, limit } = queriesOfBlocks(tokens);
    const syntax = readNetwork(tokens, 0, limit, { offset: 0, end: tokens.offset(limit) });
    return {
        network: networkOf('xta', syntax, queries),
        editsFor(draft) {
            const editor = new TextEditor(text);
            new NetworkWriter(editor, syntax, '').write(draft);
            changeQueries(editor, queries, draft.queries).forEach(query => addBlock(editor, query));
            return editor.finish();
        }
    };
}

export function pesSource(text: string): Source {
    const tokens = new Tokens(text);
    const sections = sectionsOf(tokens);
    const section = sections.find(({ word }) => word === 'NETWORK');
    const body = section && tokens.words[section.opener];
    if (body?.startsWith('"')) {
        refuse(`The network of this file is in ${body}. Open that file to draw it.`);
    }
    if (!section && sections.some(({ word }) => FLAT_SECTIONS.includes(word))) {
        refuse('Only a network can be drawn, and this file has no NETWORK section.');
    }
    const list = sections.find(({ word, opener }) => word === 'QUERIES' && tokens.words[opener] === '{');
    const queries = list ? queriesOfSection(tokens, list) : [];
    const { lineEnd, step } = new TextEditor(text);
    const missing = section
        ? { ...at(tokens.end(section.opener - 1)), text: ` {${lineEnd}}` }
        : { ...at(text.length), text: `${text.trim() && lineEnd}NETWORK: {${lineEnd}}${lineEnd}` };
    const { opener = 0, closer = 0 } = section ?? {};
    // Its opening brace may be missing while it is typed.
    const first = body === '{' ? opener + 1 : opener;
    const range = section ? { offset: tokens.end(first - 1), end: tokens.offset(closer) } : at(text.length);
    const syntax = readNetwork(tokens, first, closer, range);
    return {
        network: networkOf('pes', syntax, queries),
        skeleton: opener >= closer ? missing : undefined,
        editsFor(draft) {
            const editor = new TextEditor(text);
            new NetworkWriter(editor, syntax, step).write(draft);
            changeQueries(editor, queries, draft.queries).forEach(query => addToSection(editor, tokens, list, query));
            return editor.finish();
        }
    };
}

function networkOf(format: 'xta' | 'pes', syntax: NetworkSyntax, queries: readonly TextQuery[]): WrittenNetwork {
    return {
        format,
        ...syntax.parts,
        templates: syntax.templates.map(({ written }) => written),
        queries: queries.map(({ formula, comment, range }) => ({ formula, comment, range }))
    };
}

class NetworkWriter {
    private readonly indentation: string;

    constructor(
        private readonly editor: TextEditor,
        private readonly syntax: NetworkSyntax,
        usualIndentation: string
    ) {
        const first = syntax.templates.at(0)?.written.range.offset;
        this.indentation = first === undefined ? usualIndentation : indentationAt(editor.text, first);
    }

    write(draft: Draft): void {
        const { parts, before, after, templates } = this.syntax;
        this.setPart(parts.declarations, draft.declarations, before.offset, this.indentation);
        const kept = byOldIndex(draft.templates);
        templates.forEach((old, index) => {
            const template = kept.get(index);
            if (template) {
                this.changeTemplate(old, template);
            } else {
                this.removeTemplate(old.written.range);
            }
        });
        const end = templates.length > 0 ? after.offset : parts.declarations.range.end;
        const gap = templates.length > 0 || parts.declarations.text ? '\n' : '';
        draft.templates.filter(isNew).forEach(template => this.insert(end, gap + this.spellTemplate(template)));
        const isFirst = gap === '' && draft.templates.length === 0;
        this.setPart(parts.system, draft.system, end, this.indentation, isFirst ? '' : '\n');
    }

    private insert(offset: number, text: string, indentation: string = this.indentation): void {
        const { editor } = this;
        if (offset === 0) {
            editor.insert(0, editor.indented(`${text}\n`, indentation));
        } else {
            editor.insertLines(offset, text, indentation);
        }
    }

    /** `offset` is where it goes if there is none yet, and `gap` what then stands before it. */
    private setPart(old: DiagramText, text: string, offset: number, indentation: string, gap: string = ''): void {
        if (old.text && text) {
            this.editor.setText(old, text);
        } else if (old.text) {
            this.editor.remove(old.range);
        } else if (text) {
            this.insert(offset, gap + text, indentation);
        }
    }

    /** With the blank line below it. */
    private removeTemplate({ offset, end }: TextRange): void {
        const blank = /^[ \t]*(?:\r\n?|\n)[ \t]*(?=[\r\n])/.exec(this.editor.text.slice(end, end + 200));
        this.editor.remove({ offset, end: end + (blank?.[0].length ?? 0) });
    }

    private changeTemplate(syntax: TemplateSyntax, template: DraftTemplate): void {
        const { editor } = this;
        const { written, hasParentheses, clauses } = syntax;
        const outer = indentationAt(editor.text, written.range.offset);
        const inner = clauses.length > 0 ? indentationAt(editor.text, clauses[0].offset) : outer;
        this.setPart(written.preamble, template.preamble, startOfSpace(editor.text, written.range.offset), outer);
        editor.replace(written.name.range, template.name);
        const needsParentheses = !hasParentheses && template.parameters !== '';
        editor.insert(written.name.range.end, needsParentheses ? '(' : '');
        editor.setText(written.parameters, template.parameters);
        editor.insert(written.name.range.end, needsParentheses ? ')' : '');
        const indentation = inner.length > outer.length ? inner : outer + editor.step;
        this.setPart(written.declarations, template.declarations, syntax.declarations.offset, indentation);
        new GraphWriter(editor, syntax, template).write();
    }

    private spellTemplate({ name, initial }: DraftTemplate): string {
        const { step } = this.editor;
        return `process ${name}() {\n${step}state ${spellLocation(initial!)};\n${step}init ${nameOf(initial!)};\n}`;
    }
}
