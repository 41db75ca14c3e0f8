// What the parts of a diagram are drawn with: its measures, its colours, and a window of its chart.

import type { Row } from "../../protocol";
import { themeValue } from "../dom";
import { clamp } from "../figures";
import type { Chart } from "./chart";

export const NAMES_WIDTH = 128;
export const STRIP_HEIGHT = 22;
export const LANES = 2;
export const LANE_HEIGHT = 16;
export const TOP = STRIP_HEIGHT + LANES * LANE_HEIGHT + 10;
export const AXIS_HEIGHT = 20;
const TALLEST_ROW = 32;
export const PADDING = 4;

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
export type Colour = (typeof COLOURS)[number];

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
export interface Column {
    x: number;
    first: number;
    last: number;
    /** The lines that have changed, or been up, at all. */
    stirred: number;
    raised: number;
}

export abstract class Plotter {
    private readonly colours = new Map(COLOURS.map((name) => [name, themeValue(name)]));
    protected readonly fixed = `11px ${themeValue("fixed")}`;
    protected readonly plain = `12px ${themeValue("plain")}`;
    protected readonly rowHeight: number;
    protected readonly bottom: number;
    protected readonly first: number;
    protected readonly end: number;

    constructor(
        protected readonly pen: CanvasRenderingContext2D,
        protected readonly chart: Chart,
        protected readonly window: Window,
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

    protected x(place: number): number {
        const x = NAMES_WIDTH + (place - this.window.left) * this.window.scale;
        return Math.round(clamp(x, -1000, this.window.width + 1000)) + 0.5;
    }

    protected use(colour: Colour, alpha = 1): CanvasRenderingContext2D {
        this.pen.fillStyle = this.pen.strokeStyle = this.colours.get(colour) ?? "";
        this.pen.globalAlpha = alpha;
        return this.pen;
    }

    protected rule(x: number, from: number, colour: Colour, dashes: number[] = []): void {
        const pen = this.use(colour);
        pen.setLineDash(dashes);
        pen.beginPath();
        pen.moveTo(x, from);
        pen.lineTo(x, this.bottom);
        pen.stroke();
        pen.setLineDash([]);
    }

    protected columns(): Column[] {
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

    /** What the channel drives has one colour, and what the unit drives another. */
    protected colourOf({ name, kind }: Row): Colour {
        return name.endsWith("_in") || kind === "pulse" ? "teal" : "accent";
    }
}
