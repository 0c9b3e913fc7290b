import type { Files } from './files.js';

const PAUSE_MS = 1500;

/**
 * Finds the changes on disk that no watcher reports: in a folder that is excluded from watching, behind a symbolic
 * link, on a network drive, or with a client that watches nothing.
 */
export class InputPoller {
    private stamps = new Map<string, string>();
    private timer: ReturnType<typeof setTimeout> | undefined;

    constructor(
        private readonly files: Files,
        private readonly wanted: () => readonly string[],
        private readonly onChanged: (uris: readonly string[]) => void
    ) {}

    /** Polls for as long as any file is wanted. */
    start(): void {
        this.timer ??= setTimeout(() => void this.poll(), PAUSE_MS);
    }

    private async poll(): Promise<void> {
        const stamps = new Map<string, string>();
        for (const uri of new Set(this.wanted())) {
            stamps.set(uri, await this.files.stampOf(uri));
        }
        // A file that is new here counts as changed, since it may have changed after it was read.
        const changed = [...stamps.keys()].filter(uri => stamps.get(uri) !== this.stamps.get(uri));
        this.stamps = stamps;
        this.timer = undefined;
        if (changed.length > 0) {
            this.onChanged(changed);
        }
        if (this.wanted().length > 0) {
            this.start();
        }
    }
}
