// Warnings that need a view of the whole network: unused names, unreachable locations, and channels with no partner.
import type { AstNode } from 'langium';
import { extentOf } from '../../analysis/places.js';
import type { Place } from '../../model/expression.js';
import { templateOf, writtenEdge, type Edge, type Network, type Template } from '../../model/network.js';
import { problem, quote, type Problem } from '../common/problems.js';
import { MAX_PROBLEMS_OF_A_KIND } from '../common/select-problems.js';
import * as ast from './generated/ast.js';
import type { Properties } from './properties.js';
import { rangeOfName } from './ranges.js';
import type { NetworkReading } from './read-network.js';
import { declaredBy } from './scopes.js';
import { describeValue, type Value } from './values.js';

/** What looks like a slip in a network that has no errors. The properties count as uses of its names. */
export function warnOfNetwork(reading: NetworkReading, properties: Properties): Problem[] {
    const { network } = properties.instance;
    const isUsed = (node: AstNode): boolean => reading.used.has(node) || properties.used.has(node);
    return [...unusedDeclarations(reading, isUsed), ...unreachableLocations(network), ...unansweredEdges(network)];
}

function unusedDeclarations(
    { syntax: { tree }, bindings }: NetworkReading,
    isUsed: (node: AstNode) => boolean
): Problem[] {
    // A parameter that is not used still tells the processes of a template apart.
    const locals = tree.items
        .filter(ast.isTemplate)
        .filter(isUsed)
        .flatMap(template => template.declarations.flatMap(declaredBy));
    return [...tree.items.flatMap(declaredBy), ...locals]
        .filter(named => !isUsed(named))
        .slice(0, MAX_PROBLEMS_OF_A_KIND)
        .map(named => {
            const value = bindings.get(named)!;
            const message =
                value.kind === 'template'
                    ? `${quote(named.name)} is not in the system line, so it makes no process.`
                    : `The ${nounFor(value)} ${quote(named.name)} is never used.`;
            return problem('unused-name', rangeOfName(named), message);
        });
}

function nounFor(value: Value): string {
    if (value.kind === 'number' || (value.kind === 'stored' && value.owner === 'constant')) {
        return 'constant';
    }
    if (value.kind === 'stored') {
        if (value.places.data) {
            return 'variable';
        }
        return value.places.clock ? 'clock' : 'channel';
    }
    return describeValue(value).replace(/^an? /, '');
}

/** By the edges as written, whatever their guards: a constant that turns a part off is no slip. */
function unreachableLocations({ templates }: Network): Problem[] {
    return templates.flatMap(template => {
        const reached = reachedIn(template);
        return template.locations
            .filter((_, index) => !reached.has(index))
            .map(({ name, span }) =>
                problem(
                    'unreachable-location',
                    span,
                    `No path of edges leads to ${quote(name)} from the first location of ${quote(template.name)}.`
                )
            );
    });
}

function reachedIn({ locations, edges, initial }: Template): Set<number> {
    const targets = locations.map((): number[] => []);
    edges.forEach(({ from, to }) => targets[from].push(to));
    const reached = new Set(initial);
    reached.forEach(location => targets[location].forEach(target => reached.add(target)));
    return reached;
}

/**
 * A written edge is reported if it lacks a partner in every process and for every choice. UPPAAL's users often
 * send a broadcast that nobody hears, to make an edge urgent, hence `sparesBroadcasts`.
 */
export function unansweredEdges(network: Network, sparesBroadcasts: boolean = false): Problem[] {
    const { channels, edges } = network;
    const NOBODY = -1;
    const SEVERAL = -2;
    // By channel: the one process that sends or receives on it, or else NOBODY or SEVERAL.
    const users = {
        send: new Int32Array(channels.length).fill(NOBODY),
        receive: new Int32Array(channels.length).fill(NOBODY)
    };
    const synchronising = edges.flatMap(edge =>
        edge.sync && edge.sync.kind !== 'event' ? [{ edge, ...edge.sync }] : []
    );
    const marked = new Set<string>();
    for (const { edge, kind, channel } of synchronising) {
        const { process } = edge;
        const [first, last] = extentOf(channel);
        const key = `${process} ${kind} ${first} ${last}`;
        if (!marked.has(key)) {
            marked.add(key);
            users[kind].subarray(first, last + 1).forEach((user, index, row) => {
                row[index] = user === NOBODY || user === process ? process : SEVERAL;
            });
        }
    }
    // By written edge: its warning, or undefined once one of its copies has a partner.
    const lonely = new Map<object, Problem | undefined>();
    for (const { edge, kind, channel } of synchronising) {
        const written = writtenEdge(network, edge);
        if (!lonely.has(written) || lonely.get(written)) {
            const [first, last] = extentOf(channel);
            const partners = users[kind === 'send' ? 'receive' : 'send'].subarray(first, last + 1);
            const isSpared = sparesBroadcasts && kind === 'send' && channels[first].broadcast;
            const hasPartner = isSpared || partners.some(user => user !== NOBODY && user !== edge.process);
            lonely.set(
                written,
                hasPartner ? undefined : (lonely.get(written) ?? describeLonely(network, edge, kind, channel))
            );
        }
    }
    return [...lonely.values()].filter(found => found !== undefined);
}

function describeLonely(network: Network, edge: Edge, kind: 'send' | 'receive', place: Place): Problem {
    const { name, broadcast } = network.channels[place.offset];
    const { edges } = templateOf(network, edge.process);
    const channel = quote(edges[edge.written].sync?.text.replace(/\s*[!?]$/, '') ?? name);
    const result = broadcast && kind === 'send' ? 'nobody hears this broadcast' : 'this edge is never taken';
    const message = `No other process ${kind === 'send' ? 'receives' : 'sends'} on ${channel}, so ${result}.`;
    return problem('unmatched-channel', edges[edge.written].span, message);
}
