// Random runs spend their time in the model's expressions, so those become JavaScript, which the engine optimises.
// The source is made of numbers, operators and names of our own. No text of the user's ever gets into it.
import type { Span } from '../../model/span.js';

/** Stands for a function of the script, which exists once the script is linked. */
export type FunctionName = `f${number}`;

/** JavaScript source under construction: a list of functions, and a table of the places that they report errors at. */
export class Script {
    readonly spans: Span[] = [];
    private readonly functions: string[] = [];
    private readonly arrays: string[] = [];
    /** Alike processes have many alike conditions, and one function for all gets optimised sooner. */
    private readonly bySource = new Map<string, FunctionName>();

    define(parameters: string, body: string): FunctionName {
        const source = `(${parameters}) { ${body} }`;
        let name = this.bySource.get(source);
        if (!name) {
            name = `f${this.functions.length}`;
            this.functions.push(`function ${name}${source}`);
            this.bySource.set(source, name);
        }
        return name;
    }

    /** The name of a new array of integers, which all the functions can use. */
    scratch(length: number): string {
        const name = `scratch${this.arrays.length}`;
        this.arrays.push(`const ${name} = new Int32Array(${length});`);
        return name;
    }

    /** The number by which compiled code names a place in the user's text. */
    placeOf(span: Span): number {
        return this.spans.push(span) - 1;
    }

    /** Compiles the functions, with only the keys of `support` and what `prelude` declares in their scope. */
    link(support: Record<string, unknown>, prelude: string = ''): <F>(name: FunctionName) => F {
        const names = this.functions.map((_, number) => `f${number}`);
        const source = [
            '"use strict";',
            `const { ${Object.keys(support).join(', ')} } = support;`,
            'let steps = 0;',
            prelude,
            ...this.arrays,
            ...this.functions,
            `return [${names.join(', ')}];`
        ].join('\n');
        const linked: unknown[] = new Function('support', source)(support);
        return <F>(name: FunctionName): F => linked[Number(name.slice(1))] as F;
    }
}

export function literal(value: number): string {
    return value < 0 ? `(${value})` : `${value}`;
}
