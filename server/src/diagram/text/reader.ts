import type { TextRange } from '../../language/common/problems.js';
import type { DiagramText, LabelKind, Labels, Urgency } from '../../protocol/diagram.js';
import { absentAt } from '../plain-text.js';
import type { WrittenEdge, WrittenLabel, WrittenLocation, WrittenNetwork, WrittenTemplate } from '../written.js';
import { ClauseReader, isClauseWord, type Clause, type ClauseWord, type Item } from './clauses.js';
import { plainTextIn, type Tokens } from './tokens.js';

// Reads the templates of UPPAAL's textual notation from their tokens. The grammar's parser would take far longer, and
// after an error it drops what the diagram must go on showing.

/** Where a template has its parts. */
export interface TemplateSyntax {
    readonly written: WrittenTemplate;
    readonly hasParentheses: boolean;
    /** From its opening brace to its first clause. */
    readonly declarations: TextRange;
    readonly clauses: readonly Clause[];
    /** By location of the diagram. */
    readonly locations: readonly Item[];
    /** Every edge that is written, with its source's name, and its index in the diagram if it is drawn. */
    readonly edges: readonly { readonly item: Item; readonly source: string; readonly index?: number }[];
    readonly numbers: ReadonlyMap<string, number>;
}

export interface NetworkSyntax {
    readonly parts: Pick<WrittenNetwork, 'declarations' | 'instantiation' | 'system'>;
    readonly templates: readonly TemplateSyntax[];
    /** Where the declarations and the system may stand. */
    readonly before: TextRange;
    readonly after: TextRange;
}

/** The network in the tokens from `first` to before `limit`, which lie in this `range`. */
export function readNetwork(tokens: Tokens, first: number, limit: number, range: TextRange): NetworkSyntax {
    const { words, text } = tokens;
    const beginsTemplate = (index: number): boolean =>
        words[index] === 'process' && tokens.isName(index + 1) && ['(', '{'].includes(words[index + 2]);
    const templates: TemplateSyntax[] = [];
    let start = tokens.find(first, limit, beginsTemplate);
    while (start < limit) {
        const next = tokens.find(start + 1, limit, beginsTemplate);
        templates.push(readTemplate(tokens, start, next, templates.at(-1)?.written.range.end));
        start = next;
    }
    // Without templates, the first process or the system line parts the two.
    const beginsSystem = (index: number): boolean =>
        words[index] === 'system' ||
        (words[index + 1] === '=' && (index === first || [';', '}'].includes(words[index - 1])));
    const border = (): number => Math.min(range.end, tokens.offset(tokens.find(first, limit, beginsSystem)));
    const before = { offset: range.offset, end: templates[0]?.written.range.offset ?? border() };
    const after = { offset: templates.at(-1)?.written.range.end ?? before.end, end: range.end };
    const parts = {
        declarations: plainTextIn(text, before.offset, before.end),
        instantiation: absentAt(after.offset),
        system: plainTextIn(text, after.offset, after.end)
    };
    return { parts, templates, before, after };
}

function readTemplate(tokens: Tokens, start: number, limit: number, previousEnd: number | undefined): TemplateSyntax {
    const { words, text } = tokens;
    const hasParentheses = words[start + 2] === '(';
    const paired = hasParentheses ? tokens.closerOf(start + 2, limit) : limit;
    const opener =
        paired < limit && words[paired + 1] === '{'
            ? paired + 1
            : tokens.find(start, limit, index => words[index] === '{');
    const graph = startOfGraph(tokens, opener, limit);
    const { clauses, index: closer } = new ClauseReader(tokens, graph, limit);
    const offset = tokens.offset(start);
    const end = closer < limit && words[closer] === '}' ? tokens.end(closer) : tokens.end(closer - 1);
    const declarations = { offset: Math.min(end, tokens.end(opener)), end: Math.min(end, tokens.offset(graph)) };
    const { written, ...syntax } = graphOf(clauses);
    return {
        ...syntax,
        hasParentheses,
        declarations,
        clauses,
        written: {
            ...written,
            name: { text: words[start + 1], range: tokens.range(start + 1) },
            parameters: hasParentheses
                ? tokens.between(start + 2, words[opener - 1] === ')' ? opener - 1 : opener)
                : absentAt(tokens.end(start + 1)),
            declarations: plainTextIn(text, declarations.offset, declarations.end),
            preamble: plainTextIn(text, previousEnd ?? offset, offset),
            range: { offset, end }
        }
    };
}

/** The declarations may be unfinished, so their brackets count only if no clause follows. */
function startOfGraph(tokens: Tokens, opener: number, limit: number): number {
    const { words } = tokens;
    const listsStates = (index: number): boolean =>
        words[index] === 'state' && tokens.isName(index + 1) && [',', ';', '{'].includes(words[index + 2]);
    const state = tokens.find(opener, limit, listsStates);
    if (state < limit) {
        return state;
    }
    const closer = tokens.closerOf(opener, limit);
    return tokens.find(opener, closer, index => isClauseWord(words[index]) && words[index] !== 'urgent');
}

function graphOf(clauses: readonly Clause[]): Pick<TemplateSyntax, 'locations' | 'edges' | 'numbers'> & {
    readonly written: Pick<WrittenTemplate, 'locations' | 'initial' | 'edges'>;
} {
    const itemsOf = (wanted: ClauseWord): Item[] =>
        clauses.flatMap(({ word, items }) => (word === wanted ? items : []));
    const states = itemsOf('state');
    const nodes = [...states, ...itemsOf('branchpoint')];
    // Of two locations with one name, the first is meant.
    const numbers = new Map(nodes.map(({ name }, index) => [name.text, index] as const).reverse());
    const urgencies = new Map<number | undefined, Urgency>([
        ...itemsOf('urgent').map(({ name }) => [numbers.get(name.text), 'urgent'] as const),
        ...itemsOf('commit').map(({ name }) => [numbers.get(name.text), 'committed'] as const)
    ]);
    const locations = nodes.map((item, index): WrittenLocation => {
        const { offset, end, name, layout } = item;
        const labels = labelsOf(item);
        labels.name = { text: name.text, range: { offset, end: name.end }, at: layout?.labels.name };
        const isBranchpoint = index >= states.length;
        return { isBranchpoint, at: layout?.points[0], urgency: urgencies.get(index), labels, range: { offset, end } };
    });
    const drawn: WrittenEdge[] = [];
    let source = '';
    const edges = itemsOf('trans').map(item => {
        source = item.source?.text ?? source;
        const [from, to] = [numbers.get(source), numbers.get(item.name.text)];
        if (from === undefined || to === undefined) {
            return { item, source };
        }
        const { offset, end, layout, arrow } = item;
        const [nails, isEnvironment] = [layout?.points ?? [], arrow!.text === '-u->'];
        drawn.push({ from, to, nails, isEnvironment, labels: labelsOf(item), range: { offset, end } });
        return { item, source, index: drawn.length - 1 };
    });
    const initial = numbers.get(itemsOf('init')[0]?.name.text);
    return { locations: nodes, edges, numbers, written: { locations, initial, edges: drawn } };
}

function labelsOf({ statements, note, layout }: Item): Labels<WrittenLabel> {
    const labels: Labels<WrittenLabel> = {};
    const take = (kind: LabelKind, label: DiagramText | undefined): void => {
        if (label?.text) {
            labels[kind] = { text: label.text, range: label.range, jumps: label.jumps, at: layout?.labels[kind] };
        }
    };
    (Object.keys(statements) as LabelKind[]).forEach(kind => take(kind, statements[kind]!.label));
    take('comments', note?.label);
    return labels;
}
