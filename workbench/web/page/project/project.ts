// A project: some files, the command that runs them, and the breakpoints in their margins.

import type { Bytes, Place } from "../../protocol";
import { MEGABYTE } from "../figures";
import { Signal } from "../signal";

/** The engine's own limit on an input. */
export const LARGEST_FILE = 128 * MEGABYTE;
const LONGEST_NAME = 200;

export type Author = "editor" | "user" | "engine";

export interface Settings {
    id: string;
    title: string;
    /** Paragraphs, in which `code` stands between backquotes. */
    notes: string[];
    command: string;
    marks: Place[];
    /** The file in the editor, and the instrument beside it. */
    shown: string;
    view: string;
}

export class Project implements Settings {
    id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    title = "Untitled";
    notes: string[] = [];
    command = "";
    marks: Place[] = [];
    shown = "";
    view = "";
    readonly files = new Map<string, Bytes>();
    readonly fileChanged = new Signal<{ name: string; author: Author }>();
    readonly settingsChanged = new Signal<Partial<Settings>>();

    constructor(settings: Partial<Settings> = {}, files: Iterable<[string, Bytes]> = []) {
        Object.assign(this, settings);
        for (const [name, bytes] of files) {
            this.files.set(name, bytes);
        }
    }

    get settings(): Settings {
        const { id, title, notes, command, marks, shown, view } = this;
        return { id, title, notes, command, marks, shown, view };
    }

    change(settings: Partial<Settings>): void {
        Object.assign(this, settings);
        this.settingsChanged.tell(settings);
    }

    /** Null removes it. */
    setFile(name: string, bytes: Bytes | null, author: Author): void {
        if (bytes === null) {
            this.files.delete(name);
        } else {
            this.files.set(name, bytes);
        }
        this.fileChanged.tell({ name, author });
    }

    /** Why no file can have that name; or null if one can. */
    faultOfName(name: string): string | null {
        if (name.length > LONGEST_NAME || /\p{Cc}/u.test(name) || !name.isWellFormed()) {
            return `a file's name has at most ${LONGEST_NAME} characters, and no control characters`;
        }
        if (name.split("/").some((step) => ["", ".", "..", "__proto__"].includes(step))) {
            return `“${name}” is no name for a file of the project`;
        }
        const clash = [...this.files.keys()].find(
            (other) => other.startsWith(`${name}/`) || name.startsWith(`${other}/`),
        );
        return clash === undefined ? null : `“${name}” and “${clash}” cannot both be files`;
    }

    /** Such as NAME.old1. */
    spareName(name: string): string {
        let number = 1;
        while (this.files.has(`${name}.old${number}`)) {
            number++;
        }
        return `${name}.old${number}`;
    }
}
