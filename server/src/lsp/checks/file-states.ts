import { markedSpans } from '../../model/health-marks.js';
import type { Model } from '../../model/model.js';
import type { Span } from '../../model/span.js';
import { spanMapBetween, type SpanMap } from '../../protocol/span-map.js';
import type { Reading } from '../workspace/readings/reading.js';
import { UriMap } from '../workspace/uris.js';
import { jobsOf, stopWork, type FileState } from './file-state.js';

/** A state that waits to learn whether an edit has left its model as it was. */
interface Suspended {
    readonly file: FileState;
    /** Whether the client has been told to take its verdicts away. */
    isWithdrawn: boolean;
    timer?: ReturnType<typeof setTimeout>;
}

/** Typing `//` passes through an error, so checks go on unseen for this long. */
const BROKEN_GRACE_MS = 3000;

/** Keeps the state of each file, and carries it over an edit that leaves the model as it was. */
export class FileStates {
    private readonly current = new UriMap<FileState>();
    private readonly suspended = new UriMap<Suspended>();

    constructor(private readonly onWithdrawn: (file: FileState) => void) {}

    get(uri: string): FileState | undefined {
        return this.current.get(uri);
    }

    isCurrent(file: FileState): boolean {
        return this.current.get(file.uri) === file;
    }

    /** The states of one file or of all, suspended ones included. */
    all(uri?: string): FileState[] {
        if (uri === undefined) {
            return [...this.current.values(), ...this.suspended.values().map(({ file }) => file)];
        }
        return [this.current.get(uri), this.suspended.get(uri)?.file].filter(file => file !== undefined);
    }

    lastReadingOf(uri: string): Reading | undefined {
        return this.all(uri).at(0)?.reading;
    }

    hasWork(uri: string): boolean {
        return this.all(uri).some(hasWork);
    }

    /** The text has changed. If reading it `takesLong`, the verdicts are hidden meanwhile. */
    suspend(uri: string, takesLong: boolean): void {
        const file = this.current.get(uri);
        this.current.delete(uri);
        if (file && hasWork(file)) {
            this.suspended.set(uri, { file, isWithdrawn: false });
        } else if (file && !this.suspended.get(uri)) {
            this.onWithdrawn(file);
        }
        if (takesLong) {
            this.withdraw(this.suspended.get(uri));
        }
    }

    /** The state for this reading: the one there is if the model is the same, and else a new one. */
    adopt(uri: string, reading: Reading, version: number | undefined): FileState {
        if (this.current.get(uri)?.reading !== reading) {
            this.suspend(uri, false);
        }
        const file = this.current.get(uri) ??
            this.resume(uri, reading) ?? {
                uri,
                version,
                reading,
                checks: new Map(),
                bounds: new Map(),
                certifications: new Map(),
                health: undefined
            };
        file.uri = uri;
        file.version = version;
        this.current.set(uri, file);
        return file;
    }

    /** Stops all work on a file, and forgets its verdicts. */
    drop(uri: string): void {
        this.suspend(uri, false);
        this.discard(uri);
    }

    private resume(uri: string, reading: Reading): FileState | undefined {
        const suspended = this.suspended.get(uri);
        if (!suspended) {
            return undefined;
        }
        const { file } = suspended;
        if (!reading.model) {
            this.withdraw(suspended);
            suspended.timer ??= setTimeout(() => stopWork(file), BROKEN_GRACE_MS);
            return undefined;
        }
        const spanMap = spanMapBetween(file.reading.model!, reading.model);
        if (!spanMap) {
            this.discard(uri);
            return undefined;
        }
        clearTimeout(suspended.timer);
        this.suspended.delete(uri);
        if (file.health && !hasSameMarks(file.reading.model!, reading.model, spanMap)) {
            file.health.abort?.abort();
            file.health = undefined;
        }
        file.reading = reading;
        jobsOf(file).forEach(jobState => {
            jobState.result = spanMap.apply(jobState.result);
        });
        return file;
    }

    private discard(uri: string): void {
        const suspended = this.suspended.get(uri);
        if (suspended) {
            clearTimeout(suspended.timer);
            this.suspended.delete(uri);
            stopWork(suspended.file);
            this.withdraw(suspended);
        }
    }

    private withdraw(suspended: Suspended | undefined): void {
        if (suspended && !suspended.isWithdrawn) {
            suspended.isWithdrawn = true;
            this.onWithdrawn(suspended.file);
        }
    }
}

function hasWork(file: FileState): boolean {
    return file.reading.model !== undefined && (jobsOf(file).length > 0 || file.lifetime !== undefined);
}

/** Health is the one result that comments bear on. */
function hasSameMarks(before: Model, after: Model, spanMap: SpanMap): boolean {
    const places = (spans: Span[]): string => spans.map(({ file, offset }) => `${file} ${offset}`).join();
    return (['final', 'never fires'] as const).every(
        mark => places(spanMap.apply([...markedSpans(before, mark)])) === places([...markedSpans(after, mark)])
    );
}
