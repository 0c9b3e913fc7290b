// The rows of the chart and of the list of steps. Steps that repeat are folded into one round and a count.

import { edgesOf } from '../../../../server/src/concrete/firings.js';
import type { RunStep } from '../../../../server/src/concrete/run.js';
import type { Mark } from './marks.js';

const MAX_PERIOD = 400;
const MIN_ROUNDS = 3;
/** A fold that would hide fewer steps is not worth its row. */
const MIN_HIDDEN = 8;

/** The `period` steps after the state `start` come `rounds` times on end. */
export interface Fold {
    readonly start: number;
    readonly period: number;
    readonly rounds: number;
}

/** A line of the chart or of the list of steps. In a fold, `state` is that of the first round. */
export type Row =
    | { readonly kind: 'step'; readonly state: number; readonly fold?: Fold }
    | { readonly kind: 'fold'; readonly fold: Fold }
    | { readonly kind: 'mark'; readonly mark: Mark };

/** Two steps have the same key if they do the same. */
export function keyOf(step: RunStep): string {
    switch (step.kind) {
        case 'delay':
            return `wait ${step.duration}`;
        case 'transition':
            return `fire ${edgesOf(step).join()}`;
        case 'update':
            return `update ${step.line},${step.column}`;
    }
}

/** No fold hides a mark. */
export function findFolds(steps: readonly RunStep[], marks: readonly Mark[]): Fold[] {
    const keys = steps.map(keyOf);
    const folds: Fold[] = [];
    for (let start = 0; start < keys.length;) {
        const limit = marks.find(mark => mark.state > start)?.state ?? keys.length;
        const fold = bestFoldAt(keys, start, limit);
        if (fold) {
            folds.push(fold);
        }
        start += fold ? fold.period * fold.rounds : 1;
    }
    return folds;
}

function bestFoldAt(keys: readonly string[], start: number, limit: number): Fold | undefined {
    let best: Fold | undefined;
    let mostHidden = MIN_HIDDEN - 1;
    for (let period = 1; period <= MAX_PERIOD && start + MIN_ROUNDS * period <= limit; period++) {
        let end = start + period;
        while (end < limit && keys[end] === keys[end - period]) {
            end++;
        }
        const rounds = Math.floor((end - start) / period);
        if (rounds >= MIN_ROUNDS && (rounds - 1) * period > mostHidden) {
            best = { start, period, rounds };
            mostHidden = (rounds - 1) * period;
        }
    }
    return best;
}

export function rowsOf(stepCount: number, marks: readonly Mark[], folds: readonly Fold[]): Row[] {
    const foldsByStart = new Map(folds.map(fold => [fold.start, fold]));
    const rows: Row[] = [{ kind: 'step', state: 0 }];
    for (let state = 0; ;) {
        rows.push(...marks.filter(mark => mark.state === state).map((mark): Row => ({ kind: 'mark', mark })));
        if (state === stepCount) {
            return rows;
        }
        const fold = foldsByStart.get(state);
        if (fold) {
            for (let offset = 1; offset <= fold.period; offset++) {
                rows.push({ kind: 'step', state: state + offset, fold });
            }
            rows.push({ kind: 'fold', fold });
            state += fold.period * fold.rounds;
        } else {
            state++;
            rows.push({ kind: 'step', state });
        }
    }
}

/** A fold shows the round that holds the selected state, or else the nearest. They count from 0. */
function roundOf({ start, period, rounds }: Fold, selected: number): number {
    return Math.max(0, Math.min(rounds - 1, Math.floor((selected - start - 1) / period)));
}

export function stateOf({ state, fold }: Row & { kind: 'step' }, selected: number): number {
    return fold ? state + fold.period * roundOf(fold, selected) : state;
}

export function describeFold(fold: Fold, selected: number): string {
    return `× ${fold.rounds.toLocaleString('en')} (round ${(roundOf(fold, selected) + 1).toLocaleString('en')} shown)`;
}
