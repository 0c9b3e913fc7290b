// An edit to comments or white space leaves a model as it was, and only moves its parts in the text. This module
// recognises such an edit, and moves the places in results and runs along, so that they need not be checked again.

import type { Model } from '../model/model.js';
import type { Span } from '../model/span.js';

type Data = Readonly<Record<string, unknown>>;
type Spot = Pick<Span, 'line' | 'column' | 'file'> & { readonly end?: number; readonly length?: number };

/** What no result depends on: texts as written, expectations, and an author's drawing. */
const COSMETIC = new Set(['source', 'otherSources', 'expected', 'query', 'text', 'at', 'nameAt', 'nails']);
/** The keys of `control` and `locations` are the user's names, which may be 'line'. */
const WITHOUT_PLACES = new Set(['series', 'control', 'locations']);
const SENTENCES = new Set(['message', 'label', 'reason']);

/** How the parts of a model have moved in its text. */
export class SpanMap {
    /** By the old file and line, each old span with its new one. */
    private readonly byLine = new Map<string, [Span, Span][]>();

    add(from: Span, to: Span): void {
        const key = `${from.line} ${from.file ?? ''}`;
        const pairs = this.byLine.get(key) ?? [];
        pairs.push([from, to]);
        this.byLine.set(key, pairs);
    }

    /** A copy of plain data, such as a result or a run, with each place in it moved. */
    apply<Value>(value: Value): Value {
        if (Array.isArray(value)) {
            return value.map(item => this.apply(item)) as Value;
        }
        if (!isData(value)) {
            return value;
        }
        const entries = Object.entries(value).map(([key, part]) => {
            if (WITHOUT_PLACES.has(key) || (key === 'states' && !('player' in value))) {
                // The states of a run are large, and hold no places. Those of a strategy hold its actions.
                return [key, part];
            }
            return [key, typeof part === 'string' && SENTENCES.has(key) ? this.moveSentence(part) : this.apply(part)];
        });
        const copy = Object.fromEntries(entries) as Data;
        return (isSpot(value) ? { ...copy, ...this.moveSpot(value) } : copy) as Value;
    }

    private pairsOn(line: number, file: string = ''): [Span, Span][] {
        return this.byLine.get(`${line} ${file}`) ?? [];
    }

    private moveSpot({ line, column, file, end, length }: Spot): Partial<Span & Spot> {
        const starting = this.pairsOn(line, file).filter(([from]) => from.column === column);
        const isWhole = ([from]: [Span, Span]): boolean => from.end === (end ?? from.offset + (length ?? 0));
        const to = (starting.find(isWhole) ?? starting.at(0))?.[1];
        if (!to || end !== undefined) {
            return to ?? {};
        }
        return { line: to.line, column: to.column, ...(length !== undefined && { length: to.end - to.offset }) };
    }

    private moveSentence(sentence: string): string {
        return sentence.replace(/\bline (\d+)/g, (words, line: string) => {
            const [pair] = this.pairsOn(Number(line));
            return pair ? `line ${pair[1].line}` : words;
        });
    }
}

/** Undefined unless the two are one model, written in two ways. */
export function spanMapBetween(before: Model, after: Model): SpanMap | undefined {
    const spanMap = new SpanMap();
    const pending: [unknown, unknown][] = [[before, after]];
    while (pending.length > 0) {
        const [old, fresh] = pending.pop()!;
        if (!isData(old) || !isData(fresh)) {
            return undefined;
        }
        if (isSpan(old) && isSpan(fresh)) {
            spanMap.add(old, fresh);
            continue;
        }
        // In reverse, so that spans are met in the order of the text.
        for (const key of [...new Set([...Object.keys(old), ...Object.keys(fresh)])].reverse()) {
            const isCosmetic = COSMETIC.has(key) && typeof old[key] !== 'number';
            if (!isCosmetic && !Object.is(old[key], fresh[key])) {
                pending.push([old[key], fresh[key]]);
            }
        }
    }
    return spanMap;
}

function isData(value: unknown): value is Data {
    return typeof value === 'object' && value !== null;
}

function isSpot(value: Data): value is Data & Spot {
    return typeof value.line === 'number' && typeof value.column === 'number';
}

function isSpan(value: Data): value is Data & Span {
    return isSpot(value) && typeof value.offset === 'number';
}
