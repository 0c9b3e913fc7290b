import {
    allSubformulas,
    type Formula,
    type GameFormula,
    type Shorthand,
    type Fairness
} from '../../../model/formula.js';
import type { Measure, Quantity } from '../../../model/measure.js';
import type { StatisticalQuery } from '../../../model/statistical-query.js';
import { rangeOf } from '../../common/node-range.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import type { Build } from './build.js';
import { asTime, isTime } from './clocks.js';
import { warnOfWeakImplication, type Expressions } from './expressions.js';
import { Formulas } from './formulas.js';
import { asArithmetic } from './operands.js';
import { lowerStatistic } from './statistics.js';

export interface LoweredQuery {
    /** For `sup` and `inf`, it says that some state meets the condition. */
    readonly formula: Formula;
    readonly measure?: Measure;
    readonly statistical?: StatisticalQuery;
}

const SHORTHAND_OF: Readonly<Record<string, Shorthand>> = { 'A[]': 'AG', 'E<>': 'EF', 'A<>': 'AF', 'E[]': 'EG' };
const OBJECTIVE_OF: Readonly<Record<string, GameFormula['operator']>> = { 'A[]': 'AG', 'A<>': 'AF', U: 'AU', W: 'AW' };

export function lowerQuery(expressions: Expressions, query: ast.Query, fairness?: Fairness): LoweredQuery {
    const { build } = expressions;
    const { path, measure: kind, measured, operand, consequence } = query;
    const span = build.spanOf(query);
    if (query.statistic) {
        return {
            formula: { kind: 'constant', value: true, span },
            statistical: lowerStatistic(expressions, query.statistic)
        };
    }
    const conditionOf = (node: ast.Expression): Formula =>
        new Formulas(expressions, false).formula(build.phrases.of(node));
    const apply = (operator: Shorthand, inner: Formula, where = span): Formula => ({
        kind: 'shorthand',
        operator,
        operands: [inner],
        span: where,
        ...((operator === 'AF' || operator === 'EG') && (fairness ? { fairness } : { countsTimelocks: true }))
    });
    const condition: Formula = operand ? conditionOf(operand) : { kind: 'constant', value: true, span };
    if (query.isGame) {
        const operands = consequence ? [condition, conditionOf(consequence)] : [condition];
        return { formula: { kind: 'game', operator: OBJECTIVE_OF[path ?? query.until!], operands, span } };
    }
    if (kind === 'sup' || kind === 'inf') {
        const quantities = measured!.expressions.flatMap(
            node => build.attempt(() => quantityOf(expressions, node)) ?? []
        );
        return { formula: apply('EF', condition), measure: { kind, condition, quantities } };
    }
    if (kind) {
        build.fail(
            'unsupported',
            rangeOf(query, 'measure'),
            `'${kind}' queries are not supported. Ask for 'inf' and 'sup' in its place.`
        );
    }
    if (!consequence) {
        warnOfWeakImplication(build, path, build.phrases.of(operand!));
        return { formula: apply(SHORTHAND_OF[path!], condition) };
    }
    const conclusion = apply('AF', conditionOf(consequence), build.spanOf(consequence));
    return { formula: apply('AG', { kind: 'implies', premise: condition, conclusion, span }) };
}

/** The query under the strategy that it names, if any. `games` has those of the queries before it. */
export function underStrategy(
    build: Build,
    query: ast.Query,
    lowered: LoweredQuery,
    games: ReadonlyMap<string, Formula>
): LoweredQuery {
    const { under: name } = query;
    if (name === undefined) {
        return lowered;
    }
    const game = games.get(name);
    if (!game) {
        const advice = `An earlier query must give it, as 'strategy ${name} = control: …' does. Learned strategies are not supported.`;
        return build.fail('unsupported', rangeOf(query, 'under'), `There is no strategy ${quote(name)}. ${advice}`);
    }
    const { formula: operand } = lowered;
    if (allSubformulas(operand).some(part => part.kind === 'shorthand' && part.fairness)) {
        return build.fail('unsupported', rangeOf(query, 'under'), "Fairness is not supported 'under' a strategy.");
    }
    return { ...lowered, formula: { kind: 'under', name, game, operand, span: operand.span } };
}

function quantityOf(expressions: Expressions, node: ast.Expression): Quantity {
    const { build } = expressions;
    const { value, span } = build.pure('A query', () => expressions.operandOf(node));
    const text = build.shownTextOf(span).replace(/\s+/g, ' ');
    if (!isTime(value)) {
        return { kind: 'integer', expression: asArithmetic(build, value, span, 'a number or a clock'), text, span };
    }
    const { clock, minus, offset } = asTime(build, value, span);
    return clock && offset.kind === 'number' && offset.value === 0
        ? { kind: 'clock', clock, minus, text, span }
        : build.fail(
              'unsupported',
              span,
              "'sup' and 'inf' take a number, a clock, or the difference of two clocks with nothing added."
          );
}
