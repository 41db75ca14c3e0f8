// A console, a teletype or the monitor's answers, on a terminal that is made when it is first seen.

import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { el, themeValue } from "../dom";
import { Output } from "./output";

const SCROLLBACK_LINES = 5000;
const REDRAWN_CHARACTERS = 200_000;
const HANGING_INDENT = 4;
const FONT_SIZE = 13;
const ESCAPE = "\x1b";
export const COLOURS = /\p{Cc}\[[\d;]*m/gu;
const RESET = `${ESCAPE}c`;
const HIDE_CURSOR = `${ESCAPE}[?25l`;

/** Tab leaves the terminal, and the usual keys copy and paste. */
function isForGuest(terminal: Terminal, event: KeyboardEvent): boolean {
    const copies = event.ctrlKey && event.key === "c" && terminal.hasSelection();
    return event.key !== "Tab" && !copies && !(event.ctrlKey && event.key === "v");
}

/** Long lines are broken between words, and go on below the last column that has begun. The codes
 * for colours take no room. */
function wrap(text: string, columns: number): string {
    let [column, indent] = [0, HANGING_INDENT];
    return text.replace(/\n|( *)([^ \n]+)/g, (whole, gap?: string, word?: string) => {
        if (gap === undefined || word === undefined) {
            [column, indent] = [0, HANGING_INDENT];
            return whole;
        }
        const start = column + gap.length;
        const width = word.replace(COLOURS, "").length;
        const breaks = column > 0 && start + width > columns;
        indent = gap.length > 1 && start < (2 * columns) / 3 ? start : indent;
        column = (breaks ? indent : start) + width;
        return breaks ? `\n${" ".repeat(indent)}${word}` : whole;
    });
}

export class Typewriter extends Output {
    readonly element = el("div", { class: "typewriter" });
    private terminal: Terminal | undefined;
    private readonly fitter = new FitAddon();
    private readonly watcher = new ResizeObserver(
        () => this.element.offsetHeight > 0 && this.fitter.fit(),
    );
    private written = Promise.resolve();

    constructor(
        private readonly label: string,
        private readonly type?: (keys: string) => unknown,
        private readonly wraps = false,
    ) {
        super();
    }

    appear(): void {
        const terminal = this.terminal ?? this.open();
        const foreground = themeValue("ink");
        const [red, magenta, cyan, green] = ["red", "amber", "accent", "green"].map(themeValue);
        terminal.options.theme = {
            background: themeValue("sheet"),
            selectionBackground: themeValue("selection"),
            scrollbarSliderBackground: themeValue("rule"),
            cursor: themeValue("accent"),
            ...{ foreground, red, magenta, cyan, green, yellow: magenta },
        };
    }

    focus(): void {
        this.terminal?.focus();
    }

    dispose(): void {
        this.watcher.disconnect();
        this.terminal?.dispose();
    }

    override digested(): Promise<void> {
        return this.written;
    }

    protected display(text: string, afresh: boolean): void {
        const start = afresh ? RESET + (this.type === undefined ? HIDE_CURSOR : "") : "";
        const shown = start + text.slice(afresh ? -REDRAWN_CHARACTERS : 0).replaceAll("\f", "\n");
        const terminal = this.terminal;
        if (terminal !== undefined) {
            this.written = new Promise((resolve) =>
                terminal.write(this.wraps ? wrap(shown, terminal.cols) : shown, resolve),
            );
        }
    }

    private open(): Terminal {
        const terminal = new Terminal({
            convertEol: true,
            cursorInactiveStyle: "outline",
            disableStdin: this.type === undefined,
            drawBoldTextInBrightColors: false,
            fontFamily: themeValue("fixed"),
            fontSize: FONT_SIZE,
            linkHandler: { activate: () => {} },
            scrollback: SCROLLBACK_LINES,
        });
        this.terminal = terminal;
        terminal.loadAddon(this.fitter);
        terminal.open(this.element);
        terminal.textarea?.setAttribute("aria-label", this.label);
        terminal.attachCustomKeyEventHandler((event) => isForGuest(terminal, event));
        // These machines have no arrow keys, and their terminals answer no questions.
        terminal.onData(
            (keys) => (keys.length > 1 && keys.startsWith(ESCAPE)) || this.type?.(keys),
        );
        this.fitter.fit();
        this.watcher.observe(this.element);
        this.display(this.text, true);
        return terminal;
    }
}
