import { needsOwnProcess } from './address-space.js';
import type { FinishedJob, Job } from './job.js';
import { performHere } from './perform.js';
import { performInProcess } from './worker-process.js';

/** Does a job and waits for it: in this thread, unless the address space is limited. */
export function perform<J extends Job>(job: J): FinishedJob<J> {
    return needsOwnProcess() ? performInProcess(job) : performHere(job);
}
