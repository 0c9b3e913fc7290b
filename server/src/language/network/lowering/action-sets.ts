// The processes, channels and events that a phrase names in a set of actions.

import type { ActionSet } from '../../../model/formula.js';
import { isFixed } from '../../../model/expression.js';
import { templateOf, type Network } from '../../../model/network.js';
import { sizeOf } from '../types.js';
import { describeValue, type Value } from '../values.js';
import type { Expressions } from './expressions.js';
import { lookUp } from './names.js';
import type { Phrase } from './phrases.js';

export function actionsNamedBy(expressions: Expressions, phrase: Phrase): ActionSet {
    const { build } = expressions;
    const network = build.layout.subject!;
    const { span } = phrase;
    const name = phrase.kind === 'name' ? phrase.name : undefined;
    const named = phrase.kind === 'name' ? lookUp(build, phrase.node) : undefined;
    if (name !== undefined && named?.kind !== 'process' && hasEvent(network, name)) {
        return { kind: 'event', event: name };
    }
    const value = named?.kind === 'template' ? named : expressions.value(phrase);
    const processes = processesOf(network, value, name);
    if (processes.length > 0) {
        return { kind: 'processes', processes };
    }
    const place = value.kind === 'stored' ? value.places.channel : undefined;
    if (value.kind === 'stored' && place && isFixed(place)) {
        const channels = network.channels.slice(place.offset, place.offset + sizeOf(value.type).channel);
        return { kind: 'channels', channels: channels.map(channel => channel.name) };
    }
    if (place || value.kind === 'process') {
        const message = 'In a set of actions, pick a process or a channel with constants, and within its range.';
        return build.fail('not-constant', span, message);
    }
    if (value.kind === 'template') {
        return build.fail('type-mismatch', span, `${build.quote(span)} makes no process, so it has no actions.`);
    }
    const advice = 'Name a process or a channel, or write enter(…) or leave(…) around a condition.';
    return build.fail(
        'type-mismatch',
        span,
        `A set of actions is needed here, but ${build.quote(span)} is ${describeValue(value)}. ${advice}`
    );
}

/** Only TChecker's format has events. It has no channels, and the label of each edge is its event. */
export function hasEvent({ channels, templates }: Network, name: string): boolean {
    return channels.length === 0 && templates.some(({ edges }) => edges.some(edge => edge.sync?.text === name));
}

function processesOf(network: Network, value: Value, name: string | undefined): number[] {
    const members = value.kind === 'family' ? value.processes : [value];
    const names = new Set(members.flatMap(member => (member.kind === 'process' ? [member.name] : [])));
    const isMadeFrom = (process: number): boolean =>
        ['family', 'template', 'process'].includes(value.kind) && templateOf(network, process).name === name;
    return [...network.processes.keys()].filter(
        process => names.has(network.processes[process].name) || isMadeFrom(process)
    );
}
