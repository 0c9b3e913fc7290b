import { fork, spawnSync, type ChildProcess } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { nodeFlags, OUT_OF_ADDRESS_SPACE, workerScript } from './address-space.js';
import { unfinished, type Job, type Outcome } from './job.js';

/** A child process that stands in for a worker thread. */
export class WorkerProcess extends EventEmitter {
    private readonly child: ChildProcess;

    constructor(script: string, megabytes: number) {
        super();
        this.child = fork(script, { execArgv: nodeFlags(megabytes), serialization: 'advanced', stdio: 'ignore' });
        for (const event of ['message', 'error', 'exit']) {
            this.child.on(event, value => this.emit(event, value));
        }
    }

    postMessage(job: Job): void {
        this.child.send(job);
    }

    ref(): void {
        this.child.ref();
        this.child.channel?.ref();
    }

    unref(): void {
        this.child.unref();
        this.child.channel?.unref();
    }

    terminate(): void {
        this.child.kill('SIGKILL');
    }
}

/** Does one job in a child process, and waits for it. */
export function performInProcess<J extends Job>(job: J): Outcome<J> {
    const started = performance.now();
    const args = [...nodeFlags(job.limits.megabytes), workerScript()];
    const { status, stdout, error } = spawnSync(process.execPath, args, { input: serialize(job), maxBuffer: Infinity });
    if (status === 0) {
        return deserialize(stdout) as Outcome<J>;
    }
    const reason = error ? `the checker crashed (${error.message})` : OUT_OF_ADDRESS_SPACE;
    return { result: unfinished(job, { reason, states: 0, checkMs: Math.round(performance.now() - started) }), peakBytes: 0 };
}
