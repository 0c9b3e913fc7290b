import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { until, useWorkbench } from './workbench.mjs';

const RACE = `NETWORK: {
  process P() {
    clock x;
    state idle, busy, done, late;
    init idle;
    trans
      idle -u-> busy { assign x = 0; },
      busy -> done { guard x >= 2; },
      busy -u-> late { guard x > 3; },
      done -> idle { };
  }
  system P;
}
QUERIES: {
  Safe: control: A[] !P.late
  Never: control: A[] !P.late && !P.done
}
`;

describe('a game', () => {
    const holder = useWorkbench({ settings: { 'pes.recheck': 'off' } });

    it('can be played from either side, and its strategy exported', async () => {
        const { bench } = holder;
        const press = name => bench.view.getByRole('button', { name }).click();
        const outlook = text => bench.view.locator('.outlook', { hasText: text }).waitFor();
        await bench.create('race.pes', RACE);
        await bench.clickLens('Check', 'Safe:');
        await bench.clickLens('Check', 'Never:');
        await bench.clickLens('Show strategy', 'Safe:');
        await outlook('You are the environment');
        assert.equal(await bench.view.locator('.automaton .edge.uncontrollable').count(), 2);
        await press(/idle → busy/);
        await outlook('The controller will move after 3');
        await bench.view.locator('.strategy .present', { hasText: 'P.x >= 2 && P.x <= 3' }).waitFor();
        await press(/busy → late/);
        await outlook('The controller came first: P busy → done');

        await bench.clickLens('Play the controller', 'Never:');
        await outlook('The environment has won');
        await press('Play from the start');
        await press('Let it');
        await press(/busy → done/);
        await outlook('The environment has won');

        await press('Export');
        await bench.view.getByText('Export the strategy as JSON').click();
        const path = join(bench.folder, 'race.strategy.json');
        const input = bench.page.locator('.quick-input-widget input[type=text]');
        await until(async () => (await input.inputValue()).endsWith('race.strategy.json'), 'the name of the file');
        await bench.page.keyboard.press('Enter');
        await until(() => existsSync(path), 'the export');
        assert.equal(JSON.parse(readFileSync(path, 'utf8')).player, 'environment');
    });
});
