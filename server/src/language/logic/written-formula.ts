// What the lowering of formulas needs from a format: its syntax tree in a form that is the same for every grammar, and
// the meaning of its atoms and updates.

import type { AstNode } from 'langium';
import type { Formula, TimeBound, ActionSet } from '../../model/formula.js';
import type { Span } from '../../model/span.js';
import type { ProblemCode, TextRange } from '../common/problems.js';

/** The outermost operator of a formula. Its operands are still nodes of the format's own tree. */
export type WrittenFormula<Node> =
    | { readonly kind: 'group'; readonly inner: Node }
    /** One of the `RESERVED_WORDS`, or `deadlock`. */
    | { readonly kind: 'word'; readonly word: string }
    | { readonly kind: 'not'; readonly operand: Node }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Node[] }
    | WrittenImplication<Node>
    | WrittenModal<Node>
    | WrittenFair<Node>;

export interface WrittenImplication<Node> {
    readonly kind: 'implies';
    /** As it is spelt, for messages. */
    readonly operator: string;
    readonly premise: Node;
    readonly conclusion: Node;
}

/** An operator that begins with a backslash. */
export interface WrittenModal<Node> {
    readonly kind: 'modal';
    /** Both grammars call the operator `operator`, and the comparison of its time bound `op`. */
    readonly syntax: AstNode & { readonly operator: string; readonly op?: string };
    readonly operands: readonly Node[];
    /** The formula in `\rel[…]`. */
    readonly relative?: Node;
    /** The set in `\AllAct[…]` or `\ExistAct[…]`. */
    readonly actions?: Node;
    /** Set if there is a time bound. It gives undefined after an error. */
    readonly evaluateBound?: () => TimeBound | undefined;
}

/** `\Fair[demands](operand)`. */
export interface WrittenFair<Node> {
    readonly kind: 'fair';
    readonly demands: readonly WrittenDemand<Node>[];
    readonly operand: Node;
}

export type WrittenDemand<Node> =
    /** The word is undefined if it was left out. */
    | { readonly kind: 'single'; readonly word: string | undefined; readonly subject: Node }
    | {
          readonly kind: 'forall';
          readonly body: WrittenDemand<Node>;
          /** Binds the name to each of its values in turn, and joins what `work` gives. */
          forEachValue<T>(work: (name: string, value: number) => T[]): T[];
      };

/** `enter(…)` or `leave(…)` in a set of actions. */
export interface WrittenCrossing<Node> {
    readonly word: string;
    readonly condition: Node;
}

export interface Reporter {
    report(code: ProblemCode, range: TextRange, message: string): undefined;
    textOf(range: TextRange): string;
}

export interface FormulaFormat<Node> {
    readonly reporter: Reporter;
    /**
     * Whether the formula in `\rel[…]` is lowered after the operand. A mistake that both have is reported where it is
     * met first.
     */
    readonly lowersRelativeLast: boolean;
    /**
     * Set if the format wants `TRUE` and `FALSE` folded into the connectives around them. An operand that then cannot
     * matter is lowered inside `checkOnly`, and dropped.
     */
    readonly folding?: { checkOnly(lower: () => unknown): void };

    spanOf(node: Node): Span;
    /** The text as the user sees it, which in an XML file is not how it is stored. */
    shownTextOf(range: TextRange): string;
    /** Undefined for what only this format knows, such as an atom or an update. */
    operatorOf(node: Node): WrittenFormula<Node> | undefined;
    /** Lowers a node that has no operator of the logic outermost. Undefined after an error. */
    lowerOwn(node: Node): Formula | undefined;
    crossingOf(node: Node): WrittenCrossing<Node> | undefined;
    /** The text of a node that is one name, if nothing declares it. */
    undeclaredWordOf(node: Node): string | undefined;
    /** Lowers a set of actions that has no operator or word of the logic outermost. Undefined after an error. */
    lowerOwnActions(node: Node): ActionSet | undefined;
    /** Runs `lower`. After an error it gives a stand-in, so that the mistakes in the other operands are reported too. */
    orStandIn(node: Node, lower: () => Formula | undefined): Formula;
}
