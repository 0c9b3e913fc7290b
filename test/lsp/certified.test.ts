import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { after } from '../support/fixtures.ts';
import { LspClient } from '../support/lsp.mjs';

const DOOR = `NETWORK: {
    process Door() {
        clock x;
        state shut, ajar { x < 4 }, stuck;
        init shut;
        trans shut -> ajar { assign x = 0; }, ajar -> shut { }, ajar -> stuck { guard x > 4; };
    }
    system Door;
}
EQUATIONS: { 1: nu Safe = \\AG(!Door.stuck) }`;
const FLAT = `CLOCKS: {x} CONTROL: {door}
EQUATIONS: { 1: nu Safe = \\AG(door != 2) }
INVARIANT: door == 1 -> x < 4
TRANSITIONS: (door == 0)->(door=1){x}; (door == 1, x > 4)->(door=2);`;

let client;
let uri;
let number = 0;

beforeAll(async () => {
    client = await LspClient.start({ files: new Map() });
});
beforeEach(() => {
    uri = `memfs:/certified/${++number}.pes`;
    client.messages = [];
    client.settings.certify = false;
});
afterAll(async () => {
    await client.stop();
    expect(client.stderr).toBe('');
});

const lens = title => client.until(async () => (await client.lenses(uri)).find(each => each.title.startsWith(title)));
const click = title => lens(title).then(found => client.execute(found.command, ...found.arguments));
const hoverAfter = async (text, start) =>
    (await client.ask('hover', uri, { position: after(text, start) })).contents.value;

test('a click certifies a valid verdict, whose facts then show on hover until the model changes', async () => {
    await client.set(uri, DOOR);
    await click('▶ Check');
    await click('Certify');
    await lens('✓ certified');
    expect(await hoverAfter(DOOR, 'shut, aj')).toContain('At `Door.ajar`, exactly: `0 ≤ Door.x < 4`');
    expect(await hoverAfter(DOOR, '!Door.st')).toContain('Never reached: `Door.stuck`');
    expect(await client.request('pes/certifiedFacts', { uri })).toMatchObject({ property: 'Safe' });

    await client.set(uri, DOOR.replace('x > 4', 'x > 3'));
    await lens('▶ Check');
    expect(await hoverAfter(DOOR, '!Door.st')).not.toContain('Never reached');
    expect(await client.request('pes/certifiedFacts', { uri })).toBeNull();
});

test('a quick verdict is certified unasked, and a flat file has facts for each value', async () => {
    client.settings.certify = true;
    await client.set(uri, FLAT);
    await click('▶ Check');
    await lens('✓ certified');
    expect(await hoverAfter(FLAT, 'CONTROL: {do')).toMatch(
        /Never reached: `door == 2`[^]*`door == 1`, exactly: `0 ≤ x < 4`/
    );
});

test('a verdict outside the scope stands, and says why', async () => {
    await client.set(uri, DOOR.replace('!Door.stuck', '\\EF(Door.shut)'));
    await click('▶ Check');
    await click('Certify');
    await lens('Not certified');
    expect(await client.until(() => client.messages[0])).toMatch(/^Safe is valid, but not certified: .* some run\.$/);
});
