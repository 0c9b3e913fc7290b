// The greatest fixpoint of query/fair-equations.ts is a conjunction, with one "errand" for each demand and one for time.
// A run has to do them all, so a play does them in turn, in rounds. It leaves out an errand that the round has done on
// its way, and that of a strong demand which cannot be done from here.
//
// A loop of whole rounds is fair. Each round takes time, and serves each `often` and `weak` demand. All states of the
// loop lie in the fixpoint and lead to each other. So if a strong demand's action can fire in one of them, its errand can
// be done from all of them, and every round does it.

import { Stretch } from '../concrete/demands.js';
import { timesOf } from '../concrete/run-states.js';
import type { State } from '../concrete/state.js';
import type { TakenStep } from '../concrete/taken-steps.js';
import { allSubterms, type FairPart, type Term } from '../query/terms.js';
import type { Game, Position } from './game.js';

/** One round, which begins at `start` after so many steps of a play. */
export class FairRound {
    private nextErrand = 0;

    constructor(
        private readonly game: Game,
        private readonly fair: FairPart,
        private readonly start: State,
        private readonly stepsBefore: number
    ) {}

    /** The term to follow from the fixpoint, or undefined if the round is over. `takenSteps` are all of the play. */
    errandAt(position: Position, takenSteps: readonly TakenStep[]): Term | undefined {
        const { demands } = this.fair.fairness;
        const errands = this.fair.errands!;
        const own = takenSteps.slice(this.stepsBefore);
        const stretch = new Stretch(this.game.model, demands, this.start, own);
        const terms = allSubterms(position.goal.body);
        while (this.nextErrand < errands.length) {
            const index = this.nextErrand++;
            const demand = demands.at(index);
            const term = terms.find(({ formula }) => formula === errands[index])!;
            // A loop that takes a whole time unit and returns to its region can be repeated with time diverging.
            const isDone = demand
                ? own.length > 0 && stretch.serves(demand)
                : timesOf(own.map(({ step }) => step))
                      .at(-1)!
                      .gte(1);
            if (!isDone && (demand?.kind !== 'strong' || this.game.holds(term, position))) {
                return term;
            }
        }
        return undefined;
    }
}
