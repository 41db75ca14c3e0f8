// The front panel of each machine that has one.

import type { Look, Machine } from "../../protocol";
import { el } from "../dom";
import type { Room } from "../room";
import type { Panel } from "./panel_parts";
import { Pdp8Panel } from "./panel_pdp8";
import { S360Panel } from "./panel_s360";
import type { View } from "./view";

const MAKERS = new Map<string, new (room: Room, machine: Machine) => Panel>([
    ["pdp8", Pdp8Panel],
    ["s360", S360Panel],
]);

export class PanelsView implements View {
    readonly title = "Panels";
    readonly element = el("div", { class: "scroll padded panels" });
    private panels: (Panel | undefined)[] = [];
    private names = "";

    constructor(private readonly room: Room) {}

    suits(look: Look): boolean {
        return look.room?.machines.some(({ type }) => MAKERS.has(type)) === true;
    }

    show(look: Look): void {
        const machines = look.room?.machines ?? [];
        const names = JSON.stringify(machines.map(({ name, type }) => [name, type]));
        if (names !== this.names) {
            this.names = names;
            this.panels = machines.map((machine) => {
                const Maker = MAKERS.get(machine.type);
                return Maker && new Maker(this.room, machine);
            });
            this.element.replaceChildren(...this.panels.flatMap((panel) => panel?.element ?? []));
        }
        machines.map((machine, i) => this.panels[i]?.show(machine));
    }
}
