// The instrument that shows an interface's lines, and takes the room to any instant of them.

import type { Look, Wish } from "../../protocol";
import { button, el, setOptions, setText } from "../dom";
import { instant } from "../figures";
import type { Room } from "../room";
import type { View } from "../views/view";
import { Chart } from "./chart";
import { Diagram, type Pick } from "./diagram";
import { Recording } from "./recording";

const LISTED_LANDMARKS = 200;
const HELP = "Click to take the room there. Drag to move, and scroll to zoom.";

/** A change has come about once the clock has passed it. */
const JUST_AFTER = 1;

export class LinesView implements View {
    readonly title = "Lines";
    readonly element: HTMLElement;
    private readonly diagram = new Diagram();
    private readonly choice = el("select", { "aria-label": "Interface" });
    private readonly landmarks = el("select", {
        "aria-label": "Show a command or a report",
        class: "landmarks",
    });
    private readonly readout = el("output", { class: "readout" });
    private readonly empty = el(
        "p",
        { class: "hint middle" },
        "The lines are drawn here as they change. Press Run.",
    );
    private recording = new Recording("");
    private chart: Chart | undefined;
    private pointer: Pick | undefined;
    /** The window goes with the run, until the user moves it. */
    private follows = true;
    private last: Look | undefined;

    constructor(private readonly room: Room) {
        const { diagram } = this;
        const tool = (label: string, name: string, press: () => unknown): HTMLElement =>
            button(label, press, { "aria-label": name, title: name });
        const bar = el(
            "div",
            { class: "bar padded" },
            this.choice,
            tool("◂ Sequence", "Take the room to the sequence before", () => this.turn(-1)),
            tool("Sequence ▸", "Take the room to the next sequence", () => this.turn(1)),
            this.landmarks,
            el("span", { class: "gap" }),
            tool("−", "Zoom out", () => diagram.zoom(-1)),
            tool("+", "Zoom in", () => diagram.zoom(1)),
            tool("All", "Zoom to all of it", () => diagram.fit()),
        );
        this.element = el(
            "div",
            { class: "column lines" },
            bar,
            el("div", { class: "frame" }, diagram.element, this.empty),
            this.readout,
        );
        this.choice.onchange = () => room.refresh();
        this.landmarks.onchange = () => this.showLandmark();
        diagram.picked.listen((pick) =>
            this.goTo(pick.time + (pick.change === undefined ? 0 : JUST_AFTER)),
        );
        diagram.moved.listen(() => {
            this.follows = false;
        });
        diagram.pointed.listen((pick) => {
            this.pointer = pick;
            this.read();
        });
        room.opening.listen(() => this.begin(""));
    }

    suits(look: Look): boolean {
        return look.room?.units.some(({ type }) => type === "bustag" || type === "pda") === true;
    }

    wish(): Wish {
        return this.recording.wish();
    }

    /** Another view may have taken a look that was meant for this one. */
    appear(): void {
        this.recording = new Recording(this.recording.name);
        this.diagram.redraw();
    }

    show(look: Look): void {
        const interfaces = look.room?.recordings.filter(({ title }) => title !== undefined) ?? [];
        setOptions(
            this.choice,
            interfaces.map(({ name, title }) => [name, `${title}, to ${name.split(" ")[0]}`]),
        );
        this.choice.hidden = interfaces.length < 2;
        if (this.choice.value !== this.recording.name) {
            this.begin(this.choice.value);
            void this.room.refresh();
        }
        const { recording, diagram } = this;
        const [dropped, leftTime] = [recording.dropped, diagram.leftTime];
        const isNews = recording.take(look.room?.recording);
        if (isNews) {
            this.chart =
                recording.legend === undefined || recording.count === 0
                    ? undefined
                    : new Chart(recording, recording.legend);
            this.pointer = undefined;
            this.listLandmarks();
        }
        const chart = look.phase === "ready" ? undefined : this.chart;
        this.empty.hidden = chart !== undefined;
        diagram.show(
            chart,
            look.room?.time ?? 0,
            recording.dropped === dropped ? undefined : leftTime,
        );
        if (isNews || look.phase !== this.last?.phase || look.room?.time !== this.last.room?.time) {
            this.aim(look);
        }
        this.last = look;
        this.read();
    }

    private begin(name: string): void {
        this.recording = new Recording(name);
        this.chart = undefined;
        this.follows = true;
        this.diagram.show(undefined, 0);
        this.diagram.resetScale();
        this.listLandmarks();
    }

    /** After a run, that is on the first report, or else on the first command that moves data. */
    private aim(look: Look): void {
        const { chart, diagram } = this;
        if (chart === undefined) {
            return;
        }
        const present = chart.placeOfTime(look.room?.time ?? 0);
        const [report] = chart.reports;
        const operation = chart.operations.find(({ name }) => name === "write" || name === "read");
        if (this.follows && look.phase === "ended") {
            diagram.fill();
        }
        if (look.phase === "paused") {
            diagram.bringIntoView(present);
        } else if (this.follows && look.phase === "ended" && report !== undefined) {
            diagram.aim(chart.place(report), 0.8);
        } else if (this.follows && look.phase === "ended" && operation !== undefined) {
            diagram.aim(chart.place(operation.first), 0.05);
        } else if (this.follows) {
            diagram.aim(present, 1);
        }
    }

    private listLandmarks(): void {
        const { chart, recording } = this;
        const reports =
            chart?.reports.map((first) => ({ name: recording.report(first) ?? "", first })) ?? [];
        const all = [...reports, ...(chart?.operations.slice(-LISTED_LANDMARKS) ?? [])];
        const options = all.map(({ name, first }): [string, string] => [
            String(first),
            `${instant(recording.time(first))}  ${name}`,
        ]);
        setOptions(this.landmarks, [["", "Find a command…"], ...options]);
    }

    private showLandmark(): void {
        const change = Number(this.landmarks.value);
        this.follows = false;
        if (this.chart !== undefined && this.landmarks.value !== "") {
            this.diagram.aim(
                this.chart.place(change),
                this.chart.reports.includes(change) ? 0.8 : 0.05,
            );
        }
    }

    private turn(by: number): void {
        const { chart } = this;
        const time = (this.room.look.room?.time ?? 0) - JUST_AFTER - (by < 0 ? 1 : 0);
        const sequence =
            chart?.sequences[
                chart.sequencesUntil(chart.recording.countUntil(time) - 1) - (by < 0 ? 1 : 0)
            ];
        if (chart !== undefined && sequence !== undefined) {
            this.goTo(chart.recording.time(sequence.first) + JUST_AFTER);
        }
    }

    /** The machine at the far end is then the one that is shown and stepped. */
    private goTo(time: number): void {
        const [name] = this.recording.name.split(" ");
        this.follows = false;
        void this.room.goTo(
            time,
            this.room.look.room?.machines.findIndex((machine) => machine.name === name),
        );
    }

    /** What is under the pointer; or else the last change, while the room is paused. */
    private read(): void {
        const { chart, pointer } = this;
        const { phase, room } = this.room.look;
        const last = (chart?.recording.countUntil(room?.time ?? 0) ?? 0) - 1;
        const change =
            pointer === undefined
                ? phase === "paused" && last >= 0
                    ? last
                    : undefined
                : pointer.change;
        if (chart !== undefined && change !== undefined) {
            setText(
                this.readout,
                `${instant(chart.recording.time(change))} · ${chart.describe(change)}`,
            );
        } else {
            setText(
                this.readout,
                chart === undefined || phase === "ready"
                    ? ""
                    : pointer === undefined
                      ? HELP
                      : instant(pointer.time),
            );
        }
    }
}
