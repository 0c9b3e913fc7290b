// Each of many strict delays that share little room takes a part of what is left, so their fractions get ever longer,
// and the run takes quadratic time and space. But all constants are whole numbers. So it only matters what the whole
// part of each moment of a run is, and in which order their fractional parts lie. A walk may therefore go on from an
// equivalent state with short fractions. At its end, the fractional parts of all moments are spread evenly in that
// order, which gives a real run through the same regions.
import Fraction from 'fraction.js';
import { ZERO_CLOCK } from '../model/automaton.js';
import { spend } from '../model/effort.js';
import type { State } from '../concrete/state.js';
import { cutsAt, ZERO } from '../concrete/intervals.js';

/** Shorter fractions are left as they are. */
const LONG_DENOMINATOR = 1000n;

/** The fractional part that some moments share, in the list of all such parts from 0 up to 1. */
interface Phase {
    next: Phase | undefined;
    /** Known from the start for those of the first state. */
    value: Fraction | undefined;
}

/** How a state came from the one before: by a delay, by setting clocks, or as its stand-in. */
type Change = { readonly delay: string } | 'set' | 'stand-in';

/** The real state that stands behind one of the trail, and the delay that led to it. */
export interface Retimed {
    readonly state: State;
    readonly delay: Fraction;
}

/** The states of a walk. Some may be stand-ins: states with short fractions, in the region of the one before. */
export class Trail {
    hasStandIns: boolean = false;
    private readonly states: State[];
    private readonly changes: Change[] = [];

    constructor(first: State) {
        this.states = [first];
    }

    /** Adds the state after a delay, or else after a step that takes no time. */
    add(state: State, delay?: string): void {
        if (state !== this.states.at(-1)) {
            this.states.push(state);
            this.changes.push(delay === undefined ? 'set' : { delay });
        }
    }

    /** The state to go on from: the last one, or a stand-in if that has long fractions. */
    simplified(): State {
        const last = this.states.at(-1)!;
        if (last.clocks.every(value => value.d <= LONG_DENOMINATOR)) {
            return last;
        }
        const parts = distinctParts(last.clocks);
        const clocks = last.clocks.map(value => value.floor().add(indexOfPart(parts, value), parts.length));
        const standIn = { control: last.control, clocks };
        this.states.push(standIn);
        this.changes.push('stand-in');
        this.hasStandIns = true;
        return standIn;
    }

    /** A real run, by the states of the trail. The first state stays as it is. */
    retimed(): Map<State, Retimed> {
        const { states, changes } = this;
        // A clock's phase is that of the moment at which it was 0, so the zero clock's is that of the present.
        const births = states[0].clocks.map(value => value.neg());
        const parts = distinctParts(births);
        const known = parts.map((value): Phase => ({ value, next: undefined }));
        known.forEach((phase, index) => {
            phase.next = known[index + 1];
        });
        const phases = [births.map(birth => known[indexOfPart(parts, birth)])];
        changes.forEach((change, index) => {
            spend(states[index].clocks.length);
            phases.push(phasesAfter(phases[index], states[index], change, states[index + 1]));
        });
        known.forEach(spreadAfter);

        const retimed = new Map<State, Retimed>();
        states.forEach((state, index) => {
            spend(state.clocks.length);
            const present = phases[index][ZERO_CLOCK].value!;
            const since = (phase: Phase, roughly: Fraction): Fraction =>
                roughly.floor().add(fractionalPart(present.sub(phase.value!)));
            const clocks = state.clocks.map((value, clock) => since(phases[index][clock], value));
            const change = changes[index - 1];
            const delay =
                typeof change === 'object' ? since(phases[index - 1][ZERO_CLOCK], new Fraction(change.delay)) : ZERO;
            retimed.set(state, { state: { control: state.control, clocks }, delay });
        });
        return retimed;
    }
}

function phasesAfter(phases: Phase[], before: State, change: Change, after: State): Phase[] {
    if (change === 'stand-in') {
        return phases;
    }
    if (change === 'set') {
        // A clock is set to another, or to the zero clock, plus a whole number.
        const byPart = new Map(
            before.clocks.map((value, clock) => [fractionalPart(value).toFraction(), phases[clock]])
        );
        return after.clocks.map(value => byPart.get(fractionalPart(value).toFraction())!);
    }
    // The new present lies at the phase that it has passed last, or just after it. The old present is one of those.
    const ages = after.clocks.with(ZERO_CLOCK, new Fraction(change.delay)).map(fractionalPart);
    const youngest = ages.reduce((best, age, clock) => (age.lt(ages[best]) ? clock : best), ZERO_CLOCK);
    const passed = phases[youngest];
    if (ages[youngest].equals(0)) {
        return phases.with(ZERO_CLOCK, passed);
    }
    const present: Phase = { value: undefined, next: passed.next };
    passed.next = present;
    return phases.with(ZERO_CLOCK, present);
}

/** Gives values at equal distances to the phases between one that has a value and the next such. */
function spreadAfter(known: Phase): void {
    const open: Phase[] = [];
    let end = known.next;
    while (end && !end.value) {
        open.push(end);
        end = end.next;
    }
    const distance = (end?.value ?? new Fraction(1)).sub(known.value!).div(open.length + 1);
    open.forEach((phase, index) => {
        phase.value = known.value!.add(distance.mul(index + 1));
    });
}

function fractionalPart(value: Fraction): Fraction {
    return value.sub(value.floor());
}

/** The fractional parts of the values, in order and each once. */
function distinctParts(values: readonly Fraction[]): Fraction[] {
    return cutsAt(values.map(fractionalPart));
}

function indexOfPart(parts: readonly Fraction[], value: Fraction): number {
    const part = fractionalPart(value);
    return parts.findIndex(other => other.equals(part));
}
