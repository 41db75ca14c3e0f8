// A project in a link's fragment: "#isere1." and, in base 64 for URLs, its JSON as zlib packs it.

import { deflate, fromBase64, fromText, inflate, toBase64 } from "../../bytes";
import { MEGABYTE } from "../figures";
import { Project } from "./project";

const VERSION = 1;
const MOST_BYTES = MEGABYTE; // of the files together
const MOST_FILES = 500;
const LONGEST_FRAGMENT = 1.5 * MEGABYTE;
const LONGEST_TITLE = 100;
const FROM_A_LINK = " (from a link)";
const TOO_LARGE = `a link carries at most 1 MB, in ${MOST_FILES} files`;

interface Carried {
    title: string;
    command: string;
    /** Each name, and its bytes in base 64. */
    files: [string, string][];
}

function isCarried(value: unknown): value is Carried {
    const { title, command, files } = (value ?? {}) as Record<string, unknown>;
    const isFile = (file: unknown): boolean =>
        Array.isArray(file) && file.length === 2 && file.every((part) => typeof part === "string");
    return (
        typeof title === "string" &&
        typeof command === "string" &&
        Array.isArray(files) &&
        files.every(isFile)
    );
}

function checkSize(project: Project): void {
    const bytes = [...project.files.values()].reduce((sum, file) => sum + file.length, 0);
    if (bytes > MOST_BYTES || project.files.size > MOST_FILES) {
        throw new RangeError(TOO_LARGE);
    }
}

export function isLink(fragment: string): boolean {
    return fragment.startsWith("#isere");
}

export async function toFragment(project: Project): Promise<string> {
    checkSize(project);
    const carried: Carried = {
        title: project.title,
        command: project.command,
        files: [...project.files].map(([name, bytes]) => [name, toBase64(bytes)]),
    };
    const packed = toBase64(await deflate(fromText(JSON.stringify(carried))));
    return `#isere${VERSION}.${packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(packed: string): Promise<Project> {
    const bytes = await inflate(
        fromBase64(packed.replaceAll("-", "+").replaceAll("_", "/")),
        2 * MOST_BYTES,
    );
    const carried: unknown = JSON.parse(new TextDecoder().decode(bytes));
    if (!isCarried(carried)) {
        throw new TypeError("it is no project");
    }
    if (carried.files.length > MOST_FILES) {
        throw new RangeError(TOO_LARGE);
    }
    const project = new Project({
        title: carried.title.slice(0, LONGEST_TITLE).replace(FROM_A_LINK, "") + FROM_A_LINK,
        command: carried.command,
    });
    for (const [name, contents] of carried.files) {
        if (project.faultOfName(name) !== null) {
            throw new TypeError("it names no file");
        }
        project.files.set(name, fromBase64(contents));
    }
    checkSize(project);
    return project;
}

/** What it throws says what is wrong with the link. */
export async function fromFragment(fragment: string): Promise<Project> {
    const [, version, packed = ""] = /^#isere(\d+)\.(.*)$/.exec(fragment) ?? [];
    if (Number(version) > VERSION) {
        throw new Error("it was made by a later release of Isère");
    }
    if (fragment.length > LONGEST_FRAGMENT) {
        throw new Error(TOO_LARGE);
    }
    try {
        return await unpack(packed);
    } catch (error) {
        throw new Error(
            error instanceof RangeError
                ? TOO_LARGE
                : "it is damaged, or was cut short when it was copied",
        );
    }
}
