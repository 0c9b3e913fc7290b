import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { reserveSparingly } from './address-space.js';
import type { Job } from './job.js';
import { performHere } from './perform.js';
import { serve } from './serve.js';

/** As a process, this gets either many jobs as messages, or one on standard input. */
function serveParentProcess(): void {
    const parent = process.ppid;
    // A busy process hears of nothing, so it has to look.
    const endIfOrphaned = (): void => (process.ppid === parent ? undefined : process.exit());
    reserveSparingly();
    if (process.send) {
        process.on('message', (job: Job) =>
            serve(job, message => {
                endIfOrphaned();
                process.send!(message);
            })
        );
    } else {
        process.stdout.write(
            serialize(performHere(deserialize(readFileSync(0)) as Job, { onProgress: endIfOrphaned }))
        );
    }
}

if (parentPort) {
    parentPort.on('message', (job: Job) => serve(job, message => parentPort!.postMessage(message)));
} else {
    serveParentProcess();
}
