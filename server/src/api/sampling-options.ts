import type { SamplingOptions } from '../statistics/result.js';

/** What is wrong with an option's value, as the end of a sentence, or undefined if nothing is. */
export function faultOfSamplingOption(name: keyof SamplingOptions, value: number): string | undefined {
    switch (name) {
        case 'runs':
            return Number.isSafeInteger(value) && value > 0 ? undefined : 'must be a whole number above 0.';
        case 'seed':
            return Number.isSafeInteger(value) && value >= 0 ? undefined : 'must be a whole number from 0 to 2^53 - 1.';
        case 'precision':
            return Number.isFinite(value) && value > 0 ? undefined : 'must be a number above 0, such as 0.02.';
    }
}

export function faultsOfSampling(options: SamplingOptions): string[] {
    return (['runs', 'seed', 'precision'] as const).flatMap(name => {
        const value = options[name];
        const fault = value === undefined ? undefined : faultOfSamplingOption(name, value);
        return fault ? [`The option '${name}' ${fault}`] : [];
    });
}
