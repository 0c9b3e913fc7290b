// The simulations that the user has made of one file. Each is recorded as it grows, so whatever takes its place in the
// view, be it a run of the checker, a fork or a changed model, it can be had again.

import type { Recording } from '../../run-view/messages.js';
import { replayOn } from './packed-run.js';
import { beginsWith, playBack, record } from './recording.js';
import { Change, type Session } from './session.js';

const MAX_SIMULATIONS = 50;
/** The editor stores them all at each step, so the oldest also go once there are more steps than this. */
const MAX_STEPS = 50_000;
/** The latest few stay, however long they are. */
const MIN_SIMULATIONS = 3;

export class History {
    /** Whether the user has simulated since the view was opened. */
    isInUse = false;

    /** The latest recording comes first. None is the beginning of another. */
    constructor(public recordings: readonly Recording[]) {}

    /** Records the simulations of a session from now on. */
    watch(session: Session): void {
        session.listen(change => {
            if (change > Change.Offer && session.simulation) {
                this.add(record(session.simulation, session.selected));
            }
        });
    }

    /** The recordings that hold more than the session shows. */
    othersThan({ simulation }: Session): Recording[] {
        const shown = simulation && record(simulation, 0);
        return this.recordings.filter(recording => !shown || !beginsWith(shown, recording));
    }

    /** Drops the simulation of a session, which is about to be recorded again in the terms of a changed model. */
    supersede(session: Session): void {
        this.recordings = this.othersThan(session);
    }

    /** Shows as much of a recording as the session's model allows, and returns the number of those steps. */
    restore(session: Session, recording: Recording): number {
        const recorded = playBack(recording);
        const run = replayOn(session.model, session.viewContent.initial, recorded);
        if (run.steps.length === recorded.steps.length) {
            this.recordings = this.recordings.filter(other => other !== recording);
        }
        if (run.steps.length > 0) {
            session.setRun(run, recording.selected);
        }
        return run.steps.length;
    }

    private add(latest: Recording): void {
        const longer = this.recordings.find(recording => beginsWith(recording, latest));
        const front = longer ? { ...longer, selected: latest.selected } : latest;
        const all = [front, ...this.recordings.filter(recording => !beginsWith(front, recording))];
        let steps = 0;
        this.recordings = all.slice(0, MAX_SIMULATIONS).filter((recording, index) => {
            steps += recording.steps.length;
            return index < MIN_SIMULATIONS || steps <= MAX_STEPS;
        });
        this.isInUse = true;
    }
}
