import { allCommute } from '../../../analysis/commutation.js';
import { isWithin, TRUTH } from '../../../analysis/intervals.js';
import { ANY_INTEGER, type Expression, type Routine, type Statement } from '../../../model/expression.js';
import { remembered } from '../remembered.js';
import { type Observed } from './effect-log.js';
import { ExpressionTranslator } from './expression-translator.js';
import { constantOf, type TypedTree } from './typed-tree.js';
import { groupOf, list, listOf, TooIntricate, PLAIN, type CodeTree } from './code-tree.js';

/**
 * Translates calls and statements too. A function is translated once for each set of cells that its references
 * point to.
 */
export class FunctionTranslator extends ExpressionTranslator {
    private readonly bodies = new Map<string, Observed<TypedTree>>();
    /** What the function at hand returns. */
    private returned: TypedTree[] = [];

    protected call({ routine: number, operands }: Expression & { kind: 'call' }): TypedTree {
        const { cells, effects } = this;
        const routine = this.network.routines[number];
        const values = operands.map(operand => this.expression(operand));
        const passed = values.map((value, index) => {
            const address = cells.addressOf('local', routine.parameters[index]);
            const parameter = cells.cell(address);
            cells.sorts.join(parameter.sort, value.sort);
            effects.mayFailUnless(isWithin(value.range, cells.rangeOf(address)));
            return list('pass', parameter.tree, value.tree);
        });
        const key = `${number} ${values.map(({ origins }) => origins?.join()).join(' ')}`;
        const { result, isHarmless, accesses } = remembered(this.bodies, key, () => this.bodyOf(routine, values));
        cells.spend(accesses.length);
        accesses.forEach(access => effects.accesses.push(access));
        effects.mayFailUnless(isHarmless);
        return { ...result, tree: list('call', result.tree, ...passed) };
    }

    private bodyOf(routine: Routine, values: readonly TypedTree[]): Observed<TypedTree> {
        const { cells } = this;
        const ofCaller = this.returned;
        this.returned = [];
        routine.parameters.forEach((cell, index) => this.references.set(cell, values[index].origins));
        const observed = this.effects.observeApart(() => this.resultOf(routine, this.statement(routine.body)));
        this.returned = ofCaller;
        // A function sets its own locals before it reads them, so one call cannot disturb another through them.
        const seesCaller = values.some(({ origins }) => origins?.some(origin => cells.spaceOf(origin) === 'local'));
        const accesses = observed.accesses.filter(access => seesCaller || !cells.areLocal(access.cells));
        return { ...observed, accesses: [...new Set(accesses)] };
    }

    private resultOf({ result, body }: Routine, statements: CodeTree): TypedTree {
        const {
            returned,
            cells: { sorts }
        } = this;
        const sort = sorts.fresh();
        const { min, max } = result ?? TRUTH;
        returned.forEach(value => sorts.join(sort, value.sort));
        this.effects.mayFailUnless(
            !result || (endsInReturn(body) && returned.every(({ range }) => isWithin(range, result)))
        );
        const origins = returned[0]?.origins;
        if (returned.some(value => value.origins?.join() !== origins?.join())) {
            throw new TooIntricate();
        }
        const tree = result
            ? list('function', statements, { kind: 'range', sort, min, max })
            : list('procedure', statements);
        return { tree, sort: result ? sort : PLAIN, range: result ?? ANY_INTEGER, origins };
    }

    private statement(statement: Statement | undefined): CodeTree {
        const { effects } = this;
        this.cells.spend();
        switch (statement?.kind) {
            case undefined:
                return list('nothing');
            case 'evaluate':
                return list('evaluate', this.effect(statement.expression));
            case 'block':
                return listOf(
                    'block',
                    statement.statements.map(inner => this.statement(inner))
                );
            case 'if': {
                const { test, then, otherwise } = statement;
                return list('if', this.number(test).tree, this.statement(then), this.statement(otherwise));
            }
            case 'each':
                return this.each(statement);
            case 'return':
                return this.exit(statement.value);
            case 'break':
            case 'continue':
                effects.exits.push(statement.kind);
                return list(statement.kind);
            case 'assert':
                effects.hazards++;
                return list('assert', this.number(statement.test).tree);
            case 'loop': {
                const { test, body, step, testsLast } = statement;
                effects.hazards++;
                const round = [this.statement(body), ...(step ? [this.effect(step)] : [])];
                return list(`loop ${testsLast === true}`, this.number(test).tree, ...round);
            }
        }
    }

    private exit(expression: Expression | undefined): CodeTree {
        const value = this.expression(expression ?? { kind: 'number', value: 0 });
        const constant = constantOf(value);
        this.returned.push(value);
        this.effects.exits.push(constant === undefined ? 'return' : `return ${constant}`);
        return list('return', value.tree);
    }

    /** The order of the rounds has no say if they commute, or if they only look for a reason to return one same value. */
    private each(loop: Statement & { kind: 'each' }): CodeTree {
        const rounds = this.writtenOut(loop, () => this.effects.observe(() => this.statement(loop.body)));
        if (!rounds) {
            return this.countedLoop('each', loop, this.statement(loop.body));
        }
        const exits = new Set(rounds.flatMap(round => round.exits).filter(exit => exit !== 'continue'));
        const returnsOneConstant = exits.size === 1 && !exits.has('break') && !exits.has('return');
        const onlySearches = returnsOneConstant && rounds.every(round => round.isHarmless);
        const commute = onlySearches || (exits.size === 0 && allCommute(rounds.map(round => round.accesses)));
        return groupOf(
            'each',
            rounds.map(round => round.result),
            commute
        );
    }
}

function endsInReturn(statement: Statement | undefined): boolean {
    switch (statement?.kind) {
        case 'block':
            return endsInReturn(statement.statements.at(-1));
        case 'if':
            return endsInReturn(statement.then) && endsInReturn(statement.otherwise);
        default:
            return statement?.kind === 'return';
    }
}
