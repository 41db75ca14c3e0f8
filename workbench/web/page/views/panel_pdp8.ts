// The PDP-8's console. Each key is a command or two of the monitor, so it can be undone by going
// back. As on the machine, only Stop and the switch register act while it runs.

import type { Machine } from "../../protocol";
import { button, el, enable } from "../dom";
import { digits } from "../figures";
import type { Room } from "../room";
import { monitorWord } from "../words";
import { Lamps, type Panel, register, shelfOf } from "./panel_parts";

const WORD_BITS = 12;
const WORD_MASK = 0o7777;
const FIELD_BITS = 3;

function octal(value: number): string {
    return digits(value, 8, 4);
}

class Switches {
    readonly element: HTMLElement;
    readonly input = el("input", { size: 4, inputmode: "numeric", autocomplete: "off" });
    private readonly levers: HTMLElement[];
    private setting = 0;

    constructor(
        name: string,
        private readonly bits: number,
        private readonly changed: () => unknown = () => {},
    ) {
        this.levers = Array.from({ length: bits }, (_, i) =>
            button("", () => this.turn(this.setting ^ (1 << (bits - 1 - i))), {
                role: "switch",
                class: `lever group${Math.floor(i / FIELD_BITS) % 2}${i > 0 && i % FIELD_BITS === 0 ? " apart" : ""}`,
                "aria-label": `${name}, bit ${i}`,
            }),
        );
        this.input.ariaLabel = `${name}, in octal`;
        this.input.hidden = bits < WORD_BITS;
        this.input.onfocus = () => this.input.select();
        this.input.oninput = () =>
            this.turn(
                Number.parseInt(`0${this.input.value.replace(/[^0-7]/g, "")}`, 8) & WORD_MASK,
            );
        this.input.onblur = () => this.show(this.setting);
        this.element = el(
            "div",
            { class: "lamps" },
            el("div", { class: "legend" }, el("span", {}, name), this.input),
            el("div", { class: "row" }, ...this.levers),
        );
        this.show(0);
    }

    get value(): number {
        return this.setting;
    }

    show(value: number): void {
        this.setting = value;
        this.input.value = document.activeElement === this.input ? this.input.value : octal(value);
        for (const [i, lever] of this.levers.entries()) {
            lever.ariaChecked = String(((value >> (this.bits - 1 - i)) & 1) === 1);
        }
    }

    private turn(value: number): void {
        this.show(value);
        this.changed();
    }
}

export class Pdp8Panel implements Panel {
    readonly element: HTMLElement;
    private readonly lamps = {
        dataField: new Lamps("Data field", FIELD_BITS, 8),
        field: new Lamps("Inst field", FIELD_BITS, 8),
        counter: new Lamps("Program counter", WORD_BITS, 8),
        address: new Lamps("Memory address", WORD_BITS, 8),
        buffer: new Lamps("Memory buffer", WORD_BITS, 8),
        link: new Lamps("Link", 1, 8),
        accumulator: new Lamps("Accumulator", WORD_BITS, 8),
        quotient: new Lamps("Multiplier quotient", WORD_BITS, 8),
        interrupts: new Lamps("Ion", 1, 8),
        runs: new Lamps("Run", 1, 8),
    };
    private readonly switches = new Switches("Switch register", WORD_BITS, () =>
        this.setSwitches(),
    );
    private readonly dataField = new Switches("Data field", FIELD_BITS);
    private readonly field = new Switches("Inst field", FIELD_BITS);
    private readonly keys: HTMLElement[];
    private readonly name: string;
    /** The word that Dep or Exam has reached, for as long as the counter stays behind it. */
    private touched: { address: number; word: number; next: number } | undefined;

    constructor(
        private readonly room: Room,
        private machine: Machine,
    ) {
        const { lamps } = this;
        const key = (label: string, title: string, press: () => unknown): HTMLElement =>
            button(label, press, { class: "key", title });
        this.name = monitorWord(machine.name);
        this.keys = [
            key("Start", "Clear AC and the link, and run from the program counter", () =>
                this.start(),
            ),
            key("Load add", "Set the program counter from the switches", () => this.loadAddress()),
            key("Dep", "Store the switches at the program counter, and count it up", () =>
                this.advance(this.switches.value),
            ),
            key("Exam", "Show the word at the program counter, and count it up", () =>
                this.advance(),
            ),
            key("Cont", "Run on from where it stopped", () =>
                room.operate(() => [`start ${this.name}`], { runs: true }),
            ),
            key("Sing inst", "Carry out one instruction", () => this.singleInstruction()),
        ];
        const stop = key("Stop", "Stop the processor", () =>
            room.operate(() => [`stop ${this.name}`]),
        );
        this.element = el(
            "section",
            { class: "panel pdp8", "aria-label": `The PDP-8 ${machine.name}` },
            el("h2", {}, "pdp8", el("small", {}, machine.name)),
            shelfOf(lamps.dataField, lamps.field, lamps.counter),
            shelfOf(lamps.address),
            shelfOf(lamps.buffer),
            shelfOf(lamps.link, lamps.accumulator),
            shelfOf(lamps.runs, lamps.interrupts, lamps.quotient),
            shelfOf(this.dataField.element, this.field.element, this.switches.element),
            el("div", { class: "keys" }, ...this.keys.slice(0, -1), stop, ...this.keys.slice(-1)),
        );
    }

    show(machine: Machine): void {
        const { lamps } = this;
        const counter = register(machine, "pc");
        const stopped = machine.state === "stopped";
        this.machine = machine;
        this.touched =
            stopped && (this.touched?.next === counter || this.room.isBehind)
                ? this.touched
                : undefined;
        lamps.dataField.show(register(machine, "df"));
        lamps.field.show(counter >> WORD_BITS);
        lamps.counter.show(counter & WORD_MASK);
        lamps.address.show((this.touched?.address ?? counter) & WORD_MASK);
        lamps.buffer.show(this.touched?.word ?? machine.word);
        lamps.link.show(register(machine, "l"));
        lamps.accumulator.show(register(machine, "ac"));
        lamps.quotient.show(register(machine, "mq"));
        lamps.interrupts.show(register(machine, "ion"));
        lamps.runs.show(!stopped);
        this.keys.map((key) => enable(key, stopped));
        if (!this.room.isBehind) {
            this.switches.show(register(machine, "sr"));
        }
    }

    private deposit(where: string, value: number): string {
        return `deposit ${this.name} ${where} ${value.toString(8)}`;
    }

    private setSwitches(): Promise<void> {
        const command = this.deposit("sr", this.switches.value);
        return this.room.operate(() => [command], { unseen: true });
    }

    private loadAddress(): Promise<void> {
        const commands = [
            this.deposit("pc", (this.field.value << WORD_BITS) | this.switches.value),
            this.deposit("df", this.dataField.value),
        ];
        return this.room.operate(() => {
            this.touched = undefined;
            return commands;
        });
    }

    /** The counter goes round within its field. */
    private advance(word?: number): Promise<void> {
        return this.room.operate(() => {
            const address = register(this.machine, "pc");
            const next = (address & ~WORD_MASK) | ((address + 1) & WORD_MASK);
            this.touched = { address, word: word ?? this.machine.word, next };
            return [
                word === undefined
                    ? `examine ${this.name} ${octal(address)}`
                    : this.deposit(octal(address), word),
                this.deposit("pc", next),
            ];
        });
    }

    private start(): Promise<void> {
        const clearing = ["ac", "l", "ion"].map((name) => this.deposit(name, 0));
        return this.room.operate(
            () => [...clearing, `start ${this.name} ${octal(register(this.machine, "pc"))}`],
            { runs: true },
        );
    }

    /** The stop key comes down within the instruction. */
    private singleInstruction(): Promise<void> {
        return this.room.operate(() => [`start ${this.name}`, `stop ${this.name} after 1ns`], {
            runs: true,
        });
    }
}
