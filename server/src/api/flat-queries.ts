import { queryName, type AskedQuery } from '../language/load/ask.js';
import type { WrittenQuery } from '../language/load/written-query.js';
import { partOf, spanIn, type Piece } from '../language/network/source.js';
import { readPesText } from '../language/pes/pes-module.js';
import { isError, problem, type Problem, type TextRange } from '../language/common/problems.js';
import type { Settable } from '../language/common/settable.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import type { Place } from '../model/expression.js';
import { allSubformulas, type Formula } from '../model/formula.js';
import type { Measure, Quantity } from '../model/measure.js';
import type { Equation, Model } from '../model/model.js';
import { rewrite } from '../model/rewrite.js';

const MEASURE = /^(sup|inf)\s*(?:\{([^]*)\}\s*)?:([^]*)$/d;
const PLAIN: readonly Formula['kind'][] = ['constant', 'test', 'constraint', 'not', 'and', 'or', 'implies'];

/** Puts `sup` and `inf` queries to a flat automaton, in its own notation. Its equations can state all other queries. */
export function askFlat(
    model: Model,
    constants: readonly Settable[],
    written: readonly WrittenQuery[]
): { model: Model; queries: AskedQuery[] } {
    const equations: Equation[] = [];
    const queries = written.map((query, index): AskedQuery => {
        const name = queryName(index);
        const reader = new MeasureReader(model, constants, query.piece);
        const measure = reader.measure();
        if (!measure || reader.problems.length > 0) {
            return { ...query, name, problems: reader.problems };
        }
        const span = spanIn(query.piece.origin, query.range);
        const body: Formula = { kind: 'shorthand', operator: 'EF', operands: [measure.condition], span };
        equations.push({ name, sign: 'nu', block: index + 1, body, span, query: query.text, measure });
        return { ...query, name, problems: [], equation: equations.length - 1 };
    });
    const otherSources = Object.fromEntries(written.map(({ piece: { origin } }) => [origin.file!, origin.lines.text]));
    return { model: { ...model, equations, start: 0, otherSources }, queries };
}

class MeasureReader {
    readonly problems: Problem[] = [];

    constructor(
        private readonly model: Model,
        private readonly constants: readonly Settable[],
        private readonly query: Piece
    ) {}

    measure(): Measure | undefined {
        const { query } = this;
        const match = MEASURE.exec(query.text);
        if (/^(?:Pr\s*[[(]|E\s*\[\s*[^\s\]]|simulate\b)/.test(query.text)) {
            return this.fail(
                query,
                'A statistical query needs a NETWORK, whose processes each draw their own delays. This file has none.'
            );
        }
        if (!match) {
            return this.fail(
                query,
                "A file with no NETWORK section takes only sup and inf queries, such as 'sup{p == 1}: x'. " +
                    'State any other property as an equation.'
            );
        }
        const [, , braces, list] = match.indices!;
        const condition = braces
            ? this.formula(partOf(query, ...braces), '')
            : this.formula(partOf(query, 0, 0), 'TRUE');
        const quantities = [...`${match[3]},`.matchAll(/(\s*)([^,]*?)\s*,/g)].flatMap(
            ({ index, 1: blank, 2: text }) => {
                const start = list![0] + index + blank.length;
                return this.quantity(partOf(query, start, start + text.length)) ?? [];
            }
        );
        return condition && { kind: match[1] as Measure['kind'], condition, quantities };
    }

    private quantity(piece: Piece): Quantity | undefined {
        const refuse = (): undefined =>
            this.fail(piece, 'This must be a control variable, a clock, or the difference of two clocks.');
        // The parser knows only formulas, so `x - y` is read as `x - y == 0`.
        const atom = /^\w+(\s*-\s*[A-Za-z_]\w*)?$/.test(piece.text) ? this.formula(piece, ' == 0') : refuse();
        const written = {
            text: piece.text,
            span: spanIn(piece.origin, rangeIn(piece, { offset: 0, end: piece.text.length }))
        };
        const place = (space: Place['space'], offset: number): Place => ({ space, offset, indices: [] });
        if (atom?.kind === 'test' && atom.value === 0) {
            return { ...written, kind: 'integer', expression: { kind: 'read', place: place('state', atom.variable) } };
        }
        if (atom?.kind === 'constraint' && atom.constraint.bound === 0) {
            const { clock, minus } = atom.constraint;
            return {
                ...written,
                kind: 'clock',
                clock: place('clock', clock),
                minus: minus === ZERO_CLOCK ? undefined : place('clock', minus)
            };
        }
        return atom && refuse();
    }

    /** Reads a piece as the one equation of a file that declares what the model does. */
    private formula(piece: Piece, suffix: string): Formula | undefined {
        const {
            model: { clocks, controls },
            constants
        } = this;
        const names = [...clocks, ...[...controls, ...constants].map(({ name }) => name)];
        // The equation's name is longer than any other, so that it cannot clash with one.
        const head = [
            ...constants.map(({ name, value }) => `#define ${name} ${value}`),
            `CLOCKS: {${clocks.slice(1).join()}} CONTROL: {${controls.map(({ name }) => name).join()}}`,
            `EQUATIONS: {1: nu Q${'_'.repeat(Math.max(...names.map(name => name.length)))} = (`
        ].join('\n');
        const { model, problems } = readPesText(`${head}${piece.text}${suffix}\n)}`);
        const inQuery = ({ offset, end }: TextRange): TextRange =>
            rangeIn(piece, { offset: offset - head.length, end: end - head.length });
        this.problems.push(
            ...problems
                .filter(isError)
                .slice(0, 1)
                .map(found => problem(found.code, inQuery(found), found.message))
        );
        const body =
            model &&
            rewrite(model.equations[0].body, part => ({ ...part, span: spanIn(piece.origin, inQuery(part.span)) }));
        const isPlain = !body || allSubformulas(body).every(({ kind }) => PLAIN.includes(kind));
        return isPlain
            ? body
            : this.fail(
                  piece,
                  'The condition of sup and inf speaks of one state, so it has only tests and constraints.'
              );
    }

    private fail(piece: Piece, message: string): undefined {
        this.problems.push(problem('unsupported', rangeIn(piece, { offset: 0, end: piece.text.length }), message));
        return undefined;
    }
}

function rangeIn(piece: Piece, { offset, end }: TextRange): TextRange {
    const inFile = (index: number): number => piece.offsetAt(Math.max(0, Math.min(piece.text.length, index)));
    return { offset: inFile(offset), end: inFile(end) };
}
