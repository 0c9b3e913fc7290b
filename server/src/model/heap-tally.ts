// A web worker cannot ask how large its heap is, and one that fills it takes its tab down. So whatever grows with the
// states of a check says here roughly how many bytes it has added.

let tallied = 0;

export function tally(bytes: number): void {
    tallied += bytes;
}

/** The bytes added since the last call. */
export function takeTally(): number {
    const bytes = tallied;
    tallied = 0;
    return bytes;
}
