// How a session begins, and what it takes over from the one before an edit or a reload.

import type { OpenRun } from '../../../../server/src/concrete/run.js';
import { spanMapBetween } from '../../../../server/src/protocol/span-map.js';
import type { ViewContent } from '../../../../server/src/protocol/messages.js';
import { canSimulate, subjectOf, textsOf, type Purpose, type ViewSubject } from '../../run-view/messages.js';
import { pack, replayOn, unpack, type PackedRun } from './packed-run.js';
import { Session, type Preferences } from './session.js';

/** What the editor keeps of a view across a reload. */
export interface Stored {
    readonly subject: ViewSubject;
    /** Of the texts that the runs belong to. */
    readonly digest: string;
    readonly preferences: Preferences;
    readonly original?: PackedRun;
    /** A random run cannot be replayed, so it is stored whole, in place of `original`. */
    readonly sampled?: OpenRun;
    readonly simulation?: PackedRun;
    readonly branches: readonly number[];
    readonly selected: number;
}

/** The view is stored at each change of the selection, so a random run with more values than this is not kept. */
const MAX_STORED_VALUES = 50_000;

const digests = new WeakMap<ViewContent, Promise<string>>();

/** A sweep makes several models of one text. */
function identityOf(viewContent: ViewContent): string {
    return textsOf(viewContent) + JSON.stringify(viewContent.set ?? {});
}

function digestOf(viewContent: ViewContent): Promise<string> {
    const digest =
        digests.get(viewContent) ??
        crypto.subtle
            .digest('SHA-256', new TextEncoder().encode(identityOf(viewContent)))
            .then(bytes => new Uint8Array(bytes).join());
    digests.set(viewContent, digest);
    return digest;
}

/** Asking for the diagram of a model that is being simulated, or the other way round, keeps the simulation. */
export function begin(viewContent: ViewContent, purpose: Purpose, before: Session | undefined): Session {
    const usualTab = before?.preferences.tab ?? (viewContent.model.network ? 'Chart' : 'Steps');
    const tab = viewContent.game && !viewContent.run ? 'Strategy' : usualTab;
    const enlarged = purpose === 'diagram' ? 'automata' : undefined;
    const session = new Session(viewContent, { tab, enlarged, filter: '', folds: true });
    if (purpose !== 'run' && before?.simulation && identityOf(before.viewContent) === identityOf(viewContent)) {
        session.setRun(before.simulation, before.selected);
    }
    return session;
}

/** The session for an edited file. `isWhole` is false if it has only the beginning of the simulation. */
export function carryOver(before: Session, viewContent: ViewContent): { session: Session; isWhole: boolean } {
    const { model } = viewContent;
    const spanMap = viewContent.isPartial ? undefined : spanMapBetween(before.model, model);
    const keepsRun = spanMap && before.original;
    const session = new Session(
        keepsRun ? { ...viewContent, run: spanMap.apply(before.original) } : viewContent,
        before.preferences
    );
    session.branches = keepsRun ? before.branches : [];
    session.pinned = spanMap && before.pinned;
    const { simulation } = before;
    if (!simulation) {
        session.select(keepsRun ? before.selected : Infinity);
        return { session, isWhole: true };
    }
    const replayed = !canSimulate(viewContent)
        ? session.run
        : (spanMap?.apply(simulation) ?? replayOn(model, viewContent.initial, simulation));
    session.setRun(replayed, before.selected);
    return { session, isWhole: replayed.steps.length === simulation.steps.length };
}

export async function store(session: Session, purpose: Purpose): Promise<Stored> {
    const { viewContent, preferences, original, simulation, branches, selected } = session;

    const valuesPerState = session.model.controls.length + session.model.clocks.length;
    return {
        subject: subjectOf(viewContent, purpose),
        preferences,
        branches,
        selected,
        original: original && !original.sampled ? pack(original) : undefined,
        sampled:
            original?.sampled && original.states.length * valuesPerState <= MAX_STORED_VALUES ? original : undefined,
        simulation: simulation && pack(simulation),
        digest: await digestOf(viewContent)
    };
}

/** Runs come back only for the very text that they were made from. */
export async function resume(viewContent: ViewContent, stored: Stored): Promise<Session> {
    const isSame = !viewContent.isPartial && stored.digest === (await digestOf(viewContent));
    const run = isSame && stored.original ? unpack(viewContent.model, stored.original) : undefined;
    if (!isSame || run?.steps.length !== stored.original?.keys.length) {
        return new Session({ ...viewContent, summary: viewContent.run && viewContent.summary }, stored.preferences);
    }
    const session = new Session({ ...viewContent, run: run ?? stored.sampled }, stored.preferences);
    session.branches = stored.branches;
    session.setRun(stored.simulation ? unpack(viewContent.model, stored.simulation) : session.run, stored.selected);
    return session;
}
