import { fork, spawnSync } from 'node:child_process';
import { deserialize, serialize } from 'node:v8';
import { nodeFlags, OUT_OF_ADDRESS_SPACE, workerScript } from './address-space.js';
import { crashReason, type JobWorker, type WorkerListener } from './job-worker.js';
import { unfinished, type Job, type FinishedJob } from './job.js';

/** A child process that stands in for a worker thread. */
export function startProcess(script: string, megabytes: number, listener: WorkerListener): JobWorker {
    const child = fork(script, { execArgv: nodeFlags(megabytes), serialization: 'advanced', stdio: 'ignore' });
    child.on('message', listener.onMessage);
    child.on('exit', () => listener.onLost(OUT_OF_ADDRESS_SPACE));
    child.on('error', error => listener.onLost(crashReason(error.message)));
    return {
        postMessage: request => child.send(request),
        setBusy: isBusy => [child, child.channel].forEach(handle => (isBusy ? handle?.ref() : handle?.unref())),
        terminate: () => child.kill('SIGKILL')
    };
}

/** Does one job in a child process, and waits for it. */
export function performInProcess<J extends Job>(job: J): FinishedJob<J> {
    const started = performance.now();
    const args = [...nodeFlags(job.limits.megabytes), workerScript()];
    const { status, stdout, error } = spawnSync(process.execPath, args, { input: serialize(job), maxBuffer: Infinity });
    if (status === 0) {
        return deserialize(stdout) as FinishedJob<J>;
    }
    const reason = error ? crashReason(error.message) : OUT_OF_ADDRESS_SPACE;
    return {
        result: unfinished(job, { reason, states: 0, checkMs: Math.round(performance.now() - started) }),
        peakBytes: 0
    };
}
