import { targetOf } from '../../../analysis/effects.js';
import { extentOf } from '../../../analysis/places.js';
import { sizeOf, type Store } from '../../../language/network/types.js';
import { type Stored } from '../../../language/network/values.js';
import {
    allExpressions,
    atomsOf,
    type ClockTest,
    type Expression,
    type Guard,
    type Place
} from '../../../model/expression.js';
import {
    templateOf,
    writtenEdge,
    type Edge,
    type Label,
    type Network,
    type TemplateEdge
} from '../../../model/network.js';
import type { Span } from '../../../model/span.js';
import { code, listing } from '../markdown.js';

// What the processes do with a clock, a channel or a variable. It is read from the model, and so follows references.

interface Entry {
    readonly span: Span;
    readonly place: string;
    readonly label: Label | undefined;
}

function list(heading: string, entries: Iterable<Entry>, otherwise: string): string {
    const describe = ({ span, place, label }: Entry): string => {
        const text = label && label.text.length > 70 ? `${label.text.slice(0, 69)}…` : label?.text;
        return `line ${span.line}: ${code(place)}${text ? ` with ${code(text)}` : ''}`;
    };
    return listing(
        heading,
        [...entries].sort((a, b) => a.span.offset - b.span.offset),
        describe,
        otherwise
    );
}

export class Uses {
    /** `values` has what the name stands for in each process. */
    constructor(
        private readonly network: Network,
        private readonly values: readonly Stored[]
    ) {}

    ofClock(): string[] {
        const { network } = this;
        const testsIn = (guard: Guard): ClockTest[] =>
            atomsOf(guard).flatMap(test =>
                test.kind === 'clockTest' && (this.touches(test.clock, 'clock') || this.touches(test.minus, 'clock'))
                    ? [test]
                    : []
            );
        const invariants = new Map<Span, Entry>();
        const tests = network.edges.flatMap(({ guard }) => testsIn(guard));
        network.processes.forEach((process, index) =>
            process.invariants.forEach((invariant, location) => {
                const template = templateOf(network, index);
                const { name, span, invariant: label } = template.locations[location];
                for (const test of testsIn(invariant)) {
                    invariants.set(span, { span, place: `${template.name}.${name}`, label });
                    tests.push(test);
                }
            })
        );
        const largest = tests.reduce(
            (most, { bound }) => Math.max(most, bound.kind === 'number' ? Math.abs(bound.value) : Infinity),
            0
        );
        const bounds =
            largest === Infinity
                ? 'It is compared with a value that depends on variables.'
                : `Largest constant in the network: ${largest}`;
        return [
            this.changes('clock', 'Reset or set at:', 'No edge resets it.'),
            list('Invariants:', invariants.values(), 'No invariant bounds it.'),
            tests.length === 0 ? 'The network never compares it.' : bounds
        ];
    }

    ofChannel(): string[] {
        const edgesThat = (kind: 'send' | 'receive'): Entry[] =>
            this.edges('sync', ({ sync }) => sync?.kind === kind && this.touches(sync.channel, 'channel'));
        return [
            list('Senders:', edgesThat('send'), 'Nobody sends on it.'),
            list('Receivers:', edgesThat('receive'), 'Nobody receives on it.')
        ];
    }

    ofVariable(): string[] {
        return [this.changes('data', 'Set at:', 'No edge sets it.')];
    }

    /** A function that gets a reference may or may not change it, so those edges are listed apart. */
    private changes(store: Store, heading: string, otherwise: string): string {
        const { routines } = this.network;
        const has =
            (matches: (part: Expression) => boolean) =>
            (edge: Edge): boolean =>
                [...allExpressions(edge.updates, routines)].some(matches);
        const setters = this.edges(
            'update',
            has(part => this.touches(targetOf(part), store, part.kind === 'copy' ? part.size : 1))
        );
        const passers = this.edges(
            'update',
            has(part => part.kind === 'address' && this.touches(part.place, store))
        );
        const lists = [list(heading, setters, ''), list('Passed to a function at:', passers, '')];
        return lists.filter(text => text).join('\n\n') || otherwise;
    }

    private edges(label: 'sync' | 'update', matches: (edge: Edge) => boolean): Entry[] {
        const found = new Map<TemplateEdge, Entry>();
        for (const edge of this.network.edges) {
            const written = writtenEdge(this.network, edge);
            if (!found.has(written) && matches(edge)) {
                const { name, locations } = templateOf(this.network, edge.process);
                const place = `${name}: ${locations[written.from].name} -> ${locations[written.to].name}`;
                found.set(written, { span: written.span, place, label: written[label] });
            }
        }
        return [...found.values()];
    }

    private touches(place: Place | undefined, store: Store, cells: number = 1): boolean {
        if (!place || place.base) {
            return false;
        }
        const [first, last] = extentOf(place);
        return this.values.some(
            ({ places: { [store]: own }, type }) =>
                own?.space === place.space && own.offset < last + cells && first < own.offset + sizeOf(type)[store]
        );
    }
}
