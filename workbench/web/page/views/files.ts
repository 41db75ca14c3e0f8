// The project's files and what is made of them: to add, download, rename and delete.

import type { Bytes, Look } from "../../protocol";
import { ask, button, type Child, download, el, enable } from "../dom";
import { size } from "../figures";
import { tell, warn } from "../notices";
import { bringFiles } from "../project/dropping";
import type { Shelf } from "../project/shelf";
import type { Made, Room } from "../room";
import { renameIn } from "../words";
import { followProducts } from "./products";
import type { View } from "./view";

function row(name: string, remark: string, ...actions: Child[]): HTMLElement {
    return el(
        "li",
        {},
        el("code", {}, name),
        el("span", { class: "hint gap" }, remark),
        ...actions,
    );
}

function action(label: string, name: string, press: () => unknown): HTMLElement {
    return button(label, press, { class: "quiet", "aria-label": `${label} ${name}` });
}

export class FilesView implements View {
    readonly title = "Files";
    readonly element: HTMLElement;
    private readonly own = el("ul", { class: "files" });
    private readonly made = el("ul", { class: "files" });
    private readonly madeHeading = el("h2", { hidden: true }, "Made from the sources");
    private readonly save = button("Save the room", () => this.saveRoom(), {
        title: "The whole room and its past, for this page or for isere-sim",
    });
    private readonly renewMade: () => void;

    constructor(
        private readonly room: Room,
        private readonly shelf: Shelf,
    ) {
        const chooser = el("input", { type: "file", multiple: true, hidden: true });
        chooser.onchange = async () => {
            await bringFiles(shelf, room, [...(chooser.files ?? [])]);
            chooser.value = "";
        };
        const bar = el(
            "div",
            { class: "bar" },
            button("Add files…", () => chooser.click()),
            this.save,
            button("Rename the project", () => this.retitle()),
            chooser,
        );
        this.element = el(
            "div",
            { class: "scroll padded" },
            bar,
            el("h2", {}, "The project's files"),
            this.own,
            this.madeHeading,
            this.made,
        );
        this.renewMade = followProducts(room, shelf, this.element, (made) => this.listMade(made));
        shelf.opened.listen(() => this.listOwn());
        shelf.fileChanged.listen(() => this.listOwn());
    }

    suits(): boolean {
        return true;
    }

    appear(): void {
        this.listOwn();
        this.renewMade();
    }

    show(look: Look): void {
        enable(this.save, look.room !== undefined);
    }

    private listOwn(): void {
        const files = this.element.isConnected ? [...this.shelf.project.files] : [];
        const focused = this.own.contains(document.activeElement)
            ? document.activeElement?.ariaLabel
            : undefined;
        this.own.replaceChildren(
            ...files.map(([name, bytes]) =>
                row(
                    name,
                    size(bytes.length),
                    action("Download", name, () => download(name, bytes)),
                    action("Rename", name, () => this.rename(name)),
                    action("Delete", name, () => this.remove(name, bytes)),
                ),
            ),
        );
        [...this.own.querySelectorAll("button")]
            .find(({ ariaLabel }) => ariaLabel === focused)
            ?.focus();
    }

    private listMade(made: Made[]): void {
        this.madeHeading.hidden = made.length === 0;
        this.made.replaceChildren(
            ...made.map(({ name, description, bytes }) =>
                row(
                    name,
                    `${description}, ${size(bytes.length)}`,
                    action("Download", name, () => download(name, bytes)),
                    action("Add to the project", name, () => this.put(name, bytes)),
                ),
            ),
        );
    }

    /** A file that has the name is kept under another. */
    private put(name: string, bytes: Bytes): void {
        const project = this.shelf.project;
        const old = project.files.get(name);
        if (old !== undefined) {
            tell(`The former ${name} is kept as ${project.spareName(name)}.`);
            project.setFile(project.spareName(name), old, "user");
        }
        project.setFile(name, bytes, "user");
    }

    private async rename(name: string): Promise<void> {
        const project = this.shelf.project;
        const anew = await ask(`A new name for ${name}`, name);
        const bytes = project.files.get(name);
        if (anew === null || anew === name || bytes === undefined) {
            return;
        }
        const { look, origin } = this.room;
        const isInUse =
            origin?.read.includes(name) && (look.phase === "running" || look.room?.precious);
        const clash = project.files.has(anew)
            ? `there is already a ${anew}`
            : project.faultOfName(anew);
        const fault = isInUse ? "the room is using it; press Restart first" : clash;
        if (fault !== null) {
            warn(`The file cannot be renamed: ${fault}.`);
            return;
        }
        project.setFile(anew, bytes, "user");
        project.setFile(name, null, "user");
        project.change({
            command: renameIn(project.command, name, anew),
            marks: project.marks.map((mark) =>
                mark.file === name ? { ...mark, file: anew } : mark,
            ),
        });
        await this.room.placeMarks();
    }

    private remove(name: string, bytes: Bytes): void {
        this.shelf.project.setFile(name, null, "user");
        tell(`${name} is deleted.`, { label: "Undo", take: () => this.put(name, bytes) });
    }

    private async retitle(): Promise<void> {
        const title = await ask("The name of the project", this.shelf.project.title);
        if (title !== null) {
            this.shelf.project.change({ title });
        }
    }

    private async saveRoom(): Promise<void> {
        await this.room.pause();
        const bytes = await this.room.engine.ask("keep", {});
        if (bytes === null) {
            warn("The room cannot be saved. The command “save FILE” in the Monitor says why.");
        } else {
            download("room.saved", bytes);
        }
    }
}
