// TChecker's model as a network with the same runs. `meetings.ts` has the argument for its `sync` lines.

import {
    mapLabels,
    type DraftEdge,
    type DraftLabel,
    type DraftLocation,
    type DraftTemplate
} from '../../diagram/draft.js';
import { nameOf } from '../../diagram/text/graph-writer.js';
import type { Instance } from '../../language/network/values.js';
import { readDeclarations, type Declaration, type Word } from '../../language/tchecker/declarations.js';
import { DeclarationLowering, valuesOf } from '../../language/tchecker/lower-declarations.js';
import { parseCommands } from '../../language/tchecker/programs.js';
import type { Span } from '../../model/span.js';
import type { Labels } from '../../protocol/diagram.js';
import { spellNetwork } from '../network-text.js';
import type { Notes, PortableModel, PortableQuery } from '../portable-model.js';
import { asLineComments, asLines, asParagraphs } from '../text-blocks.js';
import { Meetings, type EventEdge } from './meetings.js';
import { Names } from './names.js';
import { ProgramWriter } from './program-writer.js';
import { QueryWriter } from './query-writer.js';

export function fromTChecker(instance: Instance, queries: readonly PortableQuery[], notes: Notes): PortableModel {
    return new Translation(instance, notes).model(queries);
}

function labelsOf(texts: Labels<string>): Labels<DraftLabel> {
    return mapLabels(texts, text => (text === '' ? undefined : { text }));
}

function edgeOf(from: DraftLocation, to: DraftLocation, texts: Labels<string>): DraftEdge {
    return { from, to, nails: [], isEnvironment: false, labels: labelsOf(texts) };
}

class Translation {
    private readonly file: DeclarationLowering;
    private readonly names: Names;
    private readonly programs: ProgramWriter;
    private readonly declarationAt: ReadonlyMap<number, Declaration>;
    /** By line, those that have no place in the network yet. */
    private readonly comments: Map<number, Word>;
    private readonly functions: string[] = [];

    constructor(
        private readonly instance: Instance,
        private readonly notes: Notes
    ) {
        const { origin } = instance;
        const { declarations, comments } = readDeclarations(origin.lines.text);
        this.file = new DeclarationLowering(origin, declarations);
        this.names = new Names(this.file, origin, notes);
        this.programs = new ProgramWriter(this.file, this.names, origin, notes);
        this.declarationAt = new Map(declarations.map(declaration => [declaration.offset, declaration]));
        this.comments = new Map(comments.map(comment => [origin.lines.lineAt(comment.offset), comment]));
    }

    model(queries: readonly PortableQuery[]): PortableModel {
        const { file, names } = this;
        const edges = file.processes.map(({ written }, process) =>
            written.map(({ span }) => this.eventEdge(process, span))
        );
        const meetings = new Meetings(this.instance.network.meetings, edges, names);
        const templates = file.processes.map((_, process) => this.template(process, meetings));
        const start = this.addStart(templates);
        const referee = meetings.referee();
        const all = referee ? [...templates, referee] : templates;
        const declarations = asParagraphs([
            this.looseComments(queries),
            this.variableDeclarations(),
            asLines(meetings.channelDeclarations(), start?.declaration),
            ...this.functions
        ]);
        const system = `system ${all.map(({ name }) => name).join(', ')};`;
        const writer = new QueryWriter(file, names, start?.beforeStart);
        const translated = ({ formula, labels }: PortableQuery): string =>
            labels ? writer.reachability(labels) : formula && writer.query(formula);
        return {
            network: spellNetwork({ declarations, templates: all, instantiation: '', system, queries: [] }),
            queries: queries.map(query => ({ ...query, formula: translated(query) }))
        };
    }

    private looseComments(queries: readonly PortableQuery[]): string {
        const ofQueries = new Set(queries.flatMap(({ comment }) => comment.split('\n')));
        const texts = [...this.comments.values()].map(({ text }) => text);
        return asLineComments(
            texts.filter(text => !/^(?:query\s*:|labels\s*=)/.test(text) && !ofQueries.has(text)).join('\n')
        );
    }

    private variableDeclarations(): string {
        const declarations = [...this.file.variables.byName].map(([text, { kind, index, size }]) => {
            const declared = this.names.variables.get(text)! + (size > 1 ? `[${size}]` : '');
            if (kind === 'clock') {
                return `clock ${declared};`;
            }
            const { initial, range } = this.instance.controls[index];
            const value = size > 1 ? `{ ${new Array(size).fill(initial).join(', ')} }` : initial;
            return `int[${range!.min}, ${range!.max}] ${declared}${initial === 0 ? '' : ` = ${value}`};`;
        });
        return declarations.join('\n');
    }

    /** An update with branches, loops or locals becomes a function. */
    private eventEdge(process: number, { offset }: Span): EventEdge {
        const declaration = this.declarationAt.get(offset)!;
        const [, source, target, event] = declaration.fields.map(({ text }) => text);
        const commands = valuesOf(declaration, 'do').flatMap(parseCommands);
        const assignments = this.programs.assignments(commands);
        if (assignments !== undefined) {
            return { event, update: assignments };
        }
        const name = this.names.fresh(`${this.names.processes[process]}_${source}_${target}`);
        this.functions.push(`void ${name}() ${this.programs.block(commands)}`);
        return { event, update: `${name}()` };
    }

    private template(process: number, meetings: Meetings): DraftTemplate {
        const { names, programs } = this;
        const { locations: declared, written, initial } = this.file.processes[process];
        const locations = declared.map(({ urgency, span }, index): DraftLocation => {
            const declaration = this.declarationAt.get(span.offset)!;
            const labels = valuesOf(declaration, 'labels').map(({ text }) => `labels: ${text}`);
            const invariant = programs.condition(valuesOf(declaration, 'invariant'));
            const comments = asLines(...labels, this.takeComment(span));
            return {
                isBranchpoint: false,
                urgency,
                labels: labelsOf({ name: names.locations[process][index], invariant, comments })
            };
        });
        const edges = written.flatMap(({ from, to, span, sync: event }, index) => {
            const guard = this.guard(process, event!.text, this.declarationAt.get(span.offset)!);
            const comment = this.takeComment(span);
            return meetings.rolesOf(process, index).map(({ sync, update }) => {
                const comments = asLines(sync === '' && event!.text !== 'tau' ? `event: ${event!.text}` : '', comment);
                return edgeOf(locations[from], locations[to], { guard, sync, update, comments });
            });
        });
        const name = names.processes[process];
        return {
            name,
            parameters: '',
            preamble: '',
            declarations: '',
            locations,
            initial: locations[initial[0]],
            edges
        };
    }

    private guard(process: number, event: string, declaration: Declaration): string {
        const conditions = valuesOf(declaration, 'provided');
        const isWeak = (): boolean =>
            this.instance.network.meetings.some(({ parts }) =>
                parts.some(part => part.weak && part.process === process && part.event === event)
            );
        if (conditions.length > 0 && isWeak()) {
            const message =
                'A guard on an edge of a weak sync cannot be converted, even if it is constant. Take it out.';
            this.notes.refuse(this.instance.origin, conditions[0], message);
        }
        return this.programs.condition(conditions);
    }

    private takeComment({ line }: Span): string | undefined {
        const comment = this.comments.get(line);
        this.comments.delete(line);
        return comment?.text;
    }

    /**
     * A network has one initial state. So each process with several initial locations begins in an extra committed one,
     * and one broadcast takes them all to theirs. A process that starts committed waits likewise, or it could move first.
     */
    private addStart(templates: readonly DraftTemplate[]): { declaration: string; beforeStart: string } | undefined {
        const starts = this.file.processes.map(({ initial }, process) =>
            initial.map(index => templates[process].locations[index])
        );
        if (starts.every(({ length }) => length === 1)) {
            return undefined;
        }
        const channel = this.names.fresh('begin');
        const name = this.names.fresh('unstarted');
        const waiting = [...templates.keys()].filter(
            process => starts[process].length > 1 || starts[process][0].urgency === 'committed'
        );
        for (const process of waiting) {
            const template = templates[process];
            const unstarted: DraftLocation = { isBranchpoint: false, urgency: 'committed', labels: labelsOf({ name }) };
            const sync = channel + (process === waiting[0] ? '!' : '?');
            template.locations.unshift(unstarted);
            template.initial = unstarted;
            template.edges.unshift(...starts[process].map(start => edgeOf(unstarted, start, { sync })));
        }
        const first = templates[waiting[0]];
        const beforeStart = `${first.name}.${nameOf(first.initial!)}`;
        const declaration = `broadcast chan ${channel}; // Chooses the initial locations. A query must pass over ${beforeStart}.`;
        return { declaration, beforeStart };
    }
}
