// The operator's part of a 360's system control panel.

import type { Machine } from "../../protocol";
import { button, el } from "../dom";
import { digits } from "../figures";
import type { Room } from "../room";
import { monitorWord } from "../words";
import { Lamps, type Panel, register, registerText, shelfOf } from "./panel_parts";

const WAIT_BIT = 1 << 17; // of the PSW's first word
const ADDRESS_MASK = 0xffffff;
const USUAL_LOAD_UNIT = "00C";
const REGISTERS = 16;

function dial(label: string, positions: string[], setting: string): HTMLSelectElement {
    return el(
        "select",
        { class: "dial", "aria-label": label },
        ...positions.map((position) => el("option", { selected: position === setting }, position)),
    );
}

export class S360Panel implements Panel {
    readonly element: HTMLElement;
    private readonly lamps = {
        mask: new Lamps("System mask", 8, 16),
        key: new Lamps("Key", 4, 16),
        mode: new Lamps("AMWP", 4, 16),
        code: new Lamps("Interruption code", 16, 16),
        condition: new Lamps("CC", 2, 16),
        programMask: new Lamps("Mask", 4, 16),
        address: new Lamps("Instruction address", 24, 16),
        general: new Lamps("General register", 32, 16),
        system: new Lamps("System", 1, 16),
        manual: new Lamps("Manual", 1, 16),
        wait: new Lamps("Wait", 1, 16),
        load: new Lamps("Load", 1, 16),
    };
    private readonly general = dial(
        "The register that is shown",
        Array.from({ length: REGISTERS }, (_, i) => `r${i}`),
        "r2",
    );

    constructor(room: Room, machine: Machine) {
        const { lamps } = this;
        const name = monitorWord(machine.name);
        const hexadecimal = Array.from({ length: 16 }, (_, i) => digits(i, 16, 1));
        const dials = [...USUAL_LOAD_UNIT].map((digit, i) =>
            dial(`Load unit, digit ${i + 1}`, hexadecimal, digit),
        );
        const key = (
            label: string,
            title: string,
            command: () => string,
            runs = true,
        ): HTMLElement =>
            button(label, () => room.operate(() => [command()], { runs }), {
                class: `key ${label.toLowerCase()}`,
                title,
            });
        this.general.className = "";
        this.general.onchange = () => room.refresh();
        lamps.general.element.firstElementChild?.firstElementChild?.append(" ", this.general);
        this.element = el(
            "section",
            { class: "panel s360", "aria-label": `The System/360 ${machine.name}` },
            el("h2", {}, "System/360", el("small", {}, machine.name)),
            shelfOf(lamps.mask, lamps.key, lamps.mode, lamps.code),
            shelfOf(lamps.condition, lamps.programMask, lamps.address),
            shelfOf(lamps.general),
            el(
                "div",
                { class: "rank operator" },
                el(
                    "div",
                    { class: "lamps" },
                    el("div", { class: "legend" }, "Load unit"),
                    el("div", { class: "dials" }, ...dials),
                ),
                el(
                    "div",
                    { class: "lights" },
                    ...[lamps.system, lamps.manual, lamps.wait, lamps.load].map(
                        ({ element }) => element,
                    ),
                ),
            ),
            el(
                "div",
                { class: "keys" },
                key("Start", "Go on from where it stopped", () => `start ${name}`),
                key("Stop", "Stop the processor; its channels go on", () => `stop ${name}`, false),
                key("Interrupt", "Cause an external interruption", () => `interrupt ${name}`),
                key(
                    "Load",
                    "IPL from the unit on the dials",
                    () => `ipl ${name} ${dials.map(({ value }) => value).join("")}`,
                ),
            ),
        );
    }

    show(machine: Machine): void {
        const { lamps } = this;
        const psw = registerText(machine, "psw").replaceAll(" ", "");
        const [high = 0, low = 0] = [psw.slice(0, 8), psw.slice(8)].map((word) =>
            Number.parseInt(word, 16),
        );
        const waits = (high & WAIT_BIT) !== 0;
        const stopped = machine.state === "stopped";
        const loads = machine.reason.includes("its IPL");
        lamps.mask.show(high >>> 24);
        lamps.key.show((high >>> 20) & 0xf);
        lamps.mode.show((high >>> 16) & 0xf);
        lamps.code.show(high & 0xffff);
        lamps.condition.show((low >>> 28) & 3);
        lamps.programMask.show((low >>> 24) & 0xf);
        lamps.address.show(low & ADDRESS_MASK);
        lamps.general.show(register(machine, this.general.value));
        lamps.system.show(!stopped && (loads || !waits));
        lamps.manual.show(stopped && !machine.reason.includes("disabled wait"));
        lamps.wait.show(waits && !loads);
        lamps.load.show(loads);
    }
}
