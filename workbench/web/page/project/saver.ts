// Keeps the store up with a project. Nothing is stored of an example or a link until it is changed.

import { alarm, causeOf, tell } from "../notices";
import { Signal } from "../signal";
import { Project } from "./project";
import type { Unsaved } from "./rescue";
import type { KeptRoom, Store } from "./store";

export class Saver {
    readonly saved = new Signal();
    private readonly names = new Set<string>();
    private underWay: string[] = [];
    private kept: KeptRoom | null | undefined;
    private due = false;
    private writing: Promise<void> | undefined;
    private failing = false;

    /** A revision of 0 is a project that the store lacks. */
    constructor(
        private readonly store: Store,
        readonly project: Project,
        private revision: number,
    ) {
        project.fileChanged.listen(({ name }) => {
            this.names.add(name);
            this.save();
        });
        project.settingsChanged.listen(() => this.save());
    }

    get isStored(): boolean {
        return this.revision > 0;
    }

    get hasUnsavedWork(): boolean {
        return this.due || this.writing !== undefined;
    }

    get unsaved(): Unsaved {
        const { files, settings } = this.project;
        const names = this.isStored ? [...this.underWay, ...this.names] : [...files.keys()];
        return {
            settings,
            revision: this.revision,
            files: names.map((name) => ({ name, bytes: files.get(name) ?? null })),
        };
    }

    keepRoom(kept: KeptRoom | null): void {
        this.kept = kept;
        this.save();
    }

    save(): void {
        this.due = true;
        this.writing ??= this.writeAll().finally(() => {
            this.writing = undefined;
        });
    }

    async settle(): Promise<void> {
        await this.writing;
    }

    private async writeAll(): Promise<void> {
        try {
            while (this.due) {
                await this.write();
            }
            this.failing = false;
            this.saved.tell();
        } catch (error) {
            if (!this.failing) {
                const cause =
                    error instanceof Error && error.name === "QuotaExceededError"
                        ? "its storage is full"
                        : causeOf(error);
                alarm(
                    `The browser cannot keep your work: ${cause}. It is all still in this page, so download it from Files before you leave.`,
                );
            }
            this.failing = true;
        }
    }

    private async write(): Promise<void> {
        const { project, kept } = this;
        const names = this.isStored ? [...this.names] : [...project.files.keys()];
        let written = false;
        this.underWay = names;
        this.names.clear();
        this.kept = undefined;
        this.due = false;
        try {
            written = await this.store.write({
                settings: project.settings,
                revision: this.revision,
                files: names.map((name) => [name, project.files.get(name)]),
                kept,
            });
        } finally {
            if (!written) {
                names.map((name) => this.names.add(name));
                this.kept = this.kept === undefined ? kept : this.kept;
                this.due = true;
            }
        }
        this.revision = written ? this.revision + 1 : 0;
        if (!written) {
            project.change({ id: new Project().id, title: `${project.title} (copy)` });
            tell(
                `Another window has changed this project. Your work here goes on as “${project.title}”.`,
            );
        }
    }
}
