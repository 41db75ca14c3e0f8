// The pane of the instruments. Only the one that is shown is kept up with the room.

import type { Look, Wish } from "../../protocol";
import { el } from "../dom";
import type { Shelf } from "../project/shelf";
import type { Room } from "../room";
import { Tabs } from "../tabs";

export interface View {
    readonly title: string;
    readonly element: HTMLElement;
    /** Whether it has anything to show of this room. */
    suits(look: Look): boolean;
    /** What it wants the next look to bring. */
    wish?(): Wish;
    /** It has come into view, or the theme has changed. */
    appear?(): void;
    show(look: Look): void;
}

export class Views {
    private readonly body = el("div", { class: "view" });
    private readonly tabs = new Tabs("Instruments", this.body);
    private shown: View | undefined;

    constructor(
        pane: HTMLElement,
        private readonly room: Room,
        private readonly shelf: Shelf,
        private readonly views: View[],
    ) {
        pane.append(el("div", { class: "bar heading" }, this.tabs.element), this.body);
        this.tabs.picked.listen((title) => {
            shelf.project.view = title;
            this.show(room.look);
        });
        shelf.opened.listen(() => this.show(room.look));
        room.looked.listen((look) => this.show(look));
        room.wish = () => this.shown?.wish?.() ?? {};
    }

    redraw(): void {
        this.shown?.appear?.();
        if (this.shown?.wish !== undefined) {
            void this.room.refresh();
        }
    }

    /** While one room gives way to the next, the tabs stay as they are. */
    private show(look: Look): void {
        if (look.room === undefined && this.room.isBehind) {
            return;
        }
        const suited = this.views.filter((view) => view.suits(look));
        const view = suited.find(({ title }) => title === this.shelf.project.view) ?? suited[0];
        this.tabs.show(
            suited.map(({ title }) => ({ key: title, label: title })),
            view?.title ?? "",
        );
        if (view !== this.shown && view !== undefined) {
            this.shown = view;
            this.body.replaceChildren(view.element);
            this.redraw();
        }
        view?.show(look);
    }
}
