// The dialog that lists the examples and the user's projects.

import { ask, button, byId, el } from "../dom";
import { EXAMPLES, exampleOf, newProject } from "./gallery";
import type { Shelf } from "./shelf";

export function setUpChooser(shelf: Shelf): void {
    const dialog = byId("gallery", HTMLDialogElement);

    function card(id: string, title: string, tag: string, text: string): HTMLElement {
        const open = button(
            el("b", {}, title),
            () => [dialog.close(), id === shelf.project.id || shelf.open(id)],
            {
                "aria-current": id === shelf.project.id && "true",
            },
        );
        open.append(el("small", {}, tag), el("span", {}, text));
        return el("li", {}, open);
    }

    function remover(label: string, id: string, title: string, question: string): HTMLElement {
        const remove = async (): Promise<void> => {
            if (confirm(question)) {
                await shelf.remove(id);
                await fill();
            }
        };
        return button(label, remove, { class: "quiet remove", "aria-label": `${label}: ${title}` });
    }

    async function fill(): Promise<void> {
        const entries = await shelf.list();
        const examples = EXAMPLES.map(({ id, title, machines, summary }) => {
            const item = card(id, title, machines, summary);
            if (entries.some((entry) => entry.id === id)) {
                item.append(remover("Reset", id, title, `Give up your changes to “${title}”?`));
            }
            return item;
        });
        const own = entries
            .filter(({ id }) => exampleOf(id) === undefined)
            .map(({ id, title, command }) => {
                const item = card(id, title, "", command);
                item.append(remover("Delete", id, title, `Delete “${title}” and its files?`));
                return item;
            });
        const none = el(
            "li",
            { class: "hint" },
            "None yet. Drop your files on the page, or start a new project.",
        );
        byId("examples", HTMLUListElement).replaceChildren(...examples);
        byId("own", HTMLUListElement).replaceChildren(...(own.length > 0 ? own : [none]));
    }

    byId("choose", HTMLButtonElement).onclick = async () => {
        await fill();
        dialog.showModal();
    };
    byId("new-project", HTMLButtonElement).onclick = async () => {
        dialog.close();
        const title = await ask("The name of the new project", "My program");
        if (title !== null) {
            await shelf.adopt(newProject(title));
        }
    };
}
