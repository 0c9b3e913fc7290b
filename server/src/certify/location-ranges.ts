import type { Control } from '../certificate-checker/expressions.js';
import type { Zone } from '../certificate-checker/zones.js';
import { describeValue } from '../concrete/describe.js';
import { valueDomains } from '../model/domains.js';
import type { Model } from '../model/model.js';
import { templateOf } from '../model/network.js';

/** By control variable, the values that count as locations. In a network, only those of the processes have any. */
export type Locations = readonly (readonly { readonly value: number; readonly name: string }[])[];

/** What has been seen together with one location. */
interface Seen {
    /** By clock, the loosest bounds on its negation and on itself, as zones encode them. */
    readonly lower: number[];
    readonly upper: number[];
    /** By control variable: its values if they are locations, and else its least and its greatest. */
    readonly values: Set<number>[];
    readonly min: number[];
    readonly max: number[];
}

export function locationsOf(model: Model): Locations {
    const { network, controls } = model;
    if (network) {
        return network.processes.map((_, process) =>
            templateOf(network, process).locations.map(({ name }, value) => ({ value, name }))
        );
    }
    return valueDomains(model, []).map((domain, variable) =>
        domain.toSorted((a, b) => a - b).map(value => ({ value, name: describeValue(controls[variable], value) }))
    );
}

/** Gathers, for each location, the ranges of all clocks and variables in the states that it is given. */
export class LocationRanges {
    private readonly seen: Map<number, Seen>[];

    constructor(
        private readonly model: Model,
        private readonly locations: Locations,
        private readonly dimension: number
    ) {
        this.seen = locations.map(() => new Map());
    }

    add(control: Control, zone: Zone): void {
        const { locations, dimension } = this;
        for (let variable = 0; variable < locations.length; variable++) {
            const { lower, upper, values, min, max } = this.seenAt(variable, control);
            for (let clock = 1; clock < lower.length; clock++) {
                lower[clock] = Math.max(lower[clock], zone[clock]);
                upper[clock] = Math.max(upper[clock], zone[clock * dimension]);
            }
            for (let other = 0; other < locations.length; other++) {
                values[other].add(control[other]);
            }
            for (let other = locations.length; other < control.length; other++) {
                min[other] = Math.min(min[other], control[other]);
                max[other] = Math.max(max[other], control[other]);
            }
        }
    }

    /** A process's own clocks and variables come first, and those of other processes last. Undefined if never seen. */
    describe(variable: number, value: number): { text: string; isOfClock: boolean }[] | undefined {
        const seen = this.seen[variable].get(value);
        if (!seen) {
            return undefined;
        }
        const { clocks, controls, network } = this.model;
        const orderOf = (kind: 'clocks' | 'variables', number: number): number => {
            const owner = network?.processes.findIndex(process => process[kind].includes(number)) ?? -1;
            return { [-1]: 1, [variable]: 0 }[owner] ?? 3;
        };
        const ofClocks = clocks.slice(1).map((name, index) => ({
            text: describeClock(name, seen.lower[index + 1], seen.upper[index + 1]),
            isOfClock: true,
            order: orderOf('clocks', index + 1)
        }));
        const ofControls = controls.flatMap(({ name, isUnheeded }, other) => {
            if (other === variable || isUnheeded) {
                return [];
            }
            return other < this.locations.length
                ? { text: this.describePlaces(other, seen.values[other]), isOfClock: false, order: 2 }
                : {
                      text: describeInteger(name, seen.min[other], seen.max[other]),
                      isOfClock: false,
                      order: orderOf('variables', other)
                  };
        });
        return [...ofClocks, ...ofControls].sort((a, b) => a.order - b.order);
    }

    private seenAt(variable: number, control: Control): Seen {
        let seen = this.seen[variable].get(control[variable]);
        if (!seen) {
            seen = {
                lower: this.model.clocks.map(() => -Infinity),
                upper: this.model.clocks.map(() => -Infinity),
                values: this.locations.map(() => new Set()),
                min: control.slice(),
                max: control.slice()
            };
            this.seen[variable].set(control[variable], seen);
        }
        return seen;
    }

    private describePlaces(variable: number, values: ReadonlySet<number>): string {
        const names = this.locations[variable].filter(({ value }) => values.has(value)).map(({ name }) => name);
        const list = [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(' or ');
        return `${this.model.controls[variable].name} is ${this.model.network ? 'in ' : ''}${list}`;
    }
}

function describeInteger(name: string, min: number, max: number): string {
    return min === max ? `${name} = ${min}` : `${min} ≤ ${name} ≤ ${max}`;
}

function describeClock(name: string, lower: number, upper: number): string {
    const least = 0 - Math.floor(lower / 2);
    const isWeak = (bound: number): boolean => bound % 2 !== 0;
    if (upper === Infinity) {
        return `${name} ${isWeak(lower) ? '≥' : '>'} ${least}`;
    }
    const most = Math.floor(upper / 2);
    const sign = (bound: number): string => (isWeak(bound) ? '≤' : '<');
    return least === most ? `${name} = ${most}` : `${least} ${sign(lower)} ${name} ${sign(upper)} ${most}`;
}
