import { clocksWithRates } from '../../../../server/src/analysis/places.js';
import type { RunState } from '../../../../server/src/concrete/run.js';
import { valueIn } from './step-summary.js';
import type { Session } from './session.js';

/** A location, a variable or a clock. */
export interface Quantity {
    readonly name: string;
    readonly kind: 'actor' | 'variable' | 'real' | 'clock';
    /** The actor that it is, or that it belongs to. */
    readonly owner: number | undefined;
    /** Set for a clock that may have another rate than 1. */
    readonly hasRate?: boolean;
    textIn(state: RunState): string;
}

/** The shared ones first, and then each actor with its own, beginning with the named actors. */
export function quantitiesOf({ model, actors, compareActors }: Session): Quantity[] {
    const processes = model.network?.processes ?? [];
    const ownersOf = (kind: 'variables' | 'clocks'): Map<number, number> =>
        new Map(processes.flatMap((process, owner) => process[kind].map(own => [own, owner])));
    const [variableOwners, clockOwners] = [ownersOf('variables'), ownersOf('clocks')];
    const controls = model.controls.map(({ name, range }, variable): Quantity => {
        const dataKind = range?.isReal ? 'real' : 'variable';
        const isActor = actors.includes(variable);
        const owner = isActor ? variable : variableOwners.get(variable);
        return { name, kind: isActor ? 'actor' : dataKind, owner, textIn: state => valueIn(model, variable, state) };
    });
    const rated = clocksWithRates(model);
    const clocks = model.clocks.map((name, clock): Quantity => ({
        name,
        kind: 'clock',
        owner: clockOwners.get(clock),
        hasRate: rated.has(clock),
        textIn: state => state.clocks[name]
    }));
    const all = [...controls, ...clocks.slice(1)];
    if (!model.network) {
        return all;
    }
    const owned = all.filter(({ owner }) => owner !== undefined).sort((a, b) => compareActors(a.owner!, b.owner!));
    return [...all.filter(({ owner }) => owner === undefined), ...owned];
}

/** Whether it matches the filter, or without one whether it is shared or belongs to an actor that is shown. */
export function isOfInterest(session: Session, { name, owner }: Quantity): boolean {
    return session.isFiltered ? session.matches(name) : owner === undefined || session.shownActors.includes(owner);
}
