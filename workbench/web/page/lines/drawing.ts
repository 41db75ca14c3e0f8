// Draws a window of a chart: the whole of it in a strip, the sequences' names, a row for each line,
// and the axis. What lies after the room's present is faded.

import { duration, instant } from "../figures";
import type { Sequence } from "./chart";
import {
    AXIS_HEIGHT,
    type Colour,
    type Column,
    LANE_HEIGHT,
    LANES,
    NAMES_WIDTH,
    PADDING,
    Plotter,
    STRIP_HEIGHT,
    TOP,
} from "./plotter";
import { UNDRIVEN } from "./recording";
import { Traces } from "./traces";

const TICK_SPACING = 130;

/** The first that fits a sequence's name counts. */
const TINTS: [RegExp, Colour][] = [
    [/selection|^read|^write/, "accent"],
    [/^byte|^word/, "green"],
    [/status|^end|^count/, "amber"],
];

function tintOf({ name }: Sequence): Colour {
    return TINTS.find(([pattern]) => pattern.test(name))?.[1] ?? "purple";
}

export class Drawing extends Plotter {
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
        new Traces(pen, chart, this.window).draw(columns);
        this.drawPresent();
        this.drawReports();
        pen.restore();
        this.drawNames();
        this.drawStrip();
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
