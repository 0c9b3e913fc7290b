// The one lowering of sets of actions. A format only says which processes, channels or events a name stands for.

import { CONTROLLABLE, UNCONTROLLABLE } from '../../model/action-set.js';
import { allSubformulas, type Formula, type ActionSet } from '../../model/formula.js';
import { quote } from '../common/problems.js';
import type { FormulaFormat, WrittenCrossing } from './written-formula.js';

const CONNECTIVES: readonly string[] = ['constant', 'not', 'and', 'or', 'implies'];
const DATA_ATOMS: readonly string[] = ['test', 'data'];
const CLOCK_ATOMS: readonly string[] = ['constraint', 'clockTest'];
/** It stands in for a set with an error. */
const NO_ACTIONS: ActionSet = { kind: 'or', operands: [] };

export class ActionLowering<Node> {
    constructor(
        private readonly format: FormulaFormat<Node>,
        private readonly lowerFormula: (node: Node) => Formula
    ) {}

    lower(node: Node): ActionSet {
        const { format } = this;
        const crossing = format.crossingOf(node);
        if (crossing) {
            return this.crossing(crossing);
        }
        const word = format.undeclaredWordOf(node);
        if (word === 'controllable' || word === 'uncontrollable') {
            return word === 'controllable' ? CONTROLLABLE : UNCONTROLLABLE;
        }
        const written = format.operatorOf(node);
        switch (written?.kind) {
            case 'group':
                return this.lower(written.inner);
            case 'not':
                return { kind: 'not', operand: this.lower(written.operand) };
            case 'and':
            case 'or':
                return { kind: written.kind, operands: written.operands.map(operand => this.lower(operand)) };
            default:
                return format.lowerOwnActions(node) ?? NO_ACTIONS;
        }
    }

    /** A formula that one state settles. `word` is the word that takes it, for the message. */
    stateCondition(node: Node, word: string): Formula {
        const { reporter } = this.format;
        const condition = this.lowerFormula(node);
        const allowed = [...CONNECTIVES, ...DATA_ATOMS, ...CLOCK_ATOMS];
        const modal = allSubformulas(condition).find(part => !allowed.includes(part.kind));
        if (!modal) {
            return condition;
        }
        const culprit = quote(reporter.textOf(modal.span));
        reporter.report(
            'bad-condition',
            modal.span,
            `'${word}' takes a condition on one state, and ${culprit} is none.`
        );
        return { kind: 'constant', value: true, span: condition.span };
    }

    private crossing({ word, condition: node }: WrittenCrossing<Node>): ActionSet {
        const { reporter } = this.format;
        const condition = this.stateCondition(node, word);
        const onClock = allSubformulas(condition).find(part => CLOCK_ATOMS.includes(part.kind));
        if (onClock) {
            const fault = `'${word}' cannot test a clock, as ${quote(reporter.textOf(onClock.span))} does`;
            reporter.report('bad-condition', onClock.span, `${fault}: a delay changes that too, and is no action.`);
            return NO_ACTIONS;
        }
        const opposite: Formula = { kind: 'not', operand: condition, span: condition.span };
        return { kind: 'enter', condition: word === 'enter' ? condition : opposite };
    }
}
