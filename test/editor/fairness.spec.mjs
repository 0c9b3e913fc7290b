import { useWorkbench } from './workbench.mjs';

const JOB = `NETWORK: {
  process Job() { clock x; state idle, done; init idle; trans idle -> done { }; }
  system Job;
}
EQUATIONS: {
  1: nu Ends = \\AF(Job.done)
}
`;

describe('fairness', () => {
    const holder = useWorkbench();
    const capture = name =>
        process.env.PES_SCREENSHOTS &&
        holder.bench.page.screenshot({ path: `${process.env.PES_SCREENSHOTS}/${name}.png` });

    it('offers the demand that an unfair counterexample breaks, and shows how a fair loop meets its demands', async () => {
        const { bench } = holder;
        const { page } = bench;
        await bench.create('job.pes', JOB);
        await bench.clickLens('Check', 'nu Ends');
        await bench.lenses('Show counterexample').waitFor();
        await bench.goToLine(6, 10);
        await page.keyboard.press('Control+.');
        const fix = page.locator('.action-widget .monaco-list-row', { hasText: 'Assume fairness: weak Job' });
        await fix.waitFor();
        await capture('fix');
        await page.keyboard.press('Enter');
        await page.locator('.view-line', { hasText: /Fair\[weak\sJob\]\(.AF\(Job.done\)\)/ }).waitFor();

        await bench.open('fairness.pes');
        await bench.clickLens('Check', 'nu Weak');
        await bench.clickLens('Show counterexample', 'nu Weak');
        await bench.view.locator('.demands li', { hasText: 'weak Sender(2)' }).getByRole('button').click();
        await capture('loop');
    });
});
