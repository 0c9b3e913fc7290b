import type { CheckResult } from '../../jobs/job.js';
import { obstacleTo, propertiesOf, type Equation } from '../../model/model.js';
import { equationIndex } from '../workspace/readings/reading.js';
import { UriMap } from '../workspace/uris.js';
import { wantsCertificate } from './certified.js';
import type { CheckObserver, CheckService } from './check-service.js';
import type { FileState } from './file-state.js';
import type { SettingsSource } from './settings.js';

const QUICK_MS = 1000;
const TYPING_PAUSE_MS = 400;

/**
 * Works without a click. It checks again, after an edit what was quick before, or on save every property. And it
 * certifies the valid verdicts that came quickly.
 */
export class LiveChecks implements CheckObserver {
    /** By file, whether each equation's last check was quick. This outlives the texts, unlike the verdicts. */
    private readonly wasQuick = new UriMap<Map<string, boolean>>();
    private readonly timers = new UriMap<ReturnType<typeof setTimeout>>();

    constructor(
        private readonly checks: CheckService,
        private readonly settings: SettingsSource
    ) {}

    finished(file: FileState, { name }: Equation, result: CheckResult): void {
        const { uri } = file;
        const { verdict, checkMs, statistics } = result;
        if (checkMs < QUICK_MS && wantsCertificate(result)) {
            void this.certify(file, name);
        }
        if (statistics?.stopped !== undefined && checkMs < QUICK_MS) {
            // It was stopped too early to tell how long it takes.
            return;
        }
        const byName = this.wasQuick.get(uri) ?? new Map<string, boolean>();
        byName.set(name, verdict !== 'unknown' && checkMs < QUICK_MS);
        this.wasQuick.set(uri, byName);
    }

    edited(file: FileState): void {
        const { uri } = file;
        if (this.wasQuick.get(uri)) {
            clearTimeout(this.timers.get(uri));
            const isWanted = (name: string): boolean => this.wasQuick.get(uri)?.get(name) === true;
            this.timers.set(
                uri,
                setTimeout(() => void this.recheck(file, 'onEdit', isWanted), TYPING_PAUSE_MS)
            );
        }
    }

    saved(file: FileState): void {
        const properties = new Set(file.reading.model ? propertiesOf(file.reading.model) : []);
        void this.recheck(
            file,
            'onSave',
            (name, index) => properties.has(index) || this.wasQuick.get(file.uri)?.has(name) === true
        );
    }

    closed(uri: string): void {
        clearTimeout(this.timers.get(uri));
        this.timers.delete(uri);
        this.wasQuick.delete(uri);
    }

    private async certify(file: FileState, name: string): Promise<void> {
        const { certify } = await this.settings.of(file.uri);
        if (certify && this.checks.stateOf(file.uri) === file && wantsCertificate(file.checks.get(name)?.result)) {
            await this.checks.certify(file, equationIndex(file.reading, name), true);
        }
    }

    private async recheck(
        file: FileState,
        occasion: 'onEdit' | 'onSave',
        isWanted: (name: string, index: number) => boolean
    ): Promise<void> {
        const isCurrent = (): boolean => this.checks.stateOf(file.uri) === file;
        if (!isCurrent() || (await this.settings.of(file.uri)).recheck !== occasion || !isCurrent()) {
            return;
        }
        await Promise.all(
            (file.reading.model?.equations ?? []).map(async ({ name }, index) => {
                if (isWanted(name, index) && !file.checks.has(name) && !obstacleTo(file.reading.model!, index)) {
                    const result = await this.checks.check(file, index, occasion === 'onEdit');
                    if (result?.verdict === 'unknown') {
                        this.wasQuick.get(file.uri)?.set(name, false);
                    }
                }
            })
        );
    }
}
