import type { AstNode } from 'langium';
import { ZERO_CLOCK, type ClockConstraint } from '../../model/automaton.js';
import type { Formula, Shorthand } from '../../model/formula.js';
import type { Equation, Model } from '../../model/model.js';
import { isError, type Problem, type TextRange } from '../problems.js';
import { rangeOf } from '../symbols.js';
import type * as ast from './generated/ast.js';
import { Build } from './lowering/build.js';
import { Expressions } from './lowering/expressions.js';
import { Formulas } from './lowering/formulas.js';
import { Layout } from './lowering/layout.js';
import { setSubject } from './scopes.js';
import type { Origin, Piece } from './source.js';
import { parseFragment, type Parsed } from './syntax/parse.js';
import { CLOCK } from './types.js';
import type { Instance, Value } from './values.js';

export interface QueryReading {
    readonly syntax: Parsed<ast.Query>;
    /** Undefined after an error, and for a text of only blanks and comments. */
    readonly formula: Formula | undefined;
    /** Whether it asks about some initial state, and not about all. */
    readonly someStart: boolean;
    readonly problems: readonly Problem[];
}

const SHORTHAND_OF: Readonly<Record<string, Shorthand>> = { 'A[]': 'AG', 'E<>': 'EF', 'A<>': 'AF', 'E[]': 'EG' };

/** Lowers queries and formulas about one network, and then makes the model. */
export class Properties {
    /** The declarations that the properties refer to, and the names that have none in the network. */
    readonly used: Set<AstNode | string> = new Set();
    private readonly layout: Layout;
    private readonly names: Map<string, Value>;

    constructor(readonly instance: Instance) {
        this.layout = new Layout(instance);
        this.names = new Map(instance.names);
    }

    /** Gives formulas a name that the network does not have. */
    define(name: string, value: Value): void {
        this.names.set(name, value);
    }

    /** Adds a clock that only formulas read and reset. Returns the problem if there is no room for it. */
    addClock(name: string, origin: Origin, range: TextRange): Problem[] {
        const build = new Build(origin, this.layout, this.names);
        const places = build.attempt(() => this.layout.addVariable(name, CLOCK, [], range));
        this.define(name, places ? { kind: 'stored', type: CLOCK, places, isReadonly: false, owner: 'state' } : { kind: 'broken' });
        return build.problems;
    }

    /** One of UPPAAL's queries. Its errors have no bearing on any other. */
    query(piece: Piece): QueryReading {
        const syntax = parseFragment(piece, 'Query');
        const someStart = syntax.tree?.path?.startsWith('E') === true;
        return { syntax, someStart, ...this.lower(syntax, lowerQuery) };
    }

    /** The right side of an equation. */
    formula(syntax: Parsed<ast.Formula>): { formula: Formula | undefined; problems: readonly Problem[] } {
        return this.lower(syntax, (expressions, { body }) => new Formulas(expressions, true).formula(expressions.build.terms.of(body, true)));
    }

    /** Formulas may add cells and clocks, so this comes after them all. */
    model(source: string, equations: readonly Equation[], start: number): Model {
        const { controls, clocks, constants, locals } = this.layout;
        const atZero = (clock: number): ClockConstraint => ({ clock, minus: ZERO_CLOCK, op: '==', bound: 0 });
        return {
            source, clocks, controls, initially: [...clocks.keys()].slice(1).map(atZero), invariants: [], transitions: [],
            network: { ...this.instance.network, constants, locals }, equations, start
        };
    }

    private lower<T extends ast.Query | ast.Formula>(
        { tree, origin, problems }: Parsed<T>, lower: (expressions: Expressions, tree: T) => Formula
    ): { formula: Formula | undefined; problems: readonly Problem[] } {
        if (tree && this.instance.tree) {
            setSubject(tree, this.instance.tree);
        }
        if (!tree || problems.length > 0) {
            return { formula: undefined, problems };
        }
        const build = new Build(origin, this.layout, this.names);
        const formula = build.attempt(() => lower(new Expressions(build), tree));
        build.used.forEach(name => this.used.add(name));
        return { formula: build.problems.some(isError) ? undefined : formula, problems: [...build.problems, ...build.terms.warnings] };
    }
}

function lowerQuery(expressions: Expressions, query: ast.Query): Formula {
    const { build } = expressions;
    const { path, measure, operand, consequence } = query;
    const span = build.spanOf(query);
    if (measure) {
        build.fail('unsupported', rangeOf(query, 'measure'), `'${measure}' queries are not supported. The queries are A[], E<>, A<>, E[] and -->.`);
    }
    const condition = (node: ast.Expression): Formula => new Formulas(expressions, false).formula(build.terms.of(node));
    const apply = (operator: Shorthand, inner: Formula, where = span): Formula =>
        ({ kind: 'shorthand', operator, operands: [inner], span: where, ...(operator === 'AF' || operator === 'EG') && { countsTimelocks: true } });
    const first = condition(operand);
    if (!consequence) {
        return apply(SHORTHAND_OF[path!], first);
    }
    const conclusion = apply('AF', condition(consequence), build.spanOf(consequence));
    return apply('AG', { kind: 'implies', premise: first, conclusion, span });
}
