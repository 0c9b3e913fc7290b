import jStat from 'jstat';
import type { RandomFunctionName } from '../model/real-operations.js';
import type { RandomStream } from './random-stream.js';

type Draw = (...parameters: number[]) => number;

/** The model's random functions, drawing from one stream. Each gives NaN if its parameters name no distribution. */
export function distributionsOf(stream: RandomStream): Record<RandomFunctionName, Draw> {
    const uniform = (): number => stream.uniform();
    // jStat has one source of randomness for everybody, so it is set before each draw.
    const library = (): typeof jStat => {
        jStat.setRandom(uniform);
        return jStat;
    };
    const arePositive = (...numbers: number[]): boolean => numbers.every(number => number > 0 && number < Infinity);
    return {
        random: max => uniform() * max,
        random_normal: (mean, deviation) => (deviation >= 0 ? library().normal.sample(mean, deviation) : NaN),
        random_poisson: mean => (mean === 0 ? 0 : arePositive(mean) ? library().poisson.sample(mean) : NaN),
        random_arcsine: (from, to) => from + (to - from) * Math.sin((uniform() * Math.PI) / 2) ** 2,
        random_beta: (alpha, beta) => (arePositive(alpha, beta) ? library().beta.sample(alpha, beta) : NaN),
        random_gamma: (shape, scale) => (arePositive(shape, scale) ? library().gamma.sample(shape, scale) : NaN),
        random_tri: (from, mode, to) => (from <= mode && mode <= to ? triangular(from, mode, to, uniform()) : NaN),
        random_weibull: (shape, scale) =>
            arePositive(shape, scale) ? scale * stream.exponential(1) ** (1 / shape) : NaN
    };
}

/** The value below which a share `quantile` of the triangular distribution lies. */
function triangular(from: number, mode: number, to: number, quantile: number): number {
    const width = to - from;
    return quantile * width < mode - from
        ? from + Math.sqrt(quantile * width * (mode - from))
        : to - Math.sqrt((1 - quantile) * width * (to - mode));
}
