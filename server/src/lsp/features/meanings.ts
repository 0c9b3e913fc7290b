import type { Shorthand } from '../../model/formula.js';
import { code, codeBlock } from './markdown.js';

/** One plain sentence for each keyword and operator. */
export const MEANINGS: Readonly<Partial<Record<string, string>>> = {
    '#define': 'Gives a name to a whole number.',
    CLOCKS: 'Declares clocks: real numbers that all grow at the same rate, and that transitions can reset to 0.',
    CONTROL:
        'Declares control variables: whole numbers that only transitions change. They start at 0 unless given a value.',
    INITIALLY: 'Constrains the clocks at the start. A clock that is not named here starts at 0.',
    PREDICATE: 'Lists the names of the equations. It may be left out.',
    START: 'Names the equation that is checked by default.',
    EQUATIONS: 'Holds the properties. An equation is valid if it holds in every initial state.',
    INVARIANT:
        'While the condition before the arrow holds, the clocks must meet the constraints after it, so time cannot pass beyond them.',
    TRANSITIONS: 'The steps of the automaton: (guard)->(assignments){resets}[[copies]];',
    NETWORK: 'Holds processes that share variables and meet on channels, or names a UPPAAL or TChecker file that does.',
    QUERIES:
        'Holds queries about the network, one on each line, such as A[] not deadlock or Late: Pr[<=10](<> P.late).',
    BLOCK: 'The block number: among equations that depend on each other, the lowest is the outermost fixpoint.',
    mu: 'A least fixpoint: the recursion has to end, so it suits what must happen eventually.',
    nu: 'A greatest fixpoint: the recursion may go on for ever, so it suits what must keep holding.',
    TRUE: 'Holds in every state.',
    FALSE: 'Holds in no state.',
    AbleWaitInf: 'Holds if time can pass for ever from this state.',
    UnableWaitInf: 'Holds if an invariant stops time from passing for ever from this state.',
    '\\forall': 'Holds if its operand holds after every delay that the invariants allow, 0 included.',
    '\\exists': 'Holds if its operand holds after some delay that the invariants allow, 0 included.',
    '\\rel':
        'Under \\exists time, this must hold until the operand does; under \\forall time, the operand is excused once both have held.',
    '\\AllAct':
        'Holds if its operand holds after every transition that can fire now, and so also if none can. \\AllAct[A] ranges over the set of actions A alone.',
    '\\ExistAct':
        'Holds if its operand holds after some transition that can fire now. \\ExistAct[A] ranges over the set of actions A alone.',
    '\\Fair':
        'Inside it, only fair runs count as going on for ever: those on which time grows without bound, and that meet each demand in the brackets.',
    weak: 'A demand of fairness: if from some time on one of these actions can always fire, such actions are taken again and again.',
    strong: 'A demand of fairness: if one of these actions can fire again and again, such actions are taken again and again.',
    often: 'A demand of fairness: the condition holds again and again.',
    enter: 'The actions that make the condition true when it was false. It may test no clock.',
    leave: 'The actions that make the condition false when it was true. It may test no clock.',
    controllable: "The actions in which no edge is the environment's.",
    uncontrollable: "The actions with an edge of the environment's, which is written with -u->.",
    '\\AG': 'Always: the operand holds at every moment of every run.',
    '\\EF': 'Reachable: the operand holds at some moment of some run.',
    '\\AF': 'Inevitable: every run comes to a moment at which the operand holds. A Zeno loop refutes this, and a timelock satisfies it vacuously.',
    '\\EG': 'Possibly always: on some endless run, the operand holds at every moment.',
    '\\AU': 'On every run, the first operand holds until the second does, and the second does come to hold.',
    '\\EU': 'On some run, the first operand holds until the second does.',
    '\\Control':
        "The controller has a strategy that makes the \\AG, \\AF or \\AU inside true, whatever the environment does. Edges written -u-> are the environment's, and it wins ties.",
    '&&': 'Holds if both sides hold.',
    '||': 'Holds if at least one side holds.',
    '|s|': 'Means the same as ||: at least one side holds.',
    '!': 'Holds if its operand does not. The operand may not name a predicate.',
    '->': 'Holds unless the left side holds and the right side does not.'
};

export const ARROW_MEANINGS: Readonly<Partial<Record<string, string>>> = {
    INVARIANT: 'While the condition on the left holds, the clocks must meet the constraints on the right.',
    TRANSITIONS: 'When the guard on the left holds, the changes on the right can be made, all at once and in no time.'
};

export const SHORTHAND_EQUATIONS: Readonly<Record<Shorthand, string>> = {
    AG: 'nu Z = \\forall time(a && \\AllAct(Z))',
    EF: 'mu Z = \\exists time(a || \\ExistAct(Z))',
    AF: 'mu Z = \\forall time\\rel[a](a || \\AllAct(Z)) && (UnableWaitInf || \\exists time(a))',
    EG: 'nu Z = \\exists time\\rel[a](a && \\ExistAct(Z)) || (AbleWaitInf && \\forall time(a))',
    AU: 'mu Z = \\forall time\\rel[b]((a || b) && (b || \\AllAct(Z))) && (UnableWaitInf || \\exists time\\rel[a](b))',
    EU: 'mu Z = \\exists time\\rel[a](b || (a && \\ExistAct(Z)))'
};

export function inWords(operator: Shorthand, [a, b]: readonly string[]): string {
    return {
        AG: `always ${a}`,
        EF: `possibly ${a}`,
        AF: `inevitably ${a}`,
        EG: `on some run, always ${a}`,
        AU: `on every run, ${a} until ${b}`,
        EU: `on some run, ${a} until ${b}`
    }[operator];
}

/** The paragraphs of a hover on an operator or a keyword. */
export function describeOperator(word: string): string[] {
    const meaning = MEANINGS[word];
    const equation = SHORTHAND_EQUATIONS[word.slice(1) as Shorthand];
    if (!meaning || !equation) {
        return meaning ? [meaning] : [];
    }
    const bound = `A time bound, as in ${code(`${word}[<= 30]`)}, counts from the moment at which the operator is evaluated.`;
    return [meaning, `${code(`${word}(${word.endsWith('U') ? 'a, b' : 'a'})`)} stands for`, codeBlock(equation), bound];
}
