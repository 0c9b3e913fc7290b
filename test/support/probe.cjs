// Preloaded into a server under test. It lets the test count and kill its workers, and weigh its memory.
if (require('node:worker_threads').isMainThread) {
    const workers = new Set();
    process.on('worker', worker => workers.add(worker.on('exit', () => workers.delete(worker))));
    process.on('message', order => {
        if (order === 'kill workers') {
            workers.forEach(worker => worker.terminate());
        }
        globalThis.gc();
        process.send({ ...process.memoryUsage(), workers: workers.size });
    });
}
