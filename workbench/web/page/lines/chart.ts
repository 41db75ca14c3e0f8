// A recording, laid out along an axis on which time runs evenly, except that long rests are cut short.

import type { Legend } from "../../protocol";
import { digits } from "../figures";
import { countBelow, MEANING, type Recording, ROLE, UNDRIVEN } from "./recording";

/** In the pixels of the usual scale, which are the axis's units. */
const LONGEST_REST = 200;
const CUT_WIDTH = 70;
export const MARGIN = 40;

/** By the indexes of its first and last changes. */
export interface Sequence {
    name: string;
    first: number;
    last: number;
}

export class Chart {
    readonly sequences: Sequence[] = [];
    /** The changes that begin a command, and those at which the checker has reported. */
    readonly operations: { name: string; first: number }[] = [];
    readonly reports: number[] = [];
    readonly count: number;
    private readonly places: Float64Array;

    constructor(
        readonly recording: Recording,
        readonly legend: Legend,
    ) {
        this.count = recording.count;
        this.places = new Float64Array(this.count);
        for (let i = 0; i < this.count; i++) {
            this.places[i] =
                i === 0
                    ? MARGIN
                    : this.place(i - 1) +
                      (this.isCut(i) ? CUT_WIDTH : this.restBefore(i) / legend.pixel);
            this.classify(i);
        }
    }

    get length(): number {
        return this.place(this.count - 1) + MARGIN;
    }

    place(index: number): number {
        return this.places[index] ?? (index < 0 ? 0 : (this.places.at(-1) ?? 0) + MARGIN);
    }

    restBefore(index: number): number {
        return this.recording.time(index) - this.recording.time(index - 1);
    }

    isCut(index: number): boolean {
        return index > 0 && this.restBefore(index) > LONGEST_REST * this.legend.pixel;
    }

    /** How many changes lie at or before the place. */
    countUntil(place: number): number {
        return countBelow(this.count, (i) => this.place(i) <= place);
    }

    /** Of several in one instant, the last. */
    nearest(place: number): number {
        const next = Math.min(this.countUntil(place), this.count - 1);
        const isEarlier = next > 0 && place - this.place(next - 1) < this.place(next) - place;
        return this.countUntil(this.place(isEarlier ? next - 1 : next)) - 1;
    }

    /** The margins stand for all the time before and after. */
    placeOfTime(time: number): number {
        const next = this.recording.countUntil(time);
        if (next === 0 || next === this.count) {
            const edge = Math.max(next - 1, 0);
            const away = (time - this.recording.time(edge)) / this.legend.pixel;
            return this.place(edge) + Math.max(-MARGIN / 2, Math.min(away, MARGIN / 2));
        }
        const share = (time - this.recording.time(next - 1)) / this.restBefore(next);
        return this.place(next - 1) + share * (this.place(next) - this.place(next - 1));
    }

    timeOfPlace(place: number): number {
        const next = this.countUntil(place);
        const edge = Math.max(next - 1, 0);
        const isOutside = next === 0 || next === this.count;
        const pace = isOutside
            ? this.legend.pixel
            : this.restBefore(next) / (this.place(next) - this.place(edge));
        return Math.max(
            Math.round(this.recording.time(edge) + (place - this.place(edge)) * pace),
            1,
        );
    }

    /** How many sequences have begun with that change. */
    sequencesUntil(index: number): number {
        return countBelow(this.sequences.length, (i) => (this.sequences[i]?.first ?? 0) <= index);
    }

    /** All that happens in the instant of that change, in words. */
    describe(last: number): string {
        const { recording } = this;
        const first = recording.countUntil(recording.time(last) - 1);
        const instant = Array.from({ length: last - first + 1 }, (_, i) => first + i);
        const [before, after] = [recording.lines(first - 1), recording.lines(last)];
        const parts = this.legend.rows.flatMap(({ name, kind, bit }) => {
            if (kind === "out" || kind === "in") {
                const value = recording.bus(last, kind);
                const caption = instant
                    .map((i) => recording.caption(i, kind))
                    .find((text) => text !== "");
                const isNews =
                    value !== UNDRIVEN &&
                    (caption !== undefined || value !== recording.bus(first - 1, kind));
                return isNews
                    ? `${name} has ${this.busText(value)}${caption === undefined ? "" : ` (${caption})`}`
                    : [];
            }
            if (((before ^ after) & bit) !== 0) {
                return `${name} ${(after & bit) !== 0 ? "rises" : "falls"}`;
            }
            return instant.some((i) => ((recording.lines(i) ^ after) & bit) !== 0)
                ? `${name} pulses`
                : [];
        });
        const sequence = this.sequences[this.sequencesUntil(last) - 1];
        const reports = instant.flatMap((i) => recording.report(i) ?? []);
        const told = [...reports, ...parts].join(", ") || "a bus is let go";
        return sequence !== undefined && sequence.last >= first
            ? `${sequence.name}: ${told}`
            : told;
    }

    busText(value: number): string {
        return digits(value, this.legend.radix, this.legend.digits);
    }

    private classify(index: number): void {
        const { recording } = this;
        const roles = recording.roles(index);
        const current = this.sequences.at(-1);
        const name = recording.sequenceName(index);
        if (current !== undefined && (roles & ROLE.extends) !== 0) {
            current.last = index;
        }
        if (current !== undefined && (roles & ROLE.renames) !== 0) {
            current.name = name;
        } else if ((roles & (ROLE.opens | ROLE.renames)) !== 0) {
            this.sequences.push({ name, first: index, last: index });
            if (name === "read" || name === "write") {
                this.operations.push({ name, first: index });
            }
        }
        if (recording.meaning(index, "out") === MEANING.command) {
            this.operations.push({
                name: recording.caption(index, "out"),
                first: current?.first ?? index,
            });
        }
        if (recording.report(index) !== undefined) {
            this.reports.push(index);
        }
    }
}
