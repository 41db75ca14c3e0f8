// The worker: it holds the engine, answers the page's requests in order, and between them lets the
// room run. It tells the page once that something has happened, and waits for it to look.

import instantiate, { type Instance } from "isere:engine";
import { fromBase64, fromText, inflate } from "../bytes";
import type { Look, Message, Request } from "../protocol";
import { Folder } from "./folder";

const KEPT_ROOM = "/tmp/the room as it was left";

/** What the programs write on standard output and standard error. */
const written: number[] = [];

function send(message: Message): void {
    postMessage(message);
}

function takeWritten(): string {
    return new TextDecoder().decode(new Uint8Array(written.splice(0)));
}

class Host {
    private readonly folder: Folder;
    private readonly atOnce = new MessageChannel();
    private timer: ReturnType<typeof setTimeout> | undefined;
    private due = false;
    private told = false;

    constructor(private readonly engine: Instance) {
        this.folder = new Folder(engine.FS);
        this.atOnce.port1.onmessage = () => guarded(() => this.advance());
    }

    answer(request: Request): unknown {
        const answer = this.carryOut(request);
        clearTimeout(this.timer);
        this.advanceSoon();
        return answer;
    }

    private carryOut(request: Request): unknown {
        const files = this.engine.FS;
        if (request.method === "put") {
            this.folder.put(request.files, request.afresh);
            return null;
        }
        if (request.method === "look") {
            const look = this.call(request) as Look;
            const recording = look.room?.recording;
            if (recording !== undefined) {
                recording.added = this.engine.HEAPU8.slice(
                    ...(recording.added as unknown as [number, number]),
                );
            }
            this.told = false;
            return { ...look, said: look.said + takeWritten(), files: this.folder.takeChanges() };
        }
        if (request.method === "suggest") {
            return this.folder.aside(request.files, () => this.call({ ...request, files: [] }));
        }
        if (request.method === "keep") {
            return this.call({ ...request, path: KEPT_ROOM }) ? files.readFile(KEPT_ROOM) : null;
        }
        if (request.method === "open" && request.kept !== undefined) {
            files.writeFile(`${KEPT_ROOM}.saved`, request.kept);
            return this.call({ method: "open", words: ["isere-sim", `${KEPT_ROOM}.saved`] });
        }
        return this.call(request);
    }

    private call(request: object): unknown {
        const text = JSON.stringify(request, (_, value: unknown) =>
            typeof value === "string" ? value.toWellFormed() : value,
        );
        const bytes = fromText(`${text}\0`);
        const address = this.engine._malloc(bytes.length);
        if (address === 0) {
            throw new Error("it has no more memory");
        }
        this.engine.HEAPU8.set(bytes, address);
        const answer = this.engine.UTF8ToString(this.engine._engine_answer(address));
        this.engine._free(address);
        return JSON.parse(answer);
    }

    /** A timer of no length would soon be held to 4 ms. */
    private advanceSoon(): void {
        if (!this.due) {
            this.due = true;
            this.atOnce.port2.postMessage(null);
        }
    }

    private advance(): void {
        const before = this.engine._engine_slices();
        const patience = this.engine._engine_advance();
        this.due = false;
        if ((!this.told || patience < 0) && this.engine._engine_slices() !== before) {
            this.told = true;
            send({ kind: "stirred", rests: patience < 0 });
        }
        if (patience === 0) {
            this.advanceSoon();
        } else if (patience > 0) {
            this.timer = setTimeout(() => this.advanceSoon(), patience);
        }
    }
}

let crash: Message | undefined;

function guarded(work: () => void): void {
    try {
        if (crash === undefined) {
            work();
        }
    } catch (error) {
        noteCrash(error);
    }
    if (crash !== undefined) {
        send(crash);
    }
}

function noteCrash(error: unknown): undefined {
    const cause = takeWritten().trim() || (error instanceof Error ? error.message : String(error));
    crash = { kind: "crashed", cause };
}

async function start(packed: string): Promise<Host> {
    const write = (byte: number): number => written.push(byte);
    const wasmBinary = await inflate(fromBase64(packed));
    return new Host(
        await instantiate({ wasmBinary, stdin: () => null, stdout: write, stderr: write }),
    );
}

// The first message is the packed engine, and has no answer.
self.onmessage = ({ data: packed }: MessageEvent<string>): void => {
    const started = start(packed).catch(noteCrash);
    self.onmessage = async ({ data: request }: MessageEvent<Request>): Promise<void> => {
        const host = await started;
        guarded(() => send({ kind: "answer", answer: host?.answer(request) }));
    };
};
