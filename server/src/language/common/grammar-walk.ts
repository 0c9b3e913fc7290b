// An LL(1) parser that interprets a Langium grammar without recursion, for text that is nested too deeply for the call stack.

import { GrammarAST } from 'langium';

type Element = GrammarAST.AbstractElement;

/** What a parser does, in order. A rule's steps lie between its `enter` and its `leave`. */
export type Step =
    | { readonly kind: 'consume'; readonly element: Element }
    | { readonly kind: 'action'; readonly element: GrammarAST.Action }
    | { readonly kind: 'enter' | 'leave'; readonly element: GrammarAST.RuleCall };

type Task = Step | { readonly kind: 'match'; readonly element: Element; readonly cardinality: Element['cardinality'] };

/** An element's FIRST set: the kinds of token that it can begin with, and whether it can match nothing at all. */
interface Beginning {
    readonly kinds: ReadonlySet<string>;
    readonly mayBeEmpty: boolean;
}

const beginnings = new WeakMap<Element, Beginning>();

/**
 * Reads one call of a rule with a stack of its own, and one token of lookahead. `kindAt` counts from the call's first
 * token. Undefined if there is a syntax error.
 */
export function walkRule(call: GrammarAST.RuleCall, kindAt: (index: number) => string): Step[] | undefined {
    const steps: Step[] = [];
    const tasks: Task[] = [{ kind: 'match', element: call, cardinality: undefined }];
    const match = (element: Element): Task => ({ kind: 'match', element, cardinality: element.cardinality });
    let position = 0;
    const isNext = (element: Element): boolean => beginningOf(element).kinds.has(kindAt(position));
    for (let task = tasks.pop(); task; task = tasks.pop()) {
        if (task.kind !== 'match') {
            steps.push(task);
            continue;
        }
        const { element, cardinality } = task;
        if (!isNext(element)) {
            if (isOptional(cardinality)) {
                continue;
            }
            if (!beginningOf(element).mayBeEmpty) {
                return undefined;
            }
        }
        if (cardinality === '*' || cardinality === '+') {
            tasks.push({ kind: 'match', element, cardinality: '*' });
        }
        const parts = partsOf(element);
        if (GrammarAST.isAction(element)) {
            steps.push({ kind: 'action', element });
        } else if (parts.length === 0) {
            steps.push({ kind: 'consume', element });
            position++;
        } else if (GrammarAST.isAlternatives(element)) {
            tasks.push(match(parts.find(isNext) ?? parts.find(mayBeSkipped)!));
        } else {
            if (GrammarAST.isRuleCall(element)) {
                steps.push({ kind: 'enter', element });
                tasks.push({ kind: 'leave', element });
            }
            tasks.push(...parts.map(match).reverse());
        }
    }
    return steps;
}

/** None for a token or an action. */
function partsOf(element: Element): readonly Element[] {
    if (GrammarAST.isGroup(element) || GrammarAST.isAlternatives(element)) {
        return element.elements;
    }
    if (GrammarAST.isAssignment(element)) {
        return [element.terminal];
    }
    return GrammarAST.isRuleCall(element) && GrammarAST.isParserRule(element.rule.ref)
        ? [element.rule.ref.definition]
        : [];
}

function tokenKindOf(element: Element): string {
    if (GrammarAST.isCrossReference(element)) {
        return tokenKindOf(element.terminal!);
    }
    return GrammarAST.isKeyword(element) ? element.value : (element as GrammarAST.RuleCall).rule.ref!.name;
}

function isOptional(cardinality: Element['cardinality']): boolean {
    return cardinality === '?' || cardinality === '*';
}

function mayBeSkipped(element: Element): boolean {
    return isOptional(element.cardinality) || beginningOf(element).mayBeEmpty;
}

function beginningOf(element: Element): Beginning {
    if (!beginnings.has(element)) {
        beginnings.set(element, findBeginning(element));
    }
    return beginnings.get(element)!;
}

function findBeginning(element: Element): Beginning {
    const parts = partsOf(element);
    const kindsOf = (leading: readonly Element[]): Set<string> =>
        new Set(leading.flatMap(part => [...beginningOf(part).kinds]));
    if (GrammarAST.isAlternatives(element)) {
        return { kinds: kindsOf(parts), mayBeEmpty: parts.some(mayBeSkipped) };
    }
    if (parts.length === 0 && !GrammarAST.isAction(element)) {
        return { kinds: new Set([tokenKindOf(element)]), mayBeEmpty: false };
    }
    const needed = parts.findIndex(part => !mayBeSkipped(part));
    return { kinds: kindsOf(needed < 0 ? parts : parts.slice(0, needed + 1)), mayBeEmpty: needed < 0 };
}
