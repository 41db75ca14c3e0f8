// Draws a row for each line and each bus.

import type { Row } from "../../protocol";
import { type Column, NAMES_WIDTH, PADDING, Plotter, TOP } from "./plotter";
import { type Bus, UNDRIVEN } from "./recording";

const PULSE_WIDTH = 3;

export class Traces extends Plotter {
    draw(columns: Column[]): void {
        for (const [i, row] of this.chart.legend.rows.entries()) {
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
}
