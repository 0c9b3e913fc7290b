import type { Instance } from './values.js';

/** Serves `NETWORK: "gate.xml"`. It gives the network of that file, or a sentence that says why there is none. */
export type NetworkLoader = (path: string) => Instance | { readonly error: string };
