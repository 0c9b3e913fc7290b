// A comment such as `// health: final` tells model health that what it would report is intended.
// It is read from the text, so that it works alike in every format, and means nothing to anything else.
import type { Transition } from './automaton.js';
import { conjunctsOf } from './conditions.js';
import type { Formula } from './formula.js';
import type { Model } from './model.js';
import { templateOf } from './network.js';
import { isXml, textOfFile, type Span } from './span.js';

export type HealthMark = 'final' | 'never fires';

/** Replaces the text from `offset` to `end`. */
export interface MarkEdit extends Pick<Span, 'file' | 'offset' | 'end'> {
    readonly text: string;
}

const MARK = /\bhealth:[ \t]*(final|never fires)\b/gi;

/** The spans of the locations, edges and transitions that carry a mark. */
export function markedSpans(model: Model, mark: HealthMark): Set<Span> {
    const templates = model.network?.templates ?? [];
    const items = [...model.transitions, ...templates.flatMap(({ locations, edges }) => [...locations, ...edges])];
    const marked = new Set<Span>();
    for (const file of new Set(items.map(({ span }) => span.file))) {
        const text = textOfFile(model, file);
        const marks = [...text.matchAll(MARK)].filter(match => match[1].toLowerCase() === mark);
        if (marks.length === 0) {
            continue;
        }
        const spans = items.map(({ span }) => span).filter(span => span.file === file);
        spans.sort((a, b) => a.offset - b.offset);
        const findMarked = isXml(text) ? inElement : besideComment;
        for (const { index } of marks) {
            const span = findMarked(text, spans, index);
            if (span) {
                marked.add(span);
            }
        }
    }
    return marked;
}

/** The states in which a deadlock is intended, if there are any. */
export function finalStates(model: Model, span: Span): Formula | undefined {
    const { network } = model;
    const marked = markedSpans(model, 'final');
    const is = (variable: number, value: number): Formula => ({ kind: 'test', variable, op: '==', value, span });
    const join = (kind: 'and' | 'or', operands: Formula[]): Formula => ({ kind, operands, span });
    if (!network) {
        const ends = model.transitions
            .filter(transition => marked.has(transition.span))
            .map(transition => [...valuesAfter(transition)].map(([variable, value]) => is(variable, value)))
            .map(tests => join('and', tests));
        return ends.length > 0 ? join('or', ends) : undefined;
    }
    const ends = network.processes.flatMap((_, process) => {
        const { locations, edges } = templateOf(network, process);
        const finals = [...locations.keys()].filter(
            location =>
                marked.has(locations[location].span) ||
                edges.some(edge => edge.to === location && marked.has(edge.span))
        );
        const tests = finals.map(location => is(process, location));
        return tests.length > 0 ? [join('or', tests)] : [];
    });
    return ends.length > 0 ? join('and', ends) : undefined;
}

/**
 * What to mark so that a deadlock in this control state is intended: the processes' locations that have no mark yet.
 * A flat automaton has no locations, so there it is the transition that led to the state.
 */
export function spansToMarkFinal(model: Model, control: readonly number[], lastTransition: Span | undefined): Span[] {
    const { network } = model;
    if (!network) {
        return lastTransition ? [lastTransition] : [];
    }
    const marked = markedSpans(model, 'final');
    const ends = network.processes.map((_, process) => templateOf(network, process).locations[control[process]].span);
    return [...new Set(ends)].filter(span => !marked.has(span));
}

/** The edit that puts a mark on the location, edge or transition with this span. */
export function markEdit(model: Model, span: Span, mark: HealthMark): MarkEdit {
    const text = textOfFile(model, span.file);
    const words = `health: ${mark}`;
    const replace = (offset: number, length: number, by: string): MarkEdit => ({
        file: span.file,
        offset,
        end: offset + length,
        text: by
    });
    if (isXml(text)) {
        const { name, offset, end } = elementAround(text, span.offset)!;
        const element = text.slice(offset, end);
        const comments = /<label[^>]*kind\s*=\s*["']comments["'][^>]*(?<!\/)>/.exec(element);
        const label = `<label kind="comments">${words}</label>`;
        if (comments) {
            return replace(offset + comments.index + comments[0].length, 0, `${words}\n`);
        }
        if (element.endsWith('/>')) {
            return replace(end - 2, 2, `>${label}</${name}>`);
        }
        const afterLabels = element.search(/<(urgent|committed|nail|\/location|\/transition)\b/);
        return replace(offset + afterLabels, 0, label);
    }
    const line = text.slice(span.offset - span.column + 1).split(/[\r\n]/, 1)[0];
    const isTChecker = /^\s*(location|edge)\s*:/.test(line);
    return isTChecker
        ? replace(span.offset - span.column + 1 + line.length, 0, ` # ${words}`)
        : replace(span.end, 0, ` /* ${words} */`);
}

/** By variable, the values that are certain after the transition. */
function valuesAfter({ condition, assignments }: Transition): Map<number, number> {
    const tests = conjunctsOf(condition).flatMap(test => (test.kind === 'test' && test.op === '==' ? [test] : []));
    const values = new Map(tests.map(({ variable, value }) => [variable, value]));
    for (const { variable, value, copies } of assignments) {
        if (copies) {
            values.delete(variable);
        } else {
            values.set(variable, value);
        }
    }
    return values;
}

/** The item before the mark on its line, or else the one that follows it on that line or the next. */
function besideComment(text: string, spans: readonly Span[], mark: number): Span | undefined {
    const breaksBetween = (from: number, to: number): number => text.slice(from, to).match(/\r\n?|\n/g)?.length ?? 0;
    const before = spans.findLast(span => span.offset <= mark);
    const after = spans.find(span => span.offset > mark);
    if (before && breaksBetween(before.end, mark) === 0) {
        return before;
    }
    return after && breaksBetween(mark, after.offset) <= 1 ? after : undefined;
}

function inElement(text: string, spans: readonly Span[], mark: number): Span | undefined {
    const element = elementAround(text, mark);
    return element && spans.find(({ offset }) => element.offset <= offset && offset < element.end);
}

function elementAround(text: string, at: number): { name: string; offset: number; end: number } | undefined {
    const offset = Math.max(text.lastIndexOf('<location', at), text.lastIndexOf('<transition', at));
    const [element, name] = /^<(location|transition)(?:[^>]*\/>|[^]*?<\/\1\s*>)/.exec(text.slice(offset)) ?? [];
    return element && at < offset + element.length ? { name: name!, offset, end: offset + element.length } : undefined;
}
