// The engine's working folder, and what has changed in it that the page does not know.

import type { FileSystem } from "isere:engine";
import type { FileChange } from "../protocol";

const ROOT = "/project";
const ASIDE = "/aside";

/** Emscripten 3.1.6 keeps a file that another is renamed over, and finds it again once that is gone. */
function mendRenaming(system: FileSystem): void {
    const rename = system.rename;
    const isFile = (path: string): boolean =>
        system.analyzePath(path).exists && !system.isDir(system.stat(path).mode);
    system.rename = (from, to) => {
        if (isFile(from) && isFile(to) && system.stat(from).ino !== system.stat(to).ino) {
            system.unlink(to);
        }
        rename(from, to);
    };
}

export class Folder {
    private readonly stamps = new Map<string, string>();

    constructor(private readonly system: FileSystem) {
        mendRenaming(system);
        system.mkdirTree(ASIDE);
        system.mkdirTree(ROOT);
        system.chdir(ROOT);
    }

    put(files: FileChange[], afresh: boolean): void {
        if (afresh) {
            this.empty("");
            this.stamps.clear();
        }
        for (const { name, bytes } of files) {
            if (this.stamps.delete(name)) {
                this.system.unlink(`${ROOT}/${name}`);
            }
            if (bytes !== null) {
                this.system.mkdirTree(`${ROOT}/${name.slice(0, name.lastIndexOf("/") + 1)}`);
                this.system.writeFile(`${ROOT}/${name}`, bytes, { canOwn: true });
                this.stamps.set(name, this.stamp(name));
            }
        }
    }

    /** Has some work done in another folder, which holds just these files. */
    aside<Result>(files: FileChange[], work: () => Result): Result {
        this.system.chdir(ASIDE);
        for (const { name, bytes } of files) {
            this.system.writeFile(name, bytes ?? new Uint8Array(), { canOwn: true });
        }
        const result = work();
        for (const name of new Set(files.map((file) => file.name))) {
            this.system.unlink(name);
        }
        this.system.chdir(ROOT);
        return result;
    }

    takeChanges(): FileChange[] {
        const changes: FileChange[] = [];
        const gone = new Set(this.stamps.keys());
        for (const name of this.files("")) {
            const stamp = this.stamp(name);
            gone.delete(name);
            if (stamp !== this.stamps.get(name)) {
                this.stamps.set(name, stamp);
                changes.push({ name, bytes: this.system.readFile(`${ROOT}/${name}`) });
            }
        }
        for (const name of gone) {
            this.stamps.delete(name);
            changes.push({ name, bytes: null });
        }
        return changes;
    }

    /** The engine replaces a file by another, so the number tells even within a millisecond. */
    private stamp(name: string): string {
        const status = this.system.stat(`${ROOT}/${name}`);
        return `${status.ino} ${status.size} ${status.mtime.getTime()}`;
    }

    private entries(prefix: string): string[] {
        const names = this.system.readdir(`${ROOT}/${prefix}`);
        return names.filter((name) => name !== "." && name !== "..").map((name) => prefix + name);
    }

    private isFolder(name: string): boolean {
        return this.system.isDir(this.system.stat(`${ROOT}/${name}`).mode);
    }

    private files(prefix: string): string[] {
        return this.entries(prefix).flatMap((name) =>
            this.isFolder(name) ? this.files(`${name}/`) : [name],
        );
    }

    private empty(prefix: string): void {
        for (const name of this.entries(prefix)) {
            if (this.isFolder(name)) {
                this.empty(`${name}/`);
                this.system.rmdir(`${ROOT}/${name}`);
            } else {
                this.system.unlink(`${ROOT}/${name}`);
            }
        }
    }
}
