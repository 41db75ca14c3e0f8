// A row of tabs, which the arrow keys move along.

import { button, el } from "./dom";
import { Signal } from "./signal";

export interface Tab {
    key: string;
    label: string;
    /** A class for it, such as one that says it has news. */
    mood?: string;
}

const MOVES: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export class Tabs {
    readonly element: HTMLElement;
    readonly picked = new Signal<string>();
    private tabs: Tab[] = [];
    private shown = "";

    constructor(
        label: string,
        private readonly panel: HTMLElement,
    ) {
        this.element = el("div", { class: "tabs", role: "tablist", "aria-label": label });
        panel.role = "tabpanel";
        this.element.onkeydown = (event) => {
            const move = MOVES[event.key];
            const at = [...this.element.children].indexOf(event.target as Element);
            const tab =
                move === undefined ? undefined : this.tabs.at((at + move) % this.tabs.length);
            if (tab !== undefined) {
                this.picked.tell(tab.key);
            }
        };
    }

    show(tabs: Tab[], chosen: string): void {
        const description = JSON.stringify([tabs, chosen]);
        if (description === this.shown) {
            return;
        }
        const hadFocus = this.element.contains(document.activeElement);
        const sameTabs =
            tabs.length === this.tabs.length &&
            tabs.every(({ key }, i) => key === this.tabs[i]?.key);
        if (!sameTabs) {
            this.element.replaceChildren(
                ...tabs.map(({ key }) => button("", () => this.picked.tell(key), { role: "tab" })),
            );
        }
        this.shown = description;
        this.tabs = tabs;
        for (const [i, element] of this.element.querySelectorAll("button").entries()) {
            const tab = tabs[i];
            element.textContent = tab?.label ?? "";
            element.className = tab?.mood ?? "";
            element.ariaSelected = String(tab?.key === chosen);
            element.tabIndex = tab?.key === chosen ? 0 : -1;
            if (tab?.key === chosen) {
                this.panel.ariaLabel = tab.label;
                this.element.scrollLeft =
                    element.offsetLeft +
                    element.offsetWidth -
                    this.element.offsetLeft -
                    this.element.offsetWidth;
                if (hadFocus) {
                    element.focus();
                }
            }
        }
    }
}
