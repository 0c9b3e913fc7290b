/**
 * The strongly connected components of the graph on 0..size-1 that `roots` reach, each after those it leads to.
 * Tarjan's algorithm ("Depth-first search and linear graph algorithms", 1972), with an explicit stack in place of
 * recursion, since the graph may be a whole state space.
 */
export function stronglyConnected(
    size: number,
    roots: Iterable<number>,
    successorsOf: (vertex: number) => readonly number[]
): number[][] {
    const DONE = 0x7fffffff;
    const lowLink = new Int32Array(size);
    const components: number[][] = [];
    const open: number[] = [];
    const path: { vertex: number; order: number; successors: readonly number[]; next: number }[] = [];
    let visited = 0;
    const enter = (vertex: number): void => {
        visited++;
        lowLink[vertex] = visited;
        open.push(vertex);
        path.push({ vertex, order: visited, successors: successorsOf(vertex), next: 0 });
    };
    for (const root of roots) {
        if (lowLink[root] === 0) {
            enter(root);
        }
        while (path.length > 0) {
            const top = path[path.length - 1];
            if (top.next < top.successors.length) {
                const successor = top.successors[top.next];
                if (lowLink[successor] === 0) {
                    enter(successor);
                } else {
                    lowLink[top.vertex] = Math.min(lowLink[top.vertex], lowLink[successor]);
                    top.next++;
                }
                continue;
            }
            path.pop();
            if (lowLink[top.vertex] === top.order) {
                const component = open.splice(open.lastIndexOf(top.vertex)).reverse();
                component.forEach(member => {
                    lowLink[member] = DONE;
                });
                components.push(component);
            }
        }
    }
    return components;
}
