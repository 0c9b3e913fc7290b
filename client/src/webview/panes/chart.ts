import { edgesOf } from '../../../../server/src/concrete/firings.js';
import { playerOf } from '../../../../server/src/concrete/opponent.js';
import { headOf } from '../automata/drawing.js';
import type { StepSummary, LocationChange } from '../state/step-summary.js';
import { label, path, polyline, svg } from '../dom.js';
import { packLanes, type LaneItem } from './lane-packing.js';
import type { RowRenderer } from './row-list.js';
import type { Session } from '../state/session.js';
import { describeRow, nameStep, widthOfTimes } from './steps.js';
import { abridge, CHARACTER_WIDTH, largest, LINE_HEIGHT, sum, widthOf, withCommas, wrap } from '../text-layout.js';

const HEAD_HEIGHT = 20;
const DELAY_HEIGHT = 15;
const MOVE_HEIGHT = 20;
/** What an arrow and the name of its channel add above the new locations. */
const MESSAGE_HEIGHT = 15;
const BOX_HEIGHT = 16;
const BOX_PADDING = 8;
const LANE_PADDING = 12;
const MAX_STRETCH = 70;
const MAX_EFFECT_COLUMNS = 32;
/** The lane of all the actors that have none of their own. */
const OTHERS = -1;

/** The message sequence chart: a lane for each actor, an arrow for each synchronisation, and time down the side. */
export class Chart implements RowRenderer {
    readonly width: number;
    readonly head: RowRenderer['head'];
    readonly margin: RowRenderer['margin'];
    private readonly lanes = new Map<number, { readonly x: number; readonly width: number }>();
    private readonly lanesEnd: number;
    private readonly effectColumns: number;

    constructor(
        private readonly session: Session,
        actors: readonly number[],
        room: number
    ) {
        const { model, run } = session;
        const timeEnd = 8 + widthOfTimes(session);
        const firstNeed = (actor: number): number =>
            largest([model.controls[actor].name, session.valueAt(actor, 0)].map(widthOf));
        const needs = new Map(actors.map(actor => [actor, firstNeed(actor)]));
        const summaries = run.steps.flatMap((_, index) => session.summaryAt(index + 1) ?? []);
        const nameOfLane = (actor: number): string => (actor === OTHERS ? 'others' : model.controls[actor].name);
        for (const move of summaries.flatMap(summary => summary.moves)) {
            const [lane, text] = needs.has(move.actor) ? [move.actor, move.to] : [OTHERS, nameOfLane(move.actor)];
            needs.set(lane, Math.max(needs.get(lane) ?? widthOf(nameOfLane(lane)), widthOf(text)));
        }
        const spare = Math.max(0, room - timeEnd - 4 - sum([...needs.values()]) - LANE_PADDING * needs.size);
        // The values that steps set are noted at the right, if there is room for the first of each.
        const wanted = largest(summaries.map(summary => summary.effects.join(', ').length + 2));
        const least = largest(
            summaries.map(summary => (summary.effects.length > 0 ? summary.effects[0].length + 3 : 0))
        );
        const available = Math.min(MAX_EFFECT_COLUMNS, wanted, Math.floor(spare / CHARACTER_WIDTH));
        this.effectColumns = least > 0 && available >= Math.min(least, wanted) ? available : 0;
        const stretch = Math.min(MAX_STRETCH, (spare - this.effectColumns * CHARACTER_WIDTH) / needs.size);
        let x = timeEnd + 4;
        for (const [actor, need] of needs) {
            const width = need + LANE_PADDING + stretch;
            this.lanes.set(actor, { x: x + width / 2, width });
            x += width;
        }
        let isStaggered = false;
        // The lanes do not fit side by side at their full widths, so they are packed.
        if (Math.floor(x) > room && needs.size > 0) {
            const order = [...needs.keys()];
            const nameWidths = order.map(actor => widthOf(nameOfLane(actor)));
            const packing = packLanes(nameWidths, this.boxesByRow(order, summaries), room - timeEnd - 4);
            order.forEach((actor, lane) =>
                this.lanes.set(actor, {
                    x: timeEnd + 4 + packing.centres[lane],
                    width: needs.get(actor)! + BOX_PADDING
                })
            );
            x = timeEnd + 4 + packing.width;
            isStaggered = packing.isStaggered;
        }
        this.lanesEnd = x;
        this.width = Math.floor(Math.max(room, x));

        const time = (text: string, y: number): SVGElement => label('muted', timeEnd, y, text, 'end');
        const lift = isStaggered ? LINE_HEIGHT : 0;
        const names = (): SVGElement[] =>
            [...this.lanes].flatMap(([actor, lane], index) => {
                const isRaised = isStaggered && index % 2 === 1;
                const y = isRaised ? 14 : 14 + lift;
                const name = label(actor === OTHERS ? 'muted' : 'name', lane.x, y, nameOfLane(actor), 'middle');
                return isRaised
                    ? [name, path('lifeline', `M${Math.round(lane.x) + 0.5},${HEAD_HEIGHT - 2}v${lift + 2}`)]
                    : [name];
            });
        this.head = { height: HEAD_HEIGHT + lift, draw: names, drawMargin: () => [time('time', 14 + lift)] };
        this.margin = {
            width: timeEnd + 4,
            draw: state => (session.summaryAt(state) ? [] : [time(session.timeAt(state), this.heightOf(state) / 2 + 4)])
        };
    }

    heightOf(state: number): number {
        const summary = this.session.summaryAt(state);
        return !summary && state > 0
            ? DELAY_HEIGHT
            : MOVE_HEIGHT + (summary?.channel === undefined ? 0 : MESSAGE_HEIGHT);
    }

    describe(state: number): string {
        return describeRow(this.session, state);
    }

    extentOf(state: number): [number, number] {
        const lanes = this.movesIn(this.session.summaryAt(state)).map(move => this.lanes.get(move.actor)!);
        const [left, right] = [lanes.map(({ x, width }) => x - width / 2), lanes.map(({ x, width }) => x + width / 2)];
        return lanes.length > 0 ? [Math.min(...left), Math.max(...right)] : [Infinity, 0];
    }

    draw(state: number): SVGElement[] {
        const { session } = this;
        const height = this.heightOf(state);
        const strokes = [...this.lanes.values()].map(({ x }) => `M${Math.round(x) + 0.5},0v${height}`);
        const lifelines = path('lifeline', strokes.join(''));
        const summary = session.summaryAt(state);
        const y = height - MOVE_HEIGHT / 2;
        if (state === 0) {
            return [...this.lanes.keys()]
                .filter(actor => actor !== OTHERS)
                .flatMap(actor => this.drawLocation(actor, session.valueAt(actor, 0), y));
        }
        if (!summary) {
            const x = this.margin.width;
            const text = nameStep(session, state).join(' ');
            const band = (width: number): SVGElement =>
                svg('rect', { class: 'band', x, y: 1, width, height: height - 2 });
            return [band(this.width - x), lifelines, band(widthOf(text) + 8), label('muted', x + 4, 11, text)];
        }
        const moves = this.movesIn(summary);
        const boxes = moves.flatMap(({ actor, to }) => this.drawLocation(actor, to, y));
        return [
            lifelines,
            ...this.drawMessage(summary, moves, y, this.classOfMessage(state)),
            ...boxes,
            ...this.drawEffects(state, summary, y)
        ];
    }

    /** The boxes of the first state and of each step, on the lanes of these actors. */
    private boxesByRow(order: readonly number[], summaries: readonly StepSummary[]): LaneItem[][] {
        const boxOf = (actor: number, text: string): LaneItem => ({
            lane: order.indexOf(actor),
            width: widthOf(text) + BOX_PADDING
        });
        const first = order
            .filter(actor => actor !== OTHERS)
            .map(actor => boxOf(actor, this.session.valueAt(actor, 0)));
        return [first, ...summaries.map(summary => this.movesIn(summary).map(({ actor, to }) => boxOf(actor, to)))];
    }

    /** The lane of the others names the first of them that takes part. A step among others alone has no lane. */
    private movesIn(summary: StepSummary | undefined): LocationChange[] {
        const moves = summary?.moves ?? [];
        const other = moves.find(move => !this.lanes.has(move.actor));
        const drawn = moves.flatMap(move => {
            if (move === other) {
                return [{ ...move, actor: OTHERS, to: this.session.model.controls[move.actor].name }];
            }
            return this.lanes.has(move.actor) ? [move] : [];
        });
        return drawn.some(move => move.actor !== OTHERS) ? drawn : [];
    }

    private drawLocation(actor: number, name: string, y: number): SVGElement[] {
        const { x } = this.lanes.get(actor)!;
        const width = widthOf(name) + BOX_PADDING;
        return [
            svg('rect', {
                class: 'location',
                x: x - width / 2,
                y: y - BOX_HEIGHT / 2,
                width,
                height: BOX_HEIGHT,
                rx: 6
            }),
            label('plain', x, y + 3.5, name, 'middle')
        ];
    }

    private classOfMessage(state: number): string {
        const { model, run } = this.session;
        const step = run.steps[state - 1];
        const isEnvironments = step.kind === 'transition' && playerOf(model, edgesOf(step)) === 'environment';
        return isEnvironments ? 'message uncontrollable' : 'message';
    }

    /** Actors that move together with no sender are joined by a plain line. */
    private drawMessage(
        { channel, isSent }: StepSummary,
        moves: readonly LocationChange[],
        boxY: number,
        kind: string
    ): SVGElement[] {
        if (moves.length === 0) {
            return [];
        }
        const places = moves.map(move => this.lanes.get(move.actor)!.x);
        const [left, right] = [Math.min(...places), Math.max(...places)];
        const y = channel === undefined ? boxY : MESSAGE_HEIGHT - 1.5;
        const line = path('line', `M${left},${y}H${right}`);
        if (channel === undefined) {
            return [svg('g', { class: kind }, [line])];
        }
        const ends = places.map((x, index) =>
            isSent && index > 0
                ? polyline(
                      'tip',
                      headOf([
                          { x: places[0], y },
                          { x, y }
                      ])
                  )
                : svg('rect', { class: 'tip', x: x - 2.5, y: y - 2.5, width: 5, height: 5, rx: 2.5 })
        );
        // On a long arrow, the name stays near the sender, where the chart scrolls to.
        const partner =
            places.slice(1).sort((a, b) => Math.abs(a - places[0]) - Math.abs(b - places[0]))[0] ?? places[0];
        const x = places[0] + Math.max(-100, Math.min(100, (partner - places[0]) / 2));
        const inside = Math.max(
            this.margin.width + widthOf(channel) / 2,
            Math.min(this.width - widthOf(channel) / 2, x)
        );
        const name = label('sync halo', inside, y - 4, channel, 'middle');
        return [svg('g', { class: kind }, [name, line, ...ends])];
    }

    private drawEffects(state: number, summary: StepSummary, y: number): SVGElement[] {
        const hasNoLane = this.movesIn(summary).length === 0;
        const x = hasNoLane ? this.margin.width + 4 : this.lanesEnd + 2;
        const columns = hasNoLane ? Math.floor((this.width - x) / CHARACTER_WIDTH) : this.effectColumns;
        const phrases = hasNoLane ? nameStep(this.session, state) : withCommas(summary.effects);
        const lines = columns > 0 ? abridge(wrap(phrases, columns - 2), 1) : [];
        return lines.map(text => label(hasNoLane ? 'muted halo' : 'update', x, y + 4, text));
    }
}
