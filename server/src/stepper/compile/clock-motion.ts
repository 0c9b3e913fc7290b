import { allExpressions, type Expression, type Place } from '../../model/expression.js';
import type { Model } from '../../model/model.js';
import type { ClockRate, Network } from '../../model/network.js';
import { cellsOf } from '../../analysis/places.js';

/** How a clock can move during a delay, from the simplest way to the hardest. */
export const enum Motion {
    /** Its rate is always 1. */
    Steady,
    /** Its rate changes only with actions. */
    Linear,
    /** Somewhere its rate depends on a clock, which makes a differential equation. */
    Curved
}

/** Tells from the model's text which values change during a delay, and how. */
export class ClockMotion {
    private readonly byClock: Motion[];

    constructor(
        model: Model,
        private readonly network: Network
    ) {
        this.byClock = model.clocks.map(() => Motion.Steady);
        for (const rate of network.processes.flatMap(process => process.clockRates?.flat() ?? [])) {
            const motion = this.isDifferential(rate) ? Motion.Curved : Motion.Linear;
            this.clocksAt(rate.clock).forEach(clock => {
                this.byClock[clock] = Math.max(this.byClock[clock], motion);
            });
        }
    }

    /** The hardest motion of any clock that the place can be. */
    of(place: Place | undefined): Motion {
        return (place ? this.clocksAt(place) : []).reduce(
            (hardest, clock) => Math.max(hardest, this.byClock[clock]),
            Motion.Steady
        );
    }

    isDifferential({ rate }: ClockRate): boolean {
        return this.changesWithTime(rate);
    }

    changesWithTime(expression: Expression): boolean {
        return [...allExpressions([expression], this.network.routines)].some(
            part => part.kind === 'read' && part.place.space === 'clock'
        );
    }

    private clocksAt(place: Place): number[] {
        return place.base ? [...this.byClock.keys()] : cellsOf(place);
    }
}
