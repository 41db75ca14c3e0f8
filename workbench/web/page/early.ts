// Starts the worker, so that the engine is unpacked while the browser reads the page's main script.

import { packedFile } from "./dom";

declare const WORKER_SOURCE: string;

declare global {
    /** The one that is already under way, and after that a new one each time. */
    var takeWorker: () => Worker;
}

const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

function startWorker(): Worker {
    const worker = new Worker(address);
    worker.postMessage(packedFile("engine"));
    return worker;
}

const started = [startWorker()];
globalThis.takeWorker = () => started.pop() ?? startWorker();
