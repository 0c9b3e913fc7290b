import type { SweepCell } from '../../../server/src/protocol/sweep.js';
import { describeStretches, stretchesOf, valuesOf, type SweepRange } from '../../../server/src/measures/sweep.js';
import type { SweptEstimates } from '../../../server/src/plots/plots-of-results.js';
import { html, setChildren } from '../webview/dom.js';

export interface StripListener {
    select(value: number): void;
    open(value: number): void;
}

/** A square for each value. It is one stop for Tab, and the arrow keys move within it. */
export class Strip {
    readonly element: HTMLElement = html('div', { class: 'strip', role: 'toolbar', 'aria-label': 'Verdicts by value' });
    readonly size: number;
    filled: number = 0;
    private readonly squares: HTMLButtonElement[];
    private readonly cells: (SweepCell | undefined)[] = [];
    private current = 0;
    private written: number | undefined;

    constructor(
        readonly constant: string,
        private readonly range: SweepRange,
        listener: StripListener
    ) {
        this.squares = valuesOf(range).map((value, index) => {
            const square = html('button', { type: 'button', tabindex: index === 0 ? 0 : -1 });
            square.addEventListener('focus', () => {
                this.squares[this.current].tabIndex = -1;
                this.current = index;
                square.tabIndex = 0;
                listener.select(value);
            });
            square.addEventListener('click', () => listener.open(value));
            return this.draw(square, value, undefined);
        });
        this.size = this.squares.length;
        setChildren(this.element, this.squares).addEventListener('keydown', event => this.move(event));
    }

    /** As in `CB 1..9 invalid, 10..30 valid`. */
    get summary(): string {
        const outcomes = Array.from(this.cells, cell => cell?.outcome);
        return this.filled === 0 ? '' : describeStretches(this.constant, stretchesOf(this.range.from, outcomes));
    }

    /** In the order of their values. */
    get estimates(): SweptEstimates['points'] {
        return this.cells.flatMap(cell => (cell?.estimate ? [{ x: cell.value, estimate: cell.estimate }] : []));
    }

    cellAt(value: number): SweepCell | undefined {
        return this.cells[value - this.range.from];
    }

    fill(cell: SweepCell): void {
        const index = cell.value - this.range.from;
        this.cells[index] = cell;
        this.filled++;
        this.draw(this.squares[index], cell.value, cell);
    }

    /** Puts the bar under the value that the file has, or takes it away if that is not known. */
    markWritten(value: number | undefined): void {
        const affected = [this.written, value].filter(each => each !== undefined);
        this.written = value;
        for (const each of affected) {
            const square = this.squares[each - this.range.from];
            if (square) {
                this.draw(square, each, this.cellAt(each));
            }
        }
    }

    private draw(square: HTMLButtonElement, value: number, cell: SweepCell | undefined): HTMLButtonElement {
        square.className = cell?.kind ?? 'pending';
        square.ariaCurrent = value === this.written ? 'true' : null;
        square.title = `${this.constant} = ${value}: ${cell?.outcome ?? 'not checked'}${square.ariaCurrent ? ' (the value in the file)' : ''}`;
        square.ariaLabel = square.title;
        return setChildren(square, [
            html('span', { class: 'mark' }, cell?.mark ?? '·'),
            html('span', {}, String(value))
        ]);
    }

    private move(event: KeyboardEvent): void {
        const { squares, current, size } = this;
        const inSecondRow = squares.findIndex(square => square.offsetTop > squares[0].offsetTop);
        const row = inSecondRow < 0 ? size : inSecondRow;
        const steps: Readonly<Record<string, number>> = {
            ArrowLeft: -1,
            ArrowRight: 1,
            ArrowUp: -row,
            ArrowDown: row,
            Home: -current,
            End: size - 1 - current
        };
        if (event.key in steps) {
            event.preventDefault();
            squares[current + steps[event.key]]?.focus();
        }
    }
}
