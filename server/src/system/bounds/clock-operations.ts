import { ZERO_CLOCK } from '../../model/automaton.js';
import type { ClockOperations } from '../system.js';

/**
 * The greatest common divisor of all clock constants. Zones count time in this unit, so scaling all constants of a
 * model changes nothing.
 */
export function timeUnit({ constraints, copies }: ClockOperations): number {
    let unit = 0;
    const divide = (constant: number): void => {
        for (let rest = Math.abs(constant); rest !== 0 && unit !== 1;) {
            [unit, rest] = [rest, unit % rest];
        }
    };
    constraints.forEach(({ bound }) => divide(bound));
    copies.forEach(({ offset }) => divide(offset ?? 0));
    return unit || 1;
}

export function hasDifferences({ constraints }: ClockOperations): boolean {
    return constraints.some(({ minus }) => minus !== ZERO_CLOCK);
}
