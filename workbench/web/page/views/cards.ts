// The cards in the reader, each as the loader draws it, with its holes and its fields.

import { fromText, toBase64 } from "../../bytes";
import type { Look, Unit } from "../../protocol";
import { button, el, enable, setOptions, setText } from "../dom";
import { clamp } from "../figures";
import type { Room } from "../room";
import { monitorWord } from "../words";
import type { View } from "./view";

export class CardsView implements View {
    readonly title = "Cards";
    readonly element: HTMLElement;
    private readonly readers = el("select", { "aria-label": "Reader" });
    private readonly slider = el("input", {
        type: "range",
        min: 1,
        "aria-label": "Card",
        class: "gap",
    });
    private readonly number = el("span", { class: "figure" });
    private readonly piles = ["hopper", "stacker"].map((name) => ({
        name,
        cards: el("i"),
        count: el("span"),
    }));
    private readonly picture = el("img", { class: "card" });
    private readonly browser: HTMLElement;
    private readonly decks = el("select", { "aria-label": "Cards to add" });
    private readonly add = button("Put in the hopper", () => this.feed());
    private reader: Unit | undefined;
    private drawn = "";
    private fed = -1;

    constructor(private readonly room: Room) {
        const turn = (by: number): void => {
            this.slider.valueAsNumber += by;
            void this.draw();
        };
        const piles = this.piles.map(({ cards, count }) =>
            el("div", { class: "pile" }, el("div", {}, cards), count),
        );
        this.browser = el(
            "div",
            { class: "bar" },
            button("◂", () => turn(-1), { "aria-label": "Earlier card" }),
            this.slider,
            button("▸", () => turn(1), { "aria-label": "Later card" }),
            this.number,
        );
        this.element = el(
            "div",
            { class: "scroll padded" },
            el(
                "div",
                { class: "bar" },
                this.readers,
                ...piles,
                el("span", { class: "gap" }),
                this.decks,
                this.add,
            ),
            this.browser,
            this.picture,
        );
        this.slider.oninput = () => this.draw();
        this.readers.onchange = () => room.refresh();
        room.opening.listen(() => {
            this.drawn = "";
            this.fed = -1;
        });
    }

    suits(look: Look): boolean {
        return look.room?.units.some(({ hopper }) => hopper !== undefined) === true;
    }

    /** It turns to the next card whenever the reader has fed one. */
    show(look: Look): void {
        const readers = look.room?.units.filter(({ hopper }) => hopper !== undefined) ?? [];
        setOptions(
            this.readers,
            readers.map(({ name }) => [name, name]),
        );
        setOptions(
            this.decks,
            [...this.room.project.files]
                .sort(([, one], [, other]) => one.length - other.length)
                .map(([name]) => [name, name]),
        );
        enable(this.add, this.decks.value !== "");
        this.readers.hidden = readers.length === 1;
        this.reader = readers[this.readers.selectedIndex];
        const { cards = 0, fed = 0 } = this.reader?.hopper ?? {};
        for (const [i, pile] of this.piles.entries()) {
            const count = i === 0 ? cards - fed : fed;
            pile.cards.style.height = `${(100 * count) / Math.max(cards, 1)}%`;
            setText(pile.count, `${count} in the ${pile.name}`);
        }
        this.slider.max = String(cards);
        if (fed !== this.fed) {
            this.fed = fed;
            this.slider.valueAsNumber = clamp(fed + 1, 1, cards);
        }
        this.browser.hidden = cards === 0;
        this.picture.hidden = cards === 0;
        void this.draw();
    }

    private async draw(): Promise<void> {
        const number = this.slider.valueAsNumber;
        const { name: unit = "", hopper: { cards = 0, fed = 0 } = {} } = this.reader ?? {};
        const wanted = `${unit} ${number} ${cards}`;
        const where =
            number <= fed
                ? "has been read"
                : number === fed + 1
                  ? "is the next"
                  : "is in the hopper";
        setText(this.number, `Card ${number} of ${cards} ${where}`);
        if (wanted !== this.drawn && cards > 0) {
            this.drawn = wanted;
            const drawing = await this.room.engine.ask("card", { unit, number });
            this.picture.src = `data:image/svg+xml;base64,${toBase64(fromText(drawing ?? ""))}`;
            this.picture.alt = `Card ${number}, with its holes`;
        }
    }

    private feed(): Promise<void> {
        const { machine = "", address = "" } = this.reader ?? {};
        const runs =
            this.room.look.phase === "ended" &&
            this.room.look.room?.machines.some(({ state }) => state === "waiting");
        return this.room.operate(
            () => [`attach ${monitorWord(machine)} ${address} ${monitorWord(this.decks.value)}`],
            { runs: runs === true },
        );
    }
}
