import { readFileSync } from 'node:fs';

/** For Linux. A process that has ended, but that nobody has waited for, does not count. */
export function isRunning(pid) {
    try {
        return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
        return false;
    }
}
