// The way in. Every format is brought to one portable model, whose network is text. That text is rewritten where the
// target demands it, and written out. The result is read again, so that no file with new errors is ever handed out.

import { LineMap } from '../language/common/line-map.js';
import { at, isError, quote, type Problem } from '../language/common/problems.js';
import { readForeignWithQueries, type ForeignReading } from '../language/load/foreign-reading.js';
import type { Origin } from '../language/network/source.js';
import type { Instance } from '../language/network/values.js';
import { readPesText } from '../language/pes/pes-module.js';
import type { PesReading } from '../language/pes/read-pes.js';
import { detectFormat } from '../model/formats.js';
import { queriesOfEquations } from './equation-queries.js';
import { networkOfPes, preludeOf } from './from-pes.js';
import { fromXml, fromXta } from './from-uppaal.js';
import { withoutOldSyntax } from './old-syntax.js';
import { Notes, type Note, type PortableModel, type PortableQuery, type Target } from './portable-model.js';
import { noteDemands, portableQuery, queriesOfFile } from './queries.js';
import { fromTChecker } from './tchecker/from-tchecker.js';
import { asParagraphs } from './text-blocks.js';
import { inUppaalDialect, refuseWhatUppaalLacks } from './uppaal-dialect.js';
import { withoutReservedNames } from './uppaal-names.js';
import { writePes } from './write-pes.js';
import { writeXml } from './write-xml.js';

export interface Conversion {
    /** Undefined if a note refuses something. */
    readonly text?: string;
    readonly notes: readonly Note[];
}

/** The reading must have no errors, other than in its queries. */
export function convertModel(reading: PesReading | ForeignReading, to: Target): Conversion {
    const notes = new Notes();
    const origin = 'file' in reading ? reading.file.origin : { lines: reading.syntax.lines };
    const instance = 'file' in reading ? reading.file.instance : reading.network?.instance;
    const objection = objectionTo(origin, instance, to);
    if (objection) {
        notes.refuse(origin, at(0), objection);
        return { notes: notes.all };
    }
    const source = 'file' in reading ? fromForeign(reading, notes) : fromPes(reading, notes);
    const asked = 'file' in reading ? reading.queries : reading.network!.queries;
    noteDemands(asked, instance!.tree === undefined, to, notes);
    if (to === 'uppaal') {
        refuseWhatUppaalLacks(instance!, notes);
    }
    const network = withoutOldSyntax(source.network, instance!, notes);
    if (notes.hasRefusal) {
        return { notes: notes.all };
    }
    const prelude = 'file' in reading ? '' : preludeOf(reading);
    const model = { ...source, network: asParagraphs([prelude, network]) };
    const text =
        to === 'pes'
            ? writePes(model, instance!)
            : writeXml(withoutReservedNames({ ...model, network: inUppaalDialect(model.network) }, instance!, notes));
    const error = newErrorIn(text, to, model.queries);
    if (error) {
        notes.refuse(origin, at(0), `This model cannot be converted, since the result would have an error: ${error}`);
    }
    return { text: error ? undefined : text, notes: notes.all };
}

function objectionTo({ lines }: Origin, instance: Instance | undefined, to: Target): string | undefined {
    const format = detectFormat(lines.text);
    if (format === 'pes' && to === 'pes') {
        return 'This is a PES file already.';
    }
    if (format === 'uppaal-xml' && to === 'uppaal') {
        return "This is UPPAAL's XML already.";
    }
    return instance ? undefined : 'A flat automaton cannot be converted. UPPAAL needs a file with a NETWORK section.';
}

function fromForeign(reading: ForeignReading, notes: Notes): PortableModel {
    return fromNamedFile(reading.file.instance!, queriesOfFile(reading, notes), notes);
}

function fromPes(reading: PesReading, notes: Notes): PortableModel {
    const { instance, path, queries: asked } = reading.network!;
    const queries = [...queriesOfEquations(reading, notes), ...asked.map(portableQuery)];
    return path === undefined ? { network: networkOfPes(reading), queries } : fromNamedFile(instance!, queries, notes);
}

function fromNamedFile(instance: Instance, queries: readonly PortableQuery[], notes: Notes): PortableModel {
    switch (detectFormat(instance.origin.lines.text)) {
        case 'tchecker':
            return fromTChecker(instance, queries, notes);
        case 'xta':
            return fromXta(instance, queries);
        default:
            return fromXml(instance, queries, notes);
    }
}

/** The first error in the network, or in a query that had none before. */
function newErrorIn(text: string, to: Target, queries: readonly PortableQuery[]): string | undefined {
    const lines = new LineMap(text);
    const reading = to === 'pes' ? readPesText(text) : readForeignWithQueries({ lines }, 'uppaal-xml');
    const { problems } = 'file' in reading ? reading.file : reading;
    const asked = 'file' in reading ? reading.queries : (reading.network?.queries ?? []);
    const written = queries.filter(({ formula }) => formula !== '');
    const ofQueries = asked.flatMap((query, index): readonly Problem[] =>
        written[index]?.isSound ? query.problems : []
    );
    const error = [...problems, ...ofQueries].find(isError);
    return error && `${error.message} That is in ${quote(lines.textOf(lines.lineAt(error.offset)).trim())}.`;
}
