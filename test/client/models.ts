import { modelOf } from '../support/check.ts';

export function networkOf(declarations, formula = 'TRUE') {
    return modelOf(`NETWORK: {\n${declarations}\n}\nEQUATIONS: {\n1: nu X = ${formula}\n}\n`);
}
