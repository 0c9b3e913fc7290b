// The one lowering of the demands in `\Fair[…]`, and of those that a query takes from its comment or from `--fair`.

import type { Demand } from '../../model/formula.js';
import { quote } from '../common/problems.js';
import type { ActionLowering } from './lower-actions.js';
import type { FormulaFormat, WrittenDemand } from './written-formula.js';

/** A demand with an error is reported, and left out. */
export function lowerDemand<Node>(
    format: FormulaFormat<Node>,
    actions: ActionLowering<Node>,
    written: WrittenDemand<Node>
): Demand[] {
    if (written.kind === 'forall') {
        return written.forEachValue((name, value) =>
            lowerDemand(format, actions, written.body).map(demand => ({
                ...demand,
                text: withValue(demand.text, name, value)
            }))
        );
    }
    const { word, subject } = written;
    const span = format.spanOf(subject);
    const subjectText = format.shownTextOf(span).replace(/\s+/g, ' ');
    const text = `${word} ${subjectText}`;
    if (word === 'often') {
        return [{ kind: word, text, condition: actions.stateCondition(subject, word) }];
    }
    if (word === 'weak' || word === 'strong') {
        return [{ kind: word, text, actions: actions.lower(subject) }];
    }
    const advice = "Write 'weak' or 'strong' before a set of actions, or 'often' before a condition.";
    format.reporter.report('bad-condition', span, `${quote(subjectText)} is no demand. ${advice}`);
    return [];
}

function withValue(text: string, name: string, value: number): string {
    return text.replace(/\.?[A-Za-z_][\w$#]*/g, word => (word === name ? String(value) : word));
}
