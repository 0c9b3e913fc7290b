import { mixedNetworks } from './mixed.ts';
import { looseNetworks, nearlySymmetricNetworks, symmetricNetworks } from './replicated.ts';

export const NETWORK_FAMILIES = {
    'channels': mixedNetworks({}),
    'priorities': mixedNetworks({ priorities: true }),
    'data': mixedNetworks({ data: true }),
    'clocks': mixedNetworks({ clocks: true }),
    'formula updates': mixedNetworks({ updates: true }),
    'errors': mixedNetworks({ errors: true }),
    'everything': mixedNetworks({ priorities: true, data: true, clocks: true, errors: true }),
    'symmetric': symmetricNetworks,
    'nearly symmetric': nearlySymmetricNetworks,
    'loosely coupled': looseNetworks
};
