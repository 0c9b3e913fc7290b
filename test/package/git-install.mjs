// Installs the last commit from a git URL, as a user would, and checks a UPPAAL file with it. It needs the npm registry.
import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const cwd = mkdtempSync(join(tmpdir(), 'pes-git-'));
try {
    const commit = execSync('git rev-parse HEAD', { encoding: 'utf8' }).trim();
    execSync(`npm install --global --prefix . "git+${pathToFileURL('.')}#${commit}"`, { cwd, stdio: 'inherit' });
    cpSync('examples/uppaal/train-gate.xml', join(cwd, 'gate.xml'));
    const command = join(cwd, process.platform === 'win32' ? '' : 'bin', 'pes');
    assert.match(execSync(`"${command}" check gate.xml`, { cwd, encoding: 'utf8' }), /6 checks: 6 as intended/);
    console.log('The command from the git URL checks a UPPAAL file.');
} finally {
    rmSync(cwd, { recursive: true });
}
