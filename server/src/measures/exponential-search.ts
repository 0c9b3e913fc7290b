/**
 * The last whole number at which a test holds, if it holds up to some number and fails beyond it. It takes steps that
 * double from `start`, and then halves the gap. The caller sees to it that the test does change somewhere.
 */
export function lastHolding(holds: (level: number) => boolean, start: number): number {
    const rises = holds(start);
    let near = start;
    let far = start + (rises ? 1 : -1);
    // The neighbour comes first, since a start that is written in a file is often exact.
    for (let step = Math.max(2, Math.abs(start)); holds(far) === rises; step *= 2) {
        near = far;
        far += rises ? step : -step;
    }
    let [holding, failing] = rises ? [near, far] : [far, near];
    while (failing - holding > 1) {
        const middle = Math.floor((holding + failing) / 2);
        if (holds(middle)) {
            holding = middle;
        } else {
            failing = middle;
        }
    }
    return holding;
}
