// Makes pes.vsix from the built bundles.
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import vsce from '@vscode/vsce';
import { toExtensionPage } from './extension-page.mjs';

const LIMIT_MEGABYTES = 5;
const packagePath = resolve('pes.vsix');

const staging = mkdtempSync(join(tmpdir(), 'pes-vsix-'));
try {
    const { files, repository } = JSON.parse(readFileSync('package.json', 'utf8'));
    // A code cache fits only the Node that wrote it, and an editor brings its own.
    const filter = path => !path.endsWith('.cache');
    ['package.json', ...files].forEach(entry => cpSync(entry, join(staging, entry), { recursive: true, filter }));
    // Once the manifest names a public repository, vsce points the README's links and pictures there.
    const readme = readFileSync('README.md', 'utf8');
    writeFileSync(join(staging, 'README.md'), repository ? readme : toExtensionPage(readme));
    const rewriteRelativeLinks = repository !== undefined;
    await vsce.createVSIX({ cwd: staging, packagePath, dependencies: false, allowMissingRepository: true, rewriteRelativeLinks });
} finally {
    rmSync(staging, { recursive: true });
}

const megabytes = statSync(packagePath).size / 1e6;
if (megabytes >= LIMIT_MEGABYTES) {
    rmSync(packagePath);
    throw new Error(`pes.vsix would have ${megabytes.toFixed(2)} MB, but must stay under ${LIMIT_MEGABYTES} MB.`);
}
