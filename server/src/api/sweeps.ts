import { faultOfRange } from '../measures/sweep.js';
import { errorReport, optionsReport, subjectsOf } from './reports.js';
import { unknownConstant, type Source } from './sources.js';
import type { CheckReport, SweepOptions } from './types.js';

/** No value of the constant makes these errors go away. */
const HOPELESS = ['unknown-equation', 'unknown-constant', 'no-equations'];

/** The reports to give instead of a sweep, if something is wrong whatever the value. `source` is the text as written. */
export function refusalsOfSweep(source: Source, options: SweepOptions): CheckReport[] {
    const fault = faultOfRange(options);
    if (fault) {
        return [optionsReport(source, 'invalid-range', [fault])];
    }
    const isSettable = source.settable.some(({ name }) => name === options.constant);
    if (source.model && !isSettable) {
        return [errorReport({ ...source, diagnostics: [] }, [unknownConstant(source, options.constant)])];
    }
    // Any other error may go away with another value.
    const isHopeless = ({ diagnostics }: CheckReport): boolean =>
        !isSettable || diagnostics.some(({ code }) => HOPELESS.includes(code));
    return subjectsOf(source, options).filter(
        (subject): subject is CheckReport => typeof subject !== 'number' && isHopeless(subject)
    );
}
