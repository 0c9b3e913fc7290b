import assert from 'node:assert/strict';
import { until, useWorkbench } from './workbench.mjs';

const GATE = `EQUATIONS: {
1: nu Safe = \\AG(!Gate.jammed)
}
NETWORK: {
  chan open;
  int[0, 9] visits;
  process Gate() {
    clock x;
    state shut, rising { x <= 3 }, up { x <= 10 }, jammed;
    init shut;
    trans
      shut -> rising { sync open?; assign x = 0; },
      rising -> up { guard x > 1; },
      rising -> jammed { guard x > 5; },
      up -> shut { assign visits = (visits + 1) % 4; };
  }
  process Car() {
    clock age;
    state away, here;
    init away;
    trans away -> here { sync open!; }, here -> away { guard age > 2; };
  }
  system Gate, Car;
}
`;

describe('a certified verdict', () => {
    const holder = useWorkbench();

    it('comes unasked, and shows why it holds on hover and on the automata', async () => {
        const { bench } = holder;
        await bench.create('gate.pes', GATE);
        await bench.clickLens('Check', 'nu Safe');
        await bench.lenses('✓ certified').waitFor();
        await bench.clickLens('Why it holds', 'nu Safe');
        const strip = bench.view.getByRole('region', { name: 'Why it holds' });
        await strip.getByText('Faded locations are never reached.').waitFor();
        const jammed = bench.view.locator('[data-location="jammed"]');
        assert.ok(await jammed.evaluate(node => getComputedStyle(node).opacity < 1), 'It is not faded.');
        await bench.view.locator('[data-location="up"] rect').hover({ force: true });
        await until(
            async () => /Gate\.up.*Exactly: 1 < Gate\.x ≤ 10/.test(await strip.textContent()),
            'the facts of up'
        );

        await bench.page.locator('.view-line', { hasText: 'init' }).first().click();
        await bench.goToLine(9, 37);
        await bench.command('Show or Focus Hover');
        await bench.page.locator('.monaco-hover', { hasText: 'From the certificate of Safe' }).waitFor();
    });
});
