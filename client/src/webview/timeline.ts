import Fraction from 'fraction.js';
import { describeValue } from '../../../server/src/explain/describe.js';
import type { ControlVariable } from '../../../server/src/model/automaton.js';
import { CHARACTER_WIDTH, html, setChildren, svg } from './dom.js';
import type { Session } from './session.js';

const LANE_HEIGHT = 22;
const PLOT_HEIGHT = 30;
const AXIS_HEIGHT = 20;
const MIN_STEP_WIDTH = 14;
const COLOURS = 6;

export function createTimeline(session: Session): HTMLElement {
    const container = html('div', { class: 'timeline' });
    let first = 0;
    const draw = (): void => {
        const width = Math.max(320, container.clientWidth);
        const { length } = session.run.states;
        // A long run is shown in a window that follows the selection.
        const count = Math.min(length, Math.floor((width - 100) / MIN_STEP_WIDTH));
        first = Math.max(0, Math.min(length - count, session.selected < first || session.selected >= first + count ? session.selected - (count >> 1) : first));
        setChildren(container, [
            new Timeline(session, first, count, width).draw(),
            count < length && html('p', { class: 'note' }, `States ${first} to ${first + count - 1} of ${length - 1}. The timeline follows the selected step.`)
        ]);
    };
    let drawnWidth = 0;
    new ResizeObserver(() => {
        if (container.clientWidth !== drawnWidth) {
            drawnWidth = container.clientWidth;
            requestAnimationFrame(draw);
        }
    }).observe(container);
    session.listen(draw);
    return container;
}

export function drawWholeTimeline(session: Session): SVGSVGElement {
    const { length } = session.run.states;
    return new Timeline(session, 0, length, Math.max(760, 100 + 2 * MIN_STEP_WIDTH * length)).draw();
}

/** Each state gets a little room, so that transitions at one instant can be told apart. Delays share the rest by their length. */
class Timeline {
    private readonly left: number;
    private readonly right: number;
    /** Where each state in the window begins. */
    private readonly starts: number[];
    private readonly stateWidth: number;

    constructor(private readonly session: Session, private readonly first: number, count: number, private readonly width: number) {
        const names = [...session.controls.map(variable => session.model.controls[variable].name), ...session.clocks];
        this.left = CHARACTER_WIDTH * Math.min(20, names.reduce((most, name) => Math.max(most, name.length), 4)) + 10;
        this.right = width - 34;
        const times = session.times.slice(first, first + count).map(time => time.sub(session.times[first]).valueOf());
        const room = this.right - this.left;
        this.stateWidth = times.at(-1)! > 0 ? Math.min(64, 0.72 * room / count) : room / count;
        this.starts = times.map((time, index) => this.left + index * this.stateWidth + (time && (room - count * this.stateWidth) * time / times.at(-1)!));
    }

    draw(): SVGSVGElement {
        const { session, starts } = this;
        const lanes = session.controls.map((variable, row) => this.lane(session.model.controls[variable], row * LANE_HEIGHT));
        const plots = session.clocks.map((name, row) => this.plot(name, lanes.length * LANE_HEIGHT + 4 + row * PLOT_HEIGHT));
        const bottom = lanes.length * LANE_HEIGHT + 4 + plots.length * PLOT_HEIGHT;
        const { end } = session.run;
        const loopFrom = end?.kind === 'loop' ? starts[Math.max(0, end.loopStart! - this.first)] : undefined;
        const selected = starts[session.selected - this.first];
        const drawing = svg('svg', { width: this.width, height: bottom + AXIS_HEIGHT + (loopFrom === undefined ? 0 : 14), role: 'img', 'aria-label': 'Timeline of the run' }, [
            ...lanes, ...plots, this.axis(bottom),
            loopFrom !== undefined && svg('path', { class: 'loop-bracket', d: `M${loopFrom},${bottom + AXIS_HEIGHT}v6H${this.right}v-6` }),
            loopFrom !== undefined && svg('text', { class: 'loop-label', x: loopFrom - 4, y: bottom + AXIS_HEIGHT + 8, 'text-anchor': 'end' }, ['loop']),
            selected !== undefined && svg('rect', { class: 'cursor', x: selected, y: 0.5, width: this.stateWidth, height: bottom, rx: 3 })
        ]);
        drawing.addEventListener('click', ({ clientX }) => {
            const x = clientX - drawing.getBoundingClientRect().left;
            session.select(this.first + Math.max(0, starts.findLastIndex(start => start <= x)));
        });
        return drawing;
    }

    private label(name: string, y: number): SVGElement {
        return svg('text', { class: 'name', x: this.left - 8, y, 'text-anchor': 'end' }, [name.length > 20 ? `${name.slice(0, 19)}…` : name]);
    }

    private lane(variable: ControlVariable, top: number): SVGElement {
        const values = this.starts.map((_, index) => this.session.run.states[this.first + index].control[variable.name]);
        const changes = [...values.keys()].filter(index => values[index] !== values[index - 1]);
        return svg('g', {}, [this.label(variable.name, top + 15), ...changes.flatMap((index, place) => {
            const x = this.starts[index];
            const width = (this.starts[changes[place + 1]] ?? this.right) - x;
            const text = describeValue(variable, values[index]);
            const fits = Math.floor((width - 5) / CHARACTER_WIDTH);
            return [
                svg('rect', { class: `value colour-${values[index] === 0 ? 'rest' : (values[index] - 1) % COLOURS}`, x: x + 0.5, y: top + 2, width: Math.max(1, width - 1), height: LANE_HEIGHT - 4, rx: 3 },
                    [svg('title', {}, [`${variable.name} = ${text}`])]),
                svg('text', { class: 'value-label', x: x + width / 2, y: top + 15, 'text-anchor': 'middle' }, [text.length <= fits ? text : /^\d/.test(text) || fits < 1 ? '' : fits < 3 ? text.slice(0, fits) : `${text.slice(0, fits - 1)}…`])
            ];
        })]);
    }

    private plot(name: string, top: number): SVGElement {
        const { states, steps } = this.session.run;
        const values = this.starts.map((_, index) => new Fraction(states[this.first + index].clocks[name]));
        const largest = values.reduce((most, value) => value.gt(most) ? value : most);
        const base = top + PLOT_HEIGHT - 5;
        const yOf = (index: number): number => base - (PLOT_HEIGHT - 9) * (largest.equals(0) ? 0 : values[index].div(largest).valueOf());
        // A delay rises from the middle of one state to the middle of the next; a reset drops at once.
        const path = this.starts.map((start, index) => {
            const middle = start + this.stateWidth / 2;
            return index === 0 ? `M${start},${yOf(0)}H${middle}` : steps[this.first + index - 1].kind === 'delay' ? `L${middle},${yOf(index)}` : `H${start}V${yOf(index)}H${middle}`;
        }).join('') + `H${this.right}`;
        return svg('g', {}, [
            this.label(name, base - 6),
            svg('path', { class: 'clock-area', d: `${path}V${base}H${this.left}Z` }),
            svg('path', { class: 'baseline', d: `M${this.left},${base}H${this.right}` }),
            svg('path', { class: 'clock', d: path }),
            svg('text', { class: 'scale', x: this.right + 4, y: top + 11 }, [largest.equals(0) ? '' : largest.toFraction()])
        ]);
    }

    private axis(top: number): SVGElement {
        const { times } = this.session;
        let free = this.left - 6;
        return svg('g', {}, [this.label('time', top + 14), ...this.starts.flatMap((start, index) => {
            const text = times[this.first + index].toFraction();
            const middle = start + this.stateWidth / 2;
            if ((index > 0 && times[this.first + index].equals(times[this.first + index - 1])) || middle - text.length * CHARACTER_WIDTH / 2 < free) {
                return [];
            }
            free = middle + text.length * CHARACTER_WIDTH / 2 + 6;
            return [svg('path', { class: 'baseline', d: `M${middle},${top - 3}v6` }), svg('text', { class: 'scale', x: middle, y: top + 14, 'text-anchor': 'middle' }, [text])];
        })]);
    }
}
