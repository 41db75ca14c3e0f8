// The room of the present project: what the buttons, the panels and the terminals do to it, and the
// last look at it. What the user asks for is done in order, and each thing is followed by a look.

import { fromBase64 } from "../bytes";
import type { Bytes, Look, Machine, Wish } from "../protocol";
import { Crash, type Engine } from "./engine";
import { causeOf, warn, withdraw } from "./notices";
import { Project } from "./project/project";
import { Signal } from "./signal";
import { FILE_PROGRAMS, monitorWord, ROOM_PROGRAMS, splitCommands } from "./words";

/** Between two looks at a run. A long recording takes time from the run to fetch. */
const FRAME_MILLISECONDS = 50;
const FRAME_MILLISECONDS_PER_BYTE = 1e-4;

const REBUILDING =
    "The command or its files have changed. Build the room afresh, and lose what you have done in it? Cancel goes on with this room.";

export type Stride = "step" | "next" | "back";

/** What a room was built from. */
export interface Origin {
    command: string;
    read: string[];
    /** One of those files has been changed since. */
    edited: boolean;
}

export interface Made {
    name: string;
    description: string;
    bytes: Bytes;
}

export class Room {
    readonly looked = new Signal<Look>();
    /** Another takes its place. */
    readonly opening = new Signal();
    /** A line for the monitor: a command that is being carried out. */
    readonly echoed = new Signal<string>();
    /** Whether something that was asked for has yet to be done and shown. */
    readonly busied = new Signal<boolean>();
    project = new Project();
    look: Look = { phase: "empty", failed: false, realPace: false, said: "", files: [] };
    origin: Origin | null = null;
    wish: () => Wish = () => ({});
    /** Whoever shows the text tells when it is ready for more. */
    digested: () => Promise<unknown> = () => Promise.resolve();

    private chosen = 0;
    private queue: Promise<unknown> = Promise.resolve();
    private waiting = 0;
    private lastLook = 0;
    private frame = FRAME_MILLISECONDS;

    constructor(readonly engine: Engine) {
        let due: ReturnType<typeof setTimeout> | undefined;
        engine.stirred.listen(async (rests) => {
            await this.digested();
            clearTimeout(due);
            due = setTimeout(
                () => this.refresh(),
                rests ? 0 : this.lastLook + this.frame - performance.now(),
            );
        });
    }

    /** The one that the steps are for. */
    get machine(): Machine | undefined {
        return this.look.room?.machines[this.chosen] ?? this.look.room?.machines[0];
    }

    /** Whether the command or the sources have changed since it was built. */
    get isStale(): boolean {
        return (
            this.origin !== null &&
            (this.origin.edited || this.origin.command !== this.project.command)
        );
    }

    /** Whether the last look may lack something that the user has done. */
    get isBehind(): boolean {
        return this.waiting > 0;
    }

    choose(machine: number): Promise<void> {
        this.chosen = machine;
        return this.refresh();
    }

    noteEdit(name: string): void {
        if (this.origin?.read.includes(name)) {
            this.origin.edited = true;
        }
    }

    refresh(): Promise<void> {
        return this.act(async () => {});
    }

    /** Has the last room's files written, and gives the engine those of this project. */
    take(project: Project, kept?: Origin & { room: Bytes }): Promise<void> {
        return this.act(async () => {
            await this.close();
            this.project = project;
            const files = [...project.files].map(([name, bytes]) => ({ name, bytes }));
            await this.engine.ask("put", { files, afresh: true });
            await this.engine.ask("mark", { marks: project.marks });
            if (
                kept !== undefined &&
                (await this.engine.ask("open", { words: [], kept: kept.room }))
            ) {
                this.origin = { command: kept.command, read: kept.read, edited: kept.edited };
            } else if (this.roomWords().length > 0 && this.commands().length === 1) {
                await this.open();
            }
        });
    }

    run(): Promise<void> {
        withdraw("news", "warning");
        return this.act(async () => {
            if (!this.needsBuilding() || (await this.open())) {
                await this.engine.ask("resume", { toEntry: false });
            }
        });
    }

    restart(): Promise<void> {
        withdraw("news", "warning");
        return this.act(() => this.open());
    }

    pause(): Promise<void> {
        return this.act(() => this.engine.ask("pause", {}));
    }

    /** The first step leads to the program's entry point. */
    step(stride: Stride): Promise<void> {
        return this.act(async () => {
            const rebuilds = stride !== "back" && this.needsBuilding();
            if (rebuilds || (stride !== "back" && this.look.phase === "ready")) {
                if (!rebuilds || (await this.open())) {
                    await this.engine.ask("resume", { toEntry: true });
                }
            } else if (this.machine !== undefined) {
                await this.execute(`${stride} ${monitorWord(this.machine.name)} lines`);
            }
        });
    }

    /** The machine, if one is given, is then the chosen one. */
    goTo(time: number, machine?: number): Promise<void> {
        return this.act(async () => {
            if (this.look.phase === "running") {
                await this.engine.ask("pause", {});
                await this.takeLook();
            }
            const now = this.look.room?.time ?? time;
            this.chosen = machine ?? this.chosen;
            if (time !== now) {
                await this.execute(time < now ? `back to ${time}ns` : `run for ${time - now}ns`);
            }
        });
    }

    /** A line that is typed at the monitor. */
    command(text: string): Promise<void> {
        return this.act(async () => {
            if (FILE_PROGRAMS.includes(text.trim().split(/\s/)[0] ?? "")) {
                await this.runPrograms(splitCommands(text));
            } else if ((await this.execute(text)) === null) {
                this.echoed.tell(
                    `The command has built no room. Without one, there are only ${FILE_PROGRAMS.join(", ")}.`,
                );
            }
        });
    }

    /** A key of a panel or a unit. Its commands are made when all before it has been done. */
    operate(
        commands: () => string[],
        options: { runs?: boolean; unseen?: boolean } = {},
    ): Promise<void> {
        return this.act(async () => {
            for (const text of commands()) {
                if (
                    !(await (options.unseen
                        ? this.engine.ask("command", { text })
                        : this.execute(text)))
                ) {
                    return;
                }
            }
            if (options.runs) {
                await this.engine.ask("resume", { toEntry: false });
            }
        });
    }

    type(unit: string, text: string): Promise<void> {
        return this.act(async () => {
            await this.engine.ask("type", { unit, text, pressed: [...text].length === 1 });
            const machines = this.look.room?.machines ?? [];
            if (this.look.phase === "ended" && machines.some(({ state }) => state === "waiting")) {
                await this.engine.ask("resume", { toEntry: false });
            }
        });
    }

    setPace(real: boolean): Promise<void> {
        return this.act(() => this.engine.ask("pace", { real }));
    }

    placeMarks(): Promise<void> {
        return this.act(() => this.engine.ask("mark", { marks: this.project.marks }));
    }

    /** The listings, objects, decks and PROM files of the sources as they now stand. */
    async make(): Promise<Made[]> {
        const products = await this.engine.ask("products", { words: this.roomWords() });
        return products.map((product) => ({ ...product, bytes: fromBase64(product.contents) }));
    }

    private act(work: () => Promise<unknown>): Promise<void> {
        this.waiting++;
        const done = this.queue
            .then(async () => {
                try {
                    await work();
                } finally {
                    this.waiting--;
                    await this.takeLook();
                }
            })
            .catch((error: unknown) => {
                if (!(error instanceof Crash)) {
                    warn(`That cannot be done: ${causeOf(error)}.`);
                }
            });
        this.queue = done;
        this.busied.tell(true);
        return done.then(() => this.busied.tell(this.queue !== done));
    }

    private async takeLook(): Promise<void> {
        const before = this.look;
        this.look = await this.engine.ask("look", this.wish());
        this.lastLook = performance.now();
        const room = this.look.room;
        this.frame =
            FRAME_MILLISECONDS + (room?.recording?.added.length ?? 0) * FRAME_MILLISECONDS_PER_BYTE;
        if (
            room !== undefined &&
            (room.focus !== before.room?.focus ||
                (room.atPoint && room.stirs !== before.room.stirs))
        ) {
            this.chosen = room.focus;
        }
        for (const { name, bytes } of this.look.files) {
            this.project.setFile(name, bytes, "engine");
        }
        this.looked.tell(this.look);
    }

    /** After a change, or at its end; but the user is asked about one that holds their work. */
    private needsBuilding(): boolean {
        const { phase, room } = this.look;
        if (room?.precious) {
            return this.isStale && confirm(REBUILDING);
        }
        return room === undefined || this.isStale || phase === "ended";
    }

    private commands(): string[][] {
        try {
            return splitCommands(this.project.command);
        } catch {
            return [];
        }
    }

    private roomWords(): string[] {
        const last = this.commands().at(-1) ?? [];
        return ROOM_PROGRAMS.includes(last[0] ?? "") ? last : [];
    }

    private async close(): Promise<void> {
        await this.engine.ask("close", {});
        this.origin = null;
        await this.takeLook();
        this.opening.tell();
    }

    /** Returns whether there is then a room. */
    private async open(): Promise<boolean> {
        const command = this.project.command;
        const commands = splitCommands(command);
        const words = this.roomWords();
        if (commands.length === 0) {
            throw new Error(
                "there is no command; write one such as “isere run FILE” above the sources",
            );
        }
        await this.close();
        if (
            !(await this.runPrograms(words.length > 0 ? commands.slice(0, -1) : commands)) ||
            words.length === 0
        ) {
            return false;
        }
        const read = await this.engine.ask("open", { words });
        this.origin =
            read === null
                ? null
                : {
                      command,
                      edited: false,
                      read: commands.length > 1 ? [...read, ...commands.flat()] : read,
                  };
        await this.takeLook();
        return read !== null;
    }

    /** Returns whether all have done well. */
    private async runPrograms(commands: string[][]): Promise<boolean> {
        for (const words of commands) {
            if (!FILE_PROGRAMS.includes(words[0] ?? "")) {
                throw new Error(
                    `a command is one of ${FILE_PROGRAMS.join(", ")}; the last may be ${ROOM_PROGRAMS.join(" or ")}`,
                );
            }
            this.echoed.tell(`$ ${words.join(" ")}`);
            const status = await this.engine.ask("program", { words });
            await this.takeLook();
            if (status !== 0) {
                return false;
            }
        }
        return true;
    }

    private execute(text: string): Promise<boolean | null> {
        this.echoed.tell((this.look.room?.prompt ?? "isere> ") + text);
        return this.engine.ask("command", { text });
    }
}
