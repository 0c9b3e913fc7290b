import fc from 'fast-check';

export const pick = values => fc.constantFrom(...values);
export const upTo = max => fc.integer({ min: 0, max });
export const list = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength });
export const record = shape => fc.record(shape, { noNullPrototype: true });
export const tagged = (kind, shape = {}) => record({ kind: fc.constant(kind), ...shape });
export const weighted = (...options) =>
    fc.oneof(...options.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary })));
export const rarely = (arbitrary, otherwise, odds = 4) => weighted([odds, fc.constant(otherwise)], [1, arbitrary]);
export const ORDERS = ['<', '<=', '==', '>=', '>'];
