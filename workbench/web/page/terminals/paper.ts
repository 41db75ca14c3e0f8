// The printer's paper: its last pages, with their bars and their perforations.

import { el } from "../dom";
import { Output } from "./output";

const SHOWN_CHARACTERS = 150_000;
const NEAR_END_PIXELS = 40;

/** A return without a feed prints over the line. Where both have a character, the first shows. */
function overprint(line: string): string {
    return line
        .split("\r")
        .reduce((under, over) =>
            Array.from(
                { length: Math.max(under.length, over.length) },
                (_, i) => under[i]?.trim() || (over[i] ?? " "),
            ).join(""),
        );
}

export class Paper extends Output {
    readonly element: HTMLElement;
    private isDrawn = false;

    constructor(label: string) {
        super();
        this.element = el("div", { class: "paper", tabindex: 0, role: "log", "aria-label": label });
    }

    appear(): void {
        const { element, text } = this;
        if (this.isDrawn) {
            return;
        }
        const follows =
            element.scrollHeight - element.scrollTop - element.clientHeight < NEAR_END_PIXELS;
        const start =
            text.length > SHOWN_CHARACTERS
                ? text.indexOf("\n", text.length - SHOWN_CHARACTERS) + 1
                : 0;
        const pages = text
            .slice(start)
            .split("\f")
            .filter((page, i) => i > 0 || page !== "");
        element.replaceChildren(
            ...pages.map((page) => el("pre", {}, page.split("\n").map(overprint).join("\n"))),
        );
        if (start > 0 || text === "") {
            const remark =
                start > 0
                    ? "These are the last pages. Download has them all."
                    : "Nothing has been printed.";
            element.prepend(el("p", { class: "hint" }, remark));
        }
        element.scrollTop = follows ? element.scrollHeight : element.scrollTop;
        this.isDrawn = true;
    }

    focus(): void {
        this.element.focus();
    }

    dispose(): void {
        this.element.remove();
    }

    protected display(): void {
        this.isDrawn = false;
        if (this.element.isConnected) {
            this.appear();
        }
    }
}
