// What stands beside the source: breakpoints, the words of each line, and the lines at which the
// machines are. All of it moves with the text.

import {
    type EditorState,
    type Extension,
    RangeSet,
    type RangeValue,
    StateEffect,
    StateField,
} from "@codemirror/state";
import {
    Decoration,
    type DecorationSet,
    EditorView,
    GutterMarker,
    gutter,
    lineNumbers,
} from "@codemirror/view";
import { el } from "../dom";

class Label extends GutterMarker {
    constructor(
        private readonly text: string,
        private readonly kind = "",
        private readonly remark = "",
    ) {
        super();
    }

    override eq(other: GutterMarker): boolean {
        return (
            other instanceof Label &&
            other.text === this.text &&
            other.kind === this.kind &&
            other.remark === this.remark
        );
    }

    override toDOM(): Node {
        return el("span", { class: this.kind, title: this.remark || undefined }, this.text);
    }
}

/** Something for each of some lines, which count from 1. */
class ByLine<Value extends RangeValue> {
    private readonly effect = StateEffect.define<[number, Value][]>();
    readonly field = StateField.define<RangeSet<Value>>({
        create: () => RangeSet.empty,
        update: (values, transaction) => {
            const { doc } = transaction.state;
            const given = transaction.effects.findLast((effect) => effect.is(this.effect))?.value;
            const within = given?.filter(([line]) => line >= 1 && line <= doc.lines);
            return within === undefined
                ? values.map(transaction.changes)
                : RangeSet.of(
                      within.map(([line, value]) => value.range(doc.line(line).from)),
                      true,
                  );
        },
    });

    set(view: EditorView, values: [number, Value][]): void {
        view.dispatch({ effects: this.effect.of(values) });
    }
}

const breakpoints = new ByLine<Label>();
const words = new ByLine<Label>();
const standpoints = new ByLine<Decoration>();

export function showBreakpoints(
    view: EditorView,
    marks: { line: number; reached: boolean; remark: string }[],
): void {
    breakpoints.set(
        view,
        marks.map(({ line, reached, remark }) => [
            line,
            new Label("", reached ? "breakpoint" : "breakpoint astray", remark || "A breakpoint"),
        ]),
    );
}

export function breakpointLines(state: EditorState): number[] {
    const lines = new Set<number>();
    state.field(breakpoints.field).between(0, state.doc.length, (from) => {
        lines.add(state.doc.lineAt(from).number);
    });
    return [...lines];
}

export function showWords(view: EditorView, lines: [number, string][]): void {
    words.set(
        view,
        lines.map(([line, text]) => [line, new Label(text)]),
    );
}

export function showStandpoints(view: EditorView, machines: [number, string][]): void {
    standpoints.set(
        view,
        machines.map(([line, name]) => [
            line,
            Decoration.line({ class: "standpoint", attributes: { "data-machine": name } }),
        ]),
    );
}

export function margins(toggleBreakpoint: (line: number) => void): Extension {
    const domEventHandlers = {
        mousedown: (view: EditorView, block: { from: number }): boolean => {
            toggleBreakpoint(view.state.doc.lineAt(block.from).number);
            return true;
        },
    };
    return [
        breakpoints.field,
        words.field,
        standpoints.field,
        EditorView.decorations.from<DecorationSet>(standpoints.field),
        gutter({
            class: "breakpoints",
            markers: (view) => view.state.field(breakpoints.field),
            renderEmptyElements: true,
            domEventHandlers,
        }),
        lineNumbers({ domEventHandlers }),
        gutter({ class: "words", markers: (view) => view.state.field(words.field) }),
    ];
}
