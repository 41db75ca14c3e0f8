// The strip that says how the run stands, and at which line each machine is.

import type { Look, Machine } from "../../protocol";
import { button, el, setText } from "../dom";
import type { Editor } from "../editor/editor";
import { instant } from "../figures";
import type { Room } from "../room";

const PHASES = {
    empty: "No room",
    ready: "Ready",
    running: "Running",
    paused: "Paused",
    ended: "Ended",
};

function phaseOf(look: Look): string {
    const machines = look.room?.machines ?? [];
    if (look.failed && look.phase !== "running") {
        return "Failed";
    }
    if (look.room?.awaitsKey) {
        return "Waiting for keys";
    }
    return look.phase === "ended" && machines.every(({ state }) => state === "waiting")
        ? "Idle"
        : PHASES[look.phase];
}

function hintFor({ isStale, look }: Room): string {
    if (isStale) {
        return "Your changes come in with the next run.";
    }
    return look.phase === "ended" && look.room?.precious
        ? "Go on from a panel or a terminal, or Restart."
        : "";
}

/** Before a run, where a machine stands says nothing yet. */
function unstarted({ source: _, ...machine }: Machine): Machine {
    return {
        ...machine,
        state: "stopped",
        reason: machine.state === "stopped" ? machine.reason : "is about to start",
    };
}

class Line {
    readonly element: HTMLButtonElement;
    private readonly name = el("b");
    private readonly place = el("span", { class: "place" });
    private readonly text = el("code");
    private readonly state = el("span", { class: "state" });

    constructor(press: () => unknown) {
        this.element = button(this.name, press, {
            class: "machine",
            title: "Show its line, and step this machine",
        });
        this.element.append(this.place, this.text, this.state);
    }

    show({ name, state, reason, address, instruction, source }: Machine, isChosen: boolean): void {
        const runs = state === "running";
        this.element.ariaPressed = String(isChosen);
        this.element.dataset.state = state;
        setText(this.name, name);
        setText(
            this.place,
            source === undefined
                ? runs
                    ? address
                    : ""
                : `${source.file.slice(source.file.lastIndexOf("/") + 1)}:${source.line}`,
        );
        setText(this.text, source?.text.replace(/\s+/g, " ") ?? (runs ? instruction : ""));
        setText(this.state, source?.past ? `then ${reason}` : reason);
    }
}

/** It returns what brings the strip up to date. */
export function setUpMachines(strip: HTMLElement, room: Room, editor: Editor): () => void {
    const phase = el("span", { class: "phase", role: "status" });
    const clock = el("span", { class: "clock", title: "The room's clock" });
    const stale = el("span", { class: "hint" });
    const showFault = (): unknown => {
        const { file, line = 0 } = room.look.fault ?? {};
        return file !== undefined && line > 0 && editor.reveal({ file, line }, true);
    };
    const fault = button("", showFault, { class: "verdict error", hidden: true });
    const list = el("div");
    const lines: Line[] = [];
    strip.append(
        el("div", { class: "bar" }, phase, stale, el("span", { class: "gap" }), clock),
        fault,
        list,
    );

    async function choose(index: number): Promise<void> {
        await room.choose(index);
        if (room.machine?.source !== undefined) {
            await editor.reveal(room.machine.source);
        }
    }

    function show(): void {
        const look = room.look;
        const machines = look.room?.machines ?? [];
        if (look.room === undefined && room.isBehind) {
            return;
        }
        strip.hidden = look.room === undefined && look.fault === undefined;
        setText(phase, phaseOf(look));
        phase.dataset.phase = phaseOf(look);
        setText(clock, look.room === undefined ? "" : instant(look.room.time));
        setText(stale, hintFor(room));
        const place = [look.fault?.file, look.fault?.line || undefined]
            .filter((part) => part !== undefined)
            .join(":");
        fault.hidden = look.fault === undefined;
        setText(fault, (place === "" ? "" : `${place}: `) + (look.fault?.text ?? ""));
        if (lines.length !== machines.length) {
            lines.splice(0, lines.length, ...machines.map((_, i) => new Line(() => choose(i))));
            list.replaceChildren(...lines.map(({ element }) => element));
        }
        machines.map((machine, i) =>
            lines[i]?.show(
                look.phase === "ready" ? unstarted(machine) : machine,
                machine === room.machine,
            ),
        );
    }

    room.looked.listen(show);
    return show;
}
