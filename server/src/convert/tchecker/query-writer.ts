// Puts a query about TChecker's model to the network that it has become.

import type { DeclarationLowering } from '../../language/tchecker/lower-declarations.js';
import { grouped } from '../state-conditions.js';
import type { Names } from './names.js';

const PATH = /^([AE])\s*(\[\s*\]|<\s*>)([^]*)/;
const MEASURE = /^(sup|inf)\s*(?:\{([^]*)\})?\s*:([^]*)/;
const DOTTED_NAME = /(?<![\w.])[A-Za-z_]\w*(?:\s*\.\s*\w*)*/g;

export class QueryWriter {
    /** `beforeStart` holds in the extra state from which one of several initial states is chosen, if there is one. */
    constructor(
        private readonly file: DeclarationLowering,
        private readonly names: Names,
        private readonly beforeStart: string | undefined
    ) {}

    /** For `#labels=a:b`. */
    reachability(labels: readonly string[]): string {
        return `E<> ${this.onlyAfterStart(labels.map(label => this.label(label)).join(' && '))}`;
    }

    query(formula: string): string {
        const path = PATH.exec(formula);
        if (path) {
            const isAlways = path[2].startsWith('[');
            const condition = this.renamed(path[3]);
            return isAlways
                ? `${path[1]}[] ${this.orBeforeStart(condition)}`
                : `${path[1]}<> ${this.onlyAfterStart(condition)}`;
        }
        const measure = MEASURE.exec(formula);
        if (measure) {
            const condition = this.onlyAfterStart(this.renamed(measure[2] ?? ''));
            return `${measure[1]}${condition && `{${condition}}`}: ${this.renamed(measure[3])}`;
        }
        const [premise, ...rest] = formula.split('-->').map(side => this.renamed(side));
        return [this.onlyAfterStart(premise), ...rest].join(' --> ');
    }

    private orBeforeStart(condition: string): string {
        return this.beforeStart ? `${this.beforeStart} || ${grouped(condition)}` : condition;
    }

    private onlyAfterStart(condition: string): string {
        if (!this.beforeStart) {
            return condition;
        }
        return condition === '' ? `!${this.beforeStart}` : `!${this.beforeStart} && ${grouped(condition)}`;
    }

    private renamed(code: string): string {
        return code.trim().replace(DOTTED_NAME, written => {
            const word = written.replace(/\s/g, '');
            const label = this.file.labels.has(word) ? this.label(word) : undefined;
            return this.names.variables.get(word) ?? this.location(word) ?? label ?? written;
        });
    }

    /** Both names may hold dots themselves. */
    private location(word: string): string | undefined {
        for (const [process, { name, names }] of this.file.processes.entries()) {
            const named = word.startsWith(`${name.text}.`) && names.byName.get(word.slice(name.text.length + 1));
            if (named) {
                return this.isAt(process, named.index);
            }
        }
        return undefined;
    }

    private label(label: string): string {
        const places = this.file.labels.get(label)!.map(({ process, location }) => this.isAt(process, location));
        return grouped(places.join(' || '));
    }

    private isAt(process: number, location: number): string {
        return `${this.names.processes[process]}.${this.names.locations[process][location]}`;
    }
}
