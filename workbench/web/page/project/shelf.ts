// Which project is open: it changes from one to another, and sees that each is saved, with its room
// if the user has worked on that.

import type { Look } from "../../protocol";
import { MEGABYTE } from "../figures";
import { causeOf, tell, warn, withdraw } from "../notices";
import type { Room } from "../room";
import { Signal } from "../signal";
import type { Terminals } from "../terminals/terminals";
import { exampleOf, FIRST_EXAMPLE, projectOf } from "./gallery";
import { fromFragment, isLink } from "./link";
import { type Author, Project } from "./project";
import { leaveUnsaved, takeUnsaved, type Unsaved } from "./rescue";
import { Saver } from "./saver";
import { type Entry, type KeptRoom, recall, remember, Store, type Stored } from "./store";

const KEEP_MILLISECONDS = 200;
const KEEP_MILLISECONDS_PER_MEGABYTE = 300;

export class Shelf {
    readonly opened = new Signal<Project>();
    readonly changed = new Signal();
    readonly fileChanged = new Signal<{ name: string; author: Author }>();
    private readonly store = new Store();
    /** That of the open project, and those of others that the store has refused. */
    private readonly savers = new Map<Project, Saver>();
    private keeping: ReturnType<typeof setTimeout> | undefined;
    private isFetchingRoom = false;
    private keptAt = "";
    private keptSize = 0;
    private changing = false;

    constructor(
        private readonly room: Room,
        private readonly terminals: Terminals,
    ) {
        room.looked.listen((look) => this.attendRoom(look));
        addEventListener("hashchange", () => isLink(location.hash) && this.openLink(location.hash));
        addEventListener("pagehide", () => {
            const saver = this.savers.get(this.project);
            if (saver?.hasUnsavedWork) {
                leaveUnsaved(saver.unsaved);
            }
        });
        addEventListener("beforeunload", (event) => {
            const isKeeping = this.keeping !== undefined || this.isFetchingRoom;
            if (isKeeping || [...this.savers.values()].some((saver) => saver.hasUnsavedWork)) {
                event.preventDefault();
            }
        });
    }

    get project(): Project {
        return this.room.project;
    }

    /** Opens the link, or else the last project, or else the first example. */
    async start(): Promise<void> {
        const unsaved = takeUnsaved();
        const fragment = location.hash === unsaved?.fragment ? "" : location.hash;
        if (unsaved !== undefined) {
            await this.rescue(unsaved);
        }
        if (!(isLink(fragment) && (await this.openLink(fragment))) && unsaved === undefined) {
            await this.open(recall("project") ?? FIRST_EXAMPLE.id);
        }
    }

    async list(): Promise<Pick<Entry, "id" | "title" | "command">[]> {
        const stored = await this.store.list().catch(() => []);
        const unstored = [...this.savers.keys()].filter(
            ({ id }) => this.held(id)?.hasUnsavedWork && !stored.some((entry) => entry.id === id),
        );
        return [...unstored, ...stored];
    }

    async open(id: string): Promise<void> {
        await this.held(id)?.settle();
        const stored = await this.store.read(id).catch((error: unknown) => {
            warn(`The browser's storage cannot be read: ${causeOf(error)}.`);
            return undefined;
        });
        const held = this.held(id);
        const project = held?.hasUnsavedWork
            ? held.project
            : (stored?.project ?? projectOf(exampleOf(id) ?? FIRST_EXAMPLE));
        await this.take(project, stored?.project === project ? stored : undefined);
    }

    /** One that is new, and is to be stored at once. */
    async adopt(project: Project): Promise<void> {
        await this.take(project);
        this.savers.get(project)?.save();
    }

    /** An example is then as it first was. */
    async remove(id: string): Promise<void> {
        const isOpen = id === this.project.id;
        if (isOpen) {
            await this.take(projectOf(exampleOf(id) ?? FIRST_EXAMPLE));
        }
        for (const [project, saver] of this.savers) {
            if (project.id === id && project !== this.project) {
                await saver.settle();
                this.savers.delete(project);
            }
        }
        await this.store.remove(id);
        if (isOpen && exampleOf(id) === undefined) {
            await this.open(FIRST_EXAMPLE.id);
        }
    }

    /** For an engine that has been started afresh. */
    async reopen(): Promise<void> {
        await this.take(this.project);
    }

    private held(id: string): Saver | undefined {
        return [...this.savers.values()].findLast(({ project }) => project.id === id);
    }

    /** If another window has stored the project since, the saver makes a copy of it. */
    private async rescue({ settings, revision, files }: Unsaved): Promise<void> {
        const stored = await this.store.read(settings.id).catch(() => undefined);
        const project = new Project(settings, stored?.project.files);
        for (const { name, bytes } of files) {
            project.setFile(name, bytes, "user");
        }
        await this.take(project, {
            project,
            revision: Math.min(stored?.revision ?? 0, revision + 1),
            kept: undefined,
        });
        files.map(({ name, bytes }) => project.setFile(name, bytes, "editor"));
        project.change({});
    }

    private async openLink(fragment: string): Promise<boolean> {
        try {
            await this.take(await fromFragment(fragment), undefined, fragment);
            return true;
        } catch (error) {
            warn(`The link cannot be opened: ${causeOf(error)}.`);
            return false;
        }
    }

    /** A link stays in the address until its project has been stored. */
    private async take(project: Project, stored?: Stored, fragment = ""): Promise<void> {
        if (this.keeping !== undefined) {
            await this.keepRoom();
        }
        this.changing = true;
        withdraw("news", "offer");
        await this.room.take(project, stored?.kept);
        for (const [other, saver] of this.savers) {
            await saver.settle();
            if (!saver.hasUnsavedWork && other !== project) {
                this.savers.delete(other);
            }
        }
        if (!this.savers.has(project)) {
            this.follow(project, stored?.revision ?? 0);
        }
        this.settleAddress(fragment);
        this.keptAt = stored?.kept === undefined ? "" : this.stateOf(this.room.look);
        this.changing = false;
        this.opened.tell(project);
        if (stored?.kept !== undefined && this.room.look.phase === "paused") {
            this.terminals.restore(stored.kept.printed);
            tell(
                "The room is as you left it. Run goes on from there, and Restart builds it afresh.",
            );
        }
    }

    private settleAddress(fragment: string): void {
        if (location.hash !== fragment) {
            history.replaceState(null, "", location.pathname + location.search + fragment);
        }
        if (fragment === "") {
            remember("project", this.project.id);
        }
    }

    private follow(project: Project, revision: number): void {
        const saver = new Saver(this.store, project, revision);
        this.savers.set(project, saver);
        saver.saved.listen(
            () => project === this.project && !this.changing && this.settleAddress(""),
        );
        project.settingsChanged.listen(() => this.changed.tell());
        project.fileChanged.listen((change) => {
            if (project !== this.project) {
                return;
            }
            if (change.author !== "engine") {
                const files = [
                    { name: change.name, bytes: project.files.get(change.name) ?? null },
                ];
                void this.room.engine.ask("put", { files, afresh: false });
                this.room.noteEdit(change.name);
                this.attendRoom(this.room.look);
            }
            this.fileChanged.tell(change);
        });
    }

    private stateOf(look: Look): string {
        return look.room === undefined
            ? ""
            : `${look.room.stirs},${this.room.isStale} ${look.room.time}`;
    }

    /** A room is kept when it has been quiet for a while, which is the longer the larger it is. */
    private attendRoom(look: Look): void {
        if (this.changing) {
            return;
        }
        if (!look.room?.precious) {
            clearTimeout(this.keeping);
            this.keeping = undefined;
            if (this.keptAt !== "") {
                this.keptAt = "";
                this.savers.get(this.project)?.keepRoom(null);
            }
            return;
        }
        const stirred = this.keptAt.split(" ")[0] !== this.stateOf(look).split(" ")[0];
        const rests = look.room?.machines.every(({ state }) => state !== "running") === true;
        if (
            this.keeping === undefined &&
            (stirred || look.files.length > 0 || (rests && this.keptAt !== this.stateOf(look)))
        ) {
            const delay =
                KEEP_MILLISECONDS + (KEEP_MILLISECONDS_PER_MEGABYTE * this.keptSize) / MEGABYTE;
            this.keeping = setTimeout(() => this.keepRoom(), delay);
        }
    }

    private async keepRoom(): Promise<void> {
        const { origin, project, engine, look } = this.room;
        clearTimeout(this.keeping);
        this.keeping = undefined;
        this.keptAt = this.stateOf(look);
        this.isFetchingRoom = true;
        const room = await engine.ask("keep", {}).finally(() => {
            this.isFetchingRoom = false;
        });
        if (room !== null && origin !== null && origin === this.room.origin) {
            const kept: KeptRoom = { ...origin, room, printed: this.terminals.printed() };
            this.keptSize = room.length;
            this.savers.get(project)?.keepRoom(kept);
        }
    }
}
