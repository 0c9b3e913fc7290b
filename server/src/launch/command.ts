import './early-worker.js';
import '../cli/main.js';
