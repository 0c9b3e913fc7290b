// What hover says about the names and keywords of a .pes file, outside its network.

import { BRACKET_WORDS } from '../../../language/logic/vocabulary.js';
import { describeValue } from '../../../concrete/describe.js';
import type { PesReading } from '../../../language/pes/read-pes.js';
import type { PesSymbol } from '../../../language/pes/symbols.js';
import { contextAt } from '../../../language/pes/syntax/context.js';
import type { Token } from '../../../language/pes/syntax/scanner.js';
import type { ClockConstraint, Update } from '../../../model/automaton.js';
import { recogniseShorthand } from '../../../model/recognise-shorthand.js';
import { allSubformulas } from '../../../model/formula.js';
import type { Model } from '../../../model/model.js';
import { excerpt, type Span } from '../../../model/span.js';
import { tokensAround } from './tokens.js';
import { code, listing } from '../markdown.js';
import { ARROW_MEANINGS, describeOperator, inWords } from '../meanings.js';

const MAX_VALUES = 20;

/** `verdict` is shown for a predicate. */
export function describeSymbol({ draft, constants }: PesReading, symbol: PesSymbol, verdict: string): string[] {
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
            const operands = encoding?.operands.map(operand => excerpt(draft.source, operand.span)) ?? [];

            return [
                `Predicate ${code(name)}: a ${sign === 'nu' ? 'greatest' : 'least'} fixpoint (${code(sign)}) in block ${block}`,
                ...(encoding
                    ? [
                          `The standard encoding of ${code(`\\${encoding.operator}`)}: ${code(
                              inWords(encoding.operator, operands)
                          )}`
                      ]
                    : []),
                `Verdict: ${verdict}`
            ];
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

export function describeKeyword(analysis: PesReading, token: Token): string[] {
    const tokens = tokensAround(analysis, token.offset);
    const index = tokens.findIndex(candidate => candidate.offset === token.offset && candidate.kind === token.kind);
    const { section, open } = contextAt(tokens, index);
    const text = analysis.syntax.lines.text.slice(token.offset, token.end);
    if (BRACKET_WORDS.includes(text)) {
        return describeOperator(text);
    }
    const kind = token.kind === 'time' ? tokens[index - 1].kind : token.kind;
    const arrow = kind === '->' && open.length === 0 ? ARROW_MEANINGS[section ?? ''] : undefined;
    return arrow ? [arrow] : describeOperator(kind);
}
