// A simulation of a game: the user moves for the loser, and the winner's strategy answers.

import type Fraction from 'fraction.js';
import { describeStep } from '../../../../server/src/concrete/describe.js';
import { stepOf, type Firing } from '../../../../server/src/concrete/firings.js';
import { Opponent, playerOf, type Plan } from '../../../../server/src/concrete/opponent.js';
import { describeEnding } from '../../../../server/src/concrete/play-endings.js';
import { advance } from '../../../../server/src/concrete/simulator.js';
import { canWaitForEver, type State } from '../../../../server/src/concrete/state.js';
import type { Player } from '../../../../server/src/concrete/strategy.js';
import type { TakenStep } from '../../../../server/src/concrete/taken-steps.js';
import { isSafetyGame } from '../../../../server/src/model/games.js';
import type { Model } from '../../../../server/src/model/model.js';
import type { SolvedGame } from '../../../../server/src/protocol/messages.js';

/** What comes of a move of the user's. */
export interface Answer {
    readonly takenSteps: readonly TakenStep[] | undefined;
    /** Set if the strategy came first. */
    readonly remark?: string;
}

/** Its states have the time of the game as their last clock. */
export class Play {
    readonly opponent: Opponent;
    readonly winner: Player;
    readonly user: Player;

    constructor(
        private readonly model: Model,
        private readonly game: SolvedGame
    ) {
        this.opponent = new Opponent(model, game.strategy);
        this.winner = game.strategy.player;
        this.user = this.winner === 'controller' ? 'environment' : 'controller';
    }

    isUsers(edges: readonly number[]): boolean {
        return playerOf(this.model, edges) === this.user;
    }

    /** The user waits, and then perhaps fires. */
    answer(state: State, duration: Fraction, firing?: Firing): Answer {
        const plan = this.opponent.interruption(state, duration, firing !== undefined);
        if (!plan) {
            return { takenSteps: advance(this.model, state, duration, firing) };
        }
        const first = firing && plan.delay.equals(duration) ? 'wins the tie' : 'came first';
        const remark = plan.firing && `The ${this.winner} ${first}: ${this.describeFiring(plan.firing)}.`;
        return { takenSteps: this.follow(state, plan), remark };
    }

    follow(state: State, { delay, firing }: Plan): TakenStep[] | undefined {
        return advance(this.model, state, delay, firing);
    }

    /** How the play has ended, or what happens if the user does nothing. */
    outlookAt(state: State): string {
        const { model, opponent, winner } = this;
        const { formula } = this.game;
        if (opponent.hasWon(state)) {
            return describeEnding(model, formula, `${winner} has won`, state);
        }
        const plan = opponent.planAt(state);
        if (plan) {
            const when = plan.delay.equals(0) ? 'now' : `after ${plan.delay.toFraction()}`;
            return plan.firing
                ? `The ${winner} will move ${when}: ${this.describeFiring(plan.firing)}.`
                : `The ${winner} wins ${when}.`;
        }
        if (winner === 'controller' || isSafetyGame(formula)) {
            return `The ${winner} waits.`;
        }
        if (canWaitForEver(model, state)) {
            return describeEnding(model, formula, 'waits for ever');
        }
        return describeEnding(model, formula, opponent.otherFirings(state).length > 0 ? 'goes on' : 'runs out', state);
    }

    private describeFiring({ action }: Firing): string {
        return describeStep(this.model, stepOf(this.model, action)).replace(/;$/, '');
    }
}
