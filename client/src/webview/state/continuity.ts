import { movesBetween } from '../../../../server/src/protocol/moves.js';
import type { Showing } from '../../../../server/src/protocol/messages.js';
import { textsOf, type Purpose, type Subject } from '../../run-view/messages.js';
import { pack, replayOn, unpack, type PackedRun } from './packed-run.js';
import { Session, type Preferences } from './session.js';

// How a session begins, and what it takes over from the one before an edit or a reload.

/** What the editor keeps of a view across a reload. */
export interface Stored {
    readonly subject: Subject;
    /** Of the texts that the runs belong to. */
    readonly digest: string;
    readonly preferences: Preferences;
    readonly original?: PackedRun;
    readonly simulation?: PackedRun;
    readonly branches: readonly number[];
    readonly selected: number;
}

const digests = new WeakMap<Showing, Promise<string>>();

/** A sweep makes several models of one text. */
function identityOf(showing: Showing): string {
    return textsOf(showing) + JSON.stringify(showing.set ?? {});
}

function digestOf(showing: Showing): Promise<string> {
    const digest =
        digests.get(showing) ??
        crypto.subtle
            .digest('SHA-256', new TextEncoder().encode(identityOf(showing)))
            .then(bytes => new Uint8Array(bytes).join());
    digests.set(showing, digest);
    return digest;
}

/** Asking for the diagram of a model that is being simulated, or the other way round, keeps the simulation. */
export function begin(showing: Showing, purpose: Purpose, before: Session | undefined): Session {
    const tab = before?.preferences.tab ?? (showing.model.network ? 'Chart' : 'Steps');
    const enlarged = purpose === 'diagram' ? 'automata' : undefined;
    const session = new Session(showing, { tab, enlarged, filter: '', folds: true });
    if (purpose !== 'run' && before?.simulation && identityOf(before.showing) === identityOf(showing)) {
        session.setRun(before.simulation, before.selected);
    }
    return session;
}

/** The session for an edited file. `isWhole` is false if it has only the beginning of the simulation. */
export function carryOver(before: Session, showing: Showing): { session: Session; isWhole: boolean } {
    const { model } = showing;
    const moves = showing.isPartial ? undefined : movesBetween(before.model, model);
    const keepsRun = moves && before.original;
    const session = new Session(
        keepsRun ? { ...showing, run: moves.apply(before.original) } : showing,
        before.preferences
    );
    session.branches = keepsRun ? before.branches : [];
    session.pinned = moves && before.pinned;
    const { simulation } = before;
    if (!simulation) {
        session.select(keepsRun ? before.selected : Infinity);
        return { session, isWhole: true };
    }
    const replayed = showing.isPartial
        ? session.run
        : (moves?.apply(simulation) ?? replayOn(model, showing.initial, simulation));
    session.setRun(replayed, before.selected);
    return { session, isWhole: replayed.steps.length === simulation.steps.length };
}

export async function store(session: Session, purpose: Purpose): Promise<Stored> {
    const { showing, preferences, original, simulation, branches, selected } = session;
    const { uri, title, summary, origin, equation } = showing;
    return {
        subject: { uri, title, summary, origin, equation, purpose },
        preferences,
        branches,
        selected,
        original: original && pack(original),
        simulation: simulation && pack(simulation),
        digest: await digestOf(showing)
    };
}

/** Runs come back only for the very text that they were made from. */
export async function resume(showing: Showing, stored: Stored): Promise<Session> {
    const isSame = !showing.isPartial && stored.digest === (await digestOf(showing));
    const run = isSame && stored.original ? unpack(showing.model, stored.original) : undefined;
    if (!isSame || run?.steps.length !== stored.original?.keys.length) {
        return new Session({ ...showing, summary: showing.run && showing.summary }, stored.preferences);
    }
    const session = new Session({ ...showing, run }, stored.preferences);
    session.branches = stored.branches;
    session.setRun(stored.simulation ? unpack(showing.model, stored.simulation) : session.run, stored.selected);
    return session;
}
