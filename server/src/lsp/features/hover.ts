import type { LangiumDocument } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams, MarkupContent } from 'vscode-languageserver';
import { describeValue } from '../../concrete/describe.js';
import type { PesReading } from '../../language/pes/read-pes.js';
import type { TextRange } from '../../language/common/problems.js';
import type { PesSymbol } from '../../language/pes/symbols.js';
import { contextAt } from '../../language/pes/syntax/context.js';
import type { Token } from '../../language/pes/syntax/scanner.js';
import { RESERVED_WORDS } from '../../language/logic/vocabulary.js';
import type { ClockConstraint, Update } from '../../model/automaton.js';
import { recogniseShorthand } from '../../model/recognise-shorthand.js';
import { allSubformulas, type Shorthand } from '../../model/formula.js';
import type { Model } from '../../model/model.js';
import { excerpt, type Span } from '../../model/span.js';
import type { OpenReadings } from '../workspace/readings/open-readings.js';
import type { CheckService } from '../checks/check-service.js';
import { describeCheck } from '../checks/presentation.js';
import type { Client } from '../client.js';
import { tokenAt, tokensAround, toOffset, toRange } from '../positions.js';
import { code, codeBlock, listing } from './markdown.js';
import { ARROW_MEANINGS, inWords, MEANINGS, SHORTHAND_EQUATIONS } from './meanings.js';
import { namesOf, type Names } from './names.js';
import { describeDeclared } from './network/descriptions.js';
import { meaningOf } from './network/keywords.js';

const MAX_VALUES = 20;

interface Description {
    readonly range: TextRange;
    readonly paragraphs: readonly string[];
}

export class PesHoverProvider implements HoverProvider {
    constructor(
        private readonly readings: OpenReadings,
        private readonly checks: CheckService,
        private readonly client: Client
    ) {}

    getHoverContent(document: LangiumDocument, { position, textDocument: { uri } }: HoverParams): Hover | undefined {
        const names = namesOf(this.readings.readingOf(document));
        const { analysis, lines } = names.reading;
        const offset = toOffset(lines, position);
        const token = analysis && tokenAt(analysis, position);
        const found =
            this.describeName(names, offset, uri) ??
            describeEmbedded(names, offset) ??
            (token && describeKeyword(analysis, token));
        return found?.paragraphs.length
            ? { contents: this.markUp(found.paragraphs.join('\n\n')), range: toRange(lines, found.range) }
            : undefined;
    }

    private describeName(names: Names, offset: number, uri: string): Description | undefined {
        const range = names.at(offset);
        const symbol = range?.declared.symbol;
        return (
            range && {
                range,
                paragraphs: symbol
                    ? this.describeSymbol(names.reading.analysis!, symbol, uri)
                    : describeDeclared(names, range.declared)
            }
        );
    }

    /** Of the Markdown in a hover, only a fenced block reads badly as plain text. */
    private markUp(value: string): MarkupContent {
        return this.client.capabilities.textDocument?.hover?.contentFormat?.includes('markdown')
            ? { kind: 'markdown', value }
            : { kind: 'plaintext', value: value.replace(/^```\w+\n(.*)\n```$/gm, '$1') };
    }

    private describeSymbol({ draft, constants }: PesReading, symbol: PesSymbol, uri: string): string[] {
        const { name, index } = symbol;
        switch (symbol.kind) {
            case 'constant':
                return [
                    `Constant ${code(constants.get(symbol) === undefined ? name : `${name} = ${constants.get(symbol)}`)}`
                ];
            case 'clock':
                return [
                    `Clock ${code(name)}`,
                    ...(draft.clocks.includes(name) ? describeClock(draft, draft.clocks.indexOf(name)) : [])
                ];
            case 'control':
                return [`Control variable ${code(name)}`, ...describeControl(draft, index)];
            case 'predicate': {
                const { sign, block } = draft.equations[index];
                const encoding = recogniseShorthand(draft, index);
                const state = this.checks.stateOf(uri)?.checks.get(name);
                return [
                    `Predicate ${code(name)}: a ${sign === 'nu' ? 'greatest' : 'least'} fixpoint (${code(sign)}) in block ${block}`,
                    ...(encoding
                        ? [
                              `The standard encoding of ${code(`\\${encoding.operator}`)}: ${code(
                                  inWords(
                                      encoding.operator,
                                      encoding.operands.map(operand => excerpt(draft.source, operand.span))
                                  )
                              )}`
                          ]
                        : []),
                    state ? `Verdict: ${describeCheck(state)}` : 'Verdict: not checked yet'
                ];
            }
        }
    }
}

function excerpts(model: Model, heading: string, spans: readonly Span[], otherwise: string): string {
    return listing(heading, spans, span => `line ${span.line}: ${code(excerpt(model.source, span, 90))}`, otherwise);
}

function changesOf(model: Model): (Update & { readonly span: Span })[] {
    return [
        ...model.transitions,
        ...model.equations.flatMap(({ body }) =>
            allSubformulas(body).flatMap(part => (part.kind === 'update' ? [{ ...part.update, span: part.span }] : []))
        )
    ];
}

function describeClock(model: Model, index: number): string[] {
    const reads = ({ clock, minus }: ClockConstraint): boolean => clock === index || minus === index;
    const invariants = model.invariants.filter(invariant => invariant.constraints.some(reads));
    const constraints = [
        ...invariants.flatMap(invariant => invariant.constraints),
        ...model.transitions.flatMap(transition => transition.guard),
        ...model.equations.flatMap(({ body }) =>
            allSubformulas(body).flatMap(part => (part.kind === 'constraint' ? [part.constraint] : []))
        )
    ].filter(reads);
    return [
        excerpts(
            model,
            'Reset or set at:',
            changesOf(model)
                .filter(change => change.copies.some(copy => copy.clock === index))
                .map(change => change.span),
            'It is never reset.'
        ),
        excerpts(
            model,
            'Invariants:',
            invariants.map(invariant => invariant.span),
            'No invariant bounds it.'
        ),
        constraints.length === 0
            ? 'It is never compared.'
            : `Largest constant: ${constraints.reduce((most, { bound }) => Math.max(most, Math.abs(bound)), 0)}`
    ];
}

function describeControl(model: Model, index: number): string[] {
    const variable = model.controls[index];
    const setters = changesOf(model).filter(change =>
        change.assignments.some(assignment => assignment.variable === index)
    );
    const assignments = setters
        .flatMap(change => change.assignments.filter(assignment => assignment.variable === index))
        .sort((a, b) => a.value - b.value);
    const valueOf = (value: number): string =>
        describeValue(variable, value) === `${value}`
            ? `${value}`
            : `${value} (${code(describeValue(variable, value))})`;
    const values = [
        ...new Set(
            assignments.map(({ value, copies }) =>
                copies ? `the value of ${code(model.controls[value].name)}` : valueOf(value)
            )
        )
    ];
    return [
        `Initial value: ${valueOf(variable.initial)}`,
        ...(values.length > 0
            ? [`Assigned values: ${values.slice(0, MAX_VALUES).join(', ')}${values.length > MAX_VALUES ? ', …' : ''}`]
            : []),
        excerpts(
            model,
            'Set at:',
            setters.map(change => change.span),
            'Nothing sets it.'
        )
    ];
}

function describeKeyword(analysis: PesReading, token: Token): Description {
    const tokens = tokensAround(analysis, token.offset);
    const index = tokens.findIndex(candidate => candidate.offset === token.offset && candidate.kind === token.kind);
    const { section, open } = contextAt(tokens, index);
    const kind = token.kind === 'time' ? tokens[index - 1].kind : token.kind;
    const arrow = kind === '->' && open.length === 0 ? ARROW_MEANINGS[section ?? ''] : undefined;
    return { range: token, paragraphs: arrow ? [arrow] : describeOperator(kind) };
}

/** A word or a symbol in a network, or in a property of one. */
function describeEmbedded({ parts, network, reading }: Names, offset: number): Description | undefined {
    for (const part of parts.filter(({ origin }) => origin.file === undefined)) {
        const index = part.tokens.findIndex(token => token.offset <= offset && offset < token.end);
        const [previous, token] = [part.tokens[index - 1], part.tokens[index]];
        if (token) {
            const meaning = meaningOf(token, previous);
            const isLogic =
                reading.analysis && part !== network && (token.kind !== 'ID' || RESERVED_WORDS.includes(token.text));
            return {
                range: token,
                paragraphs: meaning
                    ? [meaning]
                    : isLogic
                      ? describeOperator((token.kind === 'time' ? previous : token).text)
                      : []
            };
        }
    }
    return undefined;
}

function describeOperator(word: string): string[] {
    const meaning = MEANINGS[word];
    const equation = SHORTHAND_EQUATIONS[word.slice(1) as Shorthand];
    if (!meaning || !equation) {
        return meaning ? [meaning] : [];
    }
    const bound = `A time bound, as in ${code(`${word}[<= 30]`)}, counts from the moment at which the operator is evaluated.`;
    return [meaning, `${code(`${word}(${word.endsWith('U') ? 'a, b' : 'a'})`)} stands for`, codeBlock(equation), bound];
}
