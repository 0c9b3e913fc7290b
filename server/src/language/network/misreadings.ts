import { problem, quote, replaceWith, type Problem } from '../common/problems.js';
import * as ast from './generated/ast.js';
import { rangeOfName } from './ranges.js';
import { declaredBy, scopeInside } from './scopes.js';
import { sitesIn } from './sites.js';
import type { NetworkSyntax } from './syntax/parse.js';

/** Warnings of legal text that is likely to mean something other than its author thinks. */
export function misreadings(syntax: NetworkSyntax): Problem[] {
    const { items } = syntax.tree;
    const globals = new Map(items.flatMap(declaredBy).map(named => [named.name, named]));
    return [
        ...arrowsThatCompare(syntax),
        ...items.filter(ast.isTemplate).flatMap(node => [...hidingSelects(node), ...hidingLocations(node, globals)])
    ];
}

/** Before a number, `=>` can only be the old comparison. */
function arrowsThatCompare({ tokens, origin }: NetworkSyntax): Problem[] {
    const message = "'=>' is an old spelling of '>=', and is read as that. For an implication, write 'imply'.";
    return tokens
        .filter(
            ({ kind, offset }, index) =>
                kind === '>=' && origin.lines.text[offset] === '=' && tokens[index + 1]?.kind !== 'NUMBER'
        )
        .map(token => problem('old-comparison', token, message, replaceWith(token, ' imply ', "Change to 'imply'")));
}

function hidingSelects(template: ast.Template): Problem[] {
    const scope = scopeInside(template);
    return template.edges
        .flatMap(({ select }) => select?.binders ?? [])
        .filter(({ name }) => ['Variable', 'Parameter'].includes(scope.getElement(name)?.type ?? ''))
        .map(binder =>
            problem(
                'hidden-name',
                rangeOfName(binder),
                `This select hides the ${quote(binder.name)} that is declared outside: the edge cannot read it, and the choice is not stored in it. Give one of them another name.`
            )
        );
}

function hidingLocations({ locations, edges }: ast.Template, globals: ReadonlyMap<string, ast.Named>): Problem[] {
    const namesakes = locations.filter(({ name }) => globals.has(name));
    const labels =
        namesakes.length === 0
            ? []
            : [
                  ...locations.map(({ invariant }) => invariant),
                  ...edges.flatMap(({ guard, sync, update }) => [guard, sync, update])
              ];
    const used = new Set(labels.flatMap(label => (label ? sitesIn(label) : [])).map(site => site.declaration));
    return namesakes
        .filter(({ name }) => used.has(globals.get(name)))
        .map(location =>
            problem(
                'hidden-name',
                rangeOfName(location),
                `This location has the same name as the global ${quote(location.name)}, which its template uses. Here the name means the global, but in UPPAAL the location hides it. Give one of them another name.`
            )
        );
}
