// Reads the values of options. Each function throws an error that Commander reports as one of usage.
import { InvalidArgumentError } from 'commander';
import { faultOfSamplingOption } from '../api/sampling-options.js';
import type { SweepOptions } from '../api/types.js';
import { parseRange } from '../measures/sweep.js';
import type { SamplingOptions } from '../statistics/result.js';

const MAX_JOBS = 1024;

type Values = Readonly<Record<string, number>>;

/** All the `--set` options of a sweep. */
export interface Swept {
    readonly range?: Pick<SweepOptions, 'constant' | 'from' | 'to'>;
    readonly fixed?: Values;
}

export function positive(text: string): number {
    if (!(Number(text) > 0 && Number.isFinite(Number(text)))) {
        throw new InvalidArgumentError('It must be a number above 0.');
    }
    return Number(text);
}

export function jobCount(text: string): number {
    if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > MAX_JOBS) {
        throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_JOBS}.`);
    }
    return Number(text);
}

export function samplingOption(name: keyof SamplingOptions): (text: string) => number {
    return text => {
        const value = text.trim() === '' ? NaN : Number(text);
        const fault = faultOfSamplingOption(name, value);
        if (fault) {
            throw new InvalidArgumentError(`It ${fault}`);
        }
        return value;
    };
}

/** Without this test, `pes check --plot a.pes b.pes` would overwrite a model. */
export function svgPath(text: string): string {
    if (!/\.svg$/i.test(text)) {
        throw new InvalidArgumentError('It must be the name of the file to write, ending in .svg.');
    }
    return text;
}

export function branchList(text: string): number[] {
    if (!/^\d+(,\d+)*$/.test(text)) {
        throw new InvalidArgumentError('It must be branch numbers with commas between them, such as 0,2.');
    }
    return text.split(',').map(Number);
}

/** For `generate`, which says itself which values a parameter can have. */
export function addSetting(text: string, settings: Record<string, number> = {}): Record<string, number> {
    const [name, value] = split(text, 'NAME=VALUE, such as CB=9');
    return { ...settings, [name]: Number(value) };
}

export function addQuery(text: string, queries: readonly string[] = []): string[] {
    return [...queries, text];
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
        throw new InvalidArgumentError(
            `The value must be a whole number.${value.includes('..') ? ' For a range, use pes sweep.' : ''}`
        );
    }
    return { ...values, [name]: Number(value) };
}

export function addSweptOverride(text: string, swept: Swept = {}): Swept {
    const [constant, value] = split(text, 'NAME=FROM..TO, such as CB=1..30');
    if (/^\s*-?\d+\s*$/.test(value)) {
        return { ...swept, fixed: addOverride(text, swept.fixed) };
    }
    const range = swept.range
        ? `Only one constant can have a range, and ${swept.range.constant} has one already.`
        : parseRange(value);
    if (typeof range === 'string') {
        throw new InvalidArgumentError(range);
    }
    return { ...swept, range: { constant, ...range } };
}
