// A chart on a canvas that the pointer and the keys pan, zoom and pick from.

import { el } from "../dom";
import { clamp } from "../figures";
import { Signal } from "../signal";
import { type Chart, MARGIN } from "./chart";
import { Drawing } from "./drawing";
import { NAMES_WIDTH, STRIP_HEIGHT } from "./plotter";

const LARGEST_SCALE = 60;
const USUAL_SCALE = 0.8;
const FULLEST_SCALE = 2;
const ZOOM = 1.6;
const WHEEL_ZOOM = 0.002;
const SNAP_PIXELS = 7;
const DRAG_PIXELS = 4;

/** An instant, and the last change in it if there is one. */
export interface Pick {
    time: number;
    change?: number;
}

export class Diagram {
    readonly element = el("canvas", {
        tabindex: 0,
        role: "application",
        "aria-label":
            "Timing diagram. The arrow keys pick a change, Enter takes the room there, plus and minus zoom.",
    });
    readonly pointed = new Signal<Pick | undefined>();
    readonly picked = new Signal<Pick>();
    /** The user has moved the window. */
    readonly moved = new Signal();
    private chart: Chart | undefined;
    private now = 0;
    private left = 0;
    private scale = USUAL_SCALE;
    private pointer: Pick | undefined;
    private grip: { x: number; left: number; inStrip: boolean; hasMoved: boolean } | undefined;
    private isDue = false;

    constructor() {
        const canvas = this.element;
        new ResizeObserver(() => this.redraw()).observe(canvas);
        canvas.onpointerdown = (event) => this.press(event);
        canvas.onpointermove = (event) => this.drag(event);
        canvas.onpointerup = (event) => this.release(event);
        canvas.onpointercancel = () => {
            this.grip = undefined;
        };
        canvas.onpointerleave = () => this.point(undefined);
        canvas.onblur = () => this.point(undefined);
        canvas.onkeydown = (event) => this.takeKey(event);
        canvas.addEventListener("wheel", (event) => this.turnWheel(event), { passive: false });
    }

    /** The window stays on the same time, if the chart still has that. */
    show(chart: Chart | undefined, now: number, leftTime?: number): void {
        if (chart !== this.chart) {
            this.pointer = undefined;
            this.left =
                chart === undefined || leftTime === undefined
                    ? this.left
                    : chart.placeOfTime(leftTime);
        }
        this.chart = chart;
        this.now = now;
        this.redraw();
    }

    get leftTime(): number | undefined {
        return this.chart?.timeOfPlace(this.left);
    }

    /** Puts the place at that share of the window's width. */
    aim(place: number, share: number): void {
        this.left = place - share * this.span;
        this.redraw();
    }

    bringIntoView(place: number): void {
        if (place < this.left || place > this.left + this.span - MARGIN / this.scale / 4) {
            this.aim(place, 0.5);
        }
    }

    /** Round the pointer, or else round the room's present if that is in view. */
    zoom(steps: number, x?: number): void {
        const present = this.chart?.placeOfTime(this.pointer?.time ?? this.now) ?? 0;
        const isInView = present >= this.left && present <= this.left + this.span;
        const place =
            x !== undefined ? this.placeAt(x) : isInView ? present : this.left + this.span / 2;
        const share = (place - this.left) / this.span;
        this.scale = clamp(
            this.scale * ZOOM ** steps,
            Math.min(this.width / (this.chart?.length ?? 1), USUAL_SCALE),
            LARGEST_SCALE,
        );
        this.aim(place, share);
    }

    fit(): void {
        this.scale = Math.min(this.width / (this.chart?.length ?? 1), LARGEST_SCALE);
        this.aim(0, 0);
    }

    /** For a short chart, which would leave the window half empty. */
    fill(): void {
        this.scale = Math.max(
            this.scale,
            Math.min(this.width / (this.chart?.length ?? 1), FULLEST_SCALE),
        );
    }

    resetScale(): void {
        this.scale = USUAL_SCALE;
    }

    redraw(): void {
        this.left = clamp(this.left, 0, (this.chart?.length ?? 0) - this.span);
        if (!this.isDue) {
            this.isDue = true;
            requestAnimationFrame(() => this.draw());
        }
    }

    private get width(): number {
        return Math.max(this.element.clientWidth - NAMES_WIDTH, 1);
    }

    private get span(): number {
        return this.width / this.scale;
    }

    private placeAt(x: number): number {
        return this.left + (x - NAMES_WIDTH) / this.scale;
    }

    private draw(): void {
        const { element: canvas, chart, left, scale, now } = this;
        const { clientWidth: width, clientHeight: height } = canvas;
        const pen = canvas.getContext("2d");
        this.isDue = false;
        canvas.width = Math.round(width * devicePixelRatio);
        canvas.height = Math.round(height * devicePixelRatio);
        if (pen !== null && chart !== undefined && width > NAMES_WIDTH) {
            const pointer = this.pointer && chart.placeOfTime(this.pointer.time);
            pen.scale(devicePixelRatio, devicePixelRatio);
            new Drawing(pen, chart, { left, scale, width, height, now, pointer }).draw();
        }
    }

    private pickAt(x: number): Pick | undefined {
        const chart = this.chart;
        if (chart === undefined || x < NAMES_WIDTH) {
            return undefined;
        }
        const place = this.placeAt(x);
        const change = chart.nearest(place);
        const snaps = Math.abs(chart.place(change) - place) * this.scale <= SNAP_PIXELS;
        return snaps
            ? { time: chart.recording.time(change), change }
            : { time: chart.timeOfPlace(place) };
    }

    private point(pick: Pick | undefined): void {
        this.pointer = pick;
        this.pointed.tell(pick);
        this.redraw();
    }

    private press(event: PointerEvent): void {
        if (event.button === 0) {
            this.element.setPointerCapture(event.pointerId);
            this.grip = {
                x: event.offsetX,
                left: this.left,
                inStrip: event.offsetY < STRIP_HEIGHT,
                hasMoved: false,
            };
            this.drag(event);
        }
    }

    private drag({ offsetX: x, offsetY: y }: PointerEvent): void {
        const grip = this.grip;
        if (grip === undefined) {
            this.point(y < STRIP_HEIGHT ? undefined : this.pickAt(x));
            return;
        }
        grip.hasMoved ||= grip.inStrip || Math.abs(x - grip.x) > DRAG_PIXELS;
        if (grip.hasMoved) {
            const middle = ((x - NAMES_WIDTH) / this.width) * (this.chart?.length ?? 0);
            this.point(undefined);
            this.aim(
                grip.inStrip ? middle : grip.left + (grip.x - x) / this.scale,
                grip.inStrip ? 0.5 : 0,
            );
            this.moved.tell();
        }
    }

    private release(event: PointerEvent): void {
        const pick = this.grip?.hasMoved === false ? this.pickAt(event.offsetX) : undefined;
        this.grip = undefined;
        if (pick !== undefined) {
            this.picked.tell(pick);
        }
    }

    private turnWheel(event: WheelEvent): void {
        const sideways = event.shiftKey ? event.deltaY + event.deltaX : event.deltaX;
        event.preventDefault();
        if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
            this.aim(this.left + sideways / this.scale, 0);
        } else {
            this.zoom((-event.deltaY * WHEEL_ZOOM) / Math.log(ZOOM), event.offsetX);
        }
        this.moved.tell();
    }

    /** The change that a key leads to from the pointer, or from the room's present. */
    private changeFor(key: string, chart: Chart): number | undefined {
        const { recording, sequences } = chart;
        const time = this.pointer?.time ?? this.now - 1;
        const [earlier, later] = [recording.countUntil(time - 1) - 1, recording.countUntil(time)];
        const changes: Record<string, number | undefined> = {
            ArrowLeft: earlier,
            ArrowRight: later,
            PageUp: sequences[chart.sequencesUntil(earlier) - 1]?.first,
            PageDown: sequences[chart.sequencesUntil(later - 1)]?.first,
            Home: 0,
            End: chart.count - 1,
        };
        return changes[key];
    }

    private takeKey(event: KeyboardEvent): void {
        const chart = this.chart;
        const change = chart && this.changeFor(event.key, chart);
        if (event.ctrlKey || event.metaKey || event.altKey || chart === undefined) {
            return;
        }
        if (change !== undefined) {
            const time = chart.recording.time(clamp(change, 0, chart.count - 1));
            this.point({ time, change: chart.recording.countUntil(time) - 1 });
            this.bringIntoView(chart.placeOfTime(time));
        } else if (["+", "=", "-"].includes(event.key)) {
            this.zoom(event.key === "-" ? -1 : 1);
        } else if (event.key === "Enter" && this.pointer !== undefined) {
            this.picked.tell(this.pointer);
        } else {
            return;
        }
        event.preventDefault();
        this.moved.tell();
    }
}
