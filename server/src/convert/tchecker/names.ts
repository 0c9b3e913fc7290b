import { RESERVED_WORDS } from '../../language/logic/vocabulary.js';
import { quote } from '../../language/common/problems.js';
import type { Origin } from '../../language/network/source.js';
import type { Word } from '../../language/tchecker/declarations.js';
import type { DeclarationLowering } from '../../language/tchecker/lower-declarations.js';
import { freeName } from '../network-text.js';
import type { Notes } from '../portable-model.js';
import { RESERVED_IN_UPPAAL } from '../uppaal-names.js';

/** The names in the network. TChecker's may hold dots, may be keywords, and may be the same for things of two kinds. */
export class Names {
    readonly variables: ReadonlyMap<string, string>;
    readonly processes: readonly string[];
    /** By process. */
    readonly locations: readonly (readonly string[])[];
    private readonly taken = new Set([...RESERVED_IN_UPPAAL, ...RESERVED_WORDS, 'break', 'continue']);

    constructor(file: DeclarationLowering, origin: Origin, notes: Notes) {
        const reported = new Set<string>();
        const declare = (word: Word, taken: Set<string>): string => {
            const name = freeName(word.text, taken);
            if (name !== word.text && !reported.has(name)) {
                reported.add(name);
                notes.add(
                    'renamed',
                    origin,
                    word,
                    `In a network, ${quote(word.text)} is not free to be this name, and becomes ${quote(name)}.`
                );
            }
            return name;
        };
        const variables = [...file.variables.byName];
        this.variables = new Map(variables.map(([text, { name }]) => [text, declare(name, this.taken)]));
        // A location would hide a variable of its name, but does no harm to a process.
        const hidable = [...this.taken];
        this.processes = file.processes.map(({ name }) => declare(name, this.taken));
        this.locations = file.processes.map(({ names }) => {
            const own = new Set(hidable);
            return [...names.byName.values()].map(({ name }) => declare(name, own));
        });
        this.locations.flat().forEach(name => this.taken.add(name));
    }

    /** For something that the conversion adds. */
    fresh(wanted: string): string {
        return freeName(wanted, this.taken);
    }
}
