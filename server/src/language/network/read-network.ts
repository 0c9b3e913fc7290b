import type { AstNode } from 'langium';
import type { Network } from '../../model/network.js';
import { at, quote, type Problem } from '../common/problems.js';
import { NO_OVERRIDES, type Overrides } from '../common/settable.js';
import * as ast from './generated/ast.js';
import { MAX_PROCESSES } from './limits.js';
import { Build } from './lowering/build.js';
import { typeOfParameter } from './lowering/declarations.js';
import { Expressions } from './lowering/expressions.js';
import { checkInitialState } from './lowering/initial-state.js';
import { checkRoom, Layout } from './lowering/layout.js';
import { reportDuplicates } from './lowering/names.js';
import { constantValue } from './lowering/operands.js';
import type { Operand } from './lowering/operators.js';
import { applyChannelPriorities, levelsOf } from './lowering/priorities.js';
import { declare, makerOf, Processes, type Maker } from './lowering/processes.js';
import { warnOfMetas } from './meta/meta-variables.js';
import { misreadings } from './misreadings.js';
import { rangeOfNode } from './ranges.js';
import { declaredBy } from './scopes.js';
import { sitesIn } from './sites.js';
import type { NetworkSyntax } from './syntax/parse.js';
import { countOf, isNumberType, isPlainData, type NumberType } from './types.js';
import type { Instance, ProcessValue, Value } from './values.js';

export interface NetworkReading {
    readonly syntax: NetworkSyntax;
    /** With the syntax errors, and the warnings that need no view of the whole. */
    readonly problems: readonly Problem[];
    /** Undefined if there is any error. */
    readonly instance: Instance | undefined;
    /** What each declaration stands for. For one in a template, that is what it does in the last process. */
    readonly bindings: ReadonlyMap<AstNode, Value>;
    /** The declarations that the network refers to, and the names of the `outside` that it does. */
    readonly used: ReadonlySet<AstNode | string>;
}

/** One entry of the system line, with the types of the parameters that it leaves open. */
interface Listed {
    readonly maker: Maker;
    readonly parameters: readonly NumberType[];
    readonly priority: number;
}

/** Checks the types of a network and makes its processes. `outside` has the constants that its file defines for it. */
export function readNetwork(
    syntax: NetworkSyntax,
    outside: ReadonlyMap<string, Value> = new Map(),
    overrides: Overrides = NO_OVERRIDES
): NetworkReading {
    if (syntax.problems.length > 0) {
        return { syntax, problems: syntax.problems, instance: undefined, bindings: new Map(), used: new Set() };
    }
    // The locations come first among the variables, but their number depends on the declarations. So some are read twice.
    const trial = new NetworkReader(syntax, outside, overrides, 0, neededForCounting(syntax.tree));
    const count = countProcesses(trial.listed);
    const reader = trial.build.problems.some(({ code }) => code === 'limit-exceeded')
        ? trial
        : new NetworkReader(syntax, outside, overrides, count);
    const instance = reader.instantiate();
    const { build } = reader;
    const failure = build.hasErrors || !instance ? undefined : checkInitialState(instance);
    const slips = build.hasErrors || !instance ? [] : [...misreadings(syntax), ...warnOfMetas(instance)];
    const problems = [...build.problems, ...build.phrases.warnings, ...slips, ...(failure ? [failure] : [])];
    return {
        syntax,
        problems,
        instance: build.hasErrors || failure ? undefined : instance,
        bindings: build.bindings,
        used: build.used
    };
}

/** The items that the parameters in the system line depend on. */
function neededForCounting({ items }: ast.Network): Set<AstNode> {
    const listed = items
        .filter(ast.isSystem)
        .flatMap(({ processes }) => processes.map(({ declaration }) => declaration.ref));
    const needed = new Set<AstNode>(
        listed.flatMap(maker => ((ast.isTemplate(maker) || ast.isInstantiation(maker)) && maker.parameters) || [])
    );
    for (const node of needed) {
        for (const { declaration } of sitesIn(node)) {
            const item = declaration?.$container;
            if (ast.isDeclaration(item) && ast.isNetwork(item.$container)) {
                needed.add(item);
            }
        }
    }
    return needed;
}

function countProcesses(listed: readonly Listed[]): number {
    return listed.reduce(
        (sum, { parameters }) => sum + parameters.reduce((product, type) => product * Math.max(0, countOf(type)), 1),
        0
    );
}

class NetworkReader {
    readonly build: Build;
    readonly listed: Listed[] = [];
    private readonly expressions: Expressions;
    private readonly items: readonly ast.Item[];

    constructor(
        private readonly syntax: NetworkSyntax,
        outside: ReadonlyMap<string, Value>,
        overrides: Overrides,
        processes: number,
        only?: ReadonlySet<AstNode>
    ) {
        const layout = new Layout();
        layout.controls.length = processes;
        this.build = new Build(syntax.origin, layout, outside);
        this.build.overrides = overrides;
        this.build.imported = syntax.imported;
        this.expressions = new Expressions(this.build);
        this.items = syntax.tree.items;
        reportDuplicates(this.build, this.items.flatMap(declaredBy));
        for (const item of this.items) {
            if (ast.isDeclaration(item) && (!only || only.has(item))) {
                declare(this.expressions, item, '');
            } else if (ast.isTemplate(item) || ast.isInstantiation(item)) {
                this.build.bindings.set(item, { kind: 'template' });
            }
        }
        this.readSystemLine();
    }

    instantiate(): Instance | undefined {
        const {
            build,
            expressions,
            items,
            syntax: { origin, tree }
        } = this;
        const made = new Processes(expressions, isOld(this.syntax));
        const names = new Map(items.flatMap(declaredBy).map(named => [named.name, build.bindings.get(named)!]));
        for (const listed of this.listed) {
            names.set(listed.maker.name, build.attempt(() => this.processesOf(listed, made)) ?? { kind: 'broken' });
            build.process = undefined;
        }
        items
            .filter(item => ast.isTemplate(item) || ast.isInstantiation(item))
            .reverse()
            .forEach(maker => made.checkUnused(maker));
        const defaultPriority = applyChannelPriorities(expressions, items.filter(ast.isPriorities));
        const {
            controls,
            clocks,
            channels,
            routines,
            constants,
            locals,
            variables,
            metas,
            clockStarts,
            hybridClocks,
            firstDraws
        } = build.layout;
        const { templates, processes, edges } = made;
        const network: Network = {
            templates,
            processes,
            edges,
            channels,
            defaultPriority,
            meetings: [],
            routines,
            constants,
            locals,
            variables,
            ...(build.layout.realConstants.length > 0 && { realConstants: build.layout.realConstants }),
            ...(firstDraws.length > 0 && { firstDraws }),
            ...(clockStarts.length > 0 && { clockStarts: Object.fromEntries(clockStarts) }),
            ...(hybridClocks.length > 0 && { hybridClocks })
        };
        const isWhole = processes.length > 0 && processes.length === countProcesses(this.listed);
        return isWhole
            ? { origin, clocks, controls, network, names, tree, settable: build.settable, metas }
            : undefined;
    }

    private readSystemLine(): void {
        const {
            build,
            items,
            syntax: { tokens }
        } = this;
        const [system, second] = items.filter(ast.isSystem);
        if (!system) {
            const example = items.findLast(item => ast.isTemplate(item) || ast.isInstantiation(item))?.name ?? 'P';
            build.report(
                'no-system',
                tokens.at(-1) ?? at(0),
                `The network has no processes. End it with a line such as system ${example};`
            );
            return;
        }
        if (second) {
            build.report(
                'duplicate-name',
                rangeOfNode(second),
                'A network has one system line. Join the two, as in system P, Q;'
            );
        }
        const levels = levelsOf(system.separators);
        system.processes.forEach((name, place) =>
            build.attempt(() => {
                const maker = makerOf(build, name);
                if (this.listed.some(listed => listed.maker === maker)) {
                    build.fail(
                        'duplicate-name',
                        rangeOfNode(name),
                        `${quote(maker.name)} is already in the system line.`
                    );
                }
                const parameters = (maker.parameters?.parameters ?? []).map(parameter =>
                    this.openParameter(parameter, maker, name)
                );
                const listed = { maker, parameters, priority: levels[place] };
                checkRoom(countProcesses([...this.listed, listed]), MAX_PROCESSES, 'processes', rangeOfNode(name));
                this.listed.push(listed);
            })
        );
    }

    private openParameter(node: ast.Parameter, maker: Maker, listed: ast.TemplateName): NumberType {
        const { build } = this;
        const { type } = typeOfParameter(this.expressions, node);
        if (node.isReference || !isPlainData(type)) {
            const advice = `Write First = ${maker.name}(…); with what it should refer to, and list First.`;
            const message = `${quote(node.name)} is a reference, which the system line cannot fill in. ${advice}`;
            return build.fail('type-mismatch', rangeOfNode(listed), message);
        }
        if (!isNumberType(type) || !type.isBounded) {
            const advice = `Give it a range such as int[0, 3], to get a process for each value, or write First = ${maker.name}(…); and list First.`;
            return build.fail(
                'type-mismatch',
                rangeOfNode(listed),
                `${quote(maker.name)} needs a value for ${quote(node.name)}. ${advice}`
            );
        }
        if (type.min > type.max) {
            build.fail('bad-value', rangeOfNode(node), `This range is empty: it goes from ${type.min} to ${type.max}.`);
        }
        build.bindings.set(node, constantValue(type.min, type));
        return type;
    }

    private processesOf({ maker, parameters, priority }: Listed, made: Processes): Value {
        const span = this.build.spanOf(maker);
        if (parameters.length === 0) {
            return made.add(maker, maker.name, [], priority);
        }
        const combinations = parameters.reduce(
            (firsts: number[][], type) =>
                firsts.flatMap(first =>
                    Array.from({ length: countOf(type) }, (_, index) => [...first, type.min + index])
                ),
            [[]]
        );
        const processes = combinations.map((values): ProcessValue => {
            const operands = values.map((value, index): Operand => ({
                value: constantValue(value, parameters[index]),
                span
            }));
            return made.add(maker, `${maker.name}(${values.join(',')})`, operands, priority);
        });
        return { kind: 'family', name: maker.name, parameters, processes };
    }
}

/** Whether the text shows that it is from before version 4. Later versions still take `:=`, but not commas for "and". */
export function isOld({ tokens, tree: { items } }: NetworkSyntax): boolean {
    const has = (kind: string): boolean => tokens.some(token => token.kind === kind);
    if (has('OLD_CONST') || items.some(hasOldParameters)) {
        return true;
    }
    const templates = items.filter(ast.isTemplate);
    const hasCommas = templates.some(({ edges, locations }) =>
        [...edges.map(({ guard }) => guard), ...locations.map(({ invariant }) => invariant)].some(
            list => list && list.expressions.length > 1
        )
    );
    const marksReferences = templates.some(({ parameters }) => parameters?.parameters.some(one => one.isReference));
    return !marksReferences && has(':=') && (hasCommas || !has('='));
}

/** Before version 4, `;` separated parameters, and a reference had no `&`. */
function hasOldParameters(item: ast.Item): boolean {
    const list = ast.isTemplate(item) ? item.parameters : undefined;
    return (
        list !== undefined &&
        (list.separators.includes(';') ||
            list.parameters.some(
                ({ type, isReference }) => !type || (!isReference && (type.base === 'clock' || type.base === 'chan'))
            ))
    );
}
