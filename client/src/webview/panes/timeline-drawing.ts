import Fraction from 'fraction.js';
import type { RunState } from '../../../../server/src/concrete/run.js';
import { fromRunState } from '../../../../server/src/concrete/run-states.js';
import { stoppedClocks } from '../../../../server/src/concrete/state.js';
import { label, path, svg } from '../dom.js';
import { marksOf, type Mark } from '../state/marks.js';
import { isOfInterest, quantitiesOf, type Quantity } from '../state/quantities.js';
import type { Session } from '../state/session.js';
import { largest, smallest, sum, widthOf } from '../text-layout.js';

const LANE_HEIGHT = 20;
const TIER_HEIGHT = 13;
const AXIS_HEIGHT = 17;
const MIN_STATE_WIDTH = 8;
/** All the delays together get at least this much, which they share by their length. */
const MIN_DELAYS_WIDTH = 40;
/** The room for the time that passes for ever. */
const TAIL = 44;
const MAX_LANES = 120;
const COLOURS = 6;
/** The relative error that rounding may leave in the values of a random run. */
const ROUNDING = 2e-6;
/** A long segment repeats its word at about this distance, so that one is always in view. */
const WORD_DISTANCE = 240;

/** A value and the states, from one up to before another, that have it. */
interface Segment {
    readonly text: string;
    readonly from: number;
    readonly to: number;
}

/** Some states of a run from left to right. Each is as wide as its words need, so time is not to scale. */
export class TimelineDrawing {
    readonly width: number;
    readonly namesWidth: number;
    readonly headHeight: number;
    readonly height: number;
    private readonly states: readonly RunState[];
    private readonly times: readonly Fraction[];
    private readonly lanes: readonly Quantity[];
    private readonly hasTail: boolean;
    private readonly widths: number[];
    private readonly starts: number[] = [];
    private readonly flags: readonly {
        readonly mark: Mark;
        readonly x: number;
        readonly left: number;
        readonly tier: number;
    }[];

    constructor(
        private readonly session: Session,
        readonly first: number,
        readonly count: number,
        room: number
    ) {
        const { run } = session;
        this.states = run.states.slice(first, first + count);
        this.times = session.times.slice(first, first + count);
        this.lanes = lanesOf(session, this.states);
        this.height = LANE_HEIGHT * this.lanes.length + 2;
        const clockValues = (lane: Quantity): number[] => this.states.map(state => widthOf(` = ${lane.textIn(state)}`));
        const nameWidths = this.lanes.map(
            lane => widthOf(lane.name) + (isCurve(lane) ? largest(clockValues(lane)) : 0)
        );
        this.namesWidth = 12 + largest(nameWidths, widthOf('time'));

        this.widths = this.states.map(() => MIN_STATE_WIDTH);
        this.lanes
            .filter(lane => !isCurve(lane))
            .flatMap(lane => this.segmentsOf(lane))
            .sort((a, b) => a.to - a.from - (b.to - b.from))
            .forEach(segment => this.makeRoomFor(segment));
        this.hasTail = run.end?.kind === 'diverges' && first + count === run.states.length;
        const tail = this.hasTail ? TAIL : 0;
        const elapsed = this.times.at(-1)!.sub(this.times[0]);
        const spare = Math.max(0, room - this.namesWidth - tail - sum(this.widths) - 2);
        // In a random run, much happens during the delays. A schedule consists of them.
        const isSchedule = this.lanes.some(lane => lane.hasRate);
        const least = Math.max(MIN_DELAYS_WIDTH, run.sampled || isSchedule ? MIN_STATE_WIDTH * count : 0);
        const delaysWidth = elapsed.equals(0) ? 0 : Math.max(least, isSchedule ? spare : spare / 2);
        const extra = Math.max(0, spare - delaysWidth) / count;
        let x = 0;
        this.times.forEach((time, index) => {
            this.widths[index] += extra;
            this.starts.push(x + (delaysWidth && delaysWidth * time.sub(this.times[0]).div(elapsed).valueOf()));
            x += this.widths[index];
        });
        const marks = marksOf(run, session.times).filter(mark => mark.state >= first && mark.state < first + count);
        this.width = Math.floor(
            largest(
                marks.map(mark => widthOf(mark.text) + 6),
                x + delaysWidth + tail + 2
            )
        );
        this.flags = this.placeFlags(marks);
        this.headHeight = AXIS_HEIGHT + TIER_HEIGHT * largest(this.flags.map(flag => flag.tier + 1));
    }

    /** From where to where a state reaches. */
    extentOf(state: number): [number, number] {
        return [this.starts[state - this.first], this.starts[state - this.first] + this.widths[state - this.first]];
    }

    stateAt(x: number): number {
        return (
            this.first +
            Math.max(
                0,
                this.starts.findLastIndex(start => start <= x)
            )
        );
    }

    /** Beside each clock and real variable stands its value in the selected state. */
    drawNames(): SVGElement[] {
        const state = this.session.run.states[this.session.selected];
        return this.lanes.map((lane, row) =>
            svg('text', { class: 'name', x: 6, y: row * LANE_HEIGHT + 15 }, [
                lane.name,
                isCurve(lane) && svg('tspan', { class: 'plain' }, [` = ${lane.textIn(state)}`])
            ])
        );
    }

    drawCorner(): SVGElement[] {
        return [label('muted', 6, this.headHeight - 5, 'time')];
    }

    drawHead(): SVGElement[] {
        let free = 0;
        const ticks = this.times.flatMap((time, index) => {
            const text = this.session.timeAt(this.first + index);
            if ((index > 0 && time.equals(this.times[index - 1])) || this.starts[index] < free) {
                return [];
            }
            free = this.starts[index] + widthOf(text) + 8;
            const x = Math.min(this.starts[index] + 3, this.width - widthOf(text));
            return [
                path('lifeline', `M${this.starts[index] + 0.5},${this.headHeight}v-6`),
                label('muted', x, this.headHeight - 5, text)
            ];
        });
        const poles = this.flags.map(({ mark, x, tier }) =>
            path(`rule ${mark.kind}`, `M${x},${TIER_HEIGHT * tier + 2}V${this.headHeight}`)
        );
        const texts = this.flags.map(({ mark, left, tier }) =>
            label(`mark halo ${mark.kind}`, left, TIER_HEIGHT * tier + 11, mark.text)
        );
        return [...poles, ...ticks, ...texts];
    }

    drawLanes(): SVGElement[] {
        const lanes = this.lanes.flatMap((lane, row) =>
            isCurve(lane) ? this.drawCurve(lane, row * LANE_HEIGHT) : this.drawValues(lane, row * LANE_HEIGHT)
        );
        const poles = this.flags.map(({ mark, x }) => path(`rule ${mark.kind}`, `M${x},0V${this.height}`));
        const isText = (element: SVGElement): boolean => element.localName === 'text';
        return [...lanes.filter(element => !isText(element)), ...poles, ...lanes.filter(isText)];
    }

    drawCursor(): SVGElement {
        const [left, right] = this.extentOf(this.session.selected);
        const shade = svg('rect', { class: 'cursor', x: left, width: right - left, height: this.height });
        return svg('g', {}, [shade, path('cursor-end', `M${left},1H${right}M${left},${this.height - 1}H${right}`)]);
    }

    private segmentsOf(lane: Quantity): Segment[] {
        const texts = this.states.map(state => lane.textIn(state));
        const changes = [...texts.keys()].filter(index => texts[index] !== texts[index - 1]);
        return changes.map((from, place) => ({ text: texts[from], from, to: changes[place + 1] ?? texts.length }));
    }

    private makeRoomFor({ text, from, to }: Segment): void {
        const lack = Math.max(0, widthOf(text) + 8 - sum(this.widths.slice(from, to)));
        for (let index = from; index < to; index++) {
            this.widths[index] += lack / (to - from);
        }
    }

    /** Each mark is a flag: a text on a vertical line, its pole. A text goes above the poles that it would cross. */
    private placeFlags(marks: readonly Mark[]): TimelineDrawing['flags'] {
        const flags = marks.map(mark => {
            const x = this.placeOf(mark);
            const length = widthOf(mark.text) + 4;
            const left = x >= length || x + length > this.width ? Math.max(0, x - length) : x + 4;
            return { mark, x, left, from: Math.min(x, left), to: Math.max(x, left + length), tier: 0 };
        });
        const crossings = ({ from, to, x }: (typeof flags)[number]): number =>
            flags.filter(other => other.x !== x && other.x > from && other.x < to).length;
        const order = flags.toSorted((a, b) => crossings(b) - crossings(a));
        order.forEach((flag, index) => {
            const above = order.slice(0, index).filter(other => other.from < flag.to + 8 && flag.from < other.to + 8);
            flag.tier = largest(above.map(other => other.tier + 1));
        });
        return flags;
    }

    private placeOf({ kind, state, time }: Mark): number {
        const index = state - this.first;
        const [left, right] = this.extentOf(state);
        if (time && index > 0 && time.lt(this.times[index])) {
            const [, from] = this.extentOf(state - 1);
            const share = time.sub(this.times[index - 1]).div(this.times[index].sub(this.times[index - 1]));
            return from + (left - from) * share.valueOf();
        }
        if (kind === 'deadline') {
            return left + 1;
        }
        if (kind === 'for-ever') {
            return this.width - 1;
        }
        const isInTail = time?.gt(this.times[index]) === true;
        return right + (isInTail ? TAIL / 2 : 0);
    }

    private drawValues(lane: Quantity, top: number): SVGElement[] {
        const segments = this.segmentsOf(lane);
        const seen = [...new Set(segments.map(segment => segment.text))];
        return segments.flatMap(({ text, from, to }) => {
            const x = this.starts[from];
            const width = (this.starts[to] ?? this.width - 2) - x;
            const colour = seen.indexOf(text) === 0 ? 'rest' : (seen.indexOf(text) - 1) % COLOURS;
            const count = Math.max(1, Math.floor(width / (WORD_DISTANCE + widthOf(text))));
            const middles = Array.from({ length: count }, (_, index) => x + (width * (index + 0.5)) / count);
            return [
                svg('rect', {
                    class: `segment colour-${colour}`,
                    x: x + 0.5,
                    y: top + 3,
                    width: width - 1,
                    height: LANE_HEIGHT - 4,
                    rx: 3
                }),
                ...middles.map(middle => label(`halo colour-${colour}`, middle, top + 15, text, 'middle'))
            ];
        });
    }

    /**
     * A value is level within a state, changes evenly with a delay, and jumps when it is set. A random run has the values only
     * at the two ends of a delay, so where a clock neither stood still nor kept time, its line is dotted: it may have curved.
     */
    private drawCurve(lane: Quantity, top: number): SVGElement[] {
        const values = this.states.map(state => numberIn(lane.textIn(state)));
        const { hasTail, starts, widths, times } = this;
        // A real quantity, such as a temperature, may vary little for its size, so its curve need not start from 0.
        const lowest = this.session.run.sampled ? smallest(values) : 0;
        const growsForEver = hasTail && !this.isStoppedAtEnd(lane);
        const highest = largest(values, lowest) * (growsForEver ? 1.3 : 1);
        const yOf = (value: number): number =>
            top + LANE_HEIGHT - 1 - (LANE_HEIGHT - 5) * ((value - lowest) / (highest - lowest || 1));
        const isKnown = (index: number): boolean => {
            const delay = index === 0 ? 0 : times[index].sub(times[index - 1]).valueOf();
            const change = values[index] - values[index - 1];
            return (
                delay === 0 ||
                change === 0 ||
                Math.abs(change - delay) <= ROUNDING * Math.max(delay, Math.abs(values[index]))
            );
        };
        const corners = values.map((value, index) => `${starts[index]},${yOf(value)}`);
        const end = `L${this.width - 2},${yOf(growsForEver ? highest : values.at(-1)!)}`;
        const lineWhere = (isJoined: (index: number) => boolean): string =>
            corners
                .map((corner, index) => `${index > 0 && isJoined(index) ? 'L' : 'M'}${corner}h${widths[index]}`)
                .join('') + end;
        const guessed = [...values.keys()]
            .filter(index => !isKnown(index))
            .map(index => `M${starts[index - 1] + widths[index - 1]},${yOf(values[index - 1])}L${corners[index]}`);
        const isStopwatch = lane.hasRate && guessed.length === 0;
        return [
            ...(isStopwatch
                ? this.drawBars(values, top)
                : [path('clock-area', `${lineWhere(() => true)}V${yOf(lowest)}H0Z`)]),
            path('clock', lineWhere(isKnown)),
            ...(guessed.length > 0 ? [path('clock guessed', guessed.join(''))] : [])
        ];
    }

    /** A bar wherever a stopwatch runs. It goes on across the steps between two delays in which it does. */
    private drawBars(values: readonly number[], top: number): SVGElement[] {
        const { starts, widths, times } = this;
        const delays = [...times.keys()].filter(index => index > 0 && times[index].gt(times[index - 1]));
        const bars: { from: number; to: number }[] = [];
        let lastRun: number | undefined;
        for (const index of delays) {
            const runs = values[index] > values[index - 1];
            if (runs && lastRun !== undefined && values[lastRun] === values[index - 1]) {
                bars.at(-1)!.to = starts[index];
            } else if (runs) {
                bars.push({ from: starts[index - 1] + widths[index - 1], to: starts[index] });
            }
            lastRun = runs ? index : undefined;
        }
        return bars.map(({ from, to }) =>
            svg('rect', {
                class: 'running',
                x: from,
                y: top + 3,
                width: Math.max(1, to - from),
                height: LANE_HEIGHT - 4
            })
        );
    }

    /** Only a clock with a rate can stand still while time passes for ever. */
    private isStoppedAtEnd({ name, hasRate }: Quantity): boolean {
        const { model, run } = this.session;
        return (
            hasRate === true &&
            !run.sampled &&
            stoppedClocks(model, fromRunState(model, run.states.at(-1)!)).includes(model.clocks.indexOf(name))
        );
    }
}

function isCurve({ kind }: Quantity): boolean {
    return kind === 'clock' || kind === 'real';
}

/** A clock of an exact run is a fraction. */
function numberIn(text: string): number {
    return text.includes('/') ? new Fraction(text).valueOf() : Number(text);
}

/** Without a filter, a variable that keeps its value gets no lane. Stopwatches stand together, below the processes. */
function lanesOf(session: Session, states: readonly RunState[]): Quantity[] {
    const varies = (quantity: Quantity): boolean =>
        states.some(state => quantity.textIn(state) !== quantity.textIn(states[0]));
    const order: readonly Quantity['kind'][] = ['actor', 'variable', 'real', 'clock'];
    const rankOf = ({ kind, hasRate }: Quantity): number => (hasRate ? 0.5 : order.indexOf(kind));
    return quantitiesOf(session)
        .filter(quantity => isOfInterest(session, quantity))
        .filter(
            quantity => session.isFiltered || quantity.kind === 'actor' || quantity.kind === 'clock' || varies(quantity)
        )
        .sort((a, b) => rankOf(a) - rankOf(b))
        .slice(0, MAX_LANES);
}
