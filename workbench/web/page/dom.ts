// Making and finding elements. Whatever is given as a string becomes text, and never markup.

import type { Bytes } from "../protocol";

type Attributes = Record<string, string | number | boolean | undefined>;
export type Child = Node | string;

export function el<Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    attributes: Attributes = {},
    ...children: Child[]
): HTMLElementTagNameMap[Tag] {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        if (value !== undefined && value !== false) {
            element.setAttribute(name, value === true ? "" : String(value));
        }
    }
    element.append(...children);
    return element;
}

export function button(
    label: Child,
    press: () => unknown,
    attributes: Attributes = {},
): HTMLButtonElement {
    const element = el("button", { type: "button", ...attributes }, label);
    element.addEventListener("click", () => element.ariaDisabled !== "true" && press());
    return element;
}

/** Unlike `disabled`, this lets it keep the focus. */
export function enable(control: HTMLElement, enabled: boolean): void {
    control.ariaDisabled = String(!enabled);
}

export function setText(element: HTMLElement, text: string): void {
    if (element.textContent !== text) {
        element.textContent = text;
    }
}

/** It keeps the choice, if that is still there. Each option is a value and its label. */
export function setOptions(select: HTMLSelectElement, options: [string, string][]): void {
    const present = [...select.options].map((option) => [option.value, option.text]);
    if (JSON.stringify(present) !== JSON.stringify(options)) {
        const chosen = select.value;
        select.replaceChildren(
            ...options.map(([value, label]) =>
                el("option", { value, selected: value === chosen }, label),
            ),
        );
    }
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
    const element = document.getElementById(id);
    if (!(element instanceof kind)) {
        throw new Error(`the page has no ${id}`);
    }
    return element;
}

/** One of the files that pack.ts has put into the page, in base 64. */
export function packedFile(name: string): string {
    return byId(`packed-${name}`, HTMLScriptElement).text;
}

/** A colour or a font of the present theme. */
export function themeValue(name: string): string {
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function download(name: string, bytes: Bytes): void {
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    el("a", { href, download: name.slice(name.lastIndexOf("/") + 1) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Gives null if the user cancels. */
export function ask(question: string, suggestion: string): Promise<string | null> {
    const dialog = byId("question", HTMLDialogElement);
    const answer = byId("answer", HTMLInputElement);
    byId("question-label", HTMLLabelElement).textContent = question;
    answer.value = suggestion;
    dialog.returnValue = "";
    dialog.showModal();
    answer.select();
    return new Promise((resolve) => {
        dialog.onclose = () => resolve(dialog.returnValue === "yes" ? answer.value.trim() : null);
    });
}
