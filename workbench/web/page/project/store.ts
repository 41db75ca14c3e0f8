// Projects in the browser's IndexedDB. Its version is that of the format: see docs/web.md.

import type { Bytes } from "../../protocol";
import type { Origin } from "../room";
import { Project, type Settings } from "./project";

const VERSION = 1;
const STORES = ["projects", "files", "rooms"];

/** A room that the user has worked on, with what its terminals showed. */
export interface KeptRoom extends Origin {
    room: Bytes;
    printed: [string, string][];
}

export interface Entry extends Settings {
    /** Counts the writes, so that one window does not undo another's. */
    revision: number;
    changed: number;
}

export interface Stored {
    project: Project;
    revision: number;
    kept: KeptRoom | undefined;
}

export interface Update {
    settings: Settings;
    revision: number;
    files: [string, Bytes | undefined][];
    /** Null removes it. */
    kept: KeptRoom | null | undefined;
}

function outcome<Result>(request: IDBRequest<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
    });
}

function completion(transaction: IDBTransaction): Promise<void> {
    return new Promise((resolve, reject) => {
        transaction.oncomplete = () => resolve();
        transaction.onabort = () => reject(transaction.error);
    });
}

/** An array comes after every string. */
function filesOf(id: string): IDBKeyRange {
    return IDBKeyRange.bound([id], [id, []]);
}

export class Store {
    private database: Promise<IDBDatabase> | undefined;

    async list(): Promise<Entry[]> {
        const projects = (await this.begin("readonly")).objectStore("projects");
        const entries = await outcome<Entry[]>(projects.getAll());
        return entries.sort((one, other) => other.changed - one.changed);
    }

    async read(id: string): Promise<Stored | undefined> {
        const transaction = await this.begin("readonly");
        const [entry, files, kept] = await Promise.all([
            outcome<Entry | undefined>(transaction.objectStore("projects").get(id)),
            outcome<{ name: string; bytes: Bytes }[]>(
                transaction.objectStore("files").getAll(filesOf(id)),
            ),
            outcome<KeptRoom | undefined>(transaction.objectStore("rooms").get(id)),
        ]);
        if (entry === undefined) {
            return undefined;
        }
        const { revision, changed: _, ...settings } = entry;
        const project = new Project(
            settings,
            files.map(({ name, bytes }) => [name, bytes]),
        );
        return { project, revision, kept };
    }

    /** All or nothing. It gives false if what is stored is no longer of that revision. */
    async write({ settings, revision, files, kept }: Update): Promise<boolean> {
        const transaction = await this.begin("readwrite");
        const projects = transaction.objectStore("projects");
        const id = settings.id;
        if (((await outcome<Entry | undefined>(projects.get(id)))?.revision ?? 0) !== revision) {
            return false;
        }
        projects.put({ ...settings, revision: revision + 1, changed: Date.now() }, id);
        for (const [name, bytes] of files) {
            if (bytes === undefined) {
                transaction.objectStore("files").delete([id, name]);
            } else {
                transaction.objectStore("files").put({ name, bytes }, [id, name]);
            }
        }
        if (kept === null) {
            transaction.objectStore("rooms").delete(id);
        } else if (kept !== undefined) {
            transaction.objectStore("rooms").put(kept, id);
        }
        await completion(transaction);
        return true;
    }

    async remove(id: string): Promise<void> {
        const transaction = await this.begin("readwrite");
        transaction.objectStore("projects").delete(id);
        transaction.objectStore("files").delete(filesOf(id));
        transaction.objectStore("rooms").delete(id);
        await completion(transaction);
    }

    private async begin(mode: IDBTransactionMode): Promise<IDBTransaction> {
        if (this.database === undefined) {
            const request = indexedDB.open("isere", VERSION);
            request.onupgradeneeded = () =>
                STORES.map((name) => request.result.createObjectStore(name));
            this.database = outcome(request);
        }
        return (await this.database).transaction(STORES, mode);
    }
}

/** For what is no loss if it is forgotten, such as the theme. */
export function recall(name: string): string | null {
    try {
        return localStorage.getItem(`isere ${name}`);
    } catch {
        return null;
    }
}

export function remember(name: string, value: string): void {
    try {
        localStorage.setItem(`isere ${name}`, value);
    } catch {
        // The saver tells of storage that is full or forbidden.
    }
}
