// Draws a window of a chart: the whole of it in a strip, the sequences' names, a row for each line,
// and the axis. What lies after the room's present is faded.

import type { Row } from "../../protocol";
import { themeValue } from "../dom";
import { clamp, duration, instant } from "../figures";
import type { Chart, Sequence } from "./chart";
import { type Bus, UNDRIVEN } from "./recording";

export const NAMES_WIDTH = 128;
export const STRIP_HEIGHT = 22;
const LANES = 2;
const LANE_HEIGHT = 16;
const TOP = STRIP_HEIGHT + LANES * LANE_HEIGHT + 10;
const AXIS_HEIGHT = 20;
const TALLEST_ROW = 32;
const PULSE_WIDTH = 3;
const TICK_SPACING = 130;
const PADDING = 4;

const COLOURS = [
    "sheet",
    "ink",
    "faint",
    "rule",
    "accent",
    "green",
    "amber",
    "purple",
    "red",
    "teal",
] as const;
type Colour = (typeof COLOURS)[number];

/** The first that fits a sequence's name counts. */
const TINTS: [RegExp, Colour][] = [
    [/selection|^read|^write/, "accent"],
    [/^byte|^word/, "green"],
    [/status|^end|^count/, "amber"],
];

export interface Window {
    /** The place on the axis at its left edge, and the pixels for each of the axis's units. */
    left: number;
    scale: number;
    width: number;
    height: number;
    now: number;
    /** The place that the pointer or the keys have picked. */
    pointer: number | undefined;
}

/** The changes that fall on one pixel. */
interface Column {
    x: number;
    first: number;
    last: number;
    /** The lines that have changed, or been up, at all. */
    stirred: number;
    raised: number;
}

function tintOf({ name }: Sequence): Colour {
    return TINTS.find(([pattern]) => pattern.test(name))?.[1] ?? "purple";
}

export class Drawing {
    private readonly colours = new Map(COLOURS.map((name) => [name, themeValue(name)]));
    private readonly fixed = `11px ${themeValue("fixed")}`;
    private readonly plain = `12px ${themeValue("plain")}`;
    private readonly rowHeight: number;
    private readonly bottom: number;
    private readonly first: number;
    private readonly end: number;

    constructor(
        private readonly pen: CanvasRenderingContext2D,
        private readonly chart: Chart,
        private readonly window: Window,
    ) {
        const rows = chart.legend.rows.length;
        this.rowHeight = Math.min(
            Math.floor((window.height - TOP - AXIS_HEIGHT) / rows),
            TALLEST_ROW,
        );
        this.bottom = TOP + rows * this.rowHeight + PADDING;
        this.first = chart.countUntil(window.left);
        this.end = chart.countUntil(window.left + (window.width - NAMES_WIDTH) / window.scale);
    }

    draw(): void {
        const { pen, chart } = this;
        const columns = this.columns();
        pen.textBaseline = "middle";
        pen.save();
        pen.beginPath();
        pen.rect(NAMES_WIDTH, 0, this.window.width, this.window.height);
        pen.clip();
        this.drawSequences();
        this.drawAxis(columns);
        for (const [i, row] of chart.legend.rows.entries()) {
            const low = TOP + (i + 1) * this.rowHeight - 0.5;
            const high =
                low -
                Math.round(
                    this.rowHeight * (row.kind === "out" || row.kind === "in" ? 0.82 : 0.58),
                );
            if (row.kind === "out" || row.kind === "in") {
                this.drawBus(row.kind, columns, high, low);
            } else {
                this.drawLine(row, columns, high, low);
            }
        }
        this.drawPresent();
        this.drawReports();
        pen.restore();
        this.drawNames();
        this.drawStrip();
    }

    private x(place: number): number {
        const x = NAMES_WIDTH + (place - this.window.left) * this.window.scale;
        return Math.round(clamp(x, -1000, this.window.width + 1000)) + 0.5;
    }

    private use(colour: Colour, alpha = 1): CanvasRenderingContext2D {
        this.pen.fillStyle = this.pen.strokeStyle = this.colours.get(colour) ?? "";
        this.pen.globalAlpha = alpha;
        return this.pen;
    }

    private rule(x: number, from: number, colour: Colour, dashes: number[] = []): void {
        const pen = this.use(colour);
        pen.setLineDash(dashes);
        pen.beginPath();
        pen.moveTo(x, from);
        pen.lineTo(x, this.bottom);
        pen.stroke();
        pen.setLineDash([]);
    }

    private columns(): Column[] {
        const { recording } = this.chart;
        const columns: Column[] = [];
        for (let i = this.first; i < this.end; i++) {
            const x = this.x(this.chart.place(i));
            const lines = recording.lines(i);
            const stirred = lines ^ recording.lines(i - 1);
            const column = columns.at(-1);
            if (column?.x === x) {
                column.last = i;
                column.stirred |= stirred;
                column.raised |= lines;
            } else {
                columns.push({ x, first: i, last: i, stirred, raised: lines });
            }
        }
        return columns;
    }

    /** Names take turns on the lanes, and one that has no room is left out. */
    private drawSequences(): void {
        const { chart, pen } = this;
        const taken = new Array<number>(LANES).fill(0);
        const shown = chart.sequences.slice(
            Math.max(chart.sequencesUntil(this.first - 1) - 1, 0),
            chart.sequencesUntil(this.end - 1),
        );
        let painted = 0;
        pen.font = this.plain;
        for (const sequence of shown) {
            const left = Math.max(this.x(chart.place(sequence.first)) - 0.5, painted, NAMES_WIDTH);
            const right = Math.max(
                this.x(chart.place(sequence.last)) - 0.5,
                this.x(chart.place(sequence.first)) + 1.5,
            );
            if (right <= left) {
                continue;
            }
            const lane = taken.findIndex((end) => end <= left);
            const isNamed =
                lane >= 0 && (right - left > PADDING || shown.length < this.window.width / 20);
            const top = TOP - PADDING - (isNamed ? lane + 1 : 0) * LANE_HEIGHT;
            this.use(tintOf(sequence), 0.11).fillRect(left, top, right - left, this.bottom - top);
            this.use(tintOf(sequence), 0.5).fillRect(left, top, 1, TOP - top);
            if (isNamed) {
                this.use(tintOf(sequence)).fillText(
                    sequence.name,
                    left + PADDING,
                    top + LANE_HEIGHT / 2,
                );
                taken[lane] = left + pen.measureText(sequence.name).width + 2 * PADDING;
            }
            painted = right;
        }
    }

    /** Each tick is at a change, and tells the time since the last cut. Each cut tells what it hides. */
    private drawAxis(columns: Column[]): void {
        const { chart, pen } = this;
        const y = this.bottom + AXIS_HEIGHT / 2 + 1;
        let taken = NAMES_WIDTH;
        let origin: number | undefined;
        const label = (text: string, x: number, colour: Colour): boolean => {
            const half = pen.measureText(text).width / 2;
            const fits = x - half > taken && x + half < this.window.width;
            if (fits) {
                this.use(colour).fillText(text, x - half, y);
                taken = x + half + 2 * PADDING;
            }
            return fits;
        };
        pen.font = this.fixed;
        this.use("rule").fillRect(NAMES_WIDTH, this.bottom, this.window.width, 1);
        const longest = (this.window.width / this.window.scale) * chart.legend.pixel;
        let ticked = 0;
        for (const { x, first, last } of columns) {
            const before = this.x(chart.place(first - 1));
            const time = chart.recording.time(first);
            if (chart.isCut(first) && x - before > 2 * PADDING) {
                this.rule(Math.round((x + before) / 2) + 0.5, TOP, "faint", [2, 4]);
                label(`⋯${duration(chart.restBefore(first))}⋯`, (x + before) / 2, "faint");
                [origin, ticked] = [time, x - TICK_SPACING / 2];
            } else if (
                x > ticked + TICK_SPACING &&
                label(
                    origin === undefined ? instant(time) : `+${duration(time - origin)}`,
                    x,
                    "ink",
                )
            ) {
                this.use("faint").fillRect(x - 0.5, this.bottom, 1, PADDING);
                [origin, ticked] = [origin ?? time, x];
            }
            const hidesCut = chart.recording.time(last) - (origin ?? 0) > longest;
            origin = hidesCut ? undefined : origin;
        }
    }

    private drawLine({ name, kind, bit }: Row, columns: Column[], high: number, low: number): void {
        const { recording } = this.chart;
        const level = (index: number): number =>
            kind === "level" && (recording.lines(index) & bit) !== 0 ? high : low;
        const path = new Path2D();
        let y = level(this.first - 1);
        path.moveTo(NAMES_WIDTH - 1, low);
        path.lineTo(NAMES_WIDTH - 1, y);
        for (const { x, last, stirred, raised } of columns) {
            if (((kind === "pulse" ? raised : stirred) & bit) !== 0) {
                const width = kind === "pulse" ? PULSE_WIDTH : 0;
                path.lineTo(x, y);
                path.lineTo(x, y === high ? low : high);
                path.lineTo(x + width, y === high ? low : high);
                y = level(last);
                path.lineTo(x + width, y);
            }
        }
        path.lineTo(this.window.width + 1, y);
        path.lineTo(this.window.width + 1, low);
        const colour = this.colourOf({ name, kind, bit });
        this.use(colour, 0.14).fill(path);
        this.use(colour).stroke(path);
    }

    /** What the channel drives has one colour, and what the unit drives another. */
    private colourOf({ name, kind }: Row): Colour {
        return name.endsWith("_in") || kind === "pulse" ? "teal" : "accent";
    }

    private drawBus(bus: Bus, columns: Column[], high: number, low: number): void {
        const { recording } = this.chart;
        let [from, left] = [this.first - 1, NAMES_WIDTH - PADDING];
        for (const { x, first, last } of columns) {
            if (recording.bus(last, bus) !== recording.bus(from, bus)) {
                this.drawValue(bus, from, first, [left, x, high, low]);
                [from, left] = [last, x];
            }
        }
        this.drawValue(bus, from, this.end, [left, this.window.width + PADDING, high, low]);
    }

    private drawValue(
        bus: Bus,
        from: number,
        end: number,
        [left, right, high, low]: [number, number, number, number],
    ): void {
        const { pen, chart } = this;
        const value = chart.recording.bus(from, bus);
        const colour = bus === "in" ? "teal" : "accent";
        const middle = Math.round((high + low) / 2) + 0.5;
        const slope = Math.min(PULSE_WIDTH, (right - left) / 2);
        const corners =
            value === UNDRIVEN
                ? [[right, middle]]
                : [
                      [left + slope, high],
                      [right - slope, high],
                      [right, middle],
                      [right - slope, low],
                      [left + slope, low],
                  ];
        const path = new Path2D(`M${left} ${middle}L${corners.join(" ")}Z`);
        this.use("sheet").fill(path);
        this.use(colour, value === UNDRIVEN ? 0.5 : 1).stroke(path);
        if (value === UNDRIVEN || right - left < 4 * PADDING) {
            return;
        }
        const text = chart.busText(value);
        pen.font = this.fixed;
        const fitting = [`${text} ${this.captionOf(bus, from, end)}`.trim(), text].find(
            (one) => pen.measureText(one).width < right - left - PADDING,
        );
        if (fitting !== undefined) {
            this.use("ink").fillText(
                fitting,
                (left + right - pen.measureText(fitting).width) / 2,
                middle,
            );
        }
    }

    /** A tag may have given the value its meaning before the window begins. */
    private captionOf(bus: Bus, from: number, end: number): string {
        const { recording } = this.chart;
        const value = recording.bus(from, bus);
        let first = from;
        while (
            first > 0 &&
            from - first < this.window.width &&
            recording.bus(first - 1, bus) === value
        ) {
            first--;
        }
        for (let i = first; i < end; i++) {
            if (recording.caption(i, bus) !== "") {
                return recording.caption(i, bus);
            }
        }
        return "";
    }

    private drawPresent(): void {
        const { now, pointer, width } = this.window;
        const x = this.x(this.chart.placeOfTime(now));
        this.use("sheet", 0.4).fillRect(x + 1, TOP, width - x, this.bottom - TOP);
        if (pointer !== undefined) {
            this.rule(this.x(pointer), TOP - PADDING, "ink", [3, 3]);
        }
        this.use("amber").fillRect(x - 1, TOP - PADDING, 2, this.bottom - TOP + PADDING);
        this.pen.fill(new Path2D(`M${x} ${TOP + 2}l-5 -7h10zM${x} ${this.bottom - 6}l-5 7h10z`));
    }

    private shortened(text: string): string {
        const room = this.window.width - NAMES_WIDTH - 4 * PADDING;
        const share = room / this.pen.measureText(text).width;
        return share >= 1 ? text : `${text.slice(0, Math.floor(text.length * share) - 2)}…`;
    }

    private drawReports(): void {
        const { chart, pen } = this;
        let taken = 0;
        pen.font = this.plain;
        for (const index of chart.reports.filter((at) => at >= this.first && at < this.end)) {
            const x = this.x(chart.place(index));
            const text = this.shortened(chart.recording.report(index) ?? "");
            const width = pen.measureText(text).width + 2 * PADDING;
            const left = Math.min(x, this.window.width - width);
            this.rule(x, STRIP_HEIGHT + PADDING, "red");
            if (left >= taken) {
                pen.fillRect(left, STRIP_HEIGHT + PADDING, width, LANE_HEIGHT);
                this.use("sheet").fillText(
                    text,
                    left + PADDING,
                    STRIP_HEIGHT + PADDING + LANE_HEIGHT / 2 + 1,
                );
                taken = left + width;
            }
        }
    }

    /** Those that are up at the room's present stand out. */
    private drawNames(): void {
        const { recording, legend } = this.chart;
        const present = recording.countUntil(this.window.now) - 1;
        this.pen.font = this.fixed;
        for (const [i, row] of legend.rows.entries()) {
            const y = TOP + (i + 0.68) * this.rowHeight;
            const isUp =
                row.kind === "out" || row.kind === "in"
                    ? recording.bus(present, row.kind) !== UNDRIVEN
                    : (recording.lines(present) & row.bit) !== 0;
            this.use(isUp ? "ink" : "faint").fillText(
                row.name,
                NAMES_WIDTH - 17 - this.pen.measureText(row.name).width,
                y,
            );
            this.use(isUp ? this.colourOf(row) : "rule").beginPath();
            this.pen.arc(NAMES_WIDTH - 9, y, 3, 0, 2 * Math.PI);
            this.pen.fill();
        }
    }

    private drawStrip(): void {
        const { chart, window } = this;
        const scale = (window.width - NAMES_WIDTH) / chart.length;
        const mark = (
            from: number,
            to: number,
            colour: Colour,
            alpha: number,
            inset: number,
        ): void =>
            this.use(colour, alpha).fillRect(
                NAMES_WIDTH + from * scale,
                inset,
                Math.max((to - from) * scale, 1),
                STRIP_HEIGHT - 2 * inset,
            );
        this.pen.font = this.plain;
        this.use("faint").fillText(
            "all of it",
            NAMES_WIDTH - 17 - this.pen.measureText("all of it").width,
            STRIP_HEIGHT / 2,
        );
        mark(0, chart.length, "rule", 0.35, 2);
        let painted = -1;
        for (const sequence of chart.sequences) {
            if (chart.place(sequence.first) * scale >= painted + 1) {
                painted = chart.place(sequence.first) * scale;
                mark(
                    chart.place(sequence.first),
                    chart.place(sequence.last),
                    tintOf(sequence),
                    0.6,
                    6,
                );
            }
        }
        chart.reports.map((index) =>
            mark(chart.place(index), chart.place(index) + 2 / scale, "red", 1, 2),
        );
        const now = chart.placeOfTime(window.now);
        mark(now, now + 2 / scale, "amber", 1, 0);
        const left = NAMES_WIDTH + Math.max(window.left, 0) * scale;
        const width = Math.min(
            ((window.width - NAMES_WIDTH) / window.scale) * scale,
            window.width - left - 1,
        );
        this.use("ink").strokeRect(
            Math.round(left) + 0.5,
            1.5,
            Math.max(Math.round(width), PADDING),
            STRIP_HEIGHT - 3,
        );
    }
}
