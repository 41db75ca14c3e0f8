// The editor: a tab for each of the project's files, and for each of the suite's own at which a
// machine has stood.

import type { LSPClient } from "@codemirror/lsp-client";
import type { EditorView } from "@codemirror/view";
import { fromText } from "../../bytes";
import type { Bytes, Look, Place, PlacedMark } from "../../protocol";
import { ask, button, el, setText } from "../dom";
import { MEGABYTE, size } from "../figures";
import { tell, warn } from "../notices";
import type { Author, Project } from "../project/project";
import type { Shelf } from "../project/shelf";
import type { Room } from "../room";
import { Tabs } from "../tabs";
import { joinWords } from "../words";
import { connect } from "./language";
import { breakpointLines, showBreakpoints, showStandpoints } from "./margins";
import { type Owner, Sheet } from "./sheet";

const LONGEST_TEXT = 2 * MEGABYTE;
/** Beside such a file, the terminal gets most of the room. */
const SMALLEST_VOLUME = 100_000;

/** Those of the editor's own encoding need not be shown to the engine. */
function plainText(bytes: Bytes): string | undefined {
    try {
        const text =
            bytes.length > LONGEST_TEXT
                ? "\0"
                : new TextDecoder("utf-8", { fatal: true }).decode(bytes);
        return /[^\P{Cc}\t\n\f\r]/u.test(text) ? undefined : text;
    } catch {
        return undefined;
    }
}

export class Editor implements Owner {
    client: LSPClient;
    private readonly body = el("div", { class: "sheets" });
    private readonly tabs = new Tabs("Files", this.body);
    private readonly verdict = button("", () => this.showProblem(), {
        class: "verdict",
        hidden: true,
    });
    private readonly sheets = new Map<string, Sheet>();
    /** Whose sheets these are, even while another is being opened. */
    private project: Project;
    private visitors: string[] = [];
    private shown = "";
    private placed: PlacedMark[] = [];
    private standing = "";
    private stirs = 0;

    constructor(
        private readonly pane: HTMLElement,
        private readonly room: Room,
        private readonly shelf: Shelf,
    ) {
        this.project = shelf.project;
        this.client = this.connect();
        const add = button("+", () => this.addFile(), {
            class: "quiet",
            "aria-label": "New file",
            title: "New file",
        });
        const words = el("input", { type: "checkbox", checked: true });
        const check = el(
            "label",
            { class: "check", title: "Each line's address and words" },
            words,
            " Words",
        );
        words.onchange = () => pane.classList.toggle("wordless", !words.checked);
        pane.append(
            el(
                "div",
                { class: "bar heading" },
                this.tabs.element,
                add,
                el("span", { class: "gap" }),
                check,
            ),
            this.body,
            this.verdict,
        );
        this.tabs.picked.listen((name) => this.show(name));
        shelf.opened.listen(() => this.takeProject());
        shelf.fileChanged.listen(({ name, author }) => this.followFile(name, author));
        room.looked.listen((look) => this.followRoom(look));
    }

    /** For an engine that has been started afresh. */
    reconnect(): void {
        this.closeAll();
        this.client = this.connect();
    }

    async show(name: string): Promise<Sheet | undefined> {
        const isOwn = this.shelf.project.files.has(name);
        this.shown = name;
        if (isOwn) {
            this.shelf.project.shown = name;
        } else if (name !== "" && !this.visitors.includes(name)) {
            this.visitors.push(name);
        }
        this.showTabs();
        const opened = this.sheets.get(name) ?? (await this.open(name));
        const sheet = opened instanceof Sheet ? opened : undefined;
        if (this.shown === name) {
            const bytes = this.shelf.project.files.get(name)?.length ?? 0;
            const element = opened instanceof Sheet ? opened.view.dom : opened;
            if (this.body.firstChild !== element) {
                this.body.replaceChildren(element);
            }
            this.pane.parentElement?.classList.toggle(
                "sourceless",
                sheet === undefined && bytes >= SMALLEST_VOLUME,
            );
            this.judged();
        }
        return sheet;
    }

    async reveal({ file, line }: Place, withCursor = false): Promise<void> {
        const sheet = await this.show(file);
        sheet?.reveal(line, withCursor);
        if (withCursor) {
            sheet?.view.focus();
        }
    }

    /** A .txt file is one only if the command has it as a word. */
    isSource(name: string): boolean {
        const isNamed = this.project.command.split(/\s+/).includes(name);
        return !/\.(room|lst|hex|oct|vcd|svg)$/i.test(name) && (isNamed || !/\.txt$/i.test(name));
    }

    edited(sheet: Sheet): void {
        const { project } = this;
        const lines = breakpointLines(sheet.view.state);
        project.setFile(sheet.name, fromText(sheet.text), "editor");
        if (project === this.shelf.project && String(lines) !== String(this.marksOf(sheet.name))) {
            this.setMarks(sheet.name, lines);
        }
    }

    judged(): void {
        const problems = this.sheets.get(this.shown)?.problems ?? [];
        const first = problems.find(({ severity }) => severity === "error") ?? problems[0];
        const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
        this.verdict.hidden = first === undefined;
        this.verdict.className = `verdict ${first?.severity ?? ""}`;
        this.verdict.value = String(first?.line);
        setText(
            this.verdict,
            first === undefined ? "" : `Line ${first.line}: ${first.message.split("\n")[0]}${more}`,
        );
        this.showTabs();
    }

    toggleBreakpoint(sheet: Sheet, line: number): void {
        const lines = this.marksOf(sheet.name);
        this.setMarks(
            sheet.name,
            lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line],
        );
        this.showMarks(sheet);
    }

    private connect(): LSPClient {
        const display = async (name: string): Promise<EditorView | null> =>
            (await this.show(name))?.view ?? null;
        return connect(this.room.engine, display);
    }

    private async addFile(): Promise<void> {
        const project = this.shelf.project;
        const name = await ask("The name of the new file", "program.s");
        const fault = name === null ? null : project.faultOfName(name);
        if (fault !== null) {
            warn(`The file cannot be made: ${fault}.`);
        } else if (name !== null) {
            if (!project.files.has(name)) {
                const command = joinWords(["isere", "run", name]);
                project.setFile(name, fromText(""), "user");
                tell(`The command does not name ${name} yet.`, {
                    label: "Make it the program",
                    take: () => project.change({ command }),
                });
            }
            await this.reveal({ file: name, line: 1 }, true);
        }
    }

    private showProblem(): Promise<void> {
        return this.reveal({ file: this.shown, line: Number(this.verdict.value) }, true);
    }

    private async open(name: string): Promise<Sheet | HTMLElement> {
        const project = this.shelf.project;
        const bytes = project.files.get(name);
        const plain = bytes === undefined ? undefined : plainText(bytes);
        const found =
            plain === undefined
                ? await this.room.engine.ask("describe", { file: name })
                : { isText: true, text: plain };
        if (found?.isText !== true || project !== this.shelf.project) {
            const remark =
                bytes === undefined
                    ? "Drop your files here, or press + to write one."
                    : `${name} is not text. It has ${size(bytes.length)}.`;
            return el(
                "div",
                { class: "dump", tabindex: 0 },
                el("p", { class: "hint" }, remark),
                el("pre", {}, found?.text ?? ""),
            );
        }
        const lineEnd = bytes === undefined ? null : found.text.includes("\r\n") ? "\r\n" : "\n";
        const sheet = this.sheets.get(name) ?? new Sheet(name, found.text, lineEnd, this);
        this.sheets.set(name, sheet);
        this.showMarks(sheet);
        this.showMachines(sheet);
        return sheet;
    }

    private closeAll(): void {
        for (const sheet of this.sheets.values()) {
            sheet.close();
        }
        this.sheets.clear();
    }

    private takeProject(): void {
        const { files, shown } = this.shelf.project;
        this.closeAll();
        this.project = this.shelf.project;
        this.visitors = [];
        void this.show(files.has(shown) ? shown : ([...files.keys()][0] ?? ""));
    }

    private followFile(name: string, author: Author): void {
        const { files } = this.shelf.project;
        if (author !== "editor") {
            this.sheets.get(name)?.close();
            this.sheets.delete(name);
            this.client.notification("workspace/didChangeWatchedFiles", { changes: [] });
            const stays = this.shown !== "" && (this.shown !== name || files.has(name));
            if (this.shown === name || !stays) {
                void this.show(stays ? name : ([...files.keys()][0] ?? ""));
            }
            this.showTabs();
        }
        for (const sheet of this.sheets.values()) {
            sheet.reviewSoon();
        }
    }

    private showTabs(): void {
        const moodOf = (name: string): string =>
            this.sheets.get(name)?.problems.some(({ severity }) => severity === "error")
                ? "faulty"
                : "";
        const own = [...this.shelf.project.files.keys()].map((key) => ({
            key,
            label: key,
            mood: moodOf(key),
        }));
        const others = this.visitors.map((key) => ({
            key,
            label: `${key.slice(key.lastIndexOf("/") + 1)} (read only)`,
            mood: "visitor",
        }));
        this.tabs.show([...own, ...others], this.shown);
    }

    private marksOf(name: string): number[] {
        return this.shelf.project.marks.filter(({ file }) => file === name).map(({ line }) => line);
    }

    private setMarks(file: string, lines: number[]): void {
        const project = this.shelf.project;
        const others = project.marks.filter((mark) => mark.file !== file);
        project.change({
            marks: [...others, ...lines.sort((a, b) => a - b).map((line) => ({ file, line }))],
        });
        void this.room.placeMarks();
    }

    /** What the room has said of them does not hold for a text that has changed since. */
    private showMarks(sheet: Sheet): void {
        const placed = this.room.isStale
            ? []
            : this.placed.filter(({ file }) => file === sheet.name);
        const marks = this.marksOf(sheet.name).map(
            (line) =>
                placed.find((mark) => mark.line === line) ?? { line, reached: true, remark: "" },
        );
        showBreakpoints(sheet.view, marks);
    }

    /** One on a line without code goes to where the machine will stop. */
    private moveMarks(placed: PlacedMark[]): void {
        for (const file of new Set(
            placed.filter(({ line, at }) => line !== at).map(({ file }) => file),
        )) {
            const moved = (line: number): number =>
                placed.find((mark) => mark.file === file && mark.line === line)?.at ?? line;
            this.setMarks(file, [...new Set(this.marksOf(file).map(moved))]);
        }
    }

    private standpoints(): (Place & { name: string })[] {
        const { phase, room } = this.room.look;
        const machines = phase === "paused" || phase === "ended" ? (room?.machines ?? []) : [];
        return machines.flatMap(({ name, source }) =>
            source === undefined ? [] : [{ name, file: source.file, line: source.line }],
        );
    }

    private showMachines(sheet: Sheet): void {
        const here = this.standpoints().filter(({ file }) => file === sheet.name);
        showStandpoints(
            sheet.view,
            here.map(({ line, name }) => [line, name]),
        );
    }

    private followRoom(look: Look): void {
        const standing = JSON.stringify(this.standpoints());
        this.placed = look.marks ?? this.placed;
        if (look.marks !== undefined && !this.room.isStale && !this.room.isBehind) {
            this.moveMarks(look.marks);
        }
        for (const sheet of this.sheets.values()) {
            if (look.marks !== undefined) {
                this.showMarks(sheet);
            }
            if (standing !== this.standing) {
                this.showMachines(sheet);
            }
        }
        const stirred = look.phase !== "running" && look.room?.stirs !== this.stirs;
        const source = this.room.machine?.source;
        if (stirred && source !== undefined && look.phase === "paused" && !this.room.isStale) {
            void this.reveal(source);
        }
        this.standing = standing;
        this.stirs = stirred ? (look.room?.stirs ?? 0) : this.stirs;
    }
}
