import type { Origin } from '../network/source.js';
import { at, problem } from '../common/problems.js';
import { selectProblems } from '../common/select-problems.js';
import type { Overrides } from '../common/settable.js';
import { readTChecker, type TCheckerModel } from '../tchecker/read-tchecker.js';
import { readUppaalXml, readXta, type UppaalModel } from '../uppaal/read-uppaal.js';
import type { ForeignFormat } from '../../model/formats.js';

export type ForeignFile = UppaalModel | TCheckerModel;

export function readForeign(origin: Origin, format: ForeignFormat, overrides?: Overrides): ForeignFile {
    if (format === 'other-xml') {
        const message = 'This XML file is no UPPAAL model: its root element is not <nta>.';
        return { format: 'uppaal-xml', origin, problems: [problem('unreadable-file', at(0), message)], queries: [] };
    }
    const readUppaal = format === 'xta' ? readXta : readUppaalXml;
    const file = format === 'tchecker' ? readTChecker(origin) : readUppaal(origin, overrides);
    return { ...file, problems: selectProblems(file.problems) };
}
