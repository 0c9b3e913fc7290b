import type { Equation, Model } from '../../model/model.js';
import { Properties, type QueryReading } from '../network/properties.js';
import { spanIn } from '../network/source.js';
import type { Instance } from '../network/values.js';
import { isError, problem, type Problem } from '../common/problems.js';
import { selectProblems } from '../common/select-problems.js';
import type { ForeignModel, PlainQuery } from './foreign-model.js';
import { demandsOf } from './query-demands.js';
import { expectationOf, type WrittenQuery } from './written-query.js';

/** A query after reading. Its range and its problems lie in the file `piece.origin`. */
export interface AskedQuery extends WrittenQuery {
    /** Its label, or else `Query1` for the first, whether it has an error or not. */
    readonly name: string;
    readonly problems: readonly Problem[];
    /** Its number among the model's equations. Undefined if it has an error. */
    readonly equation?: number;
    /** Undefined if it was read without the grammar. */
    readonly syntax?: QueryReading['syntax'];
}

export interface Questions {
    /** Its equations are the queries that have no error. */
    readonly model: Model;
    readonly queries: readonly AskedQuery[];
    readonly properties: Properties;
}

export function queryName(index: number): string {
    return `Query${index + 1}`;
}

/** Puts queries to a network. An error in one does not keep the others from being checked. */
export function ask(
    instance: Instance,
    written: readonly WrittenQuery[],
    readDirectly?: ForeignModel['readDirectly']
): Questions {
    const properties = new Properties(instance);
    const { equations, queries } = lowerQueries(properties, written, 0, readDirectly);
    const origins = [
        instance.origin,
        ...written.flatMap(({ piece, givenDemands = piece }) => [piece.origin, givenDemands.origin])
    ];
    const others = origins.flatMap(({ file, lines }) => (file === undefined ? [] : [[file, lines.text]]));
    const model = properties.model(instance.origin.lines.text, equations, 0);
    return {
        model: others.length > 0 ? { ...model, otherSources: Object.fromEntries(others) } : model,
        queries,
        properties
    };
}

/** The equations of the sound queries, which are to be numbered from `first` on. */
export function lowerQueries(
    properties: Properties,
    written: readonly WrittenQuery[],
    first: number,
    readDirectly?: ForeignModel['readDirectly']
): { equations: Equation[]; queries: AskedQuery[] } {
    const equations: Equation[] = [];
    const queries = written.map((query, index): AskedQuery => {
        const name = query.label?.text ?? queryName(index);
        const reading: PlainQuery & Partial<QueryReading> =
            readDirectly?.(query) ?? properties.query(query.piece, demandsOf(query));
        const { formula, measure, statistical, someStart, problems, syntax } = reading;
        if (!formula || problems.some(isError)) {
            const empty = problem('syntax', query.range, "The query is empty. Write one such as 'A[] not deadlock'.");
            return { ...query, name, syntax, problems: problems.length > 0 ? selectProblems(problems) : [empty] };
        }
        const span = spanIn(query.piece.origin, query.range);
        const expected = expectationOf(query);
        equations.push({
            name,
            sign: 'nu',
            block: equations.length + 1,
            body: formula,
            expected,
            span,
            query: query.text,
            someStart,
            measure,
            ...(statistical && { statistical: { ...statistical, options: query.options } })
        });
        return { ...query, name, syntax, problems, equation: first + equations.length - 1 };
    });
    return { equations, queries };
}

/** The queries about a network that has errors are only listed. */
export function unread(written: readonly WrittenQuery[]): AskedQuery[] {
    return written.map((query, index) => ({ ...query, name: query.label?.text ?? queryName(index), problems: [] }));
}
