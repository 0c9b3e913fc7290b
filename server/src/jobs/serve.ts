// A worker's side of the work: it does what it is asked, and posts what there is to say.
import { LimitReached } from '../model/limits.js';
import { BatchMaker } from '../statistics/batch.js';
import { LimitWatch } from './limit-watch.js';
import type { BatchRequest, WorkerMessage, WorkerRequest } from './messages.js';
import { performHere } from './perform.js';

type Post = (message: WorkerMessage) => void;

/** That of the statistical query on which this worker is working. */
let batchMaker: BatchMaker | undefined;

export function serve(request: WorkerRequest, post: Post): void {
    if (request.kind === 'batch') {
        serveBatch(request, post);
        return;
    }
    batchMaker = undefined;
    const finished = performHere(request, {
        onProgress: progress => post({ kind: 'progress', progress }),
        onVerdict: result => post({ kind: 'verdict', result })
    });
    post({ kind: 'done', ...finished });
}

/** The pool keeps the time limit, since it has the results so far. */
function serveBatch({ subject, order, megabytes }: BatchRequest, post: Post): void {
    if (subject) {
        batchMaker = new BatchMaker(subject.model, subject.equation);
    }
    const watch = new LimitWatch({ seconds: undefined, megabytes }, progress => post({ kind: 'progress', progress }));
    try {
        const batch = watch.run(monitor => batchMaker!.make(order, () => monitor(0, 0)));
        post({ kind: 'batch', batch, milliseconds: watch.elapsedMs, peakBytes: watch.peakBytes });
    } catch (error) {
        if (!(error instanceof LimitReached)) {
            throw error;
        }
        post({ kind: 'batch stopped', limit: error.limit, reason: error.message });
    }
}
