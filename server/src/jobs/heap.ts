// Measures how far a job has grown Node's heap. `heap.browser.ts` takes its place in a browser.
import type { WatchHeap } from './job-worker.js';

function heapBytes(): number {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
}

export const watchHeap: WatchHeap = () => {
    let baseline = heapBytes();
    return () => {
        const bytes = heapBytes();
        // Garbage from before the job may have been collected since.
        baseline = Math.min(baseline, bytes);
        return bytes - baseline;
    };
};
