import { InvalidArgumentError } from 'commander';
import type { SweepOptions } from '../api/types.js';
import { parseRange } from '../measures/sweep.js';

type Values = Readonly<Record<string, number>>;

/** All the `--set` options of a sweep. */
export interface Swept {
    readonly range?: Pick<SweepOptions, 'constant' | 'from' | 'to'>;
    readonly fixed?: Values;
}

function split(text: string, example: string): [name: string, value: string] {
    const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/.exec(text) ?? [];
    if (!name) {
        throw new InvalidArgumentError(`It must be ${example}.`);
    }
    return [name, value];
}

export function addOverride(text: string, values: Values = {}): Values {
    const [name, value] = split(text, 'NAME=VALUE, such as CB=9');
    if (!/^\s*-?\d+\s*$/.test(value)) {
        throw new InvalidArgumentError(`The value must be a whole number.${value.includes('..') ? ' For a range, use pes sweep.' : ''}`);
    }
    return { ...values, [name]: Number(value) };
}

export function addSweptOverride(text: string, swept: Swept = {}): Swept {
    const [constant, value] = split(text, 'NAME=FROM..TO, such as CB=1..30');
    if (/^\s*-?\d+\s*$/.test(value)) {
        return { ...swept, fixed: addOverride(text, swept.fixed) };
    }
    const range = swept.range ? `Only one constant can have a range, and ${swept.range.constant} has one already.` : parseRange(value);
    if (typeof range === 'string') {
        throw new InvalidArgumentError(range);
    }
    return { ...swept, range: { constant, ...range } };
}
