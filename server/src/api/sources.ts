// Reads a text of any format, with the other files and queries that it leads to, into a model and its diagnostics.
import { dirname, isAbsolute, join } from 'node:path';
import type { PesReading } from '../language/pes/read-pes.js';
import { UnreadableFile } from '../language/common/encoding.js';
import { readForeignWithQueries, type ForeignReading } from '../language/load/foreign-reading.js';
import { ask, type AskedQuery } from '../language/load/ask.js';
import { decodeFile } from '../language/load/decode-file.js';
import { detectFormat, type ForeignFormat } from '../model/formats.js';
import { networkLoader } from '../language/load/network-loader.js';
import { MISSING, type OpenFile, type Unopened } from '../language/load/other-files.js';
import type { ForeignFile } from '../language/load/read-foreign.js';
import { rangeOfPiece, writtenQuery, type WrittenQuery } from '../language/load/written-query.js';
import { LineMap } from '../language/common/line-map.js';
import { Properties } from '../language/network/properties.js';
import { pieceOf, type Origin, type Piece } from '../language/network/source.js';
import { readPesText } from '../language/pes/pes-module.js';
import { at, isError, problem, quote, type Problem } from '../language/common/problems.js';
import type { Overrides, Settable } from '../language/common/settable.js';
import { closestTo } from '../language/common/suggestions.js';
import { readQueryFile } from '../language/uppaal/query-file.js';
import type { Model } from '../model/model.js';
import { toDiagnostic } from './diagnostics.js';
import { askFlat } from './flat-queries.js';
import { offer } from './names.js';
import type { Diagnostic, QueryOptions, ReadOptions } from './types.js';

type SourceOptions = ReadOptions & QueryOptions;

/** A text after reading, or after failing to read it. */
export interface Source {
    readonly lines: LineMap;
    /** The other files that diagnostics point into. */
    readonly others: ReadonlyMap<string, LineMap>;
    /** Without those of the queries. */
    readonly diagnostics: readonly Diagnostic[];
    readonly model: Model | undefined;
    /** Set if there is a model, and its equations, or the last of them, come from queries. */
    readonly queries?: readonly AskedQuery[];
    /** Set for a UPPAAL or TChecker file. */
    readonly foreign?: ForeignReading;
    /** Set for a PES file. */
    readonly analysis?: PesReading;
    /** The constants that the option `set` can name. */
    readonly settable: readonly Settable[];
    readonly parseMs: number;
}

export function sourceOf({ syntax: { lines }, problems, model, settable }: PesReading): Source {
    return {
        lines,
        others: new Map(),
        diagnostics: problems.map(found => toDiagnostic(found, { lines })),
        model,
        settable,
        parseMs: 0
    };
}

export function unreadable({ code, message }: UnreadableFile): Source {
    const lines = new LineMap('');
    return {
        lines,
        others: new Map(),
        diagnostics: [toDiagnostic(problem(code, at(0), message), { lines })],
        model: undefined,
        settable: [],
        parseMs: 0
    };
}

export function textOf(content: string | Uint8Array): string {
    return typeof content === 'string' ? content : decodeFile(content);
}

/** Reads a file of any format. With `asksNothing`, the queries of a UPPAAL or TChecker file are left out. */
export function readSource(
    content: string | Uint8Array,
    options: SourceOptions = {},
    asksNothing: boolean = false
): Source {
    const started = performance.now();
    try {
        const text = textOf(content);
        const format = detectFormat(text);
        const files = new Files(options);
        const read = format === 'pes' ? readPes(text, files) : readModel(text, format, files, asksNothing);
        const source =
            asksNothing || options.fair === undefined ? read : withDemands(read, files.typed('<fair>', options.fair));
        return {
            ...source,
            ...refusedSettings(source, options),
            others: files.opened,
            parseMs: Math.round(performance.now() - started)
        };
    } catch (error) {
        if (error instanceof UnreadableFile) {
            return unreadable(error);
        }
        throw error;
    }
}

interface Reading extends Omit<Source, 'others' | 'parseMs'> {
    /** The network that the queries are about. */
    readonly subject?: Pick<ForeignFile, 'instance' | 'readDirectly'>;
}

/** Asks the queries again, each with the demands of the option `fair`. */
function withDemands(reading: Reading, givenDemands: Piece): Reading {
    const { model, queries, subject } = reading;
    const refused = (problems: readonly Problem[]): Reading => {
        const diagnostics = problems.map(found => toDiagnostic(found, givenDemands.origin));
        return { ...reading, diagnostics, model: undefined, queries: undefined };
    };
    if (!model) {
        return reading;
    }
    if (!subject?.instance || !queries) {
        const message =
            'These demands are for queries about a network, and there is none. In an equation, write \\Fair[…](…).';
        return refused([problem('unsupported', rangeOfPiece(givenDemands), message)]);
    }
    const errors = new Properties(subject.instance).demands(givenDemands).problems.filter(isError);
    if (errors.length > 0) {
        return refused(errors);
    }
    const written = queries.map(query => ({ ...query, equation: undefined, givenDemands }));
    const asked = ask(subject.instance, written, subject.readDirectly);
    const foreign = reading.foreign && { ...reading.foreign, ...asked };
    return { ...reading, model: { ...asked.model, source: model.source }, queries: asked.queries, foreign };
}

/** If `set` has an unknown name or a value that is not whole, the fields that replace the model with those errors. */
function refusedSettings(source: Reading, { set = {} }: SourceOptions): Partial<Reading> {
    const diagnostics = Object.entries(set).flatMap(([name, value]) => {
        if (!Number.isInteger(value)) {
            const message = `${quote(name)} can only be set to a whole number.`;
            return [toDiagnostic(problem('invalid-range', at(0), message), { lines: source.lines })];
        }
        // An error may have hidden the declaration.
        return source.model && !source.settable.some(constant => constant.name === name)
            ? [unknownConstant(source, name)]
            : [];
    });
    return diagnostics.length > 0 ? { diagnostics, model: undefined, queries: undefined } : {};
}

export function unknownConstant({ lines, settable }: Reading, name: string): Diagnostic {
    const names = settable.map(constant => constant.name);
    const message = `There is no #define or global const int ${quote(name)}. ${offer(closestTo(name, names), names)}`;
    return toDiagnostic(problem('unknown-constant', at(0), message), { lines });
}

function overridesOf({ set = {} }: SourceOptions): Overrides {
    return new Map(Object.entries(set).filter(([, value]) => Number.isInteger(value)));
}

function readPes(text: string, files: Files): Reading {
    let named: ForeignFile | undefined;
    const analysis = readPesText(
        text,
        undefined,
        networkLoader(files.open, file => {
            named = file;
        }),
        overridesOf(files.options)
    );
    const { lines, model, settable, diagnostics: own } = sourceOf(analysis);
    // The named network's warnings are worth showing only once nothing else is wrong.
    const namedProblems = named?.problems.filter(found => model || isError(found)) ?? [];
    const diagnostics = [...own, ...namedProblems.map(found => toDiagnostic(found, named!.origin))];
    const given = files.givenQueries();
    const instance = analysis.network?.instance;
    const subject = { instance, readDirectly: named?.readDirectly };
    if (!given || !model) {
        const queries = model && analysis.network?.queries.length ? analysis.network.queries : undefined;
        return { lines, diagnostics, model, queries, settable, subject, analysis };
    }
    const asked = instance ? ask(instance, given, named?.readDirectly) : askFlat(model, settable, given);
    return {
        lines,
        diagnostics,
        model: { ...asked.model, source: text },
        queries: asked.queries,
        settable,
        subject,
        analysis
    };
}

function readModel(text: string, format: ForeignFormat, files: Files, asksNothing: boolean): Reading {
    const lines = new LineMap(text);
    const given = asksNothing ? [] : files.givenQueries();
    const { options, open } = files;
    const foreign = readForeignWithQueries({ lines }, format, {
        path: options.file,
        open,
        given,
        overrides: overridesOf(options)
    });
    const { file, model, queries, queryError } = foreign;
    if (model && queryError !== undefined) {
        throw new UnreadableFile(queryError);
    }
    const diagnostics = file.problems.map(found => toDiagnostic(found, file.origin));
    return {
        lines,
        diagnostics,
        model,
        queries: model && queries,
        foreign,
        subject: file,
        settable: file.instance?.settable ?? []
    };
}

/** The texts other than the main one, through the caller's `readFile`. */
class Files {
    readonly opened = new Map<string, LineMap>();

    constructor(readonly options: SourceOptions) {}

    /** In a model, a backslash separates folders on every system, as it does for the editor. */
    readonly open: OpenFile = written => {
        const readBeside = (path: string): Origin | Unopened =>
            this.read(isAbsolute(path) ? path : join(dirname(this.options.file ?? '.'), path));
        const found = readBeside(written.replaceAll('\\', '/'));
        // Outside Windows, the backslash may also be part of the file's own name.
        return found === MISSING && written.includes('\\') ? readBeside(written) : found;
    };

    /** Those that take the place of the file's own. */
    givenQueries(): WrittenQuery[] | undefined {
        const { query = [], queries: path } = this.options;
        const typed = [query].flat().map((text, index) => writtenQuery(this.typed(`<query ${index + 1}>`, text)));
        if (path === undefined) {
            return typed.length > 0 ? typed : undefined;
        }
        const origin = this.read(path);
        if ('error' in origin) {
            throw new UnreadableFile(`The queries in ${path} cannot be read. ${origin.error}`);
        }
        return [...typed, ...readQueryFile(origin)];
    }

    /** A text that an option gives. Diagnostics call it by that name. */
    typed(name: string, text: string): Piece {
        return pieceOf(this.origin(name, text));
    }

    private read(path: string): Origin | Unopened {
        const { readFile } = this.options;
        if (!readFile) {
            return { error: "Other files are read only through the option 'readFile'.", isMissing: true };
        }
        try {
            const content = readFile(path);
            return content === undefined ? MISSING : this.origin(path, textOf(content));
        } catch (error) {
            const { code, message } = error as NodeJS.ErrnoException;
            return code === 'ENOENT' ? MISSING : { error: message };
        }
    }

    private origin(file: string, text: string): Origin {
        const lines = new LineMap(text);
        this.opened.set(file, lines);
        return { file, lines };
    }
}
