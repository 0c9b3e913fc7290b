// The formulas about a network: where its phrases have the operators of the logic, and what its atoms, quantifiers and
// updates mean.

import type { Formula, TimeBound, ActionSet, Demand } from '../../../model/formula.js';
import { MAX_NESTING } from '../../../model/limits.js';
import type { Span } from '../../../model/span.js';
import { rangeOf } from '../../common/node-range.js';
import { replaceWith, type TextRange } from '../../common/problems.js';
import { foldedJunction } from '../../logic/folding.js';
import { FormulaLowering } from '../../logic/lower-formula.js';
import { tooDeep } from '../../logic/too-deep.js';
import { CROSSING_WORDS, RESERVED_WORDS } from '../../logic/vocabulary.js';
import type {
    FormulaFormat,
    Reporter,
    WrittenCrossing,
    WrittenDemand,
    WrittenFormula
} from '../../logic/written-formula.js';
import type * as ast from '../generated/ast.js';
import { checkArity } from './access.js';
import { actionsNamedBy, hasEvent } from './action-sets.js';
import type { Build } from './build.js';
import { checkClockConstant } from './clocks.js';
import { warnOfWeakImplication, type Expressions } from './expressions.js';
import { numeral } from './folding.js';
import { formulaOfGuard } from './formula-atoms.js';
import { splitUpdate, updateOf, type UpdatedPhrase } from './formula-updates.js';
import { lookUp } from './names.js';
import { asGuard, asInteger } from './operands.js';
import type { Phrase, PhraseOf } from './phrases.js';
import { Rejection } from './rejection.js';

/** Lowers the formula of an equation, or the condition of a query. */
export class Formulas implements FormulaFormat<Phrase> {
    readonly reporter: Reporter;
    /** With quantifiers written out, many atoms are constant, and what they exclude may have indices out of range. */
    readonly folding: Build;
    readonly lowersRelativeLast = true;
    private readonly logic = new FormulaLowering<Phrase>(this);
    private readonly build: Build;
    /** The updates around the phrase at hand. */
    private openUpdates = 0;

    /** Only in an equation can brackets after a formula be an update. */
    constructor(
        private readonly expressions: Expressions,
        private readonly inEquation: boolean
    ) {
        this.build = expressions.build;
        this.reporter = expressions.build;
        this.folding = expressions.build;
    }

    formula(phrase: Phrase): Formula {
        return this.logic.lower(phrase);
    }

    demands(list: ast.DemandList): Demand[] {
        return this.logic.lowerDemands(list.demands.map(demand => this.writtenDemand(demand)));
    }

    shownTextOf(range: TextRange): string {
        return this.build.shownTextOf(range);
    }

    spanOf(phrase: Phrase): Span {
        return phrase.span;
    }

    operatorOf(phrase: Phrase): WrittenFormula<Phrase> | undefined {
        this.build.countWork(phrase.span);
        switch (phrase.kind) {
            case 'group':
            case 'not':
            case 'and':
            case 'or':
                return phrase;
            case 'implies':
                return { kind: 'implies', operator: phrase.op, premise: phrase.left, conclusion: phrase.right };
            case 'modal': {
                const { node, operands, relative, actions } = phrase;
                return {
                    kind: 'modal',
                    syntax: node,
                    operands,
                    relative,
                    actions,
                    evaluateBound: node.bound && (() => this.timeBound(node))
                };
            }
            case 'fair': {
                const demands = (phrase.node.demands?.demands ?? []).map(demand => this.writtenDemand(demand));
                return { kind: 'fair', demands, operand: phrase.operand };
            }
            case 'name':
                return this.isWordOfLogic(phrase) ? { kind: 'word', word: phrase.name } : undefined;
            default:
                return undefined;
        }
    }

    lowerOwn(phrase: Phrase): Formula {
        const { build, expressions } = this;
        const { span } = phrase;
        const named = phrase.kind === 'name' ? lookUp(build, phrase.node) : undefined;
        if (named?.kind === 'predicate') {
            return { kind: 'predicate', equation: named.equation, span };
        }
        if (phrase.kind === 'quantified' && phrase.node.quantifier !== 'sum') {
            return this.quantified(phrase);
        }
        const updated = this.inEquation ? splitUpdate(expressions, phrase) : undefined;
        if (updated) {
            return this.updated(updated, span);
        }
        return formulaOfGuard(asGuard(build, expressions.value(phrase), span), span);
    }

    crossingOf(phrase: Phrase): WrittenCrossing<Phrase> | undefined {
        if (phrase.kind !== 'call') {
            return undefined;
        }
        const word = this.undeclaredWordOf(phrase.receiver);
        if (word === undefined || !CROSSING_WORDS.includes(word)) {
            return undefined;
        }
        checkArity(this.build, word, 1, phrase.entries, phrase.span);
        return { word, condition: phrase.entries[0] };
    }

    undeclaredWordOf(phrase: Phrase): string | undefined {
        const isUndeclared = phrase.kind === 'name' && !lookUp(this.build, phrase.node);
        return isUndeclared && !hasEvent(this.build.layout.subject!, phrase.name) ? phrase.name : undefined;
    }

    lowerOwnActions(phrase: Phrase): ActionSet | undefined {
        return this.build.attempt(() => actionsNamedBy(this.expressions, phrase));
    }

    /** The stand-in is no constant, since folding one would hide mistakes in the operands after it. */
    orStandIn({ span }: Phrase, lower: () => Formula | undefined): Formula {
        const { build } = this;
        return build.attempt(() => build.pure('A formula', lower)) ?? { kind: 'ableWaitInf', span };
    }

    /** A query knows only `deadlock`. A name that the network declares wins. */
    private isWordOfLogic({ name, node }: PhraseOf<'name'>): boolean {
        const isKnown = name === 'deadlock' || (this.inEquation && RESERVED_WORDS.includes(name));
        return isKnown && !lookUp(this.build, node);
    }

    /** A demand of fairness, in the neutral form that language/logic lowers. */
    private writtenDemand({ binder, body, word, subject }: ast.Demand): WrittenDemand<Phrase> {
        const { expressions } = this;
        if (!binder) {
            return { kind: 'single', word, subject: this.build.phrases.of(subject!, true) };
        }
        return {
            kind: 'forall',
            body: this.writtenDemand(body!),
            forEachValue: work => {
                const type = expressions.types.domainOf(binder);
                let value = type.min;
                return expressions.forEachValue(binder, type, () => work(binder.name, value++)).flat();
            }
        };
    }

    private timeBound(node: ast.Modal): TimeBound {
        const { build } = this;
        if (node.op === '=') {
            const range = rangeOf(node, 'op');
            return build.fail('assignment-in-test', range, "To compare, write '=='.", replaceWith(range, '=='));
        }
        const bound = build.constant('A time bound', () => this.expressions.operandOf(node.bound!));
        const value = build.evaluate(asInteger(build, bound.value, bound.span), bound.span);
        checkClockConstant(build, numeral(value), bound.span);
        return { op: node.op!, value };
    }

    private quantified({ node: { binder, quantifier }, body, span }: PhraseOf<'quantified'>): Formula {
        const { expressions } = this;
        warnOfWeakImplication(this.build, quantifier, body);
        const operands = expressions.forEachValue(binder, expressions.types.domainOf(binder), () => this.formula(body));
        return foldedJunction(quantifier === 'forall' ? 'and' : 'or', operands, span);
    }

    private updated({ inner, brackets }: UpdatedPhrase, span: Span): Formula {
        const { build } = this;
        if (this.openUpdates >= MAX_NESTING) {
            throw new Rejection(tooDeep(span));
        }
        const problemsBefore = build.problems.length;
        this.openUpdates++;
        const operand = this.formula(inner);
        this.openUpdates--;
        // After a mistake in the operand, such as the misspelt name of an array, the brackets may be no update at all.
        if (build.problems.length > problemsBefore && build.hasErrors) {
            return operand;
        }
        const afterOperand = { offset: brackets.receiver.span.end, end: brackets.span.end };
        const gap = Math.max(0, build.textOf(afterOperand).search(/[[{]/));
        const updateSpan = build.origin.lines.span({ offset: afterOperand.offset + gap, end: afterOperand.end });
        return { kind: 'update', update: updateOf(this.expressions, brackets), updateSpan, operand, span };
    }
}
