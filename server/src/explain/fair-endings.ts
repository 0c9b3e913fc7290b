// The ends of the runs that explain an operator inside `\Fair`.

import { Stretch } from '../concrete/demands.js';
import { endAbout, quoted } from '../concrete/run-end.js';
import type { RunEnd } from '../concrete/run.js';
import type { State } from '../concrete/state.js';
import { withJoinedDelays, type TakenStep } from '../concrete/taken-steps.js';
import type { Model } from '../model/model.js';
import type { Fixpoint } from '../query/terms.js';
import { describeBound, describeSteps } from './endings.js';

/**
 * The run that takes the steps of `lead` and then those of `loop` for ever. The first `approach` steps come before the
 * fixpoint is entered. A loop of mere delays becomes a wait for ever. Each demand is checked here once more, on the concrete states.
 */
export function fairRun(
    model: Model,
    fixpoint: Fixpoint,
    initial: State,
    lead: readonly TakenStep[],
    loop: readonly TakenStep[],
    approach: number
): { takenSteps: TakenStep[]; end: RunEnd } {
    const waits = loop.every(({ step }) => step.kind === 'delay');
    const waitBegins = Math.max(approach, lead.findLastIndex(({ step }) => step.kind !== 'delay') + 1);
    const before = withJoinedDelays(waits ? lead.slice(0, waitBegins) : lead);
    const repeated = waits ? [] : withJoinedDelays(loop);
    const start = before.at(-1)?.state ?? initial;
    const written = fixpoint.fair!.fairness.demands;
    const stretch = new Stretch(model, written, start, repeated);
    const demands = written.map(demand => {
        const account = stretch.account(demand, before.length);
        if (!account) {
            throw new Error(`The run that was found does not meet '${demand.text}'.`);
        }
        return account;
    });
    const takenSteps = [...before, ...repeated];
    const operand = fixpoint.shorthand!.operands.at(-1)!;
    const how = waits
        ? 'From here time can pass for ever with no transition'
        : `${describeSteps(before.length, takenSteps.length)} for ever`;
    const message = `${how}, which is fair, and ${fateOf(model, fixpoint)}.`;
    const end = { ...endAbout(waits ? 'diverges' : 'loop', model, operand, start, message), demands };
    return { takenSteps, end: waits ? end : { ...end, loopStart: before.length, zeno: false } };
}

/** No single run shows that there is no fair one. */
export function noFairRunEnd(model: Model, fixpoint: Fixpoint, state: State): RunEnd {
    const operand = fixpoint.shorthand!.operands.at(-1)!;
    const message = `From here there is no fair run on which ${fateOf(model, fixpoint)}.`;
    return endAbout('state', model, operand, state, message);
}

function fateOf(model: Model, { shorthand }: Fixpoint): string {
    const { operator, operands, bound } = shorthand!;
    const fate = operator === 'EG' ? 'keeps holding' : 'never comes to hold';
    return `${quoted(model, operands.at(-1)!.span)} ${fate}${bound ? ` ${describeBound(bound)}` : ''}`;
}
