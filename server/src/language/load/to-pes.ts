// Writes the queries of a UPPAAL or TChecker model as the equations of a .pes file.

import { AstUtils } from 'langium';
import * as ast from '../network/generated/ast.js';
import { parseFragment, type Parsed } from '../network/syntax/parse.js';
import type { Instance } from '../network/values.js';
import type { ForeignReading } from './foreign-reading.js';
import type { AskedQuery } from './ask.js';
import { demandsOf } from './query-demands.js';
import { EXPECTATION, expectationOf, typedQuery } from './written-query.js';

const LOOSER_THAN_NOT = new Set(['&&', 'and', '||', 'or', 'xor', 'imply', '?']);
const DUALS: Readonly<Record<string, string>> = { 'E<>': 'A[]', 'E[]': 'A<>' };
const OBJECTIVES: Readonly<Record<string, string>> = { 'A[]': '\\AG', 'A<>': '\\AF', U: '\\AU' };

const TIMELOCK_NOTE = 'A run may end in a timelock here, as in UPPAAL. For \\AF and \\EG it may not.';
const DUAL_NOTE = 'An equation is about all initial states, so this one says the opposite.';

/** A PES file that names the model at `path`, and has its queries as equations. Undefined if the model has errors. */
export function toPes({ file: { instance }, queries }: ForeignReading, path: string): string | undefined {
    if (!instance) {
        return undefined;
    }
    const writer = new EquationWriter(instance);
    const paragraphs = queries.map(query => writer.paragraphOf(query));
    if (writer.blocks === 0) {
        paragraphs.push([writer.equation('nu', writer.freeName('NoDeadlock'), `\\AG(!${writer.deadlock})`)]);
    }
    const body = paragraphs.map(lines => lines.map(line => `  ${line}\n`).join('')).join('\n');
    return `NETWORK: "${path}"\n\nEQUATIONS: {\n${body}}\n`;
}

class EquationWriter {
    blocks: number = 0;
    readonly deadlock: string;
    private readonly hasSeveralStarts: boolean;

    constructor(private readonly instance: Instance) {
        this.deadlock = deadlockFormula(instance);
        this.hasSeveralStarts = instance.network.templates.some(({ initial }) => initial.length > 1);
    }

    paragraphOf(query: AskedQuery): string[] {
        const heading = commentLines(`${query.comment}\n${query.text}`);
        const parsed = parseFragment(typedQuery(query.text).piece, 'Query');
        const { tree } = parsed;
        const asksForValue = (tree?.measure ?? tree?.statistic) !== undefined;
        if (query.equation === undefined || !tree || asksForValue || parsed.problems.length > 0) {
            return [
                ...heading,
                `// This query has no equation: ${asksForValue ? 'it asks for a value' : 'it cannot be checked'}.`
            ];
        }
        if (tree.under !== undefined) {
            return [...heading, '// This query has no equation: it needs a strategy.'];
        }
        if (tree.isGame) {
            return [...heading, ...this.gameOf(query, parsed)];
        }
        const dual = this.hasSeveralStarts ? DUALS[tree.path ?? ''] : undefined;
        const path = dual ?? tree.path;
        const written = conditionText(parsed, tree.operand!);
        const consequence = tree.consequence && conditionText(parsed, tree.consequence);
        const isInvalid = (expectationOf(query) === 'invalid') !== (dual !== undefined);
        const lists = path === 'A[]' || path === 'E<>' ? [] : demandsOf(query);
        const condition = dual ? `!(${written})` : written;
        const name = this.freeName(query.name);
        const demands = lists.map(({ text }) => text.trim()).filter(text => text !== '');
        return [
            ...heading,
            ...(dual ? [`// ${DUAL_NOTE}`] : []),
            ...(path === 'A[]' || path === 'E<>' || lists.length > 0 ? [] : [`// ${TIMELOCK_NOTE}`]),
            ...(isInvalid ? ['// expect: invalid'] : []),
            ...(lists.length > 0
                ? [
                      this.equation(
                          'nu',
                          name,
                          `\\Fair[${demands.join(', ')}](${shorthandOf(path, condition, consequence)})`
                      )
                  ]
                : this.equationsOf(name, path, condition, consequence))
        ];
    }

    equation(sign: 'mu' | 'nu', name: string, body: string): string {
        this.blocks++;
        return `${this.blocks}: ${sign} ${name} = ${body}`;
    }

    freeName(name: string): string {
        return this.instance.names.has(name) ? this.freeName(`${name}_`) : name;
    }

    private gameOf(query: AskedQuery, parsed: Parsed<ast.Query>): string[] {
        const { path, until, operand, consequence } = parsed.tree!;
        if (until === 'W') {
            return ['// This query has no equation: \\Control has no weak until.'];
        }
        const operands = [operand!, consequence ?? []].flat().map(part => conditionText(parsed, part));
        const body = `\\Control(${OBJECTIVES[path ?? until!]}(${operands.join(', ')}))`;
        const expectation = expectationOf(query) === 'invalid' ? ['// expect: invalid'] : [];
        return [...expectation, this.equation('nu', this.freeName(query.name), body)];
    }

    private equationsOf(
        name: string,
        path: string | undefined,
        condition: string,
        consequence: string | undefined
    ): string[] {
        switch (path) {
            case 'A[]':
                return [this.equation('nu', name, `\\AG(${condition})`)];
            case 'E<>':
                return [this.equation('mu', name, `\\EF(${condition})`)];
            case 'A<>':
                return [this.eventually(name, condition)];
            case 'E[]':
                return [this.equation('nu', name, forEverFormula(name, condition, this.deadlock))];
            default: {
                const goal = this.freeName(`${name}Goal`);
                return [
                    this.equation('nu', name, `\\AG(${grouped(condition)} -> ${goal})`),
                    this.eventually(goal, consequence!)
                ];
            }
        }
    }

    private eventually(name: string, goal: string): string {
        return this.equation('mu', name, eventuallyFormula(name, goal, this.deadlock));
    }
}

/** The word `deadlock`, or what it stands for if the network uses it as a name. */
export function deadlockFormula({ names }: Instance): string {
    return names.has('deadlock') ? '\\forall time(\\AllAct(false))' : 'deadlock';
}

/** The right side of `mu name` for UPPAAL's `A<> goal`. Unlike `\AF`, it fails on a run that ends in a timelock. */
export function eventuallyFormula(name: string, goal: string, deadlock: string): string {
    const untilThen = `\\forall time\\rel[${goal}](${grouped(goal)} || \\AllAct(${name}))`;
    const mustMove = `UnableWaitInf && \\forall time(!${deadlock})`;
    return `${untilThen}\n    && (\\exists time(${goal}) || (${mustMove}))`;
}

/** The right side of `nu name` for UPPAAL's `E[] condition`, the dual of `A<>`. */
export function forEverFormula(name: string, condition: string, deadlock: string): string {
    const goesOn = `\\exists time\\rel[${condition}](${grouped(condition)} && \\ExistAct(${name}))`;
    const stays = `\\forall time(${condition}) && (AbleWaitInf || \\exists time(${deadlock}))`;
    return `${goesOn}\n    || (${stays})`;
}

/** What `A<>`, `E[]` and `-->` mean inside `\Fair`. */
function shorthandOf(path: string | undefined, condition: string, consequence: string | undefined): string {
    if (path === undefined) {
        return `\\AG(${grouped(condition)} -> \\AF(${consequence}))`;
    }
    return path === 'A<>' ? `\\AF(${condition})` : `\\EG(${condition})`;
}

function commentLines(text: string): string[] {
    const lines = text.replace(new RegExp(EXPECTATION, 'gi'), '').split(/[\r\n\u2028\u2029]+/);
    return lines
        .map(line => line.trim())
        .filter(line => line !== '')
        .map(line => `// ${line}`);
}

function grouped(condition: string): string {
    return /^[\w.]+(?:\(\w+\)[\w.]+)?$/.test(condition) ? condition : `(${condition})`;
}

/** On one line, without comments. In an equation `!` takes a whole comparison, so one that takes less gets parentheses. */
function conditionText({ tokens }: Parsed<ast.Query>, condition: ast.Expression): string {
    const negations = AstUtils.streamAst(condition).filter(ast.isChain).toArray().flatMap(narrowNegations);
    const { offset, end } = condition.$cstNode!;
    return tokens
        .filter(token => token.offset >= offset && token.end <= end)
        .map((token, index, own) => {
            const space = index > 0 && own[index - 1].end < token.offset ? ' ' : '';
            const opens = '('.repeat(negations.filter(node => node.$cstNode!.offset === token.offset).length);
            const closes = ')'.repeat(negations.filter(node => node.$cstNode!.end === token.end).length);
            return space + opens + token.text + closes;
        })
        .join('');
}

function narrowNegations({ operands, operators }: ast.Chain): ast.Expression[] {
    const beforeTighter = operands.slice(0, -1).filter((_, index) => !LOOSER_THAN_NOT.has(operators[index]));
    return beforeTighter.filter(node => ast.isPrefix(node) && (node.operator === '!' || node.operator === 'not'));
}
