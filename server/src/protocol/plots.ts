// The part of the protocol that serves the plots of statistical queries.

import type { Plot } from '../plots/plot.js';

/** The query that a plot is about. */
export interface PlotSubject {
    readonly uri: string;
    /** Its text, on one line. */
    readonly query: string;
    /** Its name in the file, such as `Query2`. A query that the user typed has none. */
    readonly equation?: string;
}

/** What is known about a statistical query, from a check that has ended or still runs. */
export interface PlotContent {
    /** An edit may have changed the query's text or its name. */
    readonly subject: PlotSubject;
    readonly isRunning: boolean;
    /** In a line, as the lens has it. */
    readonly answer: string;
    readonly explanation: string;
    /** Absent if there is nothing to draw, as when no run has succeeded. */
    readonly plot?: Plot;
    /** The runs that can be opened. `name` is for `pes/plotRun`. */
    readonly runs: readonly { readonly name: string; readonly label: string }[];
}

export interface PlotNotifications {
    'pes/showPlot': PlotSubject;
    /** More is known about a statistical query of this file, or its check has begun or ended. */
    'pes/statisticsChanged': Pick<PlotSubject, 'uri' | 'equation'>;
}
