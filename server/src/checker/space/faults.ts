import type { RuntimeFault } from '../../model/runtime-fault.js';

/** What to do on meeting an action or an atom that has a fault: stop, leave it out, or go on to the crashed state. */
export type FaultPolicy = 'throw' | 'drop' | 'follow';

/** Zones may hold more than runs reach, so this is only a suspicion until a run confirms it. */
export class FaultMet extends Error {
    /** `control` is given for a fault of the formula: it is the state at which an atom has no value. */
    constructor(
        readonly fault: RuntimeFault,
        readonly control?: readonly number[]
    ) {
        super(fault.message);
    }
}
