import type { AskedQuery } from '../../../language/load/ask.js';
import { readPesSyntax } from '../../../language/pes/read-pes.js';
import { askForeign } from '../../../language/load/foreign-reading.js';
import { detectFormat } from '../../../model/formats.js';
import { networkLoader } from '../../../language/load/network-loader.js';
import { filesNamedBy, MISSING, queryFileOf, type OpenFile } from '../../../language/load/other-files.js';
import { readForeign, type ForeignFile } from '../../../language/load/read-foreign.js';
import type { WrittenQuery } from '../../../language/load/written-query.js';
import { LineMap } from '../../../language/common/line-map.js';
import { at, isError, problem, type Problem, type TextRange } from '../../../language/common/problems.js';
import type { Overrides } from '../../../language/common/settable.js';
import type { PesParser, Syntax } from '../../../language/pes/syntax/parser.js';
import { readQueryFile } from '../../../language/uppaal/query-file.js';
import { describeObstacle, obstacleTo, propertiesOf } from '../../../model/model.js';
import type { DocumentFormat, Inputs, Property, Reading } from './reading.js';

export interface DocumentText {
    /** The file's name, without its folder. */
    readonly name: string;
    readonly text: string;
    /** Undefined for a file that is not open. */
    readonly languageId?: string;
}

const MODEL_EXTENSIONS = ['.xta', '.ta', '.xml', '.tck'];

/** The content decides. The name and the language settle only what looks like nothing, as a file does while it is begun. */
export function formatOf({ name, text, languageId }: DocumentText): DocumentFormat {
    const isPes = languageId === 'pes' || /\.pes$/i.test(name);
    const detected = detectFormat(text);
    if (detected === 'other-xml') {
        return isPes ? 'pes' : 'other';
    }
    if (detected !== 'pes' || isPes) {
        return detected;
    }
    if (/\.q$/i.test(name)) {
        return 'queries';
    }
    if (languageId === 'tchecker' || /\.tck$/i.test(name)) {
        return 'tchecker';
    }
    if (languageId === 'uppaal' || /\.x?ta$/i.test(name)) {
        return 'xta';
    }
    return languageId === 'xml' || /\.xml$/i.test(name) ? 'other' : 'pes';
}

/** The paths of the files that reading the document may open. */
export function inputPathsOf(document: DocumentText): string[] {
    const { name, text } = document;
    switch (formatOf(document)) {
        case 'other':
            return [];
        case 'pes':
            return detectFormat(text) === 'pes' ? filesNamedBy(text) : [];
        case 'queries':
            return MODEL_EXTENSIONS.map(extension => name.replace(/\.q$/i, extension));
        default:
            return [queryFileOf(name)];
    }
}

/** `parsed` saves parsing a PES text again. `overrides` gives constants other values. */
export function readDocument(
    document: DocumentText,
    inputs: Inputs,
    parser: PesParser,
    parsed?: Syntax,
    overrides?: Overrides
): Reading {
    const { name, text } = document;
    const format = formatOf(document);
    if (format === 'pes') {
        return withObstacles(
            readPes(parsed?.lines?.text === text ? parsed : (parser.parse(text) as Syntax), inputs, parser, overrides)
        );
    }
    const lines = new LineMap(text);
    const blank: Reading = { format, lines, inputs, problems: [], properties: [], settable: [] };
    if (format === 'other') {
        return blank;
    }
    if (format === 'queries') {
        return readQueries(blank, overrides);
    }
    const file = readForeign({ lines }, format, overrides);
    const queryFile = queryFileOf(name);
    const partner = file.queries.length === 0 && typeof inputs.get(queryFile) === 'string' ? queryFile : undefined;
    return withQueries({ ...blank, problems: file.problems, partner }, file, file.queries);
}

function opener(inputs: Inputs): OpenFile {
    return file => {
        const content = inputs.get(file) ?? MISSING;
        return typeof content === 'string' ? { file, lines: new LineMap(content) } : content;
    };
}

function readPes(syntax: Syntax, inputs: Inputs, parser: PesParser, overrides: Overrides | undefined): Reading {
    let foreign: ForeignFile | undefined;
    const analysis = readPesSyntax(
        syntax,
        parser,
        networkLoader(opener(inputs), file => {
            foreign = file;
        }),
        overrides
    );
    const { problems, model, draft, settable } = analysis;
    const tests = new Set(propertiesOf(draft));
    const queries = analysis.network?.queries ?? [];
    return {
        format: 'pes',
        lines: syntax.lines,
        inputs,
        problems: [...problems, ...(analysis.hasSyntaxErrors ? [] : queries.flatMap(query => query.problems))],
        model,
        analysis,
        foreign,
        settable,
        error: problems.find(isError),
        properties: [
            ...draft.equations
                .filter(({ query }) => query === undefined)
                .map(({ name, span }, index) => ({ name, range: span, isTest: tests.has(index) })),
            ...queries.map(propertyOf)
        ],
        heading: syntax.tokens.find(({ kind }) => kind === 'TRANSITIONS' || kind === 'NETWORK')
    };
}

/** A `.q` file belongs to the model of its name, and of several to one that has no queries of its own. */
function readQueries(blank: Reading, overrides: Overrides | undefined): Reading {
    const { lines, inputs } = blank;
    const models = [...inputs.keys()].map(opener(inputs)).flatMap(origin => {
        if ('error' in origin) {
            return [];
        }
        const format = detectFormat(origin.lines.text);
        return format === 'pes' || format === 'other-xml' ? [] : [readForeign(origin, format, overrides)];
    });
    const file = models.find(({ queries }) => queries.length === 0) ?? models.at(0);
    const failure = (message: string): Problem => problem('unreadable-file', firstLine(lines), message);
    if (!file) {
        const error = failure(whyNoModel(inputs));
        return { ...blank, problems: [error], error };
    }
    const { origin } = file;
    const problems = file.problems
        .filter(isError)
        .slice(0, 1)
        .map(({ offset, message }) =>
            failure(`${origin.file} has an error at line ${origin.lines.lineAt(offset)}: ${message}`)
        );
    const reading = withQueries({ ...blank, problems, partner: origin.file }, file, readQueryFile({ lines }));
    return { ...reading, model: reading.model && { ...reading.model, source: lines.text } };
}

function whyNoModel(inputs: Inputs): string {
    for (const [path, content] of inputs) {
        if (typeof content !== 'string' && !content.isMissing) {
            return `${path} cannot be read. ${content.error}`;
        }
    }
    return `These queries have no model. Put one beside this file, as ${[...inputs.keys()].join(' or ')}.`;
}

function withQueries(reading: Reading, foreign: ForeignFile, written: readonly WrittenQuery[]): Reading {
    const questions = askForeign(foreign, written);
    const { queries, model } = questions;
    return withObstacles({
        ...reading,
        model,
        foreign,
        questions,
        settable: foreign.instance?.settable ?? [],
        problems: [...reading.problems, ...queries.flatMap(({ problems }) => problems)],
        error: reading.problems.find(isError),
        properties: queries.map(propertyOf),
        heading: firstLine(reading.lines)
    });
}

function propertyOf({ name, range, text, problems }: AskedQuery): Property {
    return { name, range, query: text, isTest: true, error: problems.find(isError) };
}

function firstLine(lines: LineMap): TextRange {
    return { ...at(0), end: lines.textOf(1).length };
}

/** Refuses each exact property that depends on real numbers or rates. */
function withObstacles(reading: Reading): Reading {
    const { model } = reading;
    if (!model?.whole) {
        return reading;
    }
    const refusals: Problem[] = [];
    const properties = reading.properties.map(property => {
        const index = model.equations.findIndex(({ name }) => name === property.name);
        const obstacle = index < 0 ? undefined : obstacleTo(model, index);
        if (!obstacle) {
            return property;
        }
        refusals.push(problem('unsupported', property.range, describeObstacle(obstacle)));
        return { ...property, error: refusals.at(-1) };
    });
    return { ...reading, properties, problems: [...reading.problems, ...refusals] };
}
