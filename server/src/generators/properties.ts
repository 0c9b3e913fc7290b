// The patterns of the protocols' properties. Each is written twice: with shorthands such as `\AG`, and as plain equations.

/** `modern` goes into the readable file and the network, and `classic` into the file with one property. */
export interface Property {
    /** One equation, with shorthands where there are any, given its own name. */
    readonly modern: (self: string) => { readonly sign: 'mu' | 'nu'; readonly body: string };
    /** Equations for X, X2 and so on, with no shorthands. They may use a clock z. */
    readonly classic: readonly string[];
}

function withShorthand(body: string, ...classic: string[]): Property {
    return { modern: () => ({ sign: 'nu', body }), classic };
}

/** For a property that no shorthand covers. */
function asEquation(sign: 'mu' | 'nu', body: (self: string) => string): Property {
    return { modern: self => ({ sign, body: body(self) }), classic: [`${sign} X = ${body('X')}`] };
}

const hasClocks = (condition: string): boolean => /\b[xyz]\d*\b/.test(condition);

function encodeAlways(self: string, a: string): string {
    return hasClocks(a)
        ? `nu ${self} = \\forall time((${a}) && \\AllAct(${self}))`
        : `nu ${self} = (${a}) && \\forall time(\\AllAct(${self}))`;
}

function encodeReachable(self: string, a: string): string {
    return `mu ${self} = \\exists time((${a}) || \\ExistAct(${self}))`;
}

function encodeInevitable(self: string, a: string): string {
    return hasClocks(a)
        ? `mu ${self} = \\forall time\\rel[(${a})]((${a}) || \\AllAct(${self})) && (UnableWaitInf || \\exists time((${a})))`
        : `mu ${self} = (${a}) || (UnableWaitInf && \\forall time(\\AllAct(${self})))`;
}

function encodeWhenever(trigger: string, consequence: string): string {
    return `nu X = \\forall time(((${trigger}) -> ${consequence}) && \\AllAct(X))`;
}

export function always(a: string): Property {
    return withShorthand(`\\AG(${a})`, encodeAlways('X', a));
}

export function reachable(a: string): Property {
    return withShorthand(`\\EF(${a})`, encodeReachable('X', a));
}

export function reachableAfter(time: number, a: string): Property {
    return withShorthand(`\\EF[>= ${time}](${a})`, 'mu X = X2[z]', encodeReachable('X2', `${a} && z >= ${time}`));
}

/** Some run passes through these conditions in turn. */
export function reachableInTurn(a: string, b: string, c: string): Property {
    return withShorthand(
        `\\EF(${a} && \\EF(${b} && \\EF(${c})))`,
        encodeReachable('X', `${a} && X2`),
        encodeReachable('X2', `${b} && X3`),
        encodeReachable('X3', c)
    );
}

export function inevitable(a: string): Property {
    return withShorthand(`\\AF(${a})`, encodeInevitable('X', a));
}

export function leadsTo(trigger: string, a: string, within?: string): Property {
    return within
        ? withShorthand(
              `\\AG(${trigger} -> \\AF[<= ${within}](${a}))`,
              encodeWhenever(trigger, 'X2[z]'),
              encodeInevitable('X2', `${a} && z <= ${within}`)
          )
        : withShorthand(`\\AG(${trigger} -> \\AF(${a}))`, encodeWhenever(trigger, 'X2'), encodeInevitable('X2', a));
}

/** Once it holds, it holds for good. */
export function stable(a: string): Property {
    return withShorthand(`\\AG(${a} -> \\AG(${a}))`, encodeWhenever(a, 'X2'), encodeAlways('X2', a));
}

export function until(a: string, b: string): Property {
    return withShorthand(
        `\\AU(${a}, ${b})`,
        `mu X = \\forall time\\rel[(${b})](((${a}) || (${b})) && ((${b}) || \\AllAct(X))) && (UnableWaitInf || \\exists time\\rel[(${a})]((${b})))`
    );
}

/** `until`, for those runs only that take infinitely many transitions. */
export function untilOnBusyRuns(a: string, b: string): Property {
    return asEquation('mu', self => `(${b}) || ((${a}) && \\forall time(\\AllAct(${self})))`);
}

/** `last` is the form that the condition takes after the last transition. */
export function withinTransitions(count: number, a: string, last: string = `(${a})`): Property {
    return asEquation('nu', () => `\\forall time((${a}) || \\AllAct(`.repeat(count) + last + '))'.repeat(count));
}
