import type { Model } from '../model/model.js';
import { FlatSystem } from './flat/flat-system.js';
import { NetworkSystem } from './network/network-system.js';
import type { System } from './system.js';

const systems = new WeakMap<Model, System>();

/** The transition system of a model. All checks of the model share it, and with it what it has compiled. */
export function systemOf(model: Model): System {
    let system = systems.get(model);
    if (!system) {
        system = model.network ? new NetworkSystem(model, model.network) : new FlatSystem(model);
        systems.set(model, system);
    }
    return system;
}
