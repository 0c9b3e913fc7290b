// Lowers a .pes file that has a NETWORK section: the network, its queries, and the equations about it.
import type { Formula } from '../../model/formula.js';
import type { Model } from '../../model/model.js';
import { lowerQueries, unread, type AskedQuery } from '../load/ask.js';
import * as flat from '../pes/generated/ast.js';
import { lowerEquations, lowerStart } from '../pes/lowering/equations.js';
import { lowerDeclarations } from '../pes/lowering/lower-file.js';
import type { Lowering } from '../pes/lowering/lowering.js';
import { at, isError, problem, quote, type Problem, type TextRange } from '../common/problems.js';
import type { Overrides } from '../common/settable.js';
import { KIND_NAMES, type PesSymbol } from '../pes/symbols.js';
import { rangeOf } from '../common/node-range.js';
import { SECTION_EXAMPLES } from '../pes/syntax/vocabulary.js';
import type * as ast from './generated/ast.js';
import { constantValue } from './lowering/operands.js';
import { Properties } from './properties.js';
import { readQueriesSection } from './queries-section.js';
import { readNetwork, type NetworkReading } from './read-network.js';
import { setSubject } from './scopes.js';
import { pieceOf, type Origin } from './source.js';
import { parseFragment, parseNetwork, type Parsed } from './syntax/parse.js';
import { WIDE_INT } from './types.js';
import type { Instance, Value } from './values.js';
import { warnOfNetwork } from './warnings.js';

/** Serves `NETWORK: "gate.xml"`. It gives the network of that file, or a sentence that says why there is none. */
export type NetworkLoader = (path: string, overrides: Overrides) => Instance | { readonly error: string };

/** What is known of the NETWORK section of a .pes file, and of the formulas about it. */
export interface NetworkSection {
    /** Set if the network stands in braces. */
    readonly reading?: NetworkReading;
    /** Set if another file holds it. */
    readonly path?: string;
    /** Undefined after an error in the network. */
    readonly instance?: Instance;
    readonly formulas: readonly Parsed<ast.Formula>[];
    /** Those of the QUERIES section. Each has its own problems, which stop no other. */
    readonly queries: readonly AskedQuery[];
    readonly queriesRange?: TextRange;
}

export interface NetworkFile {
    readonly network: NetworkSection;
    readonly model: Model;
    readonly syntaxProblems: readonly Problem[];
}

/** The sections of a flat file that a network replaces, each with advice on what to write. */
const REPLACED: Readonly<Partial<Record<flat.Section['$type'], string>>> = {
    ControlSection: 'Declare variables inside the network, as in int[0, 3] n;',
    InitiallySection: 'Every clock of a network starts at 0.',
    InvariantSection: 'Give a location its invariant, as in state busy { x <= 5 };',
    TransitionsSection: "Write the edges of each process after its 'trans'."
};

/** Lowers a .pes file that has a NETWORK section. Problems other than those of syntax go to `lowering`. */
export function lowerNetworkFile(lowering: Lowering, load: NetworkLoader | undefined): NetworkFile {
    const { lines } = lowering.syntax;
    const origin: Origin = { lines };
    lowerDeclarations(lowering);
    reportReplacedSections(lowering);
    const syntaxProblems: Problem[] = [];
    const source = readSection(lowering, load, syntaxProblems);
    const formulas = parseFormulas(lowering, source.reading?.syntax.tree ?? source.instance?.tree);
    formulas.forEach(parsed => syntaxProblems.push(...parsed.problems));

    const section = readQueriesSection(lowering, syntaxProblems);
    const written = section?.written ?? [];
    const properties = source.instance && new Properties(source.instance);
    // Queries come first, so that of the other sections they see only the constants.
    for (const [name, value] of definesOf(lowering)) {
        if (!source.instance?.names.has(name)) {
            properties?.define(name, value);
        }
    }
    const asked = properties
        ? lowerQueries(properties, written, lowering.symbols.byKind.predicate.length)
        : { equations: [], queries: unread(written) };
    if (properties) {
        addFormulaNames(lowering, properties, origin);
    }
    const own = lowerEquations(
        lowering,
        (body): Formula => {
            const parsed = formulas.get(body);
            const lowered = parsed && properties?.formula(parsed);
            lowered?.problems.forEach(found => lowering.problems.push(found));
            return lowered?.formula ?? { kind: 'constant', value: true, span: lowering.spanOf(body) };
        },
        written.length > 0
    );
    const equations = [...own, ...asked.equations];
    const start = lowerStart(lowering);
    lowering.reportUnknownNames();
    const network = {
        ...source,
        formulas: [...formulas.values()],
        queries: asked.queries,
        queriesRange: section?.range
    };
    if (!properties) {
        const nothing = { clocks: ['0'], controls: [], initially: [], invariants: [], transitions: [] };
        return { network, syntaxProblems, model: { source: lines.text, ...nothing, equations, start } };
    }
    noteUses(lowering, source.reading, properties);
    const { file, lines: other } = properties.instance.origin;
    const model = properties.model(lines.text, equations, start);
    return {
        network,
        syntaxProblems,
        model: file === undefined ? model : { ...model, otherSources: { [file]: other.text } }
    };
}

function reportReplacedSections(lowering: Lowering): void {
    for (const section of lowering.syntax.value.sections.filter(({ $type }) => REPLACED[$type])) {
        const word = section.$type.replace('Section', '').toUpperCase();
        const { offset } = rangeOf(section);
        const message = `A file with a NETWORK has no ${word} section. ${REPLACED[section.$type]}`;
        lowering.report('misplaced-section', { offset, end: offset + word.length }, message);
    }
}

function readSection(
    lowering: Lowering,
    load: NetworkLoader | undefined,
    syntaxProblems: Problem[]
): Omit<NetworkSection, 'formulas' | 'queries'> {
    const { lines, value: file } = lowering.syntax;
    const section = file.sections.find(flat.isNetworkSection)!;
    const range = section.body ? rangeOf(section.body) : at(rangeOf(section).end);
    if (section.body && lines.text[range.offset] === '"') {
        return readOtherFile(lowering, range, load);
    }
    if (!section.body || lines.text[range.offset] !== '{') {
        syntaxProblems.push(
            problem('syntax', at(range.offset), `'{' or '"' is missing here. ${SECTION_EXAMPLES.NETWORK}.`)
        );
        return {};
    }
    const reading = readNetwork(parseNetwork(pieceOf({ lines }, range), true), definesOf(lowering), lowering.overrides);
    reading.syntax.problems.forEach(found => syntaxProblems.push(found));
    reading.problems.forEach(found => lowering.problems.push(found));
    for (const query of reading.syntax.queries) {
        const message = 'In a .pes file, a query has no effect here. Move it to a QUERIES section.';
        lowering.report('ignored', { offset: query.offsetAt(0), end: query.offsetAt(query.text.length) }, message);
    }
    return { reading, instance: reading.instance };
}

function readOtherFile(
    lowering: Lowering,
    range: TextRange,
    load: NetworkLoader | undefined
): Omit<NetworkSection, 'formulas' | 'queries'> {
    const path = /^"(.+)"$/.exec(lowering.textOf(range))?.[1];
    if (path === undefined) {
        lowering.report(
            'syntax',
            range,
            'The name of a file stands between two quotation marks, as in NETWORK: "gate.xml".'
        );
        return {};
    }
    const loaded = load?.(path, lowering.overrides) ?? {
        error: `"${path}" cannot be read, since this text has no folder.`
    };
    if ('error' in loaded) {
        lowering.report('unreadable-file', range, loaded.error);
        return { path };
    }
    return { path, instance: loaded };
}

function parseFormulas(
    { syntax: { lines }, symbols }: Lowering,
    subject: ast.Network | undefined
): Map<flat.Equation['body'], Parsed<ast.Formula>> {
    const bodies = symbols.byKind.predicate.map(({ node }) => (node as flat.Equation).body).filter(flat.isEmbedded);
    return new Map(
        bodies.map(body => {
            const parsed = parseFragment(pieceOf({ lines }, rangeOf(body)), 'Formula');
            if (parsed.tree && subject) {
                setSubject(parsed.tree, subject);
            }
            return [body, parsed];
        })
    );
}

/** The constants that the file gives with `#define`. */
function definesOf({ symbols, constants }: Lowering): Map<string, Value> {
    return new Map(
        symbols.byKind.constant.map(symbol => {
            const value = constants.get(symbol);
            return [symbol.name, value === undefined ? { kind: 'broken' } : constantValue(value, WIDE_INT)];
        })
    );
}

/** Adds the file's equations and clocks to the names of the network. */
function addFormulaNames(lowering: Lowering, properties: Properties, origin: Origin): void {
    const { instance } = properties;
    const { byName, byKind } = lowering.symbols;
    const isFree = ({ name }: PesSymbol): boolean => !instance.names.has(name);
    for (const { name, kind, range } of [...byName.values()].filter(symbol => !isFree(symbol))) {
        lowering.report(
            'duplicate-name',
            range,
            `The network also declares ${quote(name)}. Give this ${KIND_NAMES[kind]} another name.`
        );
    }

    byKind.predicate
        .filter(isFree)
        .forEach(({ name, index }) => properties.define(name, { kind: 'predicate', equation: index }));
    byKind.clock
        .filter(isFree)
        .forEach(({ name, range }) => lowering.problems.push(...properties.addClock(name, origin, range)));
}

function noteUses(lowering: Lowering, reading: NetworkReading | undefined, properties: Properties): void {
    for (const symbol of lowering.symbols.byName.values()) {
        if (properties.used.has(symbol.name) || reading?.used.has(symbol.name)) {
            lowering.used.add(symbol);
        }
    }
    if (reading && !lowering.problems.some(isError)) {
        warnOfNetwork(reading, properties).forEach(found => lowering.problems.push(found));
    }
}
