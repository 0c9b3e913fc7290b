import type { LineMap } from '../common/line-map.js';
import { quote, type TextRange } from '../common/problems.js';
import { closestTo } from '../common/suggestions.js';
import type { Word } from './declarations.js';
import { Mistake } from './programs.js';

/** A name that the file declares. */
export interface Named {
    readonly kind: 'process' | 'event' | 'location' | 'label' | 'int' | 'clock' | 'local';
    readonly name: Word;
    /** Its number among its kind. For a variable or a clock, that of its first cell. */
    readonly index: number;
    /** The number of cells. */
    readonly size: number;
}

/** A place where a name stands, its declaration included. */
export interface Occurrence extends TextRange {
    readonly target: Named;
}

/** The names of one kind. Each that is declared or found is added to the file's list of occurrences. */
export class Namespace {
    readonly byName: Map<string, Named> = new Map();

    constructor(
        private readonly noun: string,
        private readonly lines: LineMap,
        private readonly occurrences: Occurrence[]
    ) {}

    declare(kind: Named['kind'], name: Word, index: number = this.byName.size, size: number = 1): Named {
        const first = this.byName.get(name.text);
        if (first) {
            const line = this.lines.lineAt(first.name.offset);
            throw new Mistake(
                'duplicate-name',
                name,
                `The ${this.noun} ${quote(name.text)} is already declared, at line ${line}.`
            );
        }
        this.byName.set(name.text, { kind, name, index, size });
        return this.find(name);
    }

    find(name: Word): Named {
        const target = this.byName.get(name.text);
        if (!target) {
            // A mistake in a generated file can repeat itself on every line.
            const meant = this.byName.size <= 1000 ? closestTo(name.text, this.byName.keys()) : undefined;
            const advice = meant ? ` Did you mean '${meant}'?` : '';
            throw new Mistake('unknown-name', name, `There is no ${this.noun} ${quote(name.text)}.${advice}`);
        }
        this.occurrences.push({ offset: name.offset, end: name.end, target });
        return target;
    }
}
