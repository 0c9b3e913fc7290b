// A web worker cannot read the size of its heap, so this adds up the bytes that the searches report as they allocate.
import { takeTally } from '../model/heap-tally.js';
import { LimitReached } from '../model/limits.js';
import type { WatchHeap } from './job-worker.js';

const MAX_HEAP_BYTES = 2 ** 30;

export const watchHeap: WatchHeap = () => {
    let bytes = 0;
    let lastZoneBytes = 0;
    takeTally();
    return zoneBytes => {
        // The zones shrink only when a search is over, and then its objects go too.
        const survivingShare = zoneBytes < lastZoneBytes ? zoneBytes / lastZoneBytes : 1;
        bytes = bytes * survivingShare + takeTally();
        lastZoneBytes = zoneBytes;
        if (bytes > MAX_HEAP_BYTES) {
            throw new LimitReached('memory', 'the check needs more memory than a browser tab can give it');
        }
        return bytes;
    };
};
