/** The points of a curve, in the order of the run. A jump is two points with the same x. */
export type Curve = readonly (readonly [x: number, y: number])[];

type Point = Curve[number];

/**
 * Collects a curve in bounded memory. Of the points in each narrow column it keeps the first, the last, the lowest and
 * the highest, which draw the same picture as all of them (Jugel and others, "M4", VLDB 2014).
 */
export class ThinnedCurve {
    private readonly points: Point[] = [];
    /** The points of the present column that may be kept, in their order. */
    private column: Point[] = [];
    private columnEnd = -Infinity;

    constructor(private readonly columnWidth: number) {}

    add(x: number, y: number): void {
        const last = this.column.at(-1);
        if (last && last[0] === x && last[1] === y) {
            return;
        }
        if (x >= this.columnEnd) {
            this.closeColumn();
            this.columnEnd = x + this.columnWidth;
        }
        this.column.push([x, y]);
        if (this.column.length > 16) {
            this.column = extremesOf(this.column);
        }
    }

    finish(): Curve {
        this.closeColumn();
        return this.points;
    }

    private closeColumn(): void {
        const { points } = this;
        for (const point of extremesOf(this.column)) {
            // The inner points of a level stretch add nothing.
            const isLevel = points.length > 1 && points.at(-1)![1] === point[1] && points.at(-2)![1] === point[1];
            points[points.length - Number(isLevel)] = point;
        }
        this.column = [];
    }
}

function extremesOf(column: Point[]): Point[] {
    if (column.length <= 4) {
        return column;
    }
    const lowest = column.reduce((best, point) => (point[1] < best[1] ? point : best));
    const highest = column.reduce((best, point) => (point[1] > best[1] ? point : best));
    return column.filter(
        (point, index) => index === 0 || index === column.length - 1 || point === lowest || point === highest
    );
}
