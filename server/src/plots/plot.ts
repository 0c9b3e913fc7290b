// A plot as plain data, in the units of the model. `plots-of-results.ts` makes one, `svg.ts` and `csv.ts` write it
// out, and `layout.ts` tells where its values lie on the page.

export type Point = readonly [x: number, y: number];

export interface Axis {
    readonly label: string;
    /** Set if only whole numbers make sense as ticks. */
    readonly isWhole?: boolean;
}

export interface Bar {
    readonly from: number;
    readonly to: number;
    readonly value: number;
}

export interface BandPoint {
    readonly x: number;
    readonly value: number;
    readonly low: number;
    readonly high: number;
}

/** One entry of the legend. Layer i has colour i. */
export type Layer = { readonly label: string; readonly isOnRightAxis?: boolean } & (
    | {
          readonly kind: 'lines';
          readonly lines: readonly { readonly run?: number; readonly points: readonly Point[] }[];
      }
    | { readonly kind: 'bars'; readonly bars: readonly Bar[] }
    | { readonly kind: 'band'; readonly points: readonly BandPoint[] }
);

export interface Plot {
    readonly title: string;
    readonly x: Axis;
    readonly y: Axis;
    readonly rightY?: Axis;
    readonly layers: readonly Layer[];
}

/** In pixels. */
export interface Size {
    readonly width: number;
    readonly height: number;
}

/** Each is a CSS colour. */
export interface Colours {
    readonly background: string;
    readonly text: string;
    readonly grid: string;
    /** They repeat if there are more layers. */
    readonly layers: readonly string[];
}

/** The layers' colours are those of Okabe and Ito, which stay apart for readers who are colour-blind. */
export const LIGHT_COLOURS: Colours = {
    background: '#ffffff',
    text: '#1f1f1f',
    grid: '#e2e2e2',
    layers: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555']
};
