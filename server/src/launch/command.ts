// The entry point of `pes`. The order matters: the first worker is to start before the command's bundle is loaded.
import './early-worker.js';
import './launcher.js';
