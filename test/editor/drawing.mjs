// A model is drawn from nothing, checked and mended, by real pointer and key events. Both editor suites run it.
import assert from 'node:assert/strict';
import { until } from './workbench.mjs';

export async function centreOf(locator) {
    const { x, y, width, height } = await locator.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
}

export async function drag(mouse, from, to) {
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(to.x, to.y, { steps: 3 });
    await mouse.up();
}

/** A lamp that stays on for too long. `view` is the page of an empty drawing. */
export async function drawLamp({ mouse, keyboard }, view) {
    const dot = index => view.locator(`.node[data-index="${index}"] > rect`).first();
    const label = text => view.locator('.canvas .label', { hasText: text });
    const press = async (...keys) => {
        for (const key of keys) {
            await keyboard.press(key);
        }
    };
    const fill = async (name, text) => {
        await view.locator(`textarea[aria-label="${name}"]:focus`).waitFor();
        await keyboard.type(text);
    };

    await view.locator('.blank').getByRole('button', { name: 'Add a template' }).click();
    const off = await centreOf(dot(0));
    await press('2');
    await fill('Global declarations', 'clock timer;');
    await press('Escape', 'ArrowRight', 'Enter');
    await fill('Name', 'off');
    await press('Enter');
    await label('off').waitFor();

    await mouse.dblclick(off.x + 220, off.y);
    const on = await centreOf(dot(1));
    await press('Enter');
    await fill('Name', 'on');
    await press('Tab');
    await fill('Invariant', 'timer <= 12');
    await press('Enter');
    await label('timer <= 12').waitFor();

    await drag(mouse, { x: off.x + 19, y: off.y }, on);
    await view.locator('.edge.selected').waitFor({ state: 'attached' });
    const nail = view.locator('.handle[data-nail]');
    await drag(mouse, { x: off.x + 110, y: off.y }, { x: off.x + 110, y: off.y - 60 });
    await nail.dblclick();
    await nail.waitFor({ state: 'detached' });
    await press('Enter', 'Tab', 'Tab');
    await fill('Update', 'tim');
    await view.getByRole('option', { name: 'timer' }).waitFor();
    await press('Tab');
    await keyboard.type(' = 0');
    await press('Enter');
    await label('timer = 0').waitFor();

    await press('ArrowRight', 'e', 'ArrowLeft', 'Enter', 'Enter');
    await fill('Guard', 'timer >= two');
    await view.locator('.label-form .messages', { hasText: 'two' }).waitFor();
    await press('Enter');
    await view.locator('.canvas .label.error', { hasText: 'two' }).dblclick();
    await view.locator('textarea[aria-label="Guard"]:focus').waitFor();
    await press('Backspace', 'Backspace', 'Backspace', '2', 'Enter');
    await label('timer >= 2').waitFor();
    await view.locator('.canvas .error').waitFor({ state: 'detached' });

    await press('4');
    await fill('New query', 'A[] Template1.on imply timer <= 10');
    await press('Enter');
    await view.locator('.query').getByRole('button', { name: 'Check' }).click();
    await view.locator('.verdict.invalid').waitFor();
    await view.getByRole('button', { name: 'Show counterexample' }).waitFor();

    await label('timer <= 12').dblclick();
    await view.locator('textarea[aria-label="Invariant"]:focus').waitFor();
    await press('Backspace', '0', 'Enter', 'Control+Enter');
    await view.locator('.verdict.valid').waitFor();
}

/** `open` brings up an empty file `drawn.xml` as text. */
export function testDrawing(holder, open) {
    let view;

    it('builds a model from nothing, checks it and mends it', async () => {
        const { bench } = holder;
        await open(bench);
        await bench.command('View: Reopen Editor With...');
        await bench.pick('Automata', 'Automata Drawing');
        view = await bench.viewWith('no template yet');
        await drawLamp(bench.page, view);
    });

    it('undoes one gesture at a time, and follows the text', async () => {
        const { bench } = holder;
        const { mouse, keyboard } = bench.page;
        const node = view.locator('.node[data-index="1"]');
        const place = await node.getAttribute('transform');
        const from = await centreOf(node.locator('> rect'));
        await drag(mouse, from, { x: from.x, y: from.y + 90 });
        await keyboard.press('u');
        await node.getByText('U', { exact: true }).waitFor();
        await keyboard.press('Control+z');
        await node.getByText('U', { exact: true }).waitFor({ state: 'detached' });
        assert.notEqual(await node.getAttribute('transform'), place);
        await keyboard.press('Control+z');
        await until(async () => (await node.getAttribute('transform')) === place, 'the undo of the move');

        await keyboard.press('o');
        await bench.page.locator('.view-line', { hasText: /timer\s&lt;=\s10<\/label>/ }).waitFor();
        await bench.page.locator('.view-line').getByText('off', { exact: true }).dblclick();
        await view.locator('.node.selected', { hasText: 'off' }).waitFor();
        await keyboard.type('dark');
        await view.locator('.node', { hasText: 'dark' }).waitFor();
    });
}
