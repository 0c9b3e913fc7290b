// Observations are shaped so that an addition is always a new key.

export const keyed = (items, keyOf, valueOf = item => item) =>
    Object.fromEntries(items.map(item => [keyOf(item), valueOf(item)]));
export const setOf = names =>
    keyed(
        names,
        name => name,
        () => true
    );
export const mapValues = (object, change) =>
    keyed(
        Object.entries(object),
        ([key]) => key,
        ([, value]) => change(value)
    );

/** Wording, times and the checker's own counts are promised only as types. */
const FREE = new Set(['message', 'reason', 'label', 'parseMs', 'checkMs']);

/** As JSON, without what may differ from one run or one release to the next. */
export function steady(observation) {
    return JSON.parse(
        JSON.stringify(observation, (key, value) => {
            if (key === 'diagnostics') {
                return keyed(value, ({ code, line, column }) => `${code} ${line}:${column}`);
            }
            if (key === 'reductions') {
                return Array.isArray(value) ? 'a list' : value;
            }
            const isFree = FREE.has(key) || (key === 'states' && typeof value === 'number');
            return isFree && value !== undefined ? `a ${typeof value}` : value;
        })
    );
}

const isNested = value => typeof value === 'object' && value !== null;

/** What was removed or changed, by its path. New keys pass; a list must keep its length. */
export function differences(released, present, path = '') {
    if (!isNested(released) || !isNested(present) || Array.isArray(released) !== Array.isArray(present)) {
        return released === present ? [] : [`${path}: ${JSON.stringify(released)} became ${JSON.stringify(present)}`];
    }
    if (Array.isArray(released) && released.length !== present.length) {
        return [`${path}: ${released.length} items became ${present.length}`];
    }
    return Object.keys(released).flatMap(key => differences(released[key], present[key], `${path}/${key}`));
}
