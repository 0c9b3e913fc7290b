import type { RunProperty, StatisticalQuery } from '../model/statistical-query.js';
import type { Curve } from './observers/thinned-curve.js';

/** What is to be learned from each run. */
export type Experiment = RunProperty | (StatisticalQuery & { readonly kind: 'mean' | 'simulation' });

/** What one run gave. */
export interface Sample {
    /** Whether it met the property, or the filter of a simulation. It is true where there is none. */
    readonly isSuccess: boolean;
    /**
     * For a mean, the run's extreme. Otherwise the moment, on the scale of the bound, at which the goal was reached or
     * `[] p` was broken. It is NaN if there is no such moment.
     */
    readonly value: number;
    /** For a simulation, one for each of its expressions. */
    readonly curves?: readonly Curve[];
}
