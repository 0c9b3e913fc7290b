// Preloaded into a server under test. It lets the test count and kill its workers and weigh its memory, by signals.
const threads = require('node:worker_threads');
const { writeFileSync } = require('node:fs');

if (threads.isMainThread) {
    const workers = new Set();
    process.on('worker', worker => workers.add(worker.on('exit', () => workers.delete(worker))));
    process.on('SIGUSR2', () => workers.forEach(worker => worker.terminate()));
    process.on('SIGHUP', () => {
        globalThis.gc();
        const { heapUsed, rss } = process.memoryUsage();
        writeFileSync(process.env.PES_PROBE_FILE, JSON.stringify({ heapUsed, rss, workers: workers.size }));
    });
}
