// Limits how deeply a function's code nests through its calls, so that running it cannot overflow the stack.
import { expressionsOf, subexpressions, type Expression, type Statement } from '../../../model/expression.js';
import { formatCount, MAX_CALL_HEIGHT } from '../limits.js';
import type { Build } from './build.js';

/** The most statements and operators that are open at once while a body runs, with those of the functions it calls. */
export function heightOf(build: Build, body: Statement): number {
    const ofExpression = (expression: Expression, above: number): number => {
        const called = expression.kind === 'call' ? above + build.routineHeights[expression.routine] : 0;
        if (expression.kind === 'call' && called > MAX_CALL_HEIGHT) {
            build.fail(
                'limit-exceeded',
                expression.span,
                `With the functions that it calls, this has more than ${formatCount(MAX_CALL_HEIGHT)} ` +
                    'statements and operators inside each other, which is the limit. Store the result of the call in a variable first.'
            );
        }
        return subexpressions(expression).reduce(
            (most, inner) => Math.max(most, ofExpression(inner, above + 1)),
            Math.max(above, called)
        );
    };
    const ofStatement = (statement: Statement, above: number): number => {
        const { expressions, statements } = partsOf(statement);
        const own = expressions.reduce(
            (most, expression) => Math.max(most, ofExpression(expression, above + 1)),
            above
        );
        return statements.reduce((most, inner) => Math.max(most, ofStatement(inner, above + 1)), own);
    };
    return ofStatement(body, 1);
}

function partsOf(statement: Statement): {
    readonly expressions: readonly Expression[];
    readonly statements: readonly Statement[];
} {
    switch (statement.kind) {
        case 'block':
            return { expressions: [], statements: statement.statements };
        case 'if':
            return {
                expressions: [statement.test],
                statements: [statement.then, ...(statement.otherwise ? [statement.otherwise] : [])]
            };
        case 'loop':
            return {
                expressions: [statement.test, ...(statement.step ? [statement.step] : [])],
                statements: [statement.body]
            };
        case 'each':
            return { expressions: [], statements: [statement.body] };
        default:
            return { expressions: expressionsOf(statement), statements: [] };
    }
}
