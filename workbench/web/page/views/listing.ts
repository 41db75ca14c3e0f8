// The assembler's listings, and any that are among the project's files.

import type { Look } from "../../protocol";
import { el, setOptions } from "../dom";
import type { Shelf } from "../project/shelf";
import type { Made, Room } from "../room";
import { followProducts } from "./products";
import type { View } from "./view";

const SHOWN_BYTES = 500_000;

export class ListingView implements View {
    readonly title = "Listing";
    readonly element: HTMLElement;
    readonly appear: () => void;
    private readonly choice = el("select", { "aria-label": "Listing" });
    private readonly paper = el("div", {
        class: "paper",
        tabindex: 0,
        role: "group",
        "aria-label": "The listing",
    });
    private listings: Pick<Made, "name" | "bytes">[] = [];

    constructor(
        room: Room,
        private readonly shelf: Shelf,
    ) {
        this.element = el(
            "div",
            { class: "column" },
            el("div", { class: "bar padded" }, this.choice),
            this.paper,
        );
        this.choice.onchange = () => this.draw();
        this.appear = followProducts(room, shelf, this.element, (made) => {
            const own = [...shelf.project.files].map(([name, bytes]) => ({ name, bytes }));
            this.listings = [...made, ...own].filter(
                ({ name }, i, all) =>
                    name.endsWith(".lst") && all.findIndex((other) => other.name === name) === i,
            );
            setOptions(
                this.choice,
                this.listings.map(({ name }) => [name, name]),
            );
            this.draw();
        });
    }

    suits(look: Look): boolean {
        return look.room === undefined || !/^\s*isere-sim\s/.test(this.shelf.project.command);
    }

    show(): void {}

    private draw(): void {
        const bytes = this.listings[this.choice.selectedIndex]?.bytes ?? new Uint8Array();
        const pages = new TextDecoder().decode(bytes.subarray(0, SHOWN_BYTES)).split("\f");
        const remark =
            bytes.length === 0
                ? "The sources of “isere run” are listed here, and any FILE.lst that a command writes."
                : "This is the listing's beginning. Files has all of it.";
        this.choice.parentElement?.toggleAttribute("hidden", this.listings.length < 2);
        this.paper.replaceChildren(
            ...pages.filter((page) => page !== "").map((page) => el("pre", {}, page)),
        );
        if (bytes.length === 0 || bytes.length > SHOWN_BYTES) {
            this.paper.append(el("p", { class: "hint" }, remark));
        }
    }
}
