/** The part that an edge plays for a process that has interchangeable peers. A renaming turns it into an edge of the same rank. */
export interface EdgeRole {
    /** The first of the process's variables. */
    readonly variable: number;
    /** Above 0, and highest for the edge that sets an action off. */
    readonly rank: number;
}

/**
 * Processes that the state at hand does not tell apart. A system may leave out an action in which the edge of one
 * ranks above that of the twin before it, where having no edge ranks 0.
 */
export interface Twins {
    /** By the first variable of a process, that of the twin before it, or -1. */
    readonly before: Int32Array;
    readonly edgeRoles: readonly (EdgeRole | undefined)[];
}
