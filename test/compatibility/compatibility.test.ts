// Compares the present build with what each release in releases.mjs answered and exported.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { otherFilesOf } from '../../client/src/run-view/messages.ts';
import { readRunFile } from '../../client/src/run-view/run-file.ts';
import { resolvePath } from '../../server/src/protocol/paths.ts';
import { differences } from './comparing.mjs';
import { withServer } from './observe-server.mjs';
import { observersOf, recordPathOf, RELEASES } from './releases.mjs';

// Each part is observed once, however many releases promised it.
test.each(observersOf(RELEASES.at(-1)))(
    'nothing that a release promised is gone or changed: %s',
    async (part, observe) => {
        const present = await observe();
        const promising = RELEASES.filter(release => observersOf(release).some(([name]) => name === part));
        const broken = promising.flatMap(release => {
            const released = JSON.parse(readFileSync(recordPathOf(release), 'utf8'))[part];
            return differences(released, present, part)
                .filter(difference => !release.corrected.some(path => difference.startsWith(path)))
                .map(difference => `${release.version}: ${difference}`);
        });
        expect(broken).toEqual([]);
    }
);

/** Hands a run and its texts to the server as the extension does, and gives what the run view gets back. */
async function openRun(client, id, text) {
    const { title, source, otherSources, fileName, set, trace } = readRunFile(text);
    const uri = otherSources ? `pes-run://${id}/${encodeURIComponent(fileName)}` : `untitled:${id}`;
    for (const [path, other] of Object.entries(otherSources ?? {})) {
        client.files.set(resolvePath(uri, path), `\uFEFF${other}`);
    }
    await client.set(uri, source);
    return client.request('pes/importRun', { uri, title, run: trace, set });
}

test.each(RELEASES)('each kind of run that release $version exported opens whole', ({ runs }) =>
    withServer({ files: new Map() }, async client => {
        const endings = new Set();
        for (const name of readdirSync(runs)) {
            const text = readFileSync(join(runs, name), 'utf8');
            const { title, source, otherSources = {}, set, trace } = JSON.parse(text);
            const shown = await openRun(client, name, text);
            expect(
                [shown.title, shown.model.source, Object.fromEntries(otherFilesOf(shown.model)), shown.set, shown.run],
                name
            ).toEqual([title, source, otherSources, set, trace]);
            endings.add(trace.end?.kind);
        }
        // A simulation has no ending.
        expect(endings).toEqual(new Set(['state', 'loop', 'diverges', 'stuck', 'branches', undefined]));
    })
);

test.each([
    ['a new key', { a: [{ b: 1, c: 2 }], d: 3 }, []],
    ['a changed value', { a: [{ b: '1' }] }, ['/a/0/b: 1 became "1"']],
    ['a removed key', { a: [{}] }, ['/a/0/b: 1 became undefined']],
    ['a longer list', { a: [{ b: 1 }, { b: 1 }] }, ['/a: 1 items became 2']],
    ['a list that became an object', { a: { 0: { b: 1 } } }, ['/a: [{"b":1}] became {"0":{"b":1}}']]
])('the comparison judges %s', (_, present, found) => {
    expect(differences({ a: [{ b: 1 }] }, present)).toEqual(found);
});
