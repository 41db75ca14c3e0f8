// What the front panels are made of.

import type { Machine } from "../../protocol";
import { el, setText } from "../dom";
import { digits } from "../figures";

export interface Panel {
    readonly element: HTMLElement;
    show(machine: Machine): void;
}

export function registerText(machine: Machine, name: string): string {
    return machine.registers.find((register) => register.name === name)?.value ?? "0";
}

export function register(machine: Machine, name: string): number {
    return Number.parseInt(registerText(machine, name), machine.radix);
}

/** A row of them, in groups of one digit, under a name and its value. */
export class Lamps {
    readonly element: HTMLElement;
    private readonly lamps: HTMLElement[];
    private readonly value = el("output", { "aria-live": "off" });

    constructor(
        name: string,
        private readonly bits: number,
        private readonly radix: number,
    ) {
        const group = Math.log2(radix);
        this.lamps = Array.from({ length: bits }, (_, i) =>
            el("i", { class: i > 0 && (bits - i) % group === 0 ? "lamp apart" : "lamp" }),
        );
        this.value.ariaLabel = name;
        this.value.className = bits === 1 ? "unseen" : "";
        this.element = el(
            "div",
            { class: "lamps" },
            el("div", { class: "legend" }, el("span", {}, name), this.value),
            el("div", { class: "row", "aria-hidden": "true" }, ...this.lamps),
        );
    }

    show(value: number | boolean): void {
        const number = Number(value);
        setText(
            this.value,
            this.bits === 1
                ? number
                    ? "on"
                    : "off"
                : digits(number, this.radix, Math.ceil(this.bits / Math.log2(this.radix))),
        );
        for (const [i, lamp] of this.lamps.entries()) {
            lamp.classList.toggle("lit", ((number >>> (this.bits - 1 - i)) & 1) === 1);
        }
    }
}

export function shelfOf(...parts: (Lamps | HTMLElement)[]): HTMLElement {
    return el(
        "div",
        { class: "rank" },
        ...parts.map((part) => (part instanceof Lamps ? part.element : part)),
    );
}
