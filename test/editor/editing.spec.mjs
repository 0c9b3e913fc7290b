import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { until, useWorkbench } from './workbench.mjs';

const GATE = `clock x;
process P() {
  state a { x <= 4 };
  init a;
  trans a -> a { assign x = 0; };
}
system P;
`;
const GATE_XML = `<nta>
<declaration>clock tick;</declaration>
<template><name>P</name>
<location id="a"><label kind="invariant">tick &lt;= 4</label></location>
<init ref="a"/></template>
<system>system P;</system>
</nta>
`;
const naming = path => `NETWORK: "${path}"\nEQUATIONS: {\n  1: nu Short = \\AG(x <= 4)\n}\n`;

describe('help with editing', () => {
    const holder = useWorkbench({
        settings: { 'pes.recheck': 'off', 'files.watcherExclude': { '**/unwatched/**': true } }
    });
    const line = text => holder.bench.page.locator('.view-line', { hasText: text }).first();

    async function checked(name, path) {
        await holder.bench.create(name, naming(path));
        await holder.bench.clickLens('Check', 'nu Short');
        await holder.bench.lenses('✓ valid').waitFor();
    }

    const verdictGoes = () =>
        until(async () => (await holder.bench.lenses('✓ valid').count()) === 0, 'the verdict to go');

    it('drops a verdict when a file that is not watched changes', async () => {
        const folder = join(holder.bench.folder, 'unwatched');
        mkdirSync(folder);
        writeFileSync(join(folder, 'model.xta'), GATE);
        await checked('far.pes', 'unwatched\\model.xta');
        writeFileSync(join(folder, 'model.xta'), GATE.replace('<= 4', '<= 5'));
        await verdictGoes();
    });

    it('drops a verdict when its model is edited under another name', async () => {
        const { bench } = holder;
        await bench.create('barrier.xta', GATE);
        symlinkSync('barrier.xta', join(bench.folder, 'alias.xta'));
        await checked('near.pes', 'alias.xta');
        await bench.page.locator('.explorer-folders-view').getByText('barrier.xta').click();
        await bench.page.locator('.tab.active', { hasText: 'barrier.xta' }).waitFor();
        await bench.typeOver(3, 18, 1, '5');
        await bench.page.locator('.explorer-folders-view').getByText('near.pes').click();
        await bench.page.locator('.tab.active', { hasText: 'near.pes' }).waitFor();
        await bench.clickLens('▶ Check', 'nu Short');
        await bench.lenses('✗ invalid').waitFor();
    });

    it('declares a clock with a quick fix', async () => {
        const { bench } = holder;
        await bench.create('late.xta', GATE.replace('assign', 'guard wait > 1; assign'));
        await bench.page.locator('.squiggly-error').waitFor();
        await bench.goToLine(5, 25);
        await bench.page.keyboard.press('Control+.');
        await bench.page.locator('.action-widget').getByText("Declare 'wait' as a clock of P").waitFor();
        await bench.page.keyboard.press('Enter');
        await line(/clock\swait;/).waitFor();
        await bench.page.locator('.squiggly-error').waitFor({ state: 'detached' });
    });

    it('fits a snippet to a network that has a syntax error', async () => {
        const { bench } = holder;
        await bench.create(
            'broken.pes',
            `EQUATIONS: {\n  1: nu Possible = TRUE\n\n}\nNETWORK: {\nint n = ;\n${GATE}}\n`
        );
        await bench.page.locator('.squiggly-error').first().waitFor();
        await bench.goToLine(3);
        await bench.page.keyboard.press('Control+Space');
        await bench.page.locator('.suggest-widget').getByText('reachable').first().click();
        await line(/2:\snu\sPossible2\s=\s\\EF\(P\.a\)/).waitFor();
    });

    it('renames in XML, or says why not', async () => {
        const { bench } = holder;
        const { page } = bench;
        await bench.create('rename.xml', GATE_XML);
        await bench.lenses('Model health').waitFor();
        await bench.goToLine(2, 21);
        await page.keyboard.press('F2');
        await page.locator('.rename-box input').fill('timer');
        await page.keyboard.press('Enter');
        await line(/timer\s&lt;=\s4/).waitFor();
        await bench.typeOver(4, 1, 1, '');
        await page.locator('.squiggly-error').first().waitFor();
        await bench.goToLine(2, 21);
        await page.keyboard.press('F2');
        await page.locator('.monaco-editor-overlaymessage', { hasText: 'Mend the error' }).waitFor();
    });

    it('proposes a plain name for a new file', async () => {
        const { bench } = holder;
        await bench.command('PES: New File');
        await bench.lenses('▶ Check').first().waitFor();
        await line('GoesOff').waitFor();
        await bench.page.keyboard.press('Control+S');
        const input = bench.page.locator('.quick-input-widget', { hasText: 'Save As' }).locator('input[type=text]');
        // The dialog first shows only a folder.
        await until(async () => /[^/]$/.test(await input.inputValue()), 'a name');
        assert.match(await input.inputValue(), /\/Untitled-1\.pes$/);
    });
});
