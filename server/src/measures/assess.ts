import { WorkMeter } from '../verify/side-checks.js';
import type { VerifyOptions } from '../verify/verification.js';
import { verify } from '../verify/verify.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { takeMeasure, type Measurement } from './measure.js';
import { takeStopwatchMeasure } from './stopwatch-measure.js';
import { findVacuities, type Vacuity } from './vacuity.js';

export interface Assessment extends Measurement {
    /** It is looked for last, so `onVerdict` never has it. */
    readonly vacuous?: readonly Vacuity[];
}

/** All that a check says about an equation: its values, or its verdict and whether that is vacuous. */
export function assess(model: Model, equation: number, options: VerifyOptions): Assessment {
    const { measure } = model.equations[equation];
    if (measure) {
        return (hasStopwatches(model) ? takeStopwatchMeasure : takeMeasure)(model, measure, options);
    }
    if (hasStopwatches(model)) {
        return verify(model, equation, options);
    }
    const meter = new WorkMeter(options);
    const result = verify(model, equation, { ...options, ...meter.options });
    const side: Pick<VerifyOptions, 'reduce' | 'monitor'> = {
        reduce: options.reduce,
        monitor: (_, bytes) => options.monitor(result.states, bytes)
    };
    const vacuous = result.verdict === 'valid' ? findVacuities(model, equation, meter.work, side) : [];
    return vacuous.length > 0 ? { ...result, vacuous } : result;
}
