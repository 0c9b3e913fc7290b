import type { ControlVariable } from '../../model/automaton.js';
import type { Guard } from '../../model/expression.js';
import { MAX_NETWORK_CLOCKS } from '../../model/limits.js';
import type { Edge, Label, Meeting, Network, TemplateEdge, TemplateLocation } from '../../model/network.js';
import type { Span } from '../../model/span.js';
import { spanIn, type Origin } from '../network/source.js';
import { problem, quote, type Problem, type TextRange } from '../common/problems.js';
import { split, type Declaration, type Keyword, type Word } from './declarations.js';
import { MAX_CELLS, ProgramLowering } from './lower-programs.js';
import { Mistake, parseCommands, parseCondition } from './programs.js';
import { Namespace, type Occurrence } from './symbols.js';

export interface ProcessDraft {
    readonly name: Word;
    readonly names: Namespace;
    readonly locations: TemplateLocation[];
    readonly invariants: Guard[];
    readonly initial: number[];
    readonly written: TemplateEdge[];
    readonly edges: Edge[];
}

export interface LabelledLocation {
    readonly process: number;
    readonly location: number;
}

/** Each kind needs those before it, so the order in the file does not matter. */
const ORDER: readonly (readonly Keyword[])[] = [
    ['system', 'process', 'event'],
    ['clock', 'int'],
    ['location'],
    ['sync'],
    ['edge']
];
const ATTRIBUTES: Partial<Record<Keyword, readonly string[]>> = {
    location: ['initial', 'invariant', 'labels', 'urgent', 'committed'],
    edge: ['provided', 'do']
};

/** Turns the declarations of a file into a network. A mistake costs only its own declaration or attribute. */
export class DeclarationLowering {
    readonly problems: Problem[] = [];
    readonly occurrences: Occurrence[] = [];
    readonly processes: ProcessDraft[] = [];
    readonly clocks: string[] = ['0'];
    readonly labels: Map<string, LabelledLocation[]> = new Map();
    readonly variables: Namespace;
    private readonly integers: ControlVariable[] = [];
    private readonly cellRows: Network['variables'][number][] = [];
    private readonly meetings: Meeting[] = [];
    private readonly processNames: Namespace;
    private readonly events: Namespace;
    private readonly labelNames: Namespace;
    private readonly programs: ProgramLowering;
    /** By `process@event`, whether some `sync` has it as a weak part. An event that is not here needs no partner. */
    private readonly isWeak = new Map<string, boolean>();
    private readonly ignored = new Set<string>();

    constructor(
        private readonly origin: Origin,
        declarations: readonly Declaration[]
    ) {
        this.variables = this.namespace('variable');
        this.processNames = this.namespace('process');
        this.events = this.namespace('event');
        this.labelNames = this.namespace('label');
        this.programs = new ProgramLowering(this.variables, range => this.span(range));
        for (const keywords of ORDER) {
            const due = declarations.filter(({ keyword }) => keywords.includes(keyword));
            due.forEach(declaration => this.attempt(() => this.declare(declaration)));
        }
        for (const { name } of this.processes.filter(({ initial }) => initial.length === 0)) {
            this.problems.push(
                problem(
                    'no-initial-state',
                    name,
                    `${quote(name.text)} has no initial location. Mark one with {initial:}.`
                )
            );
        }
    }

    get controls(): ControlVariable[] {
        const ofProcesses = this.processes.map(({ name, locations, initial }): ControlVariable => ({
            name: name.text,
            initial: initial[0],
            valueNames: Object.fromEntries(locations.map((location, number) => [number, location.name])),
            range: { min: 0, max: locations.length - 1 }
        }));
        return [...ofProcesses, ...this.integers];
    }

    get network(): Network {
        return {
            templates: this.processes.map(({ name, locations, written, initial }) => ({
                name: name.text,
                locations,
                edges: written,
                initial
            })),
            processes: this.processes.map(({ name, invariants }, template) => ({
                name: name.text,
                template,
                priority: 0,
                invariants,
                variables: [],
                clocks: []
            })),
            edges: this.processes.flatMap(process => process.edges),
            channels: [],
            defaultPriority: 0,
            meetings: this.meetings,
            routines: this.programs.routines,
            constants: [],
            locals: this.programs.locals,
            variables: [...this.cellRows, ...this.programs.localRows]
        };
    }

    private declare(declaration: Declaration): void {
        const { keyword, fields } = declaration;
        this.warnOfUnknownAttributes(declaration);
        switch (keyword) {
            case 'process':
                this.processNames.declare('process', fields[0]);
                this.processes.push({
                    name: fields[0],
                    names: this.namespace('location'),
                    locations: [],
                    invariants: [],
                    initial: [],
                    written: [],
                    edges: []
                });
                return;
            case 'event':
                this.events.declare('event', fields[0]);
                return;
            case 'clock':
                return this.declareClocks(fields);
            case 'int':
                return this.declareIntegers(fields);
            case 'location':
                return this.declareLocation(declaration);
            case 'sync':
                return this.declareMeeting(fields);
            case 'edge':
                return this.declareEdge(declaration);
        }
    }

    private declareClocks([size, name]: readonly Word[]): void {
        const cells = cellNames(
            name,
            size,
            MAX_NETWORK_CLOCKS + 1 - this.clocks.length,
            `${MAX_NETWORK_CLOCKS} clocks`
        );
        this.variables.declare('clock', name, this.clocks.length, cells.length);
        this.cellRows.push({ space: 'clock', first: this.clocks.length, size: cells.length });
        this.clocks.push(...cells);
    }

    private declareIntegers(fields: readonly Word[]): void {
        const [size, , maxField, initialField, name] = fields;
        const cells = cellNames(name, size, MAX_CELLS - this.integers.length, `${MAX_CELLS} variables`);
        const first = this.processes.length + this.integers.length;
        this.variables.declare('int', name, first, cells.length);
        this.cellRows.push({ space: 'state', first, size: cells.length });
        const [min, max, initial] = fields.slice(1, 4).map(integerOf);
        cells.forEach(cell => this.integers.push({ name: cell, initial, valueNames: {}, range: { min, max } }));
        if (max < min) {
            throw new Mistake(
                'syntax',
                maxField,
                `The range from ${min} to ${max} is empty. Write int:SIZE:MIN:MAX:INITIAL:NAME.`
            );
        }
        if (initial < min || initial > max) {
            throw new Mistake(
                'syntax',
                initialField,
                `The initial value ${initial} is outside the range from ${min} to ${max}.`
            );
        }
    }

    private declareLocation(declaration: Declaration): void {
        const [processName, name] = declaration.fields;
        const { index: process } = this.processNames.find(processName);
        const draft = this.processes[process];
        const { index: location } = draft.names.declare('location', name);
        const has = (key: string): boolean => declaration.attributes.some(attribute => attribute.key.text === key);
        const invariants = valuesOf(declaration, 'invariant');
        const urgency = (['committed', 'urgent'] as const).find(has);
        draft.locations.push({
            name: name.text,
            urgency,
            invariant: labelOf(invariants, ' && '),
            span: this.span(declaration)
        });
        draft.invariants.push(this.guard(invariants));
        if (has('initial')) {
            draft.initial.push(location);
        }
        const labels = valuesOf(declaration, 'labels').flatMap(list => split(list, ','));
        for (const label of labels.filter(({ text }) => text !== '')) {
            if (this.labels.has(label.text)) {
                this.labelNames.find(label);
            } else {
                this.labelNames.declare('label', label);
                this.labels.set(label.text, []);
            }
            this.labels.get(label.text)!.push({ process, location });
        }
    }

    private declareMeeting(fields: readonly Word[]): void {
        const seen = new Set<number>();
        const parts = fields.map(field => {
            const [processName, marked] = split(field, '@');
            const [event, mark] = split(marked, '?');
            const { index: process } = this.processNames.find(processName);
            this.events.find(event);
            if (seen.has(process)) {
                throw new Mistake(
                    'duplicate-name',
                    processName,
                    `${quote(processName.text)} can take part only once in a sync.`
                );
            }
            seen.add(process);
            const key = `${process}@${event.text}`;
            this.isWeak.set(key, mark !== undefined || this.isWeak.get(key) === true);
            return { process, event: event.text, weak: mark !== undefined };
        });
        this.meetings.push({ parts });
    }

    private declareEdge(declaration: Declaration): void {
        const [processName, source, target, event] = declaration.fields;
        const { index: process } = this.processNames.find(processName);
        const draft = this.processes[process];
        const [from, to] = [source, target].map(name => draft.names.find(name).index);
        this.events.find(event);
        const conditions = valuesOf(declaration, 'provided');
        const programs = valuesOf(declaration, 'do');
        const guard = this.guard(conditions);
        const updates = this.attempt(() => this.programs.updates(programs.flatMap(parseCommands))) ?? [];
        const isWeak = this.isWeak.get(`${process}@${event.text}`);
        if (isWeak && !isConstant(guard)) {
            const message = `This edge cannot have a guard, because a sync has the weak part ${processName.text}@${event.text}?.`;
            throw new Mistake('bad-condition', conditions[0], message);
        }
        const sync = isWeak === undefined ? undefined : ({ kind: 'event', event: event.text } as const);
        draft.edges.push({ process, written: draft.written.length, guard, sync, updates });
        draft.written.push({
            from,
            to,
            span: this.span(declaration),
            guard: labelOf(conditions, ' && '),
            sync: { text: event.text },
            update: labelOf(programs, '; ')
        });
    }

    private guard(conditions: readonly Word[]): Guard {
        const operands = conditions.flatMap(
            condition => this.attempt(() => this.programs.guard(parseCondition(condition))) ?? []
        );
        return operands.length === 1 ? operands[0] : { kind: 'and', operands };
    }

    private warnOfUnknownAttributes({ keyword, attributes }: Declaration): void {
        const known = ATTRIBUTES[keyword] ?? [];
        for (const { key } of attributes) {
            if (!known.includes(key.text) && !this.ignored.has(`${keyword}:${key.text}`)) {
                this.ignored.add(`${keyword}:${key.text}`);
                const advice = known.length > 0 ? ` Those with a meaning here are: ${known.join(', ')}.` : '';
                this.problems.push(problem('ignored', key, `The attribute ${quote(key.text)} is ignored.${advice}`));
            }
        }
    }

    private attempt<Result>(work: () => Result): Result | undefined {
        try {
            return work();
        } catch (error) {
            if (!(error instanceof Mistake)) {
                throw error;
            }
            this.problems.push(error.problem);
            return undefined;
        }
    }

    private namespace(noun: string): Namespace {
        return new Namespace(noun, this.origin.lines, this.occurrences);
    }

    private span(range: TextRange): Span {
        return spanIn(this.origin, range);
    }
}

export function valuesOf({ attributes }: Declaration, key: string): Word[] {
    return attributes
        .filter(attribute => attribute.key.text === key && attribute.value.text !== '')
        .map(({ value }) => value);
}

function labelOf(values: readonly Word[], separator: string): Label | undefined {
    return values.length > 0
        ? { text: values.map(({ text }) => text.replace(/\s+/g, ' ')).join(separator) }
        : undefined;
}

function isConstant(guard: Guard): boolean {
    return guard.kind === 'data'
        ? guard.expression.kind === 'number'
        : guard.kind !== 'clockTest' && guard.operands.every(isConstant);
}

function integerOf(field: Word): number {
    const value = Number(field.text);
    if ((value | 0) !== value) {
        throw new Mistake('constant-too-large', field, `${quote(field.text)} does not fit in 32 bits.`);
    }
    return value | 0;
}

function cellNames(name: Word, size: Word, room: number, limit: string): string[] {
    const length = Number(size.text);
    if (length < 1) {
        throw new Mistake('syntax', size, 'The size must be at least 1.');
    }
    if (length > room) {
        throw new Mistake('limit-exceeded', size, `The file has more than ${limit}, which is the limit.`);
    }
    return length === 1 ? [name.text] : Array.from({ length }, (_, index) => `${name.text}[${index}]`);
}
