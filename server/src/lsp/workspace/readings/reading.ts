import type { PesReading } from '../../../language/pes/read-pes.js';
import type { ForeignReading } from '../../../language/load/foreign-reading.js';
import type { Format } from '../../../model/formats.js';
import type { Unopened } from '../../../language/load/other-files.js';
import type { ForeignFile } from '../../../language/load/read-foreign.js';
import type { LineMap } from '../../../language/common/line-map.js';
import { quote, type Problem, type TextRange } from '../../../language/common/problems.js';
import type { Settable } from '../../../language/common/settable.js';
import type { Model } from '../../../model/model.js';

/** `queries` is a `.q` file, and `other` one that is none of our business. */
export type DocumentFormat = Exclude<Format, 'other-xml'> | 'queries' | 'other';

/** The other files that a document depends on, by their paths from it. */
export type Inputs = ReadonlyMap<string, string | Unopened>;

/** An equation or a query, sound or not. */
export interface Property {
    readonly name: string;
    readonly range: TextRange;
    /** A query's text. */
    readonly query?: string;
    /** Whether Check All and the Test Explorer take it. */
    readonly isTest: boolean;
    /** An error in a query, or why an exact check is refused. It stops no other property. */
    readonly error?: Problem;
}

/** What is known about a document of any format, without checking it. */
export interface Reading {
    readonly format: DocumentFormat;
    readonly lines: LineMap;
    readonly inputs: Inputs;
    readonly problems: readonly Problem[];
    /** The first error that keeps the whole document from being checked. */
    readonly error?: Problem;
    readonly model?: Model;
    readonly properties: readonly Property[];
    /** The constants that a sweep can vary. */
    readonly settable: readonly Settable[];
    /** Where to say what concerns the whole model. */
    readonly heading?: TextRange;
    /** The path of the `.q` file that holds a model's queries, or of the model of a `.q` file. */
    readonly partner?: string;
    /** Only for PES. */
    readonly analysis?: PesReading;
    /** The document itself, or the model that it names or belongs to. */
    readonly foreign?: ForeignFile;
    /** The queries of a document that is not PES. */
    readonly questions?: ForeignReading;
}

/** The model of a document. Throws a message for the user if there is none. */
export function modelOf({ model, error, lines }: Reading): Model {
    if (model) {
        return model;
    }
    throw new Error(
        error
            ? `The file has errors, so it cannot be checked. Line ${lines.lineAt(error.offset)}: ${error.message}`
            : 'This is not a PES, UPPAAL or TChecker file.'
    );
}

/** The equation of that name, or else START. Throws a message for the user if it cannot be checked. */
export function equationIndex(reading: Reading, name: string | undefined): number {
    const { equations, start } = modelOf(reading);
    const index = name === undefined ? start : equations.findIndex(equation => equation.name === name);
    const error = reading.properties.find(property => property.name === (name ?? equations[index]?.name))?.error;
    if (!equations[index] || error) {
        throw new Error(error?.message ?? `There is no equation ${quote(name ?? 'START')}.`);
    }
    return index;
}

/** The properties that have an equation and can be checked. */
export function checkableNames({ properties }: Reading): Set<string> {
    return new Set(properties.filter(({ error }) => !error).map(({ name }) => name));
}
