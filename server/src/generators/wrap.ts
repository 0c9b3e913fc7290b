const WIDTH = 120;
const INDENT = '  ';
const EQUATION_LEVEL = 1;

/**
 * Breaks an equation into lines, each time before the outermost operator that fits.
 * The lines are indented as the formatter would indent them.
 */
export function wrapEquation(equation: string): string[] {
    const lines: string[] = [];
    /** For each open bracket, the level of the line that opened it. */
    const open: number[] = [];
    for (let start = 0; start < equation.length;) {
        const level = start === 0 ? EQUATION_LEVEL : (open.at(-1) ?? EQUATION_LEVEL) + 1;
        const end = lineEnd(equation, start, WIDTH - level * INDENT.length);
        const line = equation.slice(start, end);
        for (const character of line) {
            if (character === '(') {
                open.push(level);
            } else if (character === ')') {
                open.pop();
            }
        }
        lines.push(INDENT.repeat(level) + line);
        start = end + 1;
    }
    return lines;
}

function lineEnd(text: string, start: number, room: number): number {
    if (text.length - start <= room) {
        return text.length;
    }
    let best = { at: text.length, depth: Infinity };
    let depth = 0;
    for (let at = start; at < text.length && (at <= start + room || best.depth === Infinity); at++) {
        depth += Number(text[at] === '(') - Number(text[at] === ')');
        if (depth <= best.depth && /^ (&&|\|\||->)/.test(text.slice(at, at + 3))) {
            best = { at, depth };
        }
    }
    return best.at;
}
