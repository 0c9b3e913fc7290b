// The networks, UPPAAL models and TChecker models that release 0.2.0 read.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FILES = fileURLToPath(new URL('files', import.meta.url));
export const MODELS = [
    'oven.pes',
    'beacon.pes',
    'every-declaration.pes',
    'overflow.pes',
    'kiln.pes',
    'properties/ferry.pes',
    'properties/lift.pes',
    'models/kiln.xml',
    'models/lift.xta',
    'models/ferry.tck'
];

export const textOf = name => readFileSync(join(FILES, name), 'utf8');
export const uriOf = name => `memory:/project/${name}`;

/** The files by their URIs, for a server that reads them through its client. */
export const workspace = () => new Map([...MODELS, 'models/lift.q'].map(name => [uriOf(name), textOf(name)]));
