// The pane of the consoles, the teletypes, the printers and the monitor. It turns to the one that
// has something to show, unless the user has picked another since the run began.

import { fromText } from "../../bytes";
import type { Look, Unit } from "../../protocol";
import { button, download, el } from "../dom";
import { warn } from "../notices";
import type { Room } from "../room";
import { Tabs } from "../tabs";
import { monitorWord } from "../words";
import type { Output } from "./output";
import { Paper } from "./paper";
import { Prompt } from "./prompt";
import { COLOURS, Typewriter } from "./typewriter";

const MONITOR = "Monitor";
const RESTORED_CHARACTERS = 200_000;

interface Station {
    label: string;
    output: Output;
    unit?: Unit;
    hasNews: boolean;
}

function labelOf(unit: Unit, units: Unit[]): string {
    const kind = unit.type.charAt(0).toUpperCase() + unit.type.slice(1);
    const label = unit.type === "teletype" ? kind : `${kind} ${unit.address}`;
    const hasTwin = units.some(
        (other) => other !== unit && other.type === unit.type && other.address === unit.address,
    );
    return hasTwin ? `${label} of ${unit.machine}` : label;
}

/** Few programs read the keypunch, so it is not shown before one does. */
function isInUse({ type, hasKeyboard, asksForKey }: Unit): boolean {
    return type === "printer" || (hasKeyboard && (type !== "keypunch" || asksForKey));
}

export class Terminals {
    private readonly body = el("div", { class: "station" });
    private readonly tabs = new Tabs("Terminals", this.body);
    private readonly request = button("Request", () => this.pressRequest(), {
        title: "The console's request key, which calls the system",
    });
    private readonly end = button("End of cards", () => this.type("\x04"), {
        title: "No more cards are to be typed (Ctrl-D)",
    });
    private readonly prompt: Prompt;
    private readonly monitor: Station = {
        label: MONITOR,
        output: new Typewriter("The monitor's answers", undefined, true),
        hasNews: false,
    };
    private readonly stations = new Map<string, Station>();
    /** Empty until the room has been seen, so that no terminal is made in vain. */
    private shown = "";
    private isHeld = false;
    private last: Look | undefined;

    constructor(
        pane: HTMLElement,
        private readonly room: Room,
    ) {
        this.prompt = new Prompt(room);
        const keep = button("⤓", () => this.download(), {
            "aria-label": "Download",
            class: "quiet",
            title: "Download what this one has printed",
        });
        pane.append(
            el(
                "div",
                { class: "bar heading" },
                this.tabs.element,
                el("span", { class: "gap" }),
                this.request,
                this.end,
                keep,
            ),
            this.body,
        );
        this.tabs.picked.listen((key) => this.pick(key));
        this.tabs.element.addEventListener("click", (event) => event.detail > 0 && this.focus());
        room.looked.listen((look) => this.follow(look));
        room.opening.listen(() => this.clear());
        room.echoed.listen((line) => this.echo(line));
        room.digested = () => this.present.output.digested();
    }

    /** By unit, for a room that is kept. */
    printed(): [string, string][] {
        return [...this.stations].map(([name, { output }]) => [
            name,
            output.text.slice(-RESTORED_CHARACTERS),
        ]);
    }

    restore(printed: [string, string][]): void {
        for (const [name, text] of printed) {
            this.stations.get(name)?.output.restore(text);
            this.shown = text === "" ? this.shown : name;
        }
        this.show();
    }

    /** As it is to look in the present theme. */
    show(): void {
        if (this.shown === "") {
            return;
        }
        const { output, unit } = this.present;
        const parts =
            this.present === this.monitor
                ? [output.element, this.prompt.element]
                : [output.element];
        this.present.hasNews = false;
        if (this.body.firstChild !== output.element) {
            this.body.replaceChildren(...parts);
        }
        output.appear();
        this.request.hidden = unit?.hasRequestKey !== true;
        this.end.hidden = unit?.type !== "keypunch";
        this.showTabs();
    }

    private get present(): Station {
        return this.stations.get(this.shown) ?? this.monitor;
    }

    private pick(key: string): void {
        this.shown = key;
        this.isHeld = true;
        this.show();
    }

    private focus(): void {
        (this.present === this.monitor ? this.prompt.input : this.present.output).focus();
    }

    private showTabs(): void {
        const all = [...this.stations, [MONITOR, this.monitor] as const];
        this.tabs.show(
            all.map(([key, { label, hasNews }]) => ({ key, label, mood: hasNews ? "news" : "" })),
            this.stations.has(this.shown) ? this.shown : MONITOR,
        );
    }

    private clear(): void {
        for (const { output } of this.stations.values()) {
            output.dispose();
        }
        this.stations.clear();
        this.monitor.output.add("", true);
        this.isHeld = false;
        this.shown = this.prompt.element.contains(document.activeElement) ? MONITOR : "";
        if (this.shown === "") {
            this.body.replaceChildren();
        }
    }

    private echo(line: string): void {
        const shown = line.replace(/\p{Cc}/gu, "?");
        this.monitor.output.add(`\x1b[2m${shown}\x1b[0m\n`);
    }

    private add(name: string, label: string, unit?: Unit): Station {
        const type = unit?.hasKeyboard ? (keys: string) => this.room.type(name, keys) : undefined;
        const output = unit?.type === "printer" ? new Paper(label) : new Typewriter(label, type);
        const station = { label, output, hasNews: false, ...(unit && { unit }) };
        this.stations.set(name, station);
        return station;
    }

    /** Returns the one that has now most to show. */
    private takeNews(look: Look): string | undefined {
        const units = look.room?.units ?? [];
        let busiest: string | undefined;
        for (const unit of units.filter((one) => this.stations.has(one.name) || isInUse(one))) {
            const asked = this.stations.get(unit.name)?.unit?.asksForKey === true;
            const station =
                this.stations.get(unit.name) ?? this.add(unit.name, labelOf(unit, units), unit);
            this.shown ||= unit.hasKeyboard ? unit.name : "";
            busiest = unit.asksForKey && !asked ? unit.name : busiest;
            station.unit = unit;
        }
        const asking = busiest;
        for (const { unit, text, afresh } of look.room?.printed ?? []) {
            const station = this.stations.get(unit) ?? this.add(unit, unit);
            station.output.add(text, afresh);
            station.hasNews = !afresh;
            busiest = afresh ? busiest : unit;
        }
        return asking ?? busiest;
    }

    private follow(look: Look): void {
        const before = [this.shown, this.stations.size].join();
        const busiest = this.takeNews(look);
        const isNewFault =
            look.said !== "" &&
            look.fault !== undefined &&
            JSON.stringify(look.fault) !== JSON.stringify(this.last?.fault);
        const isTyping = this.body.contains(document.activeElement);
        this.last = look;
        if (look.said !== "") {
            this.monitor.output.add(look.said);
        }
        if (isNewFault && !isTyping) {
            this.shown = MONITOR;
            this.isHeld = true;
        } else if (!this.isHeld && !isTyping) {
            this.shown = busiest ?? this.shown;
        }
        this.shown ||= look.room === undefined && this.room.isBehind ? "" : MONITOR;
        this.monitor.hasNews ||= isNewFault;
        this.present.hasNews = false;
        if (before === [this.shown, this.stations.size].join()) {
            this.showTabs();
        } else {
            this.show();
        }
    }

    private type(keys: string): Promise<void> {
        return this.room.type(this.shown, keys);
    }

    private pressRequest(): void {
        const unit = this.present.unit;
        if (unit !== undefined) {
            this.focus();
            void this.room.operate(
                () => [`attention ${monitorWord(unit.machine)} ${unit.address}`],
                { runs: true },
            );
        }
    }

    private download(): void {
        const { label, output } = this.present;
        const text = this.present === this.monitor ? output.text.replace(COLOURS, "") : output.text;
        download(`${label.toLowerCase().replaceAll(" ", "-")}.txt`, fromText(text));
        if (output.isShortened) {
            warn(
                "This has only the end of what was printed. To keep all, give the unit a file, as with printer=FILE.",
            );
        }
    }
}
