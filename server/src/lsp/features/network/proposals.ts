// Completion in networks, queries and formulas. The text is unfinished, so it goes by the tokens before the cursor.
import { AstUtils, type AstNode } from 'langium';
import type { CompletionItem } from 'vscode-languageserver';
import * as ast from '../../../language/network/generated/ast.js';
import { REAL_CONSTANTS } from '../../../language/network/real-constants.js';
import { hasWrittenName, kindOf } from '../../../language/network/sites.js';
import type { Parsed } from '../../../language/network/syntax/parse.js';
import { endsOperand } from '../../../language/network/syntax/tokens.js';
import type { Value } from '../../../language/network/values.js';
import { ACTION_ITEMS, DEMAND_ITEMS, expectedAfter } from '../action-sets.js';
import { ITEM_KINDS, keyword, logicItems, phrase, snippet } from '../completion-items.js';
import { nounOf, type NameKind, type Names } from '../names.js';
import { EDGE, FUNCTION, templateSnippet } from '../snippets.js';
import { Cursor } from './cursor.js';
import { signatureOf } from './descriptions.js';
import { BUILT_IN_FUNCTIONS, signatureOfBuiltIn } from './keywords.js';

/** What a text holds: a whole network, one label of a drawing, or a property. */
export type Holder =
    'network' | 'declarations' | 'parameters' | 'select' | 'guard' | 'sync' | 'assign' | 'query' | 'formula';

const LABELS = ['select', 'guard', 'sync', 'assign'];
const VALUES: readonly NameKind[] = ['control', 'clock', 'constant', 'function'];
const TYPE_WORDS = ['int', 'bool', 'double', 'clock', 'chan', 'void'];
const QUANTIFIERS = ['forall', 'exists', 'sum'].map(word => phrase(word, `${word} (\${1:i} : \${2:int[0, 1]}) `));
const STATISTICAL_QUERIES = {
    Pr: 'Pr[<=${1:10}](<> $0)',
    E: 'E[<=${1:10}; ${2:1000}](max: $0)',
    simulate: 'simulate [<=${1:10}; ${2:1}] { $0 }'
};
const BUILT_INS: readonly CompletionItem[] = [
    ...[...BUILT_IN_FUNCTIONS].map(([label, builtIn]) => ({
        label,
        kind: ITEM_KINDS.function,
        detail: signatureOfBuiltIn(label, builtIn),
        documentation: `Gives ${builtIn.meaning}.`
    })),
    ...[...REAL_CONSTANTS].map(([label, { meaning }]) => ({ label, kind: ITEM_KINDS.constant, detail: meaning }))
];
const STATEMENTS = [
    phrase('if', 'if ($1) {\n  $0\n}'),
    phrase('for', 'for (${1:i} : ${2:int[0, 1]}) {\n  $0\n}'),
    phrase('while', 'while ($1) {\n  $0\n}'),
    phrase('return', 'return $0;')
];

/** What can be typed at a place of a network, or of a property of one. */
export class NetworkProposals {
    readonly cursor: Cursor;
    private readonly visible: readonly ast.Named[];
    private readonly isProperty: boolean;

    /** Only the tokens of `part` from the offset `from` on belong to the text at hand. */
    constructor(
        private readonly names: Names,
        part: Parsed<AstNode> | undefined,
        private readonly holder: Holder,
        private readonly offset: number,
        from: number = 0
    ) {
        this.isProperty = holder === 'formula' || holder === 'query';
        this.cursor = new Cursor(
            part?.tokens.filter(token => token.offset >= from && token.end <= offset) ?? [],
            offset,
            part?.tree
        );
        this.visible = this.cursor.visibleIn(this.cursor.node ?? names.network?.tree, !this.isProperty);
    }

    items(): CompletionItem[] {
        const { cursor, holder } = this;
        if (cursor.back(1) === '.') {
            return this.names.network
                ? cursor.membersAmong(this.visible).map(named => this.itemOf(named))
                : this.withoutTree();
        }
        if (
            cursor.back(1) === ':' &&
            cursor.tokens.at(-2)?.kind === 'LABEL' &&
            (this.isProperty || cursor.back(3) !== '{')
        ) {
            return this.ranges();
        }
        if (cursor.back(1) === '(' && ['forall', 'exists', 'sum'].includes(cursor.back(2))) {
            return [];
        }
        if (this.isProperty) {
            return this.inProperty();
        }
        if (LABELS.includes(holder)) {
            return this.inLabel(holder, cursor.siblings);
        }
        return holder === 'parameters' ? this.inParameters() : this.inNetwork();
    }

    private inNetwork(): CompletionItem[] {
        const { cursor } = this;
        const { siblings, brace, tokens } = cursor;
        const before = (count: number): string => tokens[brace - count]?.text ?? '';
        const sinceSemicolon = siblings.slice(siblings.lastIndexOf(';') + 1);
        const depth = cursor.open.filter(index => tokens[index].text === '{').length - Number(tokens[0]?.text === '{');
        if (before(2) === '->') {
            const next = LABELS.slice(LABELS.findLastIndex(label => siblings.includes(label)) + 1);
            return sinceSemicolon.length === 0
                ? next.map(label => phrase(label, `${label} $1;`))
                : this.inLabel(sinceSemicolon[0], sinceSemicolon.slice(1));
        }
        if (AstUtils.getContainerOfType(cursor.node, ast.isBlock)) {
            return this.beginsStatement()
                ? [...this.named(...VALUES), ...STATEMENTS, ...this.types(['int', 'bool', 'double', 'const'])]
                : this.operands();
        }
        if (depth > 0 && siblings.includes('state')) {
            return this.inGraph(siblings, sinceSemicolon);
        }
        const isTemplate = depth === 1 && this.template !== undefined;
        if (depth > 0 && !isTemplate && before(1) !== 'struct') {
            return this.operands();
        }
        const statement = sinceSemicolon.slice(sinceSemicolon.lastIndexOf('}') + 1);
        return statement.length > 0 ? this.inDeclaration(statement) : this.declarations(depth, isTemplate);
    }

    private declarations(depth: number, isTemplate: boolean): CompletionItem[] {
        if (depth > 0 && !isTemplate) {
            return this.types(TYPE_WORDS.slice(0, -1));
        }
        const types = [
            ...this.types([...TYPE_WORDS, 'const', 'typedef', 'struct', 'broadcast', 'urgent', 'hybrid']),
            snippet(FUNCTION)
        ];
        if (isTemplate) {
            return [...types, phrase('state', 'state ${1:idle}, ${2:busy};')];
        }
        return this.holder === 'network'
            ? [...types, snippet(templateSnippet(this.names)), phrase('system', 'system $1;')]
            : types;
    }

    private inDeclaration(statement: readonly string[]): CompletionItem[] {
        const { cursor } = this;
        const [head] = statement;
        const previous = cursor.back(1);
        const assigns = statement.includes('=') || statement.includes(':=');
        const isInstantiation =
            (cursor.tokens.at(-2)?.kind === 'ID' && statement.length === 2) || cursor.back(2) === ')';
        if (head === 'system' || (isInstantiation && (previous === '=' || previous === ':='))) {
            return endsOperand(cursor.tokens.at(-1))
                ? []
                : this.named('template').filter(({ label }) => !statement.includes(label));
        }
        if (statement[1] === 'priority') {
            return [...this.named('channel'), keyword('default')];
        }
        if (cursor.bracket === '[') {
            return this.named('constant', 'type');
        }
        if (assigns) {
            return [...this.operands(), ...(cursor.bracket === '(' ? this.named('channel') : [])];
        }
        if (cursor.bracket === '(') {
            return this.inParameters();
        }
        if (previous === 'hybrid') {
            return [keyword('clock')];
        }
        if (previous === 'urgent' || previous === 'broadcast') {
            return ['chan', ...(previous === 'urgent' ? ['broadcast'] : [])].map(keyword);
        }
        return ['const', 'typedef', 'meta'].includes(previous)
            ? this.types(['int', 'bool', 'double', 'struct', 'scalar'])
            : [];
    }

    private inParameters(): CompletionItem[] {
        const { cursor } = this;
        if (cursor.bracket === '[') {
            return this.named('constant', 'type');
        }
        return ['', '(', ',', 'const', 'urgent', 'broadcast'].includes(cursor.back(1))
            ? this.types(['const', 'int', 'bool', 'double', 'clock', 'chan'])
            : [];
    }

    /** In a template, from its `state` on. */
    private inGraph(siblings: readonly string[], statement: readonly string[]): CompletionItem[] {
        const previous = this.cursor.back(1);
        const locations = (this.template?.locations ?? [])
            .filter(hasWrittenName)
            .map(location => this.itemOf(location));
        if (statement.length === 0) {
            const marks = ['commit', 'urgent'].map(word => phrase(word, `${word} $1;`));
            return siblings.includes('trans')
                ? []
                : [siblings.includes('init') ? phrase('trans', 'trans\n  ') : phrase('init', 'init $1;'), ...marks];
        }
        if (statement[0] === 'trans' && (previous === 'trans' || previous === ',')) {
            return [...locations, snippet(EDGE)];
        }
        return statement[0] !== 'state' && [statement[0], ',', '->'].includes(previous) ? locations : [];
    }

    /** `written` is what the label holds so far. */
    private inLabel(label: string, written: readonly string[]): CompletionItem[] {
        const { cursor } = this;
        const isOutermost = cursor.bracket !== '(' && cursor.bracket !== '[';
        if (label === 'select' && isOutermost) {
            return cursor.back(1) === ':' ? this.ranges() : [];
        }
        if (label === 'sync' && isOutermost) {
            return written.length === 0 ? this.named('channel') : [];
        }
        const beginsUpdate = label === 'assign' && isOutermost && (written.length === 0 || written.at(-1) === ',');
        return beginsUpdate ? this.named('control', 'clock', 'function') : this.operands();
    }

    private inProperty(): CompletionItem[] {
        const { cursor, names } = this;
        const previous = cursor.tokens.at(-1);
        if (this.holder === 'query' && !previous) {
            const isXml = names.reading.format === 'uppaal-xml';
            const paths = ['A[]', 'E<>', 'A<>', 'E[]'].map(word => ({
                ...keyword(word),
                insertText: `${isXml ? word.replace('<>', '&lt;&gt;') : word} `
            }));
            const statistics = Object.entries(STATISTICAL_QUERIES).map(([word, text]) =>
                phrase(word, isXml ? text.replaceAll('<', '&lt;').replaceAll('>', '&gt;') : text)
            );
            return [
                ...paths,
                ...statistics,
                phrase('control', 'control: ${1|A[],' + (isXml ? 'A&lt;&gt;' : 'A<>') + '|} $0')
            ];
        }
        if (previous?.kind === 'TIME') {
            return [keyword('time')];
        }
        if (previous?.kind === 'time') {
            return [phrase('\\rel', '\\\\rel[$1]')];
        }
        const expected = expectedAfter(cursor.tokens.map(({ text }) => text));
        if (expected === 'demand') {
            return [...DEMAND_ITEMS, QUANTIFIERS[0]];
        }
        if (expected === 'actions') {
            const named = names.network ? this.named('template', 'channel') : this.withoutTree();
            return [...named, ...ACTION_ITEMS.filter(({ label }) => named.every(item => item.label !== label))];
        }
        if (this.followsOperand() && !expected) {
            return [];
        }
        const isProcess = ({ label }: CompletionItem): boolean => names.instance?.names.get(label)?.kind !== 'template';
        const own = names.network
            ? [...this.named('template').filter(isProcess), ...this.named(...VALUES)]
            : this.withoutTree();
        const logic = this.holder === 'formula' ? logicItems(names.reading.lines.text[this.offset] === '\\') : [];
        return [...own, keyword('deadlock'), ...QUANTIFIERS, ...logic, ...this.builtIns()];
    }

    /** The names of a TChecker file. */
    private withoutTree(): CompletionItem[] {
        const { instance } = this.names;
        const { analysis } = this.names.reading;
        const path = this.cursor.path.join('.');
        const owner = instance?.names.get(path);
        const members = owner?.kind === 'process' ? owner.members : undefined;
        const entries: Iterable<[string, Value]> = (path === '' ? instance?.names : members) ?? [];
        const kindOfValue = (value: Value): NameKind => {
            if (value.kind === 'stored') {
                return value.places.clock ? 'clock' : 'control';
            }
            return value.kind === 'process' ? 'template' : 'location';
        };
        const own = [...entries].map(([label, value]) => ({ label, kind: ITEM_KINDS[kindOfValue(value)] }));
        return path === '' && analysis ? [...own, ...this.named(...VALUES)] : own;
    }

    private get template(): ast.Template | undefined {
        return AstUtils.getContainerOfType(this.cursor.node, ast.isTemplate);
    }

    private beginsStatement(): boolean {
        return this.cursor.bracket === '{' && [';', '{', '}', ')', 'else', 'do'].includes(this.cursor.back(1));
    }

    /** Whether an operand has just ended. The `)` of a quantifier's range ends none, since the body follows. */
    followsOperand(): boolean {
        const { tokens } = this.cursor;
        let depth = 0;
        const opener = tokens.findLastIndex(({ text }) => {
            depth += Number(text === ')') - Number(text === '(');
            return depth <= 0;
        });
        return endsOperand(tokens.at(-1)) && !(tokens[opener]?.text === '(' && tokens[opener + 1]?.kind === 'LABEL');
    }

    private operands(): CompletionItem[] {
        return this.followsOperand()
            ? []
            : [...this.named(...VALUES), keyword('true'), keyword('false'), ...QUANTIFIERS, ...this.builtIns()];
    }

    /** They are many, and would crowd out the model's own names where it has no use for real numbers. */
    private builtIns(): CompletionItem[] {
        const hasReals = this.names.network?.tokens.some(({ kind }) => kind === 'double' || kind === "'");
        return hasReals ? BUILT_INS.filter(({ label }) => !this.visible.some(({ name }) => name === label)) : [];
    }

    private ranges(): CompletionItem[] {
        return [...this.named('type'), phrase('int', 'int[${1:0}, ${2:1}]')];
    }

    private types(words: readonly string[]): CompletionItem[] {
        return [...words.map(keyword), ...this.named('type')];
    }

    /** The innermost come first. A formula also sees the other sections of its file, and a network their constants. */
    private named(...kinds: NameKind[]): CompletionItem[] {
        const { symbols, constants } = this.names.reading.analysis ?? {};
        const inFormula = this.holder === 'formula' && kinds.includes('control');
        const outside = [...(symbols?.byName.values() ?? [])].filter(
            ({ kind }) => inFormula || (kind === 'constant' && kinds.includes(kind))
        );
        return [
            ...this.visible.filter(named => kinds.includes(kindOf(named))).map(named => this.itemOf(named)),
            ...outside.map(symbol => {
                const detail = `${nounOf({ kind: symbol.kind, symbol })} ${constants!.get(symbol) ?? ''}`.trim();
                return { label: symbol.name, kind: ITEM_KINDS[symbol.kind], detail };
            })
        ];
    }

    private itemOf(node: ast.Named): CompletionItem {
        const { network } = this.names;
        const { lines } = this.names.reading;
        const origin = node.$type === 'Binder' || !network ? { lines } : network.origin;
        const detail = node.$type === 'Location' ? 'location' : signatureOf({ name: node.name, node, origin });
        return { label: node.name, kind: ITEM_KINDS[kindOf(node)], detail };
    }
}
