import { readSource } from '../../server/src/api/sources.ts';
import { Sampler } from '../../server/src/stochastic/sampler.ts';

/** The sampler for one query on a network in UPPAAL's text format. */
export function samplerOf(network, query) {
    const { model, diagnostics, queries } = readSource(network, { query });
    const equation = model?.equations[queries[0].equation];
    if (!equation) {
        throw new Error([...diagnostics, ...queries[0].problems].map(({ message }) => message).join('\n'));
    }
    const { statistical, span } = equation;
    return new Sampler(model, statistical.property ?? statistical, span, () => {});
}

export const samplesOf = (sampler, count) => Array.from({ length: count }, (_, number) => sampler.sample(1, number));

export const meanOf = values => values.reduce((sum, value) => sum + value, 0) / values.length;

/** One process with a clock `x`, whose first location is `a`. */
export const alone = (body, declarations = '') => `${declarations} process P() { clock x; ${body} } system P;`;
