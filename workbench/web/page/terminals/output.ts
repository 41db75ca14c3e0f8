// What a unit has printed, and the tab in which that is shown.

import { MEGABYTE } from "../figures";

const LONGEST_KEPT = 8 * MEGABYTE; // in characters

export abstract class Output {
    abstract readonly element: HTMLElement;
    /** What was printed before the room was restored, which going back cannot take off. */
    private earlier = "";
    private later = "";
    private shortened = false;

    get text(): string {
        return this.earlier + this.later;
    }

    /** Whether its beginning has had to be dropped. */
    get isShortened(): boolean {
        return this.shortened;
    }

    add(text: string, afresh = false): void {
        this.later = afresh ? text : this.later + text;
        if (this.later.length > 2 * LONGEST_KEPT) {
            this.later = this.later.slice(-LONGEST_KEPT);
            this.earlier = "";
            this.shortened = true;
        }
        this.display(afresh ? this.text : text, afresh);
    }

    restore(text: string): void {
        this.earlier = text;
        this.display(this.text, true);
    }

    /** It has come into view, or the theme has changed. */
    abstract appear(): void;
    abstract focus(): void;
    abstract dispose(): void;

    /** When it has shown all that it was given. */
    digested(): Promise<void> {
        return Promise.resolve();
    }

    protected abstract display(text: string, afresh: boolean): void;
}
