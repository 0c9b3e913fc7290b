import type { Memento } from 'vscode';
import type { Recording } from './messages.js';

const KEY = 'simulations';
const MAX_FILES = 20;

type Entry = readonly [uri: string, recordings: readonly Recording[]];

/** Keeps the simulations of the files that were simulated last, so that they outlast their view. */
export class SimulationStore {
    constructor(private readonly memento: Memento) {}

    get(uri: string): readonly Recording[] {
        return this.entries.find(([other]) => other === uri)?.[1] ?? [];
    }

    async set(uri: string, recordings: readonly Recording[]): Promise<void> {
        const others = this.entries.filter(([other]) => other !== uri);
        await this.memento.update(KEY, [[uri, recordings], ...others].slice(0, MAX_FILES));
    }

    private get entries(): readonly Entry[] {
        return this.memento.get<readonly Entry[]>(KEY, []);
    }
}
