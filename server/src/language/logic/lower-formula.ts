// The one lowering of the logic's operators, for flat automata and networks alike. An operator has its checks and its
// meaning here. Each format only says where the operator stands in its own syntax tree: see `FormulaFormat`.

import { allSubformulas, type Formula, type Shorthand, type Demand, type Fairness } from '../../model/formula.js';
import { FormulaBuilder } from '../../model/shorthands.js';
import type { Span } from '../../model/span.js';
import { rangeOf } from '../common/node-range.js';
import { quote, type TextRange } from '../common/problems.js';
import { foldedJunction, isConstant } from './folding.js';
import { ActionLowering } from './lower-actions.js';
import { lowerDemand } from './lower-demands.js';
import type { FormulaFormat, WrittenDemand, WrittenFair, WrittenImplication, WrittenModal } from './written-formula.js';

const OBJECTIVES = ['AG', 'AF', 'AU'] as const;

export class FormulaLowering<Node> {
    private readonly actions: ActionLowering<Node>;
    /** That of the `\Fair` operators around the node at hand. */
    private fairness: Fairness | undefined;

    constructor(private readonly format: FormulaFormat<Node>) {
        this.actions = new ActionLowering(format, node => this.lower(node));
    }

    /** A part with an error is reported, and replaced by the format's stand-in. */
    lower(node: Node): Formula {
        return this.format.orStandIn(node, () => this.tryToLower(node));
    }

    lowerDemands(written: readonly WrittenDemand<Node>[]): Demand[] {
        return written.flatMap(demand => lowerDemand(this.format, this.actions, demand));
    }

    private tryToLower(node: Node): Formula | undefined {
        const written = this.format.operatorOf(node);
        if (!written) {
            return this.format.lowerOwn(node);
        }
        const span = this.format.spanOf(node);
        switch (written.kind) {
            case 'group':
                return this.tryToLower(written.inner);
            case 'word':
                return meaningOfWord(written.word, span);
            case 'not':
                return this.negation(written.operand, span);
            case 'and':
            case 'or':
                return this.junction(written.kind, written.operands, span);
            case 'implies':
                return this.implication(written, span);
            case 'modal':
                return this.modal(written, span);
            case 'fair':
                return this.fair(written, span);
        }
    }

    /** `\Fair` leaves no formula of its own: each operator inside that it changes gets its demands. */
    private fair({ demands, operand }: WrittenFair<Node>, span: Span): Formula {
        const outer = this.fairness;
        this.fairness = { demands: [...(outer?.demands ?? []), ...this.lowerDemands(demands)], span };
        const formula = this.lower(operand);
        this.fairness = outer;
        return formula;
    }

    private negation(node: Node, span: Span): Formula {
        const operand = this.negatable(this.lower(node), "after '!'");
        return this.format.folding && operand.kind === 'constant'
            ? { kind: 'constant', value: !operand.value, span }
            : { kind: 'not', operand, span };
    }

    private junction(kind: 'and' | 'or', nodes: readonly Node[], span: Span): Formula {
        const { folding } = this.format;
        const operands: Formula[] = [];
        for (const node of nodes) {
            if (folding && isConstant(operands.at(-1), kind === 'or')) {
                folding.checkOnly(() => this.lower(node));
            } else {
                operands.push(this.lower(node));
            }
        }
        return folding ? foldedJunction(kind, operands, span) : { kind, operands, span };
    }

    private implication(written: WrittenImplication<Node>, span: Span): Formula {
        const { folding } = this.format;
        const premise = this.negatable(this.lower(written.premise), `before '${written.operator}'`);
        if (folding && isConstant(premise, false)) {
            folding.checkOnly(() => this.lower(written.conclusion));
            return { kind: 'constant', value: true, span };
        }
        // A true conclusion is not folded, since the test for vacuity asks whether the premise can hold.
        return { kind: 'implies', premise, conclusion: this.lower(written.conclusion), span };
    }

    /**
     * The formula, or a stand-in if it names an equation: under a negation the equations would not be monotone, and
     * might have no solution. `where` says which operator would negate it.
     */
    private negatable(formula: Formula, where: string): Formula {
        const { reporter } = this.format;
        const named = allSubformulas(formula).find(part => part.kind === 'predicate');
        if (!named) {
            return formula;
        }
        const fault = `The predicate ${quote(reporter.textOf(named.span))} cannot stand ${where}, which negates it.`;
        const advice = 'Write its opposite as an equation of its own, or use a shorthand such as \\AG here.';
        reporter.report('negated-predicate', named.span, `${fault} ${advice}`);
        return { kind: 'constant', value: true, span: formula.span };
    }

    private modal(written: WrittenModal<Node>, span: Span): Formula | undefined {
        switch (written.syntax.operator) {
            case '\\AllAct':
                return this.actionOperator('allAct', written, span);
            case '\\ExistAct':
                return this.actionOperator('existAct', written, span);
            case '\\forall':
                return this.timeOperator('forallTime', written, span);
            case '\\exists':
                return this.timeOperator('existsTime', written, span);
            case '\\Control':
                return this.game(written, span);
            default:
                return this.shorthand(written, span);
        }
    }

    private game({ syntax, operands, evaluateBound }: WrittenModal<Node>, span: Span): Formula | undefined {
        const { reporter } = this.format;
        const refuse = (range: TextRange, message: string): undefined =>
            reporter.report('bad-shorthand', range, message);
        if (evaluateBound) {
            const message = 'The time bound of a game goes on the operator inside, as in \\Control(\\AF[<= 10](…)).';
            return refuse(rangeOf(syntax, 'op'), message);
        }
        let inner = this.format.operatorOf(operands[0]);
        while (inner?.kind === 'group') {
            inner = this.format.operatorOf(inner.inner);
        }
        const objective = inner?.kind === 'modal' ? inner : undefined;
        const operator = OBJECTIVES.find(name => `\\${name}` === objective?.syntax.operator);
        if (!objective || !operator || operands.length > 1) {
            const where = this.format.spanOf(operands.at(-1)!);
            const found = objective && !operator ? objective.syntax.operator : quote(reporter.textOf(where));
            const fault = operands.length > 1 ? 'and no second formula' : `not ${found}`;
            return refuse(
                where,
                `\\Control takes one \\AG, \\AF or \\AU, ${fault}. It says what the controller has to ensure, whatever the environment does.`
            );
        }
        const lowered = this.shorthand(objective, span);
        return lowered?.kind === 'shorthand'
            ? { kind: 'game', operator, bound: lowered.bound, operands: lowered.operands, span }
            : undefined;
    }

    private actionOperator(kind: 'allAct' | 'existAct', written: WrittenModal<Node>, span: Span): Formula {
        const actions = written.actions === undefined ? undefined : this.actions.lower(written.actions);
        return new FormulaBuilder(span).act(kind, this.lower(written.operands[0]), actions);
    }

    private timeOperator(kind: 'forallTime' | 'existsTime', written: WrittenModal<Node>, span: Span): Formula {
        const early = this.format.lowersRelativeLast ? this.lower(written.operands[0]) : undefined;
        const relative = written.relative === undefined ? undefined : this.lower(written.relative);
        return { kind, relative, operand: early ?? this.lower(written.operands[0]), span };
    }

    private shorthand(written: WrittenModal<Node>, span: Span): Formula | undefined {
        const { reporter } = this.format;
        const { syntax, evaluateBound } = written;
        const operator = syntax.operator.slice(1) as Shorthand;
        const operands = written.operands.map(operand => this.lower(operand));
        const isUntil = operator === 'AU' || operator === 'EU';
        if (operands.length !== (isUntil ? 2 : 1)) {
            const needed = isUntil
                ? `two formulas: ${syntax.operator}(a, b) means a until b`
                : "one formula. Join several with '&&' or '||'";
            return reporter.report('bad-shorthand', rangeOf(syntax, 'operator'), `${syntax.operator} takes ${needed}.`);
        }
        const fairness = ['AF', 'EG', 'AU'].includes(operator) ? this.fairness : undefined;
        const unbounded = { kind: 'shorthand', operator, operands, span, ...(fairness && { fairness }) } as const;
        if (!evaluateBound) {
            return unbounded;
        }
        if (syntax.op === '!=') {
            return reporter.report(
                'bad-shorthand',
                rangeOf(syntax, 'op'),
                'A time bound uses one of <, <=, ==, >= and >.'
            );
        }
        const bound = evaluateBound();
        return bound && { ...unbounded, bound };
    }
}

function meaningOfWord(word: string, span: Span): Formula {
    const make = new FormulaBuilder(span);
    switch (word) {
        case 'deadlock':
            return make.time('forallTime', make.act('allAct', make.constant(false)));
        case 'AbleWaitInf':
            return make.wait('ableWaitInf');
        case 'UnableWaitInf':
            return make.wait('unableWaitInf');
        default:
            return make.constant(word === 'TRUE');
    }
}
