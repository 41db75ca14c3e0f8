// A machine's registers and storage, with what has just changed marked.

import type { Look, Machine, Storage, Wish } from "../../protocol";
import { button, el, setOptions, setText } from "../dom";
import { clamp, digits } from "../figures";
import type { Shelf } from "../project/shelf";
import type { Room } from "../room";
import type { View } from "./view";

const ROWS = 24;

/** Values by name, as they are and as they were at the last stop. */
class Changes {
    private before = new Map<string, string>();
    private now = new Map<string, string>();
    private moment = "";
    private wasRunning = false;

    /** A step that takes several looks counts as one. */
    attend(look: Look): void {
        const moment = `${look.room?.stirs} ${look.room?.time}`;
        const running = look.phase === "running";
        if (moment !== this.moment && (running || !this.wasRunning)) {
            this.before = this.now;
            this.now = new Map();
        }
        this.moment = moment;
        this.wasRunning = running;
    }

    show(cell: HTMLElement, name: string, value: string): void {
        this.now.set(name, value);
        setText(cell, value);
        cell.classList.toggle("changed", (this.before.get(name) ?? value) !== value);
    }

    forget(): void {
        this.before.clear();
        this.now.clear();
    }
}

function wordsInRow(bits: number): number {
    return bits === 8 ? 16 : bits > 16 ? 4 : 8;
}

export class StateView implements View {
    readonly title = "Registers";
    readonly element: HTMLElement;
    private readonly machines = el("select", { "aria-label": "Machine" });
    private readonly spaces = el("select", { "aria-label": "Memory" });
    private readonly address = el("input", {
        "aria-label": "Address or symbol",
        placeholder: "address or symbol",
        size: 17,
        spellcheck: "false",
    });
    private readonly follows = el("input", { type: "checkbox", checked: true });
    private readonly registers = el("dl", { class: "registers" });
    private readonly table = el("table", { class: "storage", "aria-label": "Storage" });
    private readonly changes = new Changes();
    private from = 0;
    private count = ROWS * wordsInRow(8);
    private size = 0;

    constructor(
        private readonly room: Room,
        shelf: Shelf,
    ) {
        const form = el(
            "form",
            { class: "bar" },
            this.spaces,
            this.address,
            button("◂", () => this.move(this.from - this.count), {
                "aria-label": "Lower addresses",
            }),
            button("▸", () => this.move(this.from + this.count), {
                "aria-label": "Higher addresses",
            }),
            el("label", { class: "check" }, this.follows, " Follow the program"),
        );
        this.element = el(
            "div",
            { class: "scroll padded" },
            el("div", { class: "bar" }, this.machines),
            this.registers,
            form,
            this.table,
        );
        form.onsubmit = (event) => {
            event.preventDefault();
            void this.locate();
        };
        this.address.oninput = () => this.address.setCustomValidity("");
        this.machines.onchange = () => room.choose(this.machines.selectedIndex);
        this.follows.onchange = () => room.refresh();
        this.spaces.onchange = () => {
            this.from = 0;
            void room.refresh();
        };
        room.opening.listen(() => this.changes.forget());
        shelf.opened.listen(() => {
            form.reset();
            this.from = 0;
        });
    }

    suits(look: Look): boolean {
        return look.room !== undefined && look.room.machines.length > 0;
    }

    wish(): Wish {
        return {
            storage: {
                machine: this.room.machine?.name ?? "",
                array: this.spaces.value,
                from: this.from,
                count: this.count,
            },
        };
    }

    show(look: Look): void {
        const machine = this.room.machine;
        const storage = look.room?.storage;
        const all = look.room?.machines ?? [];
        if (machine === undefined) {
            return;
        }
        this.changes.attend(look);
        setOptions(
            this.machines,
            all.map(({ name, type }) => [name, name === type ? name : `${name} (${type})`]),
        );
        setOptions(this.spaces, [
            ["", "storage"],
            ...machine.arrays.map((name): [string, string] => [name, name]),
        ]);
        this.machines.value = machine.name;
        this.machines.hidden = all.length === 1;
        this.spaces.hidden = machine.arrays.length === 0;
        this.showRegisters(machine);
        if (storage !== undefined && this.aim(machine, storage, look.phase === "running")) {
            this.showStorage(machine, storage);
        }
    }

    /** Returns whether this is the storage that is wanted; if not, that is asked for. */
    private aim(machine: Machine, storage: Storage, running: boolean): boolean {
        const perRow = wordsInRow(storage.bits);
        const offset = machine.location - this.from;
        const wasAsked = this.count === ROWS * perRow;
        this.count = ROWS * perRow;
        this.size = storage.size;
        if (
            this.follows.checked &&
            storage.array === "" &&
            !running &&
            (offset < 0 || offset >= this.count) &&
            machine.location > 0
        ) {
            this.from = machine.location - (machine.location % (8 * perRow));
        }
        this.from = clamp(this.from - (this.from % perRow), 0, Math.max(this.size - perRow, 0));
        const isWanted =
            wasAsked &&
            storage.machine === machine.name &&
            storage.array === this.spaces.value &&
            storage.from === this.from;
        if (!isWanted && !this.room.isBehind) {
            void this.room.refresh();
        }
        return isWanted;
    }

    private move(from: number): Promise<void> {
        this.from = clamp(from, 0, this.size - 1);
        this.follows.checked = false;
        return this.room.refresh();
    }

    private async locate(): Promise<void> {
        const address = await this.room.engine.ask("locate", {
            machine: this.room.machine?.name ?? "",
            text: this.address.value.trim(),
        });
        if (address === null || address >= this.size) {
            this.address.setCustomValidity(
                address === null
                    ? "This is no number or symbol of the machine."
                    : "This lies past the end.",
            );
            this.address.reportValidity();
        } else {
            await this.move(address);
        }
    }

    private showRegisters({ name, type, registers }: Machine): void {
        if (this.registers.dataset.type !== type) {
            this.registers.dataset.type = type;
            this.registers.replaceChildren(
                ...registers.map((one) =>
                    el(
                        "div",
                        { class: one.value.length > 8 ? "wide" : "" },
                        el("dt", {}, one.name),
                        el("dd", {}, el("span")),
                    ),
                ),
            );
        }
        for (const [i, cell] of this.registers.querySelectorAll("span").entries()) {
            this.changes.show(cell, `${name} ${i}`, registers[i]?.value ?? "");
        }
    }

    private showStorage(machine: Machine, { array, from, bits, words, characters }: Storage): void {
        const perRow = wordsInRow(bits);
        const width = Math.ceil(bits / Math.log2(machine.radix));
        const shape = `${perRow} ${words.length}`;
        if (this.table.dataset.shape !== shape) {
            const row = (first: number): HTMLElement =>
                el(
                    "tr",
                    {},
                    el("th", { scope: "row" }),
                    ...words.slice(first, first + perRow).map(() => el("td", { class: "word" })),
                    el("td", { class: "characters" }),
                );
            this.table.dataset.shape = shape;
            this.table.dataset.bits = String(bits);
            this.table.replaceChildren(
                ...Array.from({ length: Math.ceil(words.length / perRow) }, (_, i) =>
                    row(i * perRow),
                ),
            );
        }
        for (const [i, cell] of this.table.querySelectorAll<HTMLElement>(".word").entries()) {
            this.changes.show(
                cell,
                `${machine.name} ${array} @${from + i}`,
                digits(words[i] ?? 0, machine.radix, width),
            );
            cell.classList.toggle("here", array === "" && from + i === machine.location);
        }
        for (const [i, { cells }] of [...this.table.rows].entries()) {
            setText(
                cells[0] as HTMLElement,
                digits(from + i * perRow, machine.radix, machine.address.length),
            );
            setText(
                cells[cells.length - 1] as HTMLElement,
                bits > 16 ? "" : characters.slice(i * perRow, (i + 1) * perRow),
            );
        }
    }
}
