import type { WorkerRequest } from './messages.js';
import { serve } from './serve.js';

self.onmessage = (event: MessageEvent<WorkerRequest>) => serve(event.data, message => self.postMessage(message));
