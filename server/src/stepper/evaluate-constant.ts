import type { Expression } from '../model/expression.js';
import type { Model } from '../model/model.js';
import type { Network } from '../model/network.js';
import { ExpressionCompiler } from './compile/expression-compiler.js';
import { Script } from './compile/script.js';
import { storageOf } from './compile/storage.js';
import { supportFor } from './compile/support.js';
import { RandomStream } from './random-stream.js';
import { Valuation } from './valuation.js';

const NO_MODEL: Model = {
    source: '',
    clocks: [],
    controls: [],
    initially: [],
    invariants: [],
    transitions: [],
    equations: [],
    start: 0
};

/** The value of an expression that reads no variable and draws no number, as a random run has it. Throws `RuntimeFault`. */
export function evaluateConstant(
    expression: Expression,
    { routines, constants, locals }: Pick<Network, 'routines' | 'constants' | 'locals'>
): number {
    const network: Network = {
        templates: [],
        processes: [],
        edges: [],
        channels: [],
        defaultPriority: 0,
        meetings: [],
        variables: [],
        routines,
        constants,
        locals
    };
    const valuation = new Valuation(NO_MODEL, network);
    const script = new Script();
    const name = script.define(
        '',
        `return ${new ExpressionCompiler(script, storageOf(valuation), network).value(expression)};`
    );
    return script.link(supportFor(valuation, network, new RandomStream(), script.spans))<() => number>(name)();
}
