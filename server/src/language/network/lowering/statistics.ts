// Lowers the queries that random runs answer.
import { isFixed } from '../../../model/expression.js';
import type {
    MitlFormula,
    Observable,
    RunBound,
    RunProperty,
    StateCondition,
    StatisticalQuery
} from '../../../model/statistical-query.js';
import { rangeOf } from '../../common/node-range.js';
import type * as ast from '../generated/ast.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { asArithmetic, asGuard, mismatch } from './operands.js';
import { withoutGroups, type Phrase, type PhraseOf } from './phrases.js';

const TRUE: MitlFormula = { kind: 'and', operands: [] };

export function lowerStatistic(expressions: Expressions, node: ast.Statistic): StatisticalQuery {
    const reader = new StatisticReader(expressions);
    switch (node.$type) {
        case 'Probability':
            return reader.probability(node);
        case 'Mean':
            return reader.mean(node);
        case 'Simulation':
            return reader.simulation(node);
    }
}

class StatisticReader {
    private readonly build: Build;

    constructor(private readonly expressions: Expressions) {
        this.build = expressions.build;
    }

    probability({ chance, op, other, threshold: written }: ast.Probability): StatisticalQuery {
        const property = this.property(chance);
        const runs = this.runs(chance.bound);
        if (other) {
            const [first, second] = op === '>=' ? [property, this.property(other)] : [this.property(other), property];
            return { kind: 'comparison', first, second, runs: runs ?? this.runs(other.bound) };
        }
        if (!written) {
            return { kind: 'probability', property, runs };
        }
        const threshold = this.constant(written, 'A probability', 'from 0 to 1', value => value >= 0 && value <= 1);
        return { kind: 'test', property, op: op!, threshold, runs };
    }

    mean(node: ast.Mean): StatisticalQuery {
        const { bound, extremum, observed } = node;
        if (extremum !== 'min' && extremum !== 'max') {
            return this.build.fail(
                'syntax',
                rangeOf(node, 'extremum'),
                "Write 'min' or 'max' here, for the smallest or the largest value in each run."
            );
        }
        return {
            kind: 'mean',
            bound: this.bound(bound),
            runs: this.runs(bound),
            extremum,
            observable: this.observable(observed)
        };
    }

    simulation(node: ast.Simulation): StatisticalQuery {
        const { build } = this;
        // The older syntax has the number of runs before the bound, as in `simulate 5 [<=10] { n }`.
        const older = node.runs === undefined ? undefined : Number(node.runs);
        if (older !== undefined && (!isCount(older) || node.bound.runs)) {
            build.fail(
                'bad-value',
                rangeOf(node, 'runs'),
                'The number of runs is a whole number from 1 on, and is given once.'
            );
        }
        const [condition, kept] = node.filter.toReversed();
        return {
            kind: 'simulation',
            bound: this.bound(node.bound),
            runs: older ?? this.runs(node.bound),
            observables: node.observed.expressions.flatMap(part => build.attempt(() => this.observable(part)) ?? []),
            filter: condition && {
                condition: this.condition(build.phrases.of(condition)),
                kept: kept && this.count(kept)
            }
        };
    }

    private property({ bound: written, formula }: ast.Chance): RunProperty {
        const { build } = this;
        const phrase = withoutGroups(build.phrases.of(formula));
        if (!written) {
            return { kind: 'mitl', formula: this.mitl(phrase), span: phrase.span };
        }
        const bound = this.bound(written);
        if (phrase.kind !== 'temporal' || phrase.node.interval || !['<>', '[]', 'U'].includes(phrase.node.operator)) {
            const message =
                'After a bound comes (<> p), ([] p) or (p U q). A formula with intervals has no bound, as in Pr (<>[2, 5] p).';
            return build.fail('syntax', phrase.span, message);
        }
        const [first, second] = phrase.operands.map(operand => this.condition(operand));
        return second
            ? { kind: 'until', bound, hold: first, goal: second }
            : { kind: phrase.node.operator === '<>' ? 'eventually' : 'always', bound, condition: first };
    }

    /** A formula of metric interval temporal logic (MITL), as in `Pr (<>[2, 5] p)`. */
    private mitl(written: Phrase): MitlFormula {
        const phrase = withoutGroups(written);
        const { expressions } = this;
        if (isTemporal(phrase)) {
            switch (phrase.kind) {
                case 'temporal':
                    return this.temporal(phrase);
                case 'not':
                    return negated(this.mitl(phrase.operand));
                case 'and':
                case 'or':
                    return { kind: phrase.kind, operands: phrase.operands.map(operand => this.mitl(operand)) };
                case 'implies':
                    return { kind: 'or', operands: [negated(this.mitl(phrase.left)), this.mitl(phrase.right)] };
                case 'quantified': {
                    const { binder, quantifier } = phrase.node;
                    const operands = expressions.forEachValue(binder, expressions.types.domainOf(binder), () =>
                        this.mitl(phrase.body)
                    );
                    return { kind: quantifier === 'forall' ? 'and' : 'or', operands };
                }
            }
        }
        return { kind: 'atom', condition: this.condition(written) };
    }

    private temporal({ node: { operator, interval }, operands, span }: PhraseOf<'temporal'>): MitlFormula {
        const [first, second] = operands.map(operand => this.mitl(operand));
        if (operator === 'X') {
            return interval
                ? this.build.fail('syntax', span, "'X' has no interval.")
                : { kind: 'next', operand: first };
        }
        if (!interval) {
            const example = second ? `(p ${operator}[0, 10] q)` : `(${operator}[0, 10] p)`;
            return this.build.fail(
                'syntax',
                span,
                `A random run needs an end. Bound it as in Pr[<=10](…), or give an interval, as in Pr ${example}.`
            );
        }
        const from = this.limit(interval.from);
        const to = this.constant(
            interval.to,
            'The end of this interval',
            `at least ${from}`,
            value => value >= from && value < Infinity
        );
        const until = (hold: MitlFormula, goal: MitlFormula): MitlFormula => ({ kind: 'until', hold, goal, from, to });
        switch (operator) {
            case '<>':
                return until(TRUE, first);
            case '[]':
                return negated(until(TRUE, negated(first)));
            case 'U':
                return until(first, second);
            default:
                // `R`, release, is the dual of until.
                return negated(until(negated(first), negated(second)));
        }
    }

    private bound({ countsActions, clock, limit }: ast.RunBound): RunBound {
        const { build } = this;
        if (!clock) {
            return { kind: countsActions ? 'actions' : 'time', limit: this.limit(limit) };
        }
        const { value, span } = build.pure('A query', () => this.expressions.operandOf(clock));
        if (value.kind !== 'stored' || value.type.kind !== 'clock') {
            return mismatch(build, value, span, 'a clock');
        }
        const place = value.places.clock!;
        return isFixed(place)
            ? { kind: 'clock', clock: place.offset, limit: this.limit(limit) }
            : build.fail(
                  'not-constant',
                  span,
                  'A bound is on a fixed clock, so its indices must be constant and within the array.'
              );
    }

    private condition(phrase: Phrase): StateCondition {
        const { build } = this;
        const { span } = phrase;
        return { guard: build.pure('A query', () => asGuard(build, this.expressions.value(phrase), span)), span };
    }

    private observable(node: ast.Expression): Observable {
        const { span } = this.build.phrases.of(node);
        const expression = this.expressions.amount('A query', node);
        return { text: this.build.shownTextOf(span).replace(/\s+/g, ' '), expression, span };
    }

    private runs(bound: ast.RunBound | undefined): number | undefined {
        return bound?.runs && this.count(bound.runs);
    }

    private count(node: ast.Expression): number {
        return this.constant(node, 'The number of runs', 'a whole number from 1 on', isCount);
    }

    private limit(node: ast.Expression): number {
        return this.constant(node, 'A bound', 'a finite number from 0 on', value => value >= 0 && value < Infinity);
    }

    private constant(node: ast.Expression, what: string, rule: string, fits: (value: number) => boolean): number {
        const { build } = this;
        const { value, span } = build.constant(what, () => this.expressions.operandOf(node));
        const number = build.evaluate(asArithmetic(build, value, span), span);
        return fits(number) ? number : build.fail('bad-value', span, `${what} is ${rule}, but this is ${number}.`);
    }
}

function isCount(value: number): boolean {
    return Number.isSafeInteger(value) && value > 0;
}

function negated(operand: MitlFormula): MitlFormula {
    return { kind: 'not', operand };
}

/** Whether it speaks of more than one state. */
function isTemporal(written: Phrase): boolean {
    const phrase = withoutGroups(written);
    switch (phrase.kind) {
        case 'not':
            return isTemporal(phrase.operand);
        case 'and':
        case 'or':
            return phrase.operands.some(isTemporal);
        case 'implies':
            return isTemporal(phrase.left) || isTemporal(phrase.right);
        case 'quantified':
            return phrase.node.quantifier !== 'sum' && isTemporal(phrase.body);
        default:
            return phrase.kind === 'temporal';
    }
}
