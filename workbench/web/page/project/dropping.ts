// Files that the user brings, by dropping or choosing them.

import { areEqual } from "../../bytes";
import type { Bytes } from "../../protocol";
import { byId } from "../dom";
import { size } from "../figures";
import { causeOf, tell, warn } from "../notices";
import type { Room } from "../room";
import { joinWords } from "../words";
import { exampleOf } from "./gallery";
import { LARGEST_FILE, Project } from "./project";
import type { Shelf } from "./shelf";

const BOOTING_A_360 = [
    "`Run` loads the 360 from this volume. IBM's systems then wait for the operator: press `Request` at `Console 01F`, and type there.",
    "`Cards` puts a job into the reader. The command can take more of the room's parameters, such as `memory=64K`.",
];

/** By the room that is suggested. */
const NOTES = new Map([
    [
        "os8",
        [
            "`Run` boots this volume, and you type at the `Teletype`. What the system writes goes to the page's copy, which you can download from `Files`.",
        ],
    ],
    ["tape", BOOTING_A_360],
    ["disk", BOOTING_A_360],
]);

type Brought = [name: string, bytes: Bytes];

async function read(files: File[], project: Project): Promise<Brought[]> {
    const brought: Brought[] = [];
    const faults: string[] = [];
    for (const file of files) {
        try {
            const fault =
                file.size > LARGEST_FILE
                    ? `a file has at most ${size(LARGEST_FILE)}`
                    : project.faultOfName(file.name);
            if (fault !== null) {
                throw new Error(fault);
            }
            brought.push([file.name, new Uint8Array(await file.arrayBuffer())]);
        } catch (error) {
            faults.push(
                `“${file.name}” cannot be taken: ${error instanceof DOMException ? "it cannot be read, or is a folder" : causeOf(error)}.`,
            );
        }
    }
    if (faults.length > 0) {
        warn(faults.join(" "));
    }
    return brought;
}

async function suggest(room: Room, brought: Brought[]): Promise<string[]> {
    const files = brought.map(([name, bytes]) => ({ name, bytes }));
    return await room.engine.ask("suggest", { files, words: files.map(({ name }) => name) });
}

/** The command of a room that is in use is changed only if the user asks. */
function addTo({ project, look }: Room, brought: Brought[], words: string[]): void {
    const { command: before, notes } = project;
    const wanted = { command: joinWords(words), notes: NOTES.get(words[1] ?? "") ?? [] };
    const replaces = brought.every(([name]) => project.files.has(name));
    const told = [`Added ${brought.map(([name]) => name).join(", ")}.`];
    for (const [name, bytes] of brought) {
        const old = project.files.get(name);
        if (old !== undefined && !areEqual(old, bytes)) {
            told.push(`The former ${name} is kept as ${project.spareName(name)}.`);
            project.setFile(project.spareName(name), old, "user");
        }
        project.setFile(name, bytes, "user");
    }
    if (words.length === 0 || replaces || wanted.command === before) {
        tell(told.join(" "));
        return;
    }
    if (look.phase === "running" || look.room?.precious) {
        tell(told.join(" "), { label: "Make it the program", take: () => project.change(wanted) });
        return;
    }
    project.change(wanted);
    tell(`${told.join(" ")} The command is now “${project.command}”.`, {
        label: "Keep the old command",
        take: () => project.change({ command: before, notes }),
    });
}

/** What can be run does not go into an example, but starts a project of its own. */
export async function bringFiles(shelf: Shelf, room: Room, files: File[]): Promise<void> {
    const brought = await read(files, shelf.project);
    const [first] = brought;
    if (first === undefined) {
        return;
    }
    const words = await suggest(room, brought);
    if (words.length === 0 || exampleOf(shelf.project.id) === undefined) {
        addTo(room, brought, words);
        return;
    }
    const main = brought.find(([name]) => words.some((word) => word.endsWith(name))) ?? first;
    const notes = NOTES.get(words[1] ?? "") ?? [];
    await shelf.adopt(
        new Project({ title: main[0], command: joinWords(words), shown: main[0], notes }, brought),
    );
    tell(`${main[0]} is now a project of yours, and Run starts it.`);
}

export function setUpDropping(shelf: Shelf, room: Room): void {
    const landing = byId("landing", HTMLDivElement);
    const on = (name: "dragover" | "drop", handle: (files: FileList) => void): void =>
        addEventListener(
            name,
            (event) => {
                if (event.dataTransfer?.types.includes("Files")) {
                    event.preventDefault();
                    event.stopPropagation();
                    landing.hidden = name === "drop";
                    handle(event.dataTransfer.files);
                }
            },
            { capture: true },
        );
    on("dragover", () => {});
    on("drop", (files) => void bringFiles(shelf, room, [...files]));
    landing.ondragleave = () => {
        landing.hidden = true;
    };
}
