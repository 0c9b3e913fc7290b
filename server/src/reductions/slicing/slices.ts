import { guardMayFail } from '../../analysis/faults.js';
import type { Condition } from '../../model/automaton.js';
import { testsOf } from '../../model/conditions.js';
import type { Guard } from '../../model/expression.js';
import { templateOf, type Edge, type Network, type Template } from '../../model/network.js';
import { picksActions, type Query, type Term } from '../../query/terms.js';
import { Accesses, type Access, type Resource } from '../../analysis/effects.js';
import { ClockUsage } from '../../system/bounds/clock-usage.js';
import { FaultProver } from './fault-prover.js';
import { conjunctsOfGuard } from '../../system/network/compile/guard-code.js';
import { cellsOf, hearsBroadcast } from '../../analysis/places.js';

// Slicing, or localisation reduction (Kurshan, "Computer-Aided Verification of Coordinating Processes", 1994). A slice
// keeps some processes, and lets the others do anything at any time. Whatever those could write is unknown, and guards
// lose the conjuncts that read it. The slice can match each step of the whole with one that agrees on all that is
// known, so a target that it cannot reach is unreachable. "Slicing" in docs/reductions.md lists the five conditions.

const ANYWHERE: Guard = { kind: 'and', operands: [] };

/** The query on ever larger parts of its network. There are none if a slice could hide an error at run time. */
export function* slicesOf(query: Query, network: Network): Generator<Query | undefined, void> {
    const { model } = query;
    if (query.terms.some(term => term.kind === 'wait' || term.formula.kind === 'update' || picksActions(term))) {
        return;
    }
    const slicer = new Slicer(query, network);
    let isFaultless = false;
    let kept = slicer.observed();
    let previousSize = 0;
    while (kept.size > previousSize && kept.size < network.processes.length) {
        const slice = slicer.slice(kept);
        if (slice) {
            isFaultless ||= slicer.isFaultless();
            if (!isFaultless) {
                return;
            }
        }
        yield slice && { ...query, model: { ...model, network: slice } };
        previousSize = kept.size;
        kept = slicer.widened(kept);
    }
}

class Slicer {
    private readonly accesses: Accesses;
    private readonly byEdge: readonly Access[];
    private readonly edgesOf: readonly Edge[][];
    private readonly tests: readonly Guard[];
    private readonly formulaReads: readonly Resource[];

    constructor(
        private readonly query: Query,
        private readonly network: Network
    ) {
        this.accesses = new Accesses(network);
        this.byEdge = network.edges.map(edge => this.accesses.ofEdge(edge));
        this.edgesOf = network.processes.map(() => []);
        network.edges.forEach(edge => this.edgesOf[edge.process].push(edge));
        this.tests = query.terms.flatMap(expressionTestsOf);
        this.formulaReads = [
            ...this.tests.flatMap(test => this.accesses.readsOfGuard(test)),
            ...query.terms.flatMap(plainReadsOf)
        ];
    }

    isFaultless(): boolean {
        const { query, network } = this;
        return new FaultProver(query.model, network, this.accesses, new ClockUsage(query, network).ranges).proves(
            this.tests
        );
    }

    /** The processes whose locations the formula reads, and those that write anything else that it reads. */
    observed(): Set<number> {
        const locations = this.formulaReads.filter(
            resource => resource >= 0 && resource < this.network.processes.length
        );
        return new Set([...locations, ...this.writersOf(new Set(this.formulaReads))]);
    }

    /** Adds the processes that the kept ones meet, or if there are no more, those that write what they read. */
    widened(kept: ReadonlySet<number>): Set<number> {
        const { edges, meetings, processes } = this.network;
        // An end is a channel and whether it is sent on. With `opposite`, these are the ends that a partner needs.
        const endsOf = ({ sync }: Edge, opposite: boolean): string[] =>
            !sync || sync.kind === 'event'
                ? []
                : cellsOf(sync.channel).map(channel => `${channel} ${(sync.kind === 'send') !== opposite}`);
        const wanted = new Set(edges.filter(edge => kept.has(edge.process)).flatMap(edge => endsOf(edge, true)));
        const partners = new Set([
            ...kept,
            ...edges.filter(edge => endsOf(edge, false).some(end => wanted.has(end))).map(edge => edge.process),
            ...meetings
                .map(({ parts }) => parts.map(part => part.process))
                .filter(members => members.some(member => kept.has(member)))
                .flat()
        ]);
        const reads = new Set([
            ...edges.flatMap((edge, number) => (kept.has(edge.process) ? this.byEdge[number].reads : [])),
            ...[...kept].flatMap(process =>
                processes[process].invariants.flatMap(invariant => this.accesses.readsOfGuard(invariant))
            )
        ]);
        return partners.size > kept.size ? partners : new Set([...kept, ...this.writersOf(reads)]);
    }

    /** Undefined if the slice would not know something that it cannot do without. */
    slice(kept: ReadonlySet<number>): Network | undefined {
        const { network, accesses } = this;
        const unknown = this.unknownWithout(kept);
        const isKnown = (resources: readonly Resource[]): boolean => !resources.some(resource => unknown.has(resource));
        const weakened = (guard: Guard): Guard =>
            withoutConjuncts(guard, part => !isKnown(accesses.readsOfGuard(part)));
        const own = network.edges.filter(edge => kept.has(edge.process));
        // A weaker guard would force a process into a broadcast that it can stay out of.
        const needs = own.flatMap(edge => [
            ...accesses.readsOfChannel(edge),
            ...(hearsBroadcast(this.network, edge) ? accesses.readsOfGuard(edge.guard) : [])
        ]);
        if (!isKnown([...needs, ...this.formulaReads])) {
            return undefined;
        }
        const othersCommit = network.processes.some(
            (_, process) =>
                !kept.has(process) &&
                templateOf(network, process).locations.some(location => location.urgency === 'committed')
        );
        const templates = network.processes.map((_, process) => {
            const template = templateOf(network, process);
            if (!kept.has(process)) {
                return idleTemplate(template);
            }
            return othersCommit ? uncommitted(template) : template;
        });
        const edges = network.processes.flatMap((_, process) =>
            !kept.has(process)
                ? this.offersOf(process, templates[process])
                : this.edgesOf[process].map(edge => ({
                      ...edge,
                      guard: weakened(edge.guard),
                      updates: edge.updates.filter(update => {
                          const { reads, writes } = accesses.ofExpressions([update]);
                          return isKnown([...reads, ...writes]);
                      })
                  }))
        );
        return {
            ...network,
            templates,
            edges,
            defaultPriority: 0,
            meetings: network.meetings.filter(({ parts }) => parts.some(part => kept.has(part.process))),
            channels: network.channels.map(channel => ({ ...channel, urgent: false, priority: 0 })),
            processes: network.processes.map((process, number) => ({
                ...process,
                template: number,
                priority: 0,
                invariants: process.invariants.map(invariant => (kept.has(number) ? weakened(invariant) : ANYWHERE))
            }))
        };
    }

    /** What the other processes write, and all that an update writes once it touches something unknown. */
    private unknownWithout(kept: ReadonlySet<number>): Set<Resource> {
        const { edges, processes } = this.network;
        const unknown = new Set([
            ...[...processes.keys()].filter(process => !kept.has(process)),
            ...edges.flatMap((edge, number) => (kept.has(edge.process) ? [] : this.byEdge[number].writes))
        ]);
        const updates = edges
            .filter(edge => kept.has(edge.process))
            .flatMap(edge => edge.updates.map(update => this.accesses.ofExpressions([update])));
        for (let size = -1; size < unknown.size;) {
            size = unknown.size;
            updates
                .filter(({ reads, writes }) => [...reads, ...writes].some(resource => unknown.has(resource)))
                .forEach(({ writes }) => writes.forEach(resource => unknown.add(resource)));
        }
        return unknown;
    }

    /**
     * Loops on which a process that is left out takes a step of its own, or plays any of its parts in a
     * synchronisation.
     */
    private offersOf(process: number, { initial }: Template): Edge[] {
        const syncs = new Map<string, Edge['sync']>([['', undefined]]);
        for (const edge of this.edgesOf[process]) {
            const { sync } = edge;
            if (sync?.kind === 'event') {
                syncs.set(`event ${sync.event}`, sync);
            } else if (sync) {
                cellsOf(sync.channel)
                    .filter(offset => sync.kind === 'send' || !this.network.channels[offset].broadcast)
                    .forEach(offset =>
                        syncs.set(`${sync.kind} ${offset}`, {
                            kind: sync.kind,
                            channel: { space: 'channel', offset, indices: [] }
                        })
                    );
            }
        }
        return initial.flatMap((_, written) =>
            [...syncs.values()].map(sync => ({ process, written, sync, guard: ANYWHERE, updates: [] }))
        );
    }

    private writersOf(resources: ReadonlySet<Resource>): number[] {
        return this.network.edges
            .filter((_, number) => this.byEdge[number].writes.some(resource => resources.has(resource)))
            .map(edge => edge.process);
    }
}

/**
 * A guard that holds wherever this one does, and has a value wherever this one has.
 *
 * Only whole conjuncts go, so that an invariant stays convex. A conjunct that goes may have protected later ones, as
 * `k < n` protects `x < limit[k]`, so each later one that can fail goes too.
 */
export function withoutConjuncts(guard: Guard, isUnknown: (conjunct: Guard) => boolean): Guard {
    const operands: Guard[] = [];
    let isProtected = true;
    for (const conjunct of conjunctsOfGuard(guard)) {
        if (isUnknown(conjunct)) {
            isProtected = false;
        } else if (isProtected || !guardMayFail(conjunct)) {
            operands.push(conjunct);
        }
    }
    return { kind: 'and', operands };
}

/** It stays where it starts, on one loop for each initial location. */
function idleTemplate(template: Template): Template {
    const { locations, initial } = template;
    return {
        ...template,
        locations: locations.map(location => ({ ...location, urgency: undefined })),
        edges: initial.map(location => ({ from: location, to: location, span: locations[location].span }))
    };
}

function uncommitted(template: Template): Template {
    return {
        ...template,
        locations: template.locations.map(location => ({ ...location, urgency: location.urgency && 'urgent' }))
    };
}

function expressionTestsOf(term: Term): Guard[] {
    if (term.kind === 'control') {
        return dataTestsOf(term.condition);
    }
    return term.kind === 'clock' && 'kind' in term.constraint ? [term.constraint] : [];
}

function dataTestsOf(condition: Condition): Guard[] {
    if (condition.kind === 'test') {
        return [];
    }
    return condition.kind === 'data' ? [condition] : condition.operands.flatMap(dataTestsOf);
}

/** What a term reads without an expression: the variables that it compares with constants, and its fixed clocks. */
function plainReadsOf(term: Term): Resource[] {
    if (term.kind === 'clock' && !('kind' in term.constraint)) {
        return [term.constraint.clock, term.constraint.minus].filter(clock => clock > 0).map(clock => -clock);
    }
    return term.kind === 'control' ? testsOf(term.condition).map(test => test.variable) : [];
}
