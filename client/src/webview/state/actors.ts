import type { OpenRun } from '../../../../server/src/concrete/run.js';
import type { Model } from '../../../../server/src/model/model.js';

/** A formula that names more, as one about all trains does, singles none of them out. */
const MAX_NAMED_ACTORS = 4;

/** The actors that a run's deciding subformula is about: it names them, or a variable or a clock of theirs. */
export function namedActorsOf(model: Model, actors: readonly number[], run: OpenRun | undefined): number[] {
    const namesOf = (actor: number): string[] => {
        const { variables = [], clocks = [] } = model.network?.processes[actor] ?? {};
        const controls = [actor, ...variables].map(variable => model.controls[variable].name);
        return [...controls, ...clocks.map(clock => model.clocks[clock])];
    };
    const named = new Set(run?.end?.names);
    const namedActors = actors.filter(actor => namesOf(actor).some(name => named.has(name)));
    return namedActors.length <= MAX_NAMED_ACTORS ? namedActors : [];
}
