// Short messages at the foot of the page. Only an alarm stays until it is dismissed.

import { button, byId, el } from "./dom";

const SHOWN_MILLISECONDS = 12_000;
const MOST = 3;

export interface Offer {
    label: string;
    take(): unknown;
}

function show(kind: string, text: string, offer?: Offer): HTMLElement {
    const all = byId("notices", HTMLDivElement);
    const notice = el("div", { class: `notice ${kind}` }, el("p", {}, text));
    if (offer !== undefined) {
        notice.append(button(offer.label, () => [notice.remove(), offer.take()]));
    }
    notice.append(button("×", () => notice.remove(), { class: "quiet", "aria-label": "Dismiss" }));
    const others = [...all.children].filter((other) => other.firstChild?.textContent !== text);
    all.replaceChildren(...others.slice(1 - MOST), notice);
    return notice;
}

function fade(notice: HTMLElement): void {
    setTimeout(
        () => notice.matches(":hover, :focus-within") || notice.remove(),
        SHOWN_MILLISECONDS,
    );
}

export function tell(text: string, offer?: Offer): void {
    fade(show(offer === undefined ? "news" : "offer", text, offer));
}

/** Of something that could not be done. It takes the place of the last. */
export function warn(text: string): void {
    withdraw("warning");
    fade(show("trouble warning", text));
}

/** Of work that is in danger. */
export function alarm(text: string): void {
    show("trouble", text).role = "alert";
}

export function withdraw(...kinds: ("news" | "offer" | "warning")[]): void {
    const selector = kinds.map((kind) => `.${kind}`).join();
    for (const notice of byId("notices", HTMLDivElement).querySelectorAll(selector)) {
        notice.remove();
    }
}

export function causeOf(error: unknown): string {
    return error instanceof Error ? error.message || error.name : String(error);
}
