import type { Zone } from '../../zones/kernels.js';
import { includes, merge, subtract, type Union } from '../../zones/unions.js';
import type { ZonePool } from '../../zones/zone-pool.js';

/**
 * The value of a goal over a node's zone: `value` in `zones`, and the opposite in the rest. Each goal is kept by the
 * value that its operators compute without subtraction, and the rest is worked out only if someone asks.
 */
export interface Truth {
    readonly value: boolean;
    readonly zones: Union;
    rest?: Union;
}

const ALL_TRUE: Truth = { value: false, zones: [] };
const ALL_FALSE: Truth = { value: true, zones: [] };

export function everywhere(value: boolean): Truth {
    return value ? ALL_TRUE : ALL_FALSE;
}

/** Keeps a copy of the drafts in which the goal has this value. */
export function keepTruth(pool: ZonePool, value: boolean, drafts: Union, domain: Zone): Truth {
    const merged = merge(pool, drafts);
    if (merged.length === 0 || pool.kernels.includes(merged[0], domain)) {
        return everywhere(merged.length === 0 ? !value : value);
    }
    return { value, zones: merged.map(zone => pool.keep(zone)), rest: undefined };
}

export function freeTruth(pool: ZonePool, truth: Truth): void {
    truth.zones.forEach(zone => pool.free(zone));
    truth.rest?.forEach(zone => pool.free(zone));
}

export function partWhere(pool: ZonePool, truth: Truth, value: boolean, domain: Zone): Union {
    if (truth.value === value) {
        return truth.zones;
    }
    if (truth.zones.length === 0) {
        return [domain];
    }
    truth.rest ??= merge(pool, subtract(pool, [domain], truth.zones)).map(zone => pool.keep(zone));
    return truth.rest;
}

/** Whether `drafts`, the new part with this value, differs from the old, given that it can only have grown or only shrunk. */
export function hasChanged(
    pool: ZonePool,
    old: Truth,
    value: boolean,
    drafts: Union,
    domain: Zone,
    grows: boolean
): boolean {
    const before = partWhere(pool, old, value, domain);
    return grows ? !includes(pool, before, drafts) : !includes(pool, drafts, before);
}
