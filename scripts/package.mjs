// Makes pes.vsix from the built bundles.
import { statSync } from 'node:fs';
import vsce from '@vscode/vsce';

const LIMIT_BYTES = 3 * 2 ** 20;

// The project has no public repository yet, so the README's links stay relative; their targets are in the package.
await vsce.createVSIX({ packagePath: 'pes.vsix', dependencies: false, allowMissingRepository: true, rewriteRelativeLinks: false });
if (statSync('pes.vsix').size > LIMIT_BYTES) {
    throw new Error('pes.vsix is larger than 3 MB.');
}
