// The line at which the monitor's commands are typed, with a history and completion.

import { el, setText } from "../dom";
import { clamp } from "../figures";
import type { Room } from "../room";

const HISTORY_MOVES: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

function commonStart([first = "", ...others]: string[]): string {
    let start = first;
    while (!others.every((word) => word.startsWith(start))) {
        start = start.slice(0, -1);
    }
    return start;
}

export class Prompt {
    readonly input = el("input", {
        "aria-label": "Monitor command",
        autocomplete: "off",
        spellcheck: "false",
        placeholder: "help",
    });
    private readonly sign = el("span", {}, "isere> ");
    readonly element = el("form", { class: "prompt" }, this.sign, this.input);
    private readonly history: string[] = [];
    private recalled = 0;

    constructor(private readonly room: Room) {
        room.looked.listen((look) => setText(this.sign, look.room?.prompt ?? "isere> "));
        this.element.onsubmit = (event) => {
            event.preventDefault();
            this.submit();
        };
        this.input.onkeydown = (event) => this.takeKey(event);
    }

    private submit(): void {
        const text = this.input.value;
        this.input.value = "";
        if (text.trim() !== "" && text !== this.history.at(-1)) {
            this.history.push(text);
        }
        this.recalled = this.history.length;
        void this.room.command(text);
    }

    /** On an empty line, Tab leaves the field. */
    private takeKey(event: KeyboardEvent): void {
        const move = HISTORY_MOVES[event.key];
        if (move !== undefined) {
            event.preventDefault();
            this.recalled = clamp(this.recalled + move, 0, this.history.length);
            this.input.value = this.history[this.recalled] ?? "";
        } else if (event.key === "Tab" && !event.shiftKey && this.input.value !== "") {
            event.preventDefault();
            void this.complete();
        }
    }

    private async complete(): Promise<void> {
        const text = this.input.value;
        const found = await this.room.engine.ask("complete", { text });
        if (found === null || found.candidates.length === 0 || this.input.value !== text) {
            return;
        }
        const { word, candidates } = found;
        const start = commonStart(candidates);
        if (start.length >= word.length) {
            this.input.value =
                text.slice(0, text.length - word.length) +
                start +
                (candidates.length === 1 ? " " : "");
        }
        if (candidates.length > 1) {
            this.room.echoed.tell(candidates.join("  "));
        }
    }
}
