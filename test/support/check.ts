import { verify } from '../../server/src/verify/verify.ts';
import { readPesText } from '../../server/src/language/pes/pes-module.ts';

export function modelOf(text) {
    const { model, problems } = readPesText(text);
    if (!model) {
        throw new Error(problems.map(problem => problem.message).join('\n'));
    }
    return model;
}

/** Checks the START equation, or the one named by `equation`, with its run. */
export function check(text, { equation = undefined, ...options } = {}) {
    const model = typeof text === 'string' ? modelOf(text) : text;
    const index = equation ? model.equations.findIndex(({ name }) => name === equation) : model.start;
    return verify(model, index, { reduce: true, trace: true, monitor: () => {}, ...options });
}
