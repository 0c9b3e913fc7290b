import type { Connection } from 'vscode-languageserver';
import { DEFAULT_MEGABYTES } from '../../jobs/job.js';

export interface Settings {
    /** In seconds; 0 for none. */
    readonly timeLimit: number;
    readonly memoryLimit: number;
    readonly reduce: boolean;
    /** Whether a quick valid verdict is certified unasked. */
    readonly certify: boolean;
    readonly recheck: 'onEdit' | 'onSave' | 'off';
    /** For statistical queries. Where these are undefined, the query or its file decides. */
    readonly runs?: number;
    readonly precision?: number;
    readonly seed?: number;
}

export const DEFAULT_SETTINGS: Settings = {
    timeLimit: 60,
    memoryLimit: DEFAULT_MEGABYTES,
    reduce: true,
    certify: true,
    recheck: 'onEdit'
};

/** The `pes` settings, asked from the client for each file if it allows that, and else as it last sent them. */
export class SettingsSource {
    canAsk: boolean = false;
    sent: unknown;

    constructor(private readonly connection: Connection) {}

    async of(uri: string): Promise<Settings> {
        const asked: unknown = this.canAsk
            ? await this.connection.workspace.getConfiguration({ scopeUri: uri, section: 'pes' }).catch(() => undefined)
            : undefined;
        const { timeLimit, memoryLimit, reduce, certify, recheck, runs, precision, seed } = (asked ??
            this.sent ??
            {}) as Partial<Record<keyof Settings, unknown>>;
        return {
            timeLimit: typeof timeLimit === 'number' && timeLimit >= 0 ? timeLimit : DEFAULT_SETTINGS.timeLimit,
            memoryLimit:
                typeof memoryLimit === 'number' && memoryLimit > 0 ? memoryLimit : DEFAULT_SETTINGS.memoryLimit,
            reduce: reduce !== false,
            certify: certify !== false,
            recheck: recheck === 'onSave' || recheck === 'off' ? recheck : DEFAULT_SETTINGS.recheck,
            runs: isWholeFrom(1, runs) ? runs : undefined,
            precision: typeof precision === 'number' && precision > 0 ? precision : undefined,
            seed: isWholeFrom(0, seed) ? seed : undefined
        };
    }
}

function isWholeFrom(least: number, value: unknown): value is number {
    return Number.isSafeInteger(value) && (value as number) >= least;
}
