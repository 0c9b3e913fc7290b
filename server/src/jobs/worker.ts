// The entry point of a worker in Node, whether it is a thread or a child process.
import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { reserveSparingly } from './address-space.js';
import type { Job } from './job.js';
import type { WorkerRequest } from './messages.js';
import { performHere } from './perform.js';
import { serve } from './serve.js';

/** As a process, this gets either many jobs as messages, or one on standard input. */
function serveParentProcess(): void {
    const parent = process.ppid;
    // A busy process handles no events, so it would not notice that its parent has ended.
    const endIfOrphaned = (): void => {
        if (process.ppid !== parent) {
            process.exit();
        }
    };
    reserveSparingly();
    if (process.send) {
        process.on('message', (request: WorkerRequest) =>
            serve(request, message => {
                endIfOrphaned();
                process.send!(message);
            })
        );
    } else {
        const job = deserialize(readFileSync(0)) as Job;
        process.stdout.write(serialize(performHere(job, { onProgress: endIfOrphaned })));
    }
}

if (parentPort) {
    parentPort.on('message', (request: WorkerRequest) => serve(request, message => parentPort!.postMessage(message)));
} else {
    serveParentProcess();
}
