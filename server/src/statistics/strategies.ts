import type { Strategy } from '../concrete/strategy.js';
import type { GameFormula } from '../model/formula.js';
import { hasStopwatches, type Model } from '../model/model.js';
import { RuntimeFault } from '../model/runtime-fault.js';
import { winningStrategy } from '../verify/games.js';
import { RuntimeError } from '../verify/runtime-errors.js';

/** The strategy that a statistical query's runs keep to, if it names one. Throws `RuntimeFault` if there is none. */
export function strategyFor(model: Model, equation: number, tick: () => void): Strategy | undefined {
    const { body, obstacle = model.obstacle } = model.equations[equation];
    if (body.kind !== 'under') {
        return undefined;
    }
    const lack = `There is no strategy ${body.name}`;
    if (obstacle || hasStopwatches(model)) {
        const cause = obstacle?.message ?? 'Zones cannot follow stopwatches exactly.';
        throw new RuntimeFault(obstacle?.span ?? body.span, `${lack}, since its game needs an exact check. ${cause}`);
    }
    try {
        const strategy = winningStrategy(model, body.game as GameFormula, tick);
        if (!strategy) {
            throw new RuntimeFault(body.span, `${lack}, since the controller loses its game.`);
        }
        return strategy;
    } catch (error) {
        const fault = error instanceof RuntimeError ? error.report(false).fault : undefined;
        throw fault ? new RuntimeFault(fault.span, fault.message) : error;
    }
}
