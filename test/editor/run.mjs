// Runs the editor tests. With PES_EDITOR=desktop, the API suite runs in a downloaded desktop VS Code instead.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import Mocha from 'mocha';
import { scratchWorkspace } from './workbench.mjs';

if (process.env.PES_EDITOR === 'desktop') {
    const { runTests } = await import('@vscode/test-electron');
    const { scratch, folder } = scratchWorkspace();
    await runTests({
        extensionDevelopmentPath: resolve('.'),
        extensionTestsPath: resolve('test/editor/api-suite.cjs'),
        launchArgs: [folder]
    }).finally(() => rmSync(scratch, { recursive: true }));
} else {
    const mocha = new Mocha({ timeout: 400_000, slow: 400_000, grep: process.argv[2] });
    [
        'checking',
        'uppaal',
        'editing',
        'deadlines',
        'fairness',
        'certified',
        'sweep',
        'statistics',
        'run-view',
        'drawing',
        'games',
        'first-steps',
        'extension-page',
        'api'
    ].forEach(name => mocha.addFile(`test/editor/${name}.spec.mjs`));
    await mocha.loadFilesAsync();
    const { stats } = mocha.run(failures => {
        console.log(`${stats.passes} passed, ${failures} failed`);
        process.exit(failures > 0 || stats.passes === 0 ? 1 : 0);
    });
}
