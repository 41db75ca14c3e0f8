// The page's end of the worker. One that crashes is replaced by another, which knows nothing.

import type { Calls, Message, Method } from "../protocol";
import { Signal } from "./signal";

/** What the requests that were under way are rejected with. */
export class Crash extends Error {}

interface Asker {
    resolve(answer: unknown): void;
    reject(crash: Crash): void;
}

export class Engine {
    /** The room has run on; with true, it now rests. Each is told once between two looks. */
    readonly stirred = new Signal<boolean>();
    readonly crashed = new Signal<string>();
    private readonly askers: Asker[] = [];
    private worker = this.start();

    ask<M extends Method>(method: M, asked: Calls[M]["asked"]): Promise<Calls[M]["answer"]> {
        this.worker.postMessage({ method, ...asked });
        return new Promise((resolve, reject) => {
            this.askers.push({
                resolve: (answer) => resolve(answer as Calls[M]["answer"]),
                reject,
            });
        });
    }

    restart(): void {
        this.worker = this.start();
    }

    private start(): Worker {
        const worker = takeWorker();
        worker.onmessage = ({ data }: MessageEvent<Message>) => this.hear(data);
        worker.onerror = (event) => this.hear({ kind: "crashed", cause: event.message });
        return worker;
    }

    private hear(message: Message): void {
        if (message.kind === "answer") {
            this.askers.shift()?.resolve(message.answer);
        } else if (message.kind === "stirred") {
            this.stirred.tell(message.rests);
        } else {
            this.worker.onmessage = null;
            this.worker.terminate();
            for (const asker of this.askers.splice(0)) {
                asker.reject(new Crash(message.cause));
            }
            this.crashed.tell(message.cause);
        }
    }
}
