/**
 * Why a certificate is not accepted:
 * - `scope`: no certificate can speak of this model or property;
 * - `input`: the file is damaged, too large or for another model;
 * - `fault`: an error at run time happens in one of its states;
 * - `proof`: it is well formed, but does not prove the property.
 */
export type RefusalKind = 'scope' | 'input' | 'fault' | 'proof';

/** The message is a clause for the user, with no full stop. */
export class Refusal extends Error {
    constructor(
        readonly kind: RefusalKind,
        message: string
    ) {
        super(message);
    }
}

/** Refuses a part of the model that has a field whose meaning this checker does not know. */
export function requireKnownFields(part: object, known: string): void {
    for (const [field, value] of Object.entries(part)) {
        if (value !== undefined && !` ${known} `.includes(` ${field} `)) {
            throw new Refusal('scope', `certificates do not cover a feature that is used here (${field})`);
        }
    }
}
