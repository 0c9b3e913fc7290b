import fc from 'fast-check';
import { mixedNetworks } from './mixed.ts';
import { withQuery } from './queries.ts';
import { localNetworks, looseNetworks, nearlySymmetricNetworks, symmetricNetworks } from './replicated.ts';
import { strainedCopies, strainedNetworks } from './strained.ts';
import { twoSpeedNetworks } from './two-speeds.ts';
import { withSlip, writtenOut } from './written-out.ts';

export const NETWORK_FAMILIES = {
    channels: mixedNetworks({}),
    priorities: mixedNetworks({ priorities: true }),
    data: mixedNetworks({ data: true }),
    clocks: mixedNetworks({ clocks: true }),
    'formula updates': mixedNetworks({ updates: true }),
    errors: mixedNetworks({ errors: true }),
    everything: mixedNetworks({ priorities: true, data: true, clocks: true, errors: true }),
    queries: withQuery(
        fc.oneof(mixedNetworks({}), mixedNetworks({ priorities: true, clocks: true }), symmetricNetworks)
    ),
    symmetric: symmetricNetworks,
    'nearly symmetric': nearlySymmetricNetworks,
    'written out': writtenOut(symmetricNetworks),
    'written out, nearly symmetric': fc.oneof(
        writtenOut(nearlySymmetricNetworks),
        withSlip(writtenOut(symmetricNetworks))
    ),
    'loosely coupled': looseNetworks,
    'local clocks': localNetworks,
    'two speeds': twoSpeedNetworks,
    strained: strainedNetworks,
    'strained copies': strainedCopies
};
