// The last keys before a reload. IndexedDB cannot be waited for as a page goes, so what it lacks
// is put into localStorage, and the next page takes it up.

import { fromBase64, toBase64 } from "../../bytes";
import type { FileChange } from "../../protocol";
import { MEGABYTE } from "../figures";
import type { Settings } from "./project";
import { recall, remember } from "./store";

const NAME = "unsaved 1";
const LARGEST_FILE = MEGABYTE;

export interface Unsaved {
    settings: Settings;
    /** That it was to follow. */
    revision: number;
    files: FileChange[];
}

export function leaveUnsaved({ files, ...rest }: Unsaved): void {
    const small = files.filter(({ bytes }) => bytes === null || bytes.length <= LARGEST_FILE);
    const texts = small.map(({ name, bytes }) => ({ name, bytes: bytes && toBase64(bytes) }));
    remember(NAME, JSON.stringify({ ...rest, files: texts, fragment: location.hash }));
}

/** With the link that it came from, if any. */
export function takeUnsaved(): (Unsaved & { fragment: string }) | undefined {
    const text = recall(NAME);
    remember(NAME, "");
    return text
        ? JSON.parse(text, (key, value) =>
              key === "bytes" && value !== null ? fromBase64(value) : value,
          )
        : undefined;
}
