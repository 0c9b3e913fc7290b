import type { Monitor } from '../checker/decide.js';
import { watchingEffort } from '../model/effort.js';
import { LimitReached } from '../model/limits.js';
import { watchHeap } from './heap.js';
import { memoryLimitReason, timeLimitReason, type JobLimits, type JobListener } from './job.js';

const MEMORY_INTERVAL_MS = 25;
const PROGRESS_INTERVAL_MS = 200;

/** Holds work in this thread to limits on its time and memory, which count from the moment that the watch is made. */
export class LimitWatch {
    /** The number of stored states that a search has reported last. */
    states: number = 0;
    peakBytes: number = 0;
    /** It is only passed on with the progress. */
    walkReach: number = 0;
    private zoneBytes = 0;
    private readonly started = performance.now();
    private readonly heapBytes = watchHeap();
    private lastMeasured = 0;
    private lastReported = 0;

    /** `spentMs` is the part of the time limit that earlier work has used. */
    constructor(
        private readonly limits: JobLimits,
        private readonly onProgress?: JobListener['onProgress'],
        private readonly spentMs: number = 0
    ) {}

    get elapsedMs(): number {
        return this.spentMs + performance.now() - this.started;
    }

    /** Throws `LimitReached` if the work goes past a limit. The work has to give the monitor to its searches. */
    run<T>(work: (monitor: Monitor) => T): T {
        const monitor: Monitor = (states, zoneBytes) => {
            this.states = states;
            this.zoneBytes = zoneBytes;
            this.look();
        };
        return watchingEffort(
            () => this.look(),
            () => work(monitor)
        );
    }

    private look(): void {
        const { elapsedMs, states, zoneBytes } = this;
        const { seconds, megabytes } = this.limits;
        if (seconds !== undefined && elapsedMs > 1000 * seconds) {
            throw new LimitReached('time', timeLimitReason(seconds));
        }
        if (elapsedMs - this.lastMeasured > MEMORY_INTERVAL_MS) {
            this.lastMeasured = elapsedMs;
            const bytes = this.heapBytes(zoneBytes) + zoneBytes;
            this.peakBytes = Math.max(this.peakBytes, bytes);
            if (bytes > megabytes * 2 ** 20) {
                throw new LimitReached('memory', memoryLimitReason(megabytes));
            }
        }
        if (elapsedMs - this.lastReported > PROGRESS_INTERVAL_MS) {
            this.lastReported = elapsedMs;
            this.onProgress?.({ states, seconds: elapsedMs / 1000, bytes: this.peakBytes, walkReach: this.walkReach });
        }
    }
}
