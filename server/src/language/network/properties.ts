import type { AstNode } from 'langium';
import { exactPartOf } from '../../analysis/exact/exact-part.js';
import { ZERO_CLOCK, type ClockConstraint } from '../../model/automaton.js';
import type { Formula, Demand } from '../../model/formula.js';
import type { Measure } from '../../model/measure.js';
import type { Equation, Model } from '../../model/model.js';
import type { StatisticalQuery } from '../../model/statistical-query.js';
import { isError, problem, type Problem, type TextRange } from '../common/problems.js';
import type * as ast from './generated/ast.js';
import { Build } from './lowering/build.js';
import { Expressions } from './lowering/expressions.js';
import { Formulas } from './lowering/formulas.js';
import { Layout } from './lowering/layout.js';
import { lowerQuery, underStrategy } from './lowering/queries.js';
import { markUnheeded, withoutMetaState } from './meta/meta-variables.js';
import { setSubject } from './scopes.js';
import type { Origin, Piece } from './source.js';
import { parseFragment, type Parsed } from './syntax/parse.js';
import { CLOCK } from './types.js';
import type { Instance, Value } from './values.js';

interface Lowered {
    /** Undefined after an error, and for a text of only blanks and comments. */
    readonly formula?: Formula;
    /** Set for `sup` and `inf`. */
    readonly measure?: Measure;
    readonly statistical?: StatisticalQuery;
    readonly problems: readonly Problem[];
}

export interface QueryReading extends Lowered {
    readonly syntax: Parsed<ast.Query>;
    /** Whether it asks about some initial state, and not about all. */
    readonly someStart: boolean;
}

/** Lowers queries and formulas about one network, and then makes the model. */
export class Properties {
    /** The declarations that the properties refer to, and the names that have none in the network. */
    readonly used: Set<AstNode | string> = new Set();
    private readonly layout: Layout;
    /** By the names of their strategies, the games among the queries so far. */
    private readonly games = new Map<string, Formula>();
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
        this.define(
            name,
            places ? { kind: 'stored', type: CLOCK, places, isReadonly: false, owner: 'state' } : { kind: 'broken' }
        );
        return build.problems;
    }

    /** A list of demands of fairness, for a query. */
    demands(piece: Piece): { demands: Demand[]; problems: readonly Problem[] } {
        const lowered = this.lower(parseFragment(piece, 'DemandList'), (expressions, list) => ({
            demands: new Formulas(expressions, true).demands(list)
        }));
        return { demands: lowered.demands ?? [], problems: lowered.problems };
    }

    /** One of UPPAAL's queries, with its lists of demands. Its errors have no bearing on any other. */
    query(piece: Piece, demandLists: readonly Piece[] = []): QueryReading {
        const syntax = parseFragment(piece, 'Query');
        const someStart = syntax.tree?.path?.startsWith('E') === true;
        if (syntax.tree?.statistic && !this.instance.tree) {
            const message =
                "Statistical queries are not supported for TChecker's models, which do not say how likely a delay is.";
            return {
                syntax,
                someStart,
                formula: undefined,
                problems: [problem('unsupported', syntax.tokens[0], message)]
            };
        }
        const lists = demandLists.map(list => this.demands(list));
        const fairness = lists.length > 0 ? { demands: lists.flatMap(({ demands }) => demands) } : undefined;
        const lowered = this.lower(syntax, (expressions, query) =>
            underStrategy(expressions.build, query, lowerQuery(expressions, query, fairness), this.games)
        );
        if (syntax.tree?.strategy !== undefined && lowered.formula) {
            this.games.set(syntax.tree.strategy, lowered.formula);
        }
        const ofDemands = lists.flatMap(({ problems }) => problems).filter(isError);
        return { syntax, someStart, ...lowered, problems: [...lowered.problems, ...ofDemands] };
    }

    /** The right side of an equation. */
    formula(syntax: Parsed<ast.Formula>): Lowered {
        return this.lower(syntax, (expressions, { body }) => ({
            formula: new Formulas(expressions, true).formula(expressions.build.phrases.of(body, true))
        }));
    }

    /** Formulas may add cells and clocks, so this comes after them all. It gives the part that exact checks work on. */
    model(source: string, equations: readonly Equation[], start: number): Model {
        const { controls, clocks, constants, locals, variables } = this.layout;
        const atZero = (clock: number): ClockConstraint => ({ clock, minus: ZERO_CLOCK, op: '==', bound: 0 });
        return exactPartOf({
            source,
            clocks,
            controls: markUnheeded(this.instance, controls),
            initially: [...clocks.keys()].slice(1).map(atZero),
            invariants: [],
            transitions: [],
            network: { ...withoutMetaState(this.instance, equations), constants, locals, variables },
            equations,
            start
        });
    }

    private lower<T extends ast.Query | ast.Formula | ast.DemandList, Result extends object>(
        { tree, origin, problems }: Parsed<T>,
        lower: (expressions: Expressions, tree: T) => Result
    ): Partial<Result> & Pick<Lowered, 'problems'> {
        const nothing: Partial<Result> = {};
        if (tree && this.instance.tree) {
            setSubject(tree, this.instance.tree);
        }
        if (!tree || problems.length > 0) {
            return { ...nothing, problems };
        }
        const build = new Build(origin, this.layout, this.names);
        const lowered = build.attempt(() => lower(new Expressions(build), tree));
        build.used.forEach(name => this.used.add(name));
        const found = [...build.problems, ...build.phrases.warnings];
        return { ...(lowered && !build.hasErrors ? lowered : nothing), problems: found };
    }
}
