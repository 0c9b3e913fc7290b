import { readsState } from '../../../analysis/effects.js';
import { isFixed } from '../../../model/expression.js';
import type { Edge, Process, Template } from '../../../model/network.js';
import { quote } from '../../common/problems.js';
import type * as ast from '../generated/ast.js';
import { MAX_EDGES } from '../limits.js';
import { rangeOfName } from '../ranges.js';
import { declaredBy } from '../scopes.js';
import { isNumberType, isPlainData, sizeOf, STORES, type Type } from '../types.js';
import { processValue, type ProcessValue, type Value } from '../values.js';
import { checkArity } from './access.js';
import type { Build } from './build.js';
import { allocate, declareEach, declareGlobal, typeOfParameter, valuesOf } from './declarations.js';
import { edgeBodiesOf, type Forks } from './edges.js';
import type { Expressions } from './expressions.js';
import { declareFunction } from './functions.js';
import { graphOf, type Graph } from './graphs.js';
import { cellsOf } from './initialisers.js';
import { checkRoom } from './layout.js';
import { lowerLocation } from './locations.js';
import { reportDuplicates, resolve } from './names.js';
import { asStored, constantValue, mismatch } from './operands.js';
import type { Operand } from './operators.js';
import { readsClock, variesAtRandom } from './reals.js';
import { Rejection } from './rejection.js';

/** What makes processes, and so what the system line can name: a template, or an instantiation such as `A = P(1)`. */
export type Maker = ast.Template | ast.Instantiation;

/** A declaration of the network, or with a `prefix` such as `P(1).` of a process. */
export function declare(expressions: Expressions, node: ast.Declaration, prefix: string): void {
    declareEach(expressions, node, (named, declared) =>
        named.$type === 'Routine'
            ? declareFunction(expressions, named, declared.type, prefix + named.name)
            : declareGlobal(expressions, named, declared, prefix + named.name)
    );
}

export function makerOf(build: Build, node: ast.TemplateName): Maker {
    const span = build.spanOf(node);
    const value = resolve(build, node, span);
    return value.kind === 'template' ? (node.declaration.ref as Maker) : mismatch(build, value, span, 'a template');
}

/** Makes processes from templates. */
export class Processes {
    readonly templates: Template[] = [];
    readonly processes: Process[] = [];
    readonly edges: Edge[] = [];
    private readonly build: Build;
    private readonly graphs = new Map<ast.Template, Graph>();
    private readonly visited = new Set<Maker>();

    /** In a network that `isOld`, a variable is passed by reference with no `&`. */
    constructor(
        private readonly expressions: Expressions,
        private readonly isOld: boolean
    ) {
        this.build = expressions.build;
    }

    /**
     * Makes a process. The location of the n-th is the n-th control variable, which must have been kept free for it.
     */
    add(maker: Maker, name: string, operands: readonly Operand[], priority: number): ProcessValue {
        const { build, expressions } = this;
        const { controls, clocks } = build.layout;
        const firstVariable = controls.length;
        const firstClock = clocks.length;
        build.process = name;
        const node = this.bindParameters(maker, operands, name);
        const graph = this.graphs.get(node) ?? graphOf(build, node);
        this.graphs.set(node, graph);
        const { template, paths } = graph;
        node.declarations.forEach(declaration => declare(expressions, declaration, `${name}.`));
        const lowered = node.locations.map(location => lowerLocation(expressions, location));
        const forks: Forks = new Map();
        const bodies = paths.map(path => build.attempt(() => edgeBodiesOf(expressions, path, forks)) ?? []);
        build.process = undefined;

        const process = this.processes.length;
        const locations = template.locations.map(location => location.name);
        const locals = [...(node.parameters?.parameters ?? []), ...node.declarations.flatMap(declaredBy)];
        if (!build.isUnused) {
            build.countWork(rangeOfName(node), locations.length + paths.length);
            bodies.forEach((choices, written) =>
                choices.forEach(body => this.edges.push({ process, written, ...body }))
            );
            checkRoom(this.edges.length, MAX_EDGES, 'edges, counting each process and choice', rangeOfName(node));
            const range = { min: 0, max: locations.length - 1 };
            controls[process] = { name, initial: template.initial[0], valueNames: { ...locations }, range };
            this.processes.push({
                name,
                template: this.numberOf(template),
                priority,
                invariants: lowered.map(({ invariant }) => invariant),
                ...(lowered.some(({ clockRates }) => clockRates.length > 0) && {
                    clockRates: lowered.map(({ clockRates }) => clockRates)
                }),
                ...(lowered.some(({ exitRate }) => exitRate) && { exitRates: lowered.map(({ exitRate }) => exitRate) }),
                variables: numbersFrom(firstVariable, controls.length),
                clocks: numbersFrom(firstClock, clocks.length)
            });
        }
        return processValue(
            name,
            process,
            locations,
            locals.map(local => [local.name, build.bindings.get(local)!])
        );
    }

    /** Checks the types in a template that no process is made from, with made-up arguments. */
    checkUnused(maker: Maker): void {
        const { build } = this;
        if (this.visited.has(maker)) {
            return;
        }
        const takeBack = build.layout.mark();
        build.isUnused = true;
        build.checkOnly(() => {
            const operands = (maker.parameters?.parameters ?? []).map((parameter): Operand => {
                const value = this.sampleFor(parameter);
                build.bindings.set(parameter, value);
                return { value, span: build.spanOf(parameter) };
            });
            this.add(maker, maker.name, operands, 0);
        });
        build.isUnused = false;
        build.process = undefined;
        takeBack();
    }

    private sampleFor(node: ast.Parameter): Value {
        const { type, isConstant } = typeOfParameter(this.expressions, node);
        const isConstantValue = isConstant || (isPlainData(type) && !this.isReference(node, type));
        if (isNumberType(type) && isConstantValue) {
            return constantValue(Math.min(Math.max(1, type.min), type.max), type);
        }
        const values = new Array<number>(sizeOf(type).data).fill(1);
        return allocate(this.build, { type, isConstant: isConstantValue }, node.name, values, rangeOfName(node));
    }

    private numberOf(template: Template): number {
        const known = this.templates.lastIndexOf(template);
        return known < 0 ? this.templates.push(template) - 1 : known;
    }

    private isReference(node: ast.Parameter, type: Type): boolean {
        return node.isReference || !isPlainData(type) || this.isOld;
    }

    /** Follows partial instantiations down to their template. */
    private bindParameters(first: Maker, given: readonly Operand[], name: string): ast.Template {
        const { build, expressions } = this;
        for (let maker = first, operands = given; ;) {
            const parameters = maker.parameters?.parameters ?? [];
            this.visited.add(maker);
            for (const [index, parameter] of parameters.entries()) {
                const value = build.attempt(() =>
                    this.argumentFor(parameter, operands[index], maker.$type === 'Template' ? name : undefined)
                );
                build.bindings.set(parameter, value ?? { kind: 'broken' });
            }
            if (maker.$type === 'Template') {
                return maker;
            }
            reportDuplicates(build, parameters);
            const next = makerOf(build, maker.template);
            const phrases = maker.arguments?.expressions.map(argument => build.phrases.of(argument)) ?? [];
            checkArity(
                build,
                next.name,
                next.parameters?.parameters.length ?? 0,
                phrases,
                build.spanOf(maker.template)
            );
            operands = phrases.map(phrase => {
                const value = build.attempt(() => build.pure('An argument', () => expressions.value(phrase)));
                return { value: value ?? { kind: 'broken' }, span: phrase.span };
            });
            maker = next;
        }
    }

    /** A value parameter without `const` becomes a variable of the `process`. With no process, it is a constant. */
    private argumentFor(node: ast.Parameter, operand: Operand, process: string | undefined): Value {
        const { build } = this;
        const { value, span } = operand;
        const { type, isConstant } = typeOfParameter(this.expressions, node);
        if (value.kind === 'broken') {
            throw new Rejection();
        }
        const isVariable = value.kind === 'stored' && value.owner === 'state';
        if (this.isReference(node, type) && (isVariable || (node.isReference && !isConstant) || !isPlainData(type))) {
            const { places, isReadonly, owner } = asStored(build, value, type, span);
            const index = STORES.flatMap(store =>
                places[store] && !isFixed(places[store]) ? places[store].indices : []
            )[0];
            if (index?.value.kind === 'number') {
                build.fail(
                    'bad-value',
                    index.span,
                    `The index is ${index.value.value}, but the array goes from ${index.low} to ${index.high}.`
                );
            }
            if (STORES.some(store => places[store] && !isFixed(places[store]))) {
                build.fail(
                    'not-constant',
                    span,
                    'A reference must name the same variable all the time, so its indices must be constant.'
                );
            }
            return { kind: 'stored', type, places, isReadonly: isReadonly || isConstant, owner };
        }
        const cells = cellsOf(build, type, operand);
        if (
            readsState(cells, build.layout.routines) ||
            cells.some(cell => variesAtRandom(build, cell) || readsClock(build, cell))
        ) {
            const advice = `To share a variable, declare the parameter with '&', as in int &${node.name}.`;
            build.fail('not-constant', span, `The argument for ${quote(node.name)} must be constant. ${advice}`);
        }
        const values = valuesOf(build, type, node.name, cells, span);
        return allocate(
            build,
            { type, isConstant: isConstant || !process },
            `${process}.${node.name}`,
            values,
            rangeOfName(node)
        );
    }
}

function numbersFrom(first: number, end: number): number[] {
    return Array.from({ length: end - first }, (_, index) => first + index);
}
