// The screen of the 30N display.

import type { Look, Wish } from "../../protocol";
import { el, setText } from "../dom";
import { SECOND } from "../figures";
import { Recording } from "../lines/recording";
import type { Room } from "../room";
import type { View } from "./view";

const SIDE = 1024;
const MARGIN = 24;
const POINT = 4;
const LEVELS = 8;

const AFTERGLOWS: [string, number][] = [
    ["all that has been drawn", Number.POSITIVE_INFINITY],
    ["the last second", SECOND],
    ["the last tenth of a second", SECOND / 10],
    ["the last thirtieth", SECOND / 30],
];

export class ScreenView implements View {
    readonly title = "Screen";
    readonly element: HTMLElement;
    private readonly canvas = el("canvas", {
        class: "tube",
        width: SIDE + 2 * MARGIN,
        height: SIDE + 2 * MARGIN,
        role: "img",
        "aria-label": "The display's screen",
    });
    private readonly afterglow = el(
        "select",
        {},
        ...AFTERGLOWS.map(([label]) => el("option", {}, label)),
    );
    private readonly count = el("span", { class: "hint" });
    private recording = new Recording("");
    private now = 0;

    constructor(private readonly room: Room) {
        const bar = el(
            "div",
            { class: "bar" },
            el("label", {}, "Show ", this.afterglow),
            this.count,
        );
        this.element = el(
            "div",
            { class: "padded column" },
            bar,
            el("div", { class: "frame" }, this.canvas),
        );
        this.afterglow.onchange = () => this.draw();
        room.opening.listen(() => {
            this.recording = new Recording("");
        });
    }

    suits(look: Look): boolean {
        return look.room?.units.some(({ type }) => type === "display") === true;
    }

    wish(): Wish {
        return this.recording.wish();
    }

    appear(): void {
        this.recording = new Recording(this.recording.name);
    }

    show(look: Look): void {
        const name = look.room?.recordings.find(({ title }) => title === undefined)?.name ?? "";
        if (name !== this.recording.name) {
            this.recording = new Recording(name);
            void this.room.refresh();
        }
        this.recording.take(look.room?.recording);
        this.now = look.room?.time ?? 0;
        this.draw();
    }

    /** The afterglow counts from the last point, so that a picture stays when its program ends. */
    private draw(): void {
        const { recording } = this;
        const pen = this.canvas.getContext("2d");
        const end = recording.countUntil(this.now);
        const glow = AFTERGLOWS[this.afterglow.selectedIndex]?.[1] ?? 0;
        const first = end === 0 ? 0 : recording.countUntil(recording.time(end - 1) - glow);
        const paths = Array.from({ length: LEVELS }, () => new Path2D());
        const lit = new Set<number>();
        for (let i = end - 1; i >= first; i--) {
            const [x, y] = [recording.bus(i, "out"), recording.bus(i, "in")];
            if (lit.size < lit.add(x * SIDE + y).size) {
                paths[recording.lines(i)]?.rect(
                    MARGIN + x - POINT / 2,
                    MARGIN + SIDE - 1 - y - POINT / 2,
                    POINT,
                    POINT,
                );
            }
        }
        setText(this.count, lit.size === 0 ? "No point has been lit." : `${lit.size} points`);
        if (pen !== null) {
            pen.reset();
            pen.fillStyle = "#c4ffd9";
            pen.shadowColor = "#3dff8e";
            pen.shadowBlur = 3 * POINT;
            for (const [level, path] of paths.entries()) {
                pen.globalAlpha = (level + 4) / (LEVELS + 1);
                pen.fill(path);
            }
        }
    }
}
