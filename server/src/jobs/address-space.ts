// V8 reserves 10 GB of addresses for each WebAssembly memory, which `ulimit -v` forbids. Only a flag at the start of a
// process turns that off, so under such a limit jobs run in processes of their own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { wrapInstantiation } from '../zones/kernels.js';

const NO_GUARD_PAGES = '--disable-wasm-trap-handler';
/** Both count WebAssembly pages of 64 KB. */
const FIRST_PAGES = 64;
const ALL_PAGES = 65536;

export const OUT_OF_ADDRESS_SPACE =
    "the check ran out of memory under this system's limit (ulimit -v), or was stopped from outside";

let isLimited: boolean | undefined;

export function needsOwnProcess(): boolean {
    isLimited ??= hasAddressLimit() && process.allowedNodeEnvironmentFlags.has(NO_GUARD_PAGES);
    return isLimited;
}

function hasAddressLimit(): boolean {
    try {
        return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
    } catch {
        // Only Linux has this file, and only Linux needs it.
        return false;
    }
}

/** Where the build puts the worker: beside the bundle that this code is part of. */
export function workerScript(): string {
    return join(__dirname, 'worker.cjs');
}

/** The ceiling of a worker's heap. A job checks its own memory limit, so this only catches sudden growth between two checks. */
export function heapMegabytes(jobMegabytes: number): number {
    return Math.ceil(1.25 * jobMegabytes) + 512;
}

export function nodeFlags(jobMegabytes: number): string[] {
    return [NO_GUARD_PAGES, `--max-old-space-size=${heapMegabytes(jobMegabytes)}`];
}

/**
 * Even without guard pages, a new memory reserves all that it may grow to, and two would leave the heap no room.
 * One that is made under a low ceiling reserves little, and moves when it grows.
 */
export function reserveSparingly(): void {
    wrapInstantiation(instantiate => {
        setFlagsFromString(`--wasm-max-mem-pages=${FIRST_PAGES}`);
        try {
            return instantiate();
        } finally {
            setFlagsFromString(`--wasm-max-mem-pages=${ALL_PAGES}`);
        }
    });
}
