// How a message offers the names that a file has.

const MAX_NAMES_LISTED = 20;

export function listOf(names: readonly string[]): string {
    return names.slice(0, MAX_NAMES_LISTED).join(', ');
}

/** The sentence that follows "There is no …". `meant` is the name that was probably misspelt. */
export function offer(meant: string | undefined, names: readonly string[]): string {
    if (meant) {
        return `Did you mean '${meant}'?`;
    }
    return `The file has ${names.length > 0 ? listOf(names) : 'none'}.`;
}
