import {
    ZERO_CLOCK,
    type Assignment,
    type ClockConstraint,
    type ClockCopy,
    type Comparison,
    type ControlTest,
    type Transition
} from '../../../model/automaton.js';
import { MAX_CONSTANT } from '../../../model/limits.js';
import type { TextRange } from '../../common/problems.js';
import type { PesSymbol } from '../symbols.js';
import type { Lowering } from './lowering.js';

const PLAIN_TRANSITION = /\(([^()]*)\)\s*->\s*(?:\(([^()]*)\)\s*)?(?:\{([^{}]*)\}\s*)?(?:\[\[([^;]*)\]\]\s*)?;/y;
const COMPARISON = /^\s*(\w+)\s*(?:-\s*(\w+)\s*)?(<=|>=|==|!=|<|>)\s*(\w+)\s*$/;
const CHANGE = /^\s*(\w+)\s*(?:=\s*(\w+)\s*)?$/;

/** A list and its entries are each worked out once, by their text: a generated file repeats few of them many times. */
class ListReader<T> {
    private readonly lists = new Map<string, readonly T[] | null>([['', []]]);
    private readonly entries = new Map<string, T | null>();

    /** `readEntry` gives null for what it leaves to the grammar. `targetOf` gives what an entry sets, which a list may set only once. */
    constructor(
        private readonly separator: string | RegExp,
        private readonly readEntry: (text: string) => T | null,
        private readonly targetOf?: (entry: T) => number
    ) {}

    read(text: string = ''): readonly T[] | null {
        let list = this.lists.get(text);
        if (list === undefined) {
            list = this.readAfresh(text);
            this.lists.set(text, list);
        }
        return list;
    }

    private readAfresh(text: string): T[] | null {
        const list: T[] = [];
        for (const piece of text.split(this.separator)) {
            let entry = this.entries.get(piece);
            if (entry === undefined) {
                entry = this.readEntry(piece);
                this.entries.set(piece, entry);
            }
            if (entry === null) {
                return null;
            }
            list.push(entry);
        }
        return this.targetOf && new Set(list.map(this.targetOf)).size < list.length ? null : list;
    }
}

/**
 * Reads plain transitions straight from the text, many times faster than the grammar. It takes only those that are
 * free of errors and warnings of their own, and leaves every other to the grammar.
 */
export class DirectReader {
    private readonly guards = new ListReader('&&', text => this.readComparison(text));
    private readonly assignments = new ListReader(
        ',',
        text => this.readAssignment(text),
        assignment => assignment.variable
    );
    private readonly resets = new ListReader(
        ',',
        text => this.readCopy(text, false),
        copy => copy.clock
    );
    private readonly copies = new ListReader(
        /\]\s*,\s*\[/,
        text => this.readCopy(text, true),
        copy => copy.clock
    );
    private line: TextRange = { offset: 0, end: 0 };

    constructor(private readonly lowering: Lowering) {}

    read(line: TextRange): Transition | undefined {
        const { lines } = this.lowering.syntax;
        this.line = line;
        PLAIN_TRANSITION.lastIndex = line.offset;
        const parts = PLAIN_TRANSITION.exec(lines.text);
        if (!parts || PLAIN_TRANSITION.lastIndex !== line.end) {
            return undefined;
        }
        const comma = parts[1].indexOf(',');
        const first = this.guards.read(comma < 0 ? parts[1] : parts[1].slice(0, comma));
        const second = this.guards.read(comma < 0 ? '' : parts[1].slice(comma + 1));
        const assignments = this.assignments.read(parts[2]);
        const resets = this.resets.read(parts[3]);
        const copies = this.copies.read(parts[4]);
        if (!first || !second || !assignments || !resets || !copies) {
            return undefined;
        }
        if (copies.some(copy => resets.some(reset => reset.clock === copy.clock))) {
            return undefined;
        }
        const isSorted = first.every(isTest) && second.every(isConstraint);
        return {
            condition: { kind: 'and', operands: isSorted ? first : [...first, ...second].filter(isTest) },
            guard: isSorted ? second : [...first, ...second].filter(isConstraint),
            assignments,
            copies: copies.length === 0 ? resets : [...resets, ...copies],
            span: lines.span(line)
        };
    }

    private readComparison(text: string): ControlTest | ClockConstraint | null {
        const [, name, minusName, written, limit] = COMPARISON.exec(text) ?? [];
        const op = written as Comparison;
        const subject = this.use(name);
        const value = this.integer(limit);
        if (value !== undefined && subject?.kind === 'control' && !minusName) {
            this.lowering.recordValue(
                { variable: subject.index, value, op, range: this.rangeOf(text) },
                this.use(limit)
            );
            return { kind: 'test', variable: subject.index, op, value };
        }
        const minus = this.use(minusName);
        const isOfClocks = subject?.kind === 'clock' && (!minusName || minus?.kind === 'clock');
        return value !== undefined && isOfClocks && op !== '!='
            ? { clock: subject.index, minus: minus?.index ?? ZERO_CLOCK, op, bound: value }
            : null;
    }

    private readAssignment(text: string): Assignment | null {
        const [, name, written] = CHANGE.exec(text) ?? [];
        const target = this.use(name);
        const source = this.use(written);
        const value = this.integer(written);
        if (target?.kind === 'control' && source?.kind === 'control') {
            return { variable: target.index, value: source.index, copies: true };
        }
        if (target?.kind !== 'control' || value === undefined || value < 0) {
            return null;
        }
        this.lowering.recordValue({ variable: target.index, value, op: undefined, range: this.rangeOf(text) }, source);
        return { variable: target.index, value, copies: false };
    }

    private readCopy(text: string, hasSource: boolean): ClockCopy | null {
        const [, name, written] = CHANGE.exec(text) ?? [];
        const [target, source] = [this.use(name), this.use(written)];
        return target?.kind === 'clock' && (hasSource ? source?.kind === 'clock' : written === undefined)
            ? { clock: target.index, source: source?.index ?? ZERO_CLOCK }
            : null;
    }

    private use(name: string | undefined): PesSymbol | undefined {
        const symbol = this.lowering.symbols.byName.get(name ?? '');
        if (symbol) {
            this.lowering.used.add(symbol);
        }
        return symbol;
    }

    private integer(text: string | undefined): number | undefined {
        const symbol = this.use(text);
        const numeral = !symbol && /^\d+$/.test(text ?? '') ? Number(text) : undefined;
        const value = symbol ? this.lowering.constants.get(symbol) : numeral;
        return value !== undefined && value <= MAX_CONSTANT ? value : undefined;
    }

    private rangeOf(entry: string): TextRange {
        const { text } = this.lowering.syntax.lines;
        const written = entry.trim();
        let offset = text.indexOf(written, this.line.offset);
        // `p == 1` is also a part of `up == 12`.
        while (/\w/.test(text[offset - 1] + text[offset + written.length])) {
            offset = text.indexOf(written, offset + 1);
        }
        return { offset, end: offset + written.length };
    }
}

function isTest(part: ControlTest | ClockConstraint): part is ControlTest {
    return 'kind' in part;
}

function isConstraint(part: ControlTest | ClockConstraint): part is ClockConstraint {
    return !('kind' in part);
}
