import { ask } from '../../../language/load/ask.js';
import { typedQuery } from '../../../language/load/written-query.js';
import { isError } from '../../../language/common/problems.js';
import { describeObstacle, obstacleTo, type Model } from '../../../model/model.js';
import { modelOf, type Reading } from './reading.js';

/** A document's model with one query in place of its properties. Throws a message for the user if either is wrong. */
export function withTypedQuery(reading: Reading, text: string): Model {
    modelOf(reading);
    const instance = reading.foreign?.instance ?? reading.analysis?.network?.instance;
    if (!instance) {
        throw new Error(
            'A query needs a network, and this file has no NETWORK section. State the property as an equation.'
        );
    }
    const {
        model,
        queries: [{ problems }]
    } = ask(instance, [typedQuery(text)], reading.foreign?.readDirectly);
    const error = problems.find(isError);
    if (error) {
        throw new Error(error.message);
    }
    const obstacle = obstacleTo(model, 0);
    if (obstacle) {
        throw new Error(describeObstacle(obstacle));
    }
    return { ...model, source: reading.lines.text };
}
