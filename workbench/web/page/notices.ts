// Short messages at the foot of the page. Troubles stay until they are dismissed.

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

export function tell(text: string, offer?: Offer): void {
    const notice = show("", text, offer);
    setTimeout(
        () => notice.matches(":hover, :focus-within") || notice.remove(),
        SHOWN_MILLISECONDS,
    );
}

export function warn(text: string): void {
    show("trouble", text).role = "alert";
}

/** For another project, to which they would not apply. */
export function withdrawOffers(): void {
    for (const notice of byId("notices", HTMLDivElement).querySelectorAll(
        ".notice:not(.trouble)",
    )) {
        notice.remove();
    }
}

export function causeOf(error: unknown): string {
    return error instanceof Error ? error.message || error.name : String(error);
}
