// The sentence at the end of a play of a game.

import type { GameFormula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { compare } from '../model/conditions.js';
import { lateComparison } from '../model/shorthands.js';
import { quoted } from './run-end.js';
import { timeStop, type State } from './state.js';

export type PlayEnding = 'controller has won' | 'environment has won' | 'goes on' | 'waits for ever' | 'runs out';

/** The last three endings are those of a game whose goal has to come. `state` is the last of the play. */
export function describeEnding(model: Model, game: GameFormula, ending: PlayEnding, state?: State): string {
    const kept = quoted(model, game.operands[0].span);
    const goal = quoted(model, game.operands.at(-1)!.span);
    switch (ending) {
        case 'controller has won':
            return `The controller has won: ${goal} holds.`;
        case 'environment has won':
            return isLate(model, game, state!)
                ? `The environment has won: the deadline has passed without ${goal}.`
                : `The environment has won: ${kept} is false${game.operator === 'AG' ? '' : ` before ${goal} holds`}.`;
        case 'goes on':
            return `Whatever the controller tries, the environment keeps it from reaching ${goal}.`;
        case 'waits for ever':
            return `From here the environment can wait for ever, and no action of the controller's ensures ${goal}.`;
        case 'runs out':
            return `The play ends without ${goal}: ${timeStop(model, state!)}, the controller cannot move, and nothing forces the environment to.`;
    }
}

function isLate({ clocks }: Model, { operator, bound }: GameFormula, state: State): boolean {
    const late = operator !== 'AG' && bound && lateComparison('AU', bound);
    return !!late && compare(state.clocks[clocks.length].compare(bound.value), late, 0);
}
