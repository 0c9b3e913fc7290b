import type { Origin } from '../network/source.js';
import { at, problem } from '../problems.js';
import { selectProblems } from '../select-problems.js';
import { readTChecker, type TCheckerModel } from '../tchecker/read-tchecker.js';
import { readUppaalXml, readXta, type UppaalModel } from '../uppaal/read-uppaal.js';
import type { ForeignFormat } from './detect.js';

export type ForeignFile = UppaalModel | TCheckerModel;

export function readForeign(origin: Origin, format: ForeignFormat): ForeignFile {
    if (format === 'other-xml') {
        const message = 'This XML file is no UPPAAL model: its root element is not <nta>.';
        return { format: 'uppaal-xml', origin, problems: [problem('unreadable-file', at(0), message)], queries: [] };
    }
    const file = { 'uppaal-xml': readUppaalXml, 'xta': readXta, 'tchecker': readTChecker }[format](origin);
    return { ...file, problems: selectProblems(file.problems) };
}
