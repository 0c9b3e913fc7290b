// A template's drawing as a TikZ picture, which needs no TikZ library. Coordinates are the diagram's own.

import type { Point } from '../../../server/src/model/network.js';
import type {
    DiagramEdge,
    DiagramLabel,
    DiagramLocation,
    DiagramTemplate
} from '../../../server/src/protocol/diagram.js';

/** At 0.6pt to the pixel, 8pt typewriter text is as wide as UPPAAL's, so labels fit where their author put them. */
const OPTIONS = String.raw`x=0.6pt, y=-0.6pt, >=stealth,
  location/.style={circle, draw, inner sep=0pt, minimum size=14pt, font=\sffamily\scriptsize},
  initial/.style={double, double distance=1pt, outer sep=1pt},
  branchpoint/.style={circle, draw, fill=black!40, inner sep=0pt, minimum size=5pt},
  transition/.style={->, rounded corners=4pt},
  environment/.style={dashed},
  text label/.style={anchor=north west, align=left, inner sep=0pt, font=\ttfamily\fontsize{8}{10}\selectfont},
  name label/.style={text=purple!70!black},
  invariant label/.style={text=violet},
  rate label/.style={text=red!70!black},
  select label/.style={text=olive},
  guard label/.style={text=green!45!black},
  sync label/.style={text=teal},
  update label/.style={text=blue!70!black},
  weight label/.style={text=orange!70!black},
  comments label/.style={text=black!60}`;

const MARKS = { urgent: 'U', committed: 'C' } as const;

/** The letters beyond ASCII that LaTeX sets without any package. */
const ACCENTED = /[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/;

export function toTikz({ name, locations, edges, initial }: DiagramTemplate): string {
    const labelled = [...locations.filter(({ isBranchpoint }) => !isBranchpoint), ...edges];
    const statements = [
        ...locations.map((location, index) => locationNode(location, index, index === initial)),
        ...edges.map(edgePath),
        ...labelled.flatMap(({ labels }) => Object.entries(labels).map(([kind, label]) => labelNode(kind, label)))
    ];
    return [
        `% The template ${name.text.replace(/[^\w$#]/g, '?')}. It needs \\usepackage{tikz}.`,
        `\\begin{tikzpicture}[${OPTIONS}]`,
        ...statements.map(statement => `  ${statement};`),
        '\\end{tikzpicture}\n'
    ].join('\n');
}

function coordinate({ x, y }: Point): string {
    return `(${Math.round(x)},${Math.round(y)})`;
}

function locationNode({ isBranchpoint, urgency, at }: DiagramLocation, index: number, isInitial: boolean): string {
    const style = isBranchpoint ? 'branchpoint' : 'location';
    return `\\node[${style}${isInitial ? ', initial' : ''}] (l${index}) at ${coordinate(at)} {${urgency ? MARKS[urgency] : ''}}`;
}

function edgePath({ from, to, course, isEnvironment }: DiagramEdge): string {
    const stops = [`(l${from})`, ...course.slice(1, -1).map(coordinate), `(l${to})`];
    return `\\draw[transition${isEnvironment ? ', environment' : ''}] ${stops.join(' -- ')}`;
}

function labelNode(kind: string, { text, at }: DiagramLabel): string {
    // The strut also keeps a bracket at the start of a line from being read as an option of `\\`.
    const lines = text.split('\n').map(line => `\\strut{}${escaped(line)}`);
    return `\\node[text label, ${kind} label] at ${coordinate(at)} {${lines.join('\\\\')}}`;
}

/** Whatever TeX could act on is given by its position in the typewriter font. */
function escaped(line: string): string {
    return line.replace(/[^A-Za-z0-9()[\]=+*/.]/gu, (character, index: number) => {
        const code = character.codePointAt(0)!;
        if (/\s/.test(character)) {
            return index === 0 || /\s/.test(line[index - 1]) ? '\\ ' : ' ';
        }
        if (/[-<>,!?:;|'@]/.test(character)) {
            // Two of these in a row may form a ligature.
            return /[-<>,'`]/.test(line[index + 1] ?? '') ? `${character}{\\kern0pt}` : character;
        }
        if (code > 0x20 && code < 0x7f) {
            return `{\\char${code}}`;
        }
        return ACCENTED.test(character) ? character : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
    });
}
