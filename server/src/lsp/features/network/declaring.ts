// Quick fixes that declare a name which a network, or an equation about it, uses but does not have.
import { AstUtils } from 'langium';
import { declareName } from '../../../language/pes/declaration-fixes.js';
import type { LineMap } from '../../../language/common/line-map.js';
import * as ast from '../../../language/network/generated/ast.js';
import { rangeOfName, rangeOfNode } from '../../../language/network/ranges.js';
import { ownerOf } from '../../../language/network/sites.js';
import type { NetworkSyntax } from '../../../language/network/syntax/parse.js';
import { at, quote, replaceWith, type Fix, type Problem, type TextRange } from '../../../language/common/problems.js';
import type { XmlElement } from '../../../language/uppaal/xml-tree.js';
import type { Names } from '../names.js';

const DECLARATIONS = {
    clock: (name: string) => `clock ${name};`,
    variable: (name: string) => `int ${name};`,
    constant: (name: string) => `const int ${name} = 1;`,
    channel: (name: string) => `chan ${name};`
};

type Kind = keyof typeof DECLARATIONS;
type Insertion = readonly [range: TextRange, text: string];

/** A clock goes into the template that uses it, and all else among the global declarations. */
export function declarationFixes(names: Names, problem: Problem): Fix[] {
    const use = problem.code === 'unknown-name' ? undeclaredNameAt(names, problem) : undefined;
    if (!use) {
        return [];
    }
    const name = use.declaration.$refText;
    const { analysis, foreign } = names.reading;
    const root = AstUtils.findRootNode(use);
    const template = AstUtils.getContainerOfType(use, ast.isTemplate);
    // The name may be declared further down, or be that of a process's member. Then a second declaration is no fix.
    const isDeclared = names.declarationsOf(name).some(({ node }) => {
        const owner = node && ownerOf(node);
        return !owner || owner === template || !ast.isNetwork(root);
    });
    if (isDeclared) {
        return [];
    }
    if (!ast.isNetwork(root)) {
        const kinds = kindsFitting(use).filter(kind => kind === 'clock' || kind === 'constant');
        return analysis ? kinds.map(kind => declareName(name, kind, analysis.syntax)) : [];
    }
    const xml = foreign?.format === 'uppaal-xml' ? foreign.root : undefined;
    return kindsFitting(use).map(kind => {
        const owner = kind === 'clock' ? template : undefined;
        const declaration = DECLARATIONS[kind](name);
        const [range, text] = xml
            ? intoXml(declaration, owner, xml, names.reading.lines)
            : intoText(declaration, owner, names.network!);
        const what = owner ? `${kind} of ${owner.name}` : `global ${kind}`;
        return replaceWith(range, text, `Declare ${quote(name)} as a ${what}`);
    });
}

function undeclaredNameAt({ parts }: Names, { offset }: TextRange): ast.Name | undefined {
    return parts
        .flatMap(({ origin, tree }) => (tree && origin.file === undefined ? [tree] : []))
        .flatMap(tree => AstUtils.streamAst(tree).filter(ast.isName).toArray())
        .find(use => rangeOfNode(use).offset === offset && !use.declaration.ref);
}

/** What the name could be where it stands, the most likely first. */
function kindsFitting(use: ast.Name): Kind[] {
    const parent = use.$container;
    if (ast.isSync(parent)) {
        return ['channel'];
    }
    if (use.$containerProperty === 'receiver') {
        return ast.isPostfix(parent) ? ['variable'] : [];
    }
    const isInDeclaration = AstUtils.hasContainerOfType(
        use,
        node => ast.isType(node) || ast.isVariable(node) || ast.isInstantiation(node)
    );
    if (isInDeclaration) {
        return ['constant'];
    }
    if (ast.isChain(parent)) {
        const isAssigned = ['=', ':='].includes(parent.operators[use.$containerIndex!]);
        if (isAssigned) {
            return ['clock', 'variable'];
        }
        const looksConstant = /^[A-Z][A-Z\d_]*$/.test(use.declaration.$refText);
        return looksConstant ? ['constant', 'clock', 'variable'] : ['clock', 'variable', 'constant'];
    }
    const isResetByFormula = ast.isIndex(parent) && parent.isBraced;
    return isResetByFormula ? ['clock'] : ['variable', 'constant'];
}

/** It comes before all other declarations, since any of them may use it. */
function intoText(declaration: string, owner: ast.Template | undefined, { tokens, origin }: NetworkSyntax): Insertion {
    const { lines } = origin;
    const headEnd = owner && (owner.parameters ? rangeOfNode(owner.parameters) : rangeOfName(owner)).end;
    const index = headEnd ? tokens.findIndex(token => token.offset >= headEnd && token.text === '{') : 0;
    const brace = tokens[index];
    if (brace.text !== '{') {
        return [at(brace.offset), `${declaration}${lines.lineEnd}`];
    }
    const nextLineStart = lines.startOf(lines.lineAt(brace.offset) + 1);
    const endsItsLine = /^\s*(\/\/.*\s*)?$/.test(lines.text.slice(brace.end, nextLineStart));
    if (!endsItsLine) {
        return [at(brace.end), ` ${declaration}`];
    }
    const [indent] = /^[ \t]*/.exec(lines.textOf(lines.lineAt(tokens[index + 1].offset)))!;
    return [at(nextLineStart), `${indent}${declaration}${lines.lineEnd}`];
}

function intoXml(declaration: string, owner: ast.Template | undefined, root: XmlElement, lines: LineMap): Insertion {
    const parent = owner ? root.children.find(({ offset }) => offset === rangeOfNode(owner).offset)! : root;
    const element = parent.children.find(({ name }) => name === 'declaration');
    const whole = `<declaration>${declaration}</declaration>`;
    if (!element) {
        // UPPAAL wants the elements in their order.
        const follower = parent.children.find(({ name }) => !['imports', 'name', 'parameter'].includes(name))!;
        return [at(follower.offset), whole];
    }
    const isEmpty = element.content.end <= element.content.offset;
    return isEmpty ? [element, whole] : [at(element.content.offset), `${declaration}${lines.lineEnd}`];
}
