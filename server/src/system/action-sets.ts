// Decides whether an action belongs to a set. The symbolic searches and the concrete runs both ask here.

import type { Formula, ActionSet } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { writtenEdge } from '../model/network.js';
import type { Action } from './action.js';

/** An action, with a way to test a condition before it and after it. */
export interface ActionInContext {
    readonly action: Pick<Action, 'edges' | 'channel'>;
    holdsBefore(condition: Formula): boolean;
    holdsAfter(condition: Formula): boolean;
}

export function isInSet(model: Model, set: ActionSet, taken: ActionInContext): boolean {
    const { edges, channel } = taken.action;
    const { network } = model;
    switch (set.kind) {
        case 'processes':
            return edges.some(edge => set.processes.includes(network!.edges[edge].process));
        case 'channels':
            return channel !== undefined && set.channels.includes(channel);
        case 'event':
            return edges.some(edge => writtenEdge(network!, network!.edges[edge]).sync?.text === set.event);
        case 'enter':
            return !taken.holdsBefore(set.condition) && taken.holdsAfter(set.condition);
        case 'edges':
            return edges.length === set.edges.length && edges.every((edge, index) => edge === set.edges[index]);
        case 'uncontrollable':
            return edges.some(edge => isUncontrollable(model, edge));
        case 'not':
            return !isInSet(model, set.operand, taken);
        case 'and':
            return set.operands.every(operand => isInSet(model, operand, taken));
        case 'or':
            return set.operands.some(operand => isInSet(model, operand, taken));
    }
}

/** Whether a flat transition, or an edge of a network, is the environment's. */
export function isUncontrollable({ network, transitions }: Model, edge: number): boolean {
    const written = network ? writtenEdge(network, network.edges[edge]) : transitions[edge];
    return written.uncontrollable === true;
}
