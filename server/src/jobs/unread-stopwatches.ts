// Gives the jobs in which nothing reads a stopwatch to the ordinary checker.

import type { Run } from '../concrete/run.js';
import { Objective } from '../measures/objective.js';
import { all } from '../model/connectives.js';
import type { Formula } from '../model/formula.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { predicateOf } from '../query/build-query.js';
import { withoutUnreadRates, withTrueClocks } from '../stopwatches/unread.js';
import type { Job } from './job.js';

const TRUE: Formula = { kind: 'constant', value: true, span: { offset: 0, end: 0, line: 1, column: 1 } };

/** Does the work on the job's model, or on one without its rates, and then puts the stopwatches right in each run. */
export function ignoringUnreadStopwatches<Result>(job: Job, work: (model: Model) => Result): Result {
    const { model } = job;
    const formula = hasStopwatches(model) ? formulaOf(job) : undefined;
    const plain = formula && withoutUnreadRates(model, formula);
    return plain ? withRunsMapped(work(plain), run => withTrueClocks(model, run)) : work(model);
}

/** One that reads every clock that the job does. Undefined for random runs and certificates, which speak of all rates. */
function formulaOf(job: Job): Formula | undefined {
    if (job.kind === 'health') {
        return TRUE;
    }
    const { model, equation } = job;
    const { statistical, measure } = model.equations[equation];
    const measured = measure?.quantities.map(quantity => new Objective(model, measure, quantity).atLeast(0)) ?? [];
    return statistical || job.kind === 'certify' ? undefined : all(predicateOf(model, equation), ...measured);
}

/** In every kind of result, a run is in a field named `run`. */
function withRunsMapped<Value>(value: Value, map: (run: Run) => Run | undefined): Value {
    if (Array.isArray(value)) {
        return value.map(item => withRunsMapped<unknown>(item, map)) as Value;
    }
    if (typeof value !== 'object' || value === null) {
        return value;
    }
    const fields = Object.entries(value).map(([name, field]: [string, unknown]) => [
        name,
        name === 'run' && field ? map(field as Run) : withRunsMapped(field, map)
    ]);
    return Object.fromEntries(fields) as Value;
}
