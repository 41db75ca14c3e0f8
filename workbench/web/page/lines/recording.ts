// The page's copy of one of the engine's recordings: the struct Change of engine/legend.h, many times.

import type { Legend, RecordingNews, Wish } from "../../protocol";

const CHANGE_SIZE = 24;
const AT = {
    time: 0,
    lines: 8,
    out: 12,
    in: 14,
    roles: 16,
    sequence: 17,
    outMeaning: 18,
    inMeaning: 19,
    report: 20,
};

export const UNDRIVEN = 0xffff;
export const ROLE = { extends: 1, opens: 2, renames: 4 };
export const MEANING = { none: 0, command: 2 };

export type Bus = "out" | "in";

/** How many of the first `count` things are below the mark, as those come first. */
export function countBelow(count: number, isBelow: (index: number) => boolean): number {
    let [low, high] = [0, count];
    while (low < high) {
        const middle = (low + high) >>> 1;
        [low, high] = isBelow(middle) ? [middle + 1, high] : [low, middle];
    }
    return low;
}

export class Recording {
    legend: Legend | undefined;
    count = 0;
    /** Changes that are no longer kept. */
    dropped = 0;
    private reports: string[] = [];
    private data = new DataView(new ArrayBuffer(0));
    private isBegun = false;
    private isAsked = false;

    constructor(readonly name: string) {}

    wish(): Wish {
        this.isAsked = true;
        return { recording: { name: this.name, afresh: !this.isBegun } };
    }

    /** Returns whether anything is different. */
    take(news: RecordingNews | undefined): boolean {
        if (news?.name !== this.name || !this.isAsked) {
            return false;
        }
        this.isAsked = false;
        if (
            this.isBegun &&
            news.added.length === 0 &&
            news.dropped === this.dropped &&
            news.kept === this.count
        ) {
            return false;
        }
        const { added } = news;
        const bytes = new Uint8Array(news.kept * CHANGE_SIZE + added.length);
        if (news.kept > 0) {
            bytes.set(
                new Uint8Array(
                    this.data.buffer,
                    (news.dropped - this.dropped) * CHANGE_SIZE,
                    news.kept * CHANGE_SIZE,
                ),
            );
        }
        bytes.set(added, news.kept * CHANGE_SIZE);
        this.data = new DataView(bytes.buffer);
        this.count = bytes.length / CHANGE_SIZE;
        this.dropped = news.dropped;
        this.reports = news.reports;
        this.legend = news.legend ?? this.legend;
        this.isBegun = true;
        return true;
    }

    /** How many have come by that time. */
    countUntil(time: number): number {
        return countBelow(this.count, (i) => this.time(i) <= time);
    }

    time(index: number): number {
        return this.data.getFloat64(index * CHANGE_SIZE + AT.time, true);
    }

    lines(index: number): number {
        return index < 0 ? 0 : this.data.getUint32(index * CHANGE_SIZE + AT.lines, true);
    }

    bus(index: number, bus: Bus): number {
        return index < 0 ? UNDRIVEN : this.data.getUint16(index * CHANGE_SIZE + AT[bus], true);
    }

    roles(index: number): number {
        return this.data.getUint8(index * CHANGE_SIZE + AT.roles);
    }

    sequenceName(index: number): string {
        return this.legend?.sequences[this.data.getUint8(index * CHANGE_SIZE + AT.sequence)] ?? "";
    }

    /** What a tag that rises here makes of the bus. */
    meaning(index: number, bus: Bus): number {
        return this.data.getUint8(
            index * CHANGE_SIZE + (bus === "out" ? AT.outMeaning : AT.inMeaning),
        );
    }

    caption(index: number, bus: Bus): string {
        return this.legend?.captions[this.meaning(index, bus)]?.[this.bus(index, bus)] ?? "";
    }

    report(index: number): string | undefined {
        return this.reports[this.data.getUint8(index * CHANGE_SIZE + AT.report) - 1];
    }
}
