// What a location says: its invariant, the rates of clocks in it, and the rate of its exponential delay.
import { atomsOf, isFixed, type ClockTest, type Expression, type Guard } from '../../../model/expression.js';
import type { ClockRate, ExitRate } from '../../../model/network.js';
import type * as ast from '../generated/ast.js';
import { describeValue } from '../values.js';
import type { Build } from './build.js';
import type { Expressions } from './expressions.js';
import { dataGuard, guardJunction, isConstantGuard, junction, not, numeral, testsClock } from './folding.js';
import { asArithmetic, asGuard, asTruth } from './operands.js';
import { withoutGroups, type Phrase, type PhraseOf } from './phrases.js';
import { math } from './reals.js';

export interface LoweredLocation {
    readonly invariant: Guard;
    readonly clockRates: readonly ClockRate[];
    readonly exitRate: ExitRate | undefined;
}

const ALWAYS = guardJunction('and', []);

export function lowerLocation(expressions: Expressions, node: ast.Location): LoweredLocation {
    const { build } = expressions;
    const reader = new InvariantReader(expressions);
    // Commas mean "and", as they did before version 4.
    const parts = (node.invariant?.expressions ?? []).map(
        part =>
            build.attempt(() => build.pure('An invariant', () => reader.read(build.phrases.of(part), numeral(1)))) ??
            ALWAYS
    );
    const invariant = guardJunction('and', parts);
    const culprit = nonConvexPart(invariant);
    if (culprit) {
        build.report(
            'unsupported',
            culprit.span,
            'An invariant that leaves a choice between conditions on clocks is not supported. ' +
                "Join them with '&&', or split the location. One side of '||' may test data, as in n == 0 || x <= 5."
        );
    }
    const { rate } = node;
    return {
        invariant,
        clockRates: reader.rates,
        exitRate: rate && build.attempt(() => exitRateOf(expressions, rate))
    };
}

/** `r : q` is r / q, even for integers. */
function exitRateOf(expressions: Expressions, node: ast.Rate): ExitRate {
    const span = expressions.build.spanOf(node);
    const parts = node.parts.map(part => expressions.amount('A rate', part));
    return { rate: parts.length > 1 ? math('/', parts, span) : parts[0], span };
}

/** Takes the rates out of an invariant, and gives what is left. */
class InvariantReader {
    readonly rates: ClockRate[] = [];
    private readonly build: Build;

    constructor(private readonly expressions: Expressions) {
        this.build = expressions.build;
    }

    /** `where` is the condition under which this part of the invariant, and so each rate in it, applies. */
    read(written: Phrase, where: Expression): Guard {
        const { build, expressions } = this;
        const phrase = withoutGroups(written);
        if (hasRate(phrase)) {
            switch (phrase.kind) {
                case 'and':
                    return guardJunction(
                        'and',
                        phrase.operands.map(operand => this.read(operand, where))
                    );
                case 'quantified': {
                    const { binder } = phrase.node;
                    const domain = expressions.types.domainOf(binder);
                    const parts = expressions.forEachValue(binder, domain, () => this.read(phrase.body, where));
                    return guardJunction('and', parts);
                }
                case 'implies':
                    return this.unless(not(this.truthOf(phrase.left)), phrase.right, where);
                case 'or': {
                    const rated = phrase.operands.find(hasRate)!;
                    const others = phrase.operands.filter(operand => operand !== rated);
                    const excuses = others.map(operand => this.truthOf(operand));
                    return this.unless(junction('or', excuses), rated, where);
                }
                case 'binary':
                    this.addRate(phrase, where);
                    return ALWAYS;
            }
        }
        return asGuard(build, expressions.value(written), written.span);
    }

    private truthOf(phrase: Phrase): Expression {
        return asTruth(this.build, this.expressions.value(phrase), phrase.span);
    }

    /** Reads `excuse || phrase`, whose rates apply only while `excuse` is false. */
    private unless(excuse: Expression, phrase: Phrase, where: Expression): Guard {
        const rest = this.read(phrase, junction('and', [where, not(excuse)]));
        return isConstantGuard(rest, true) ? rest : guardJunction('or', [dataGuard(excuse), rest]);
    }

    private addRate({ left, right, span }: PhraseOf<'binary'>, where: Expression): void {
        const { build, expressions, rates } = this;
        const [primed, given] = primedIn(left) ? [primedIn(left)!, right] : [primedIn(right)!, left];
        const subject = expressions.value(primed);
        const clock = subject.kind === 'stored' && subject.type.kind === 'clock' ? subject.places.clock! : undefined;
        if (!clock) {
            return build.fail(
                'type-mismatch',
                primed.span,
                `Only a clock has a rate, but ${build.quote(primed.span)} is ${describeValue(subject)}.`
            );
        }
        const rate = asArithmetic(build, expressions.value(given), given.span);
        if (where.kind !== 'number') {
            const earlier = rates.findLast(
                other => isFixed(clock) && isFixed(other.clock) && other.clock.offset === clock.offset
            );
            rates.push({
                clock,
                rate: { kind: 'conditional', test: where, then: rate, otherwise: earlier?.rate ?? numeral(1) },
                span
            });
        } else if (where.value !== 0) {
            rates.push({ clock, rate, span });
        }
    }
}

/** The `x` of `x'`. */
function primedIn(written: Phrase): Phrase | undefined {
    const phrase = withoutGroups(written);
    return phrase.kind === 'postfix' && phrase.op === "'" ? phrase.operand : undefined;
}

/** Whether a rate stands where one can. */
function hasRate(written: Phrase): boolean {
    const phrase = withoutGroups(written);
    switch (phrase.kind) {
        case 'and':
        case 'or':
            return phrase.operands.some(hasRate);
        case 'implies':
            return phrase.op === 'imply' && hasRate(phrase.right);
        case 'quantified':
            return phrase.node.quantifier === 'forall' && hasRate(phrase.body);
        case 'binary':
            return phrase.op === '==' && [phrase.left, phrase.right].some(primedIn);
        default:
            return false;
    }
}

/**
 * A clock test that keeps the invariant from being one zone: an `x != c`, or one in the second timed side of an `or`.
 */
function nonConvexPart(guard: Guard): ClockTest | undefined {
    if (guard.kind === 'data' || guard.kind === 'clockTest') {
        return guard.kind === 'clockTest' && guard.op === '!=' ? guard : undefined;
    }
    const timed = guard.operands.filter(testsClock);
    return guard.kind === 'or' && timed.length > 1
        ? atomsOf(timed[1]).find(atom => atom.kind === 'clockTest')
        : timed.map(nonConvexPart).find(part => part);
}
