import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

// The editor's own tokeniser, in the versions of the oldest VS Code that we support.
const wasm = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
    onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
    loadGrammar: async scope =>
        JSON.parse(readFileSync(`syntaxes/${scope.replace('source.', '')}.tmLanguage.json`, 'utf8'))
});

/** The words that are coloured as keywords. */
async function keywordsIn(language, text) {
    const grammar = await registry.loadGrammar(`source.${language}`);
    let stack = textmate.INITIAL;
    return text
        .split('\n')
        .flatMap(line => {
            const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
            stack = ruleStack;
            const keywords = tokens.filter(({ scopes }) => /^(keyword\.control|storage)/.test(scopes.at(-1)));
            return keywords.map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
        })
        .join(' ');
}

test.each([
    [
        'pes',
        'NETWORK: {\nprocess P() {\nclock x; // state\nstate a { x < 1 }; init a;\n}\nsystem P;\n}\nEQUATIONS: { 1: nu X = \\AG(!deadlock && P.state) }',
        'NETWORK process clock state init system EQUATIONS nu \\AG deadlock'
    ],
    ['pes', 'CONTROL: {state, int}\nTRANSITIONS: (int == 0)->(state = 1);', 'CONTROL TRANSITIONS'],
    [
        'uppaal',
        'chan c; process P() { state a; init a; }\nA[] not deadlock',
        'chan process state init A[] not deadlock'
    ],
    ['tchecker', '# edge:\nlocation:P:a{initial:}', 'location initial']
])('the keywords of a %s text', async (language, text, keywords) => {
    expect(await keywordsIn(language, text)).toBe(keywords);
});
