// The buttons that run, pause and step the room, and their keys.

import { button, byId, el, enable } from "./dom";
import type { Room } from "./room";

interface Control {
    label: string;
    title: string;
    /** A path in a square of 16. */
    icon: string;
    key?: string;
    isEnabled(room: Room): boolean;
    press(room: Room): unknown;
}

const isAtRest = (room: Room): boolean => room.look.phase !== "running";
const hasRun = (room: Room): boolean => room.look.phase === "paused" || room.look.phase === "ended";

const CONTROLS: Control[] = [
    {
        label: "Run",
        title: "Carry out the command, or go on from a pause",
        icon: "M4 2.5v11l9-5.5z",
        key: "Control+Enter",
        isEnabled: (room) => isAtRest(room) || room.isStale,
        press: (room) => room.run(),
    },
    {
        label: "Pause",
        title: "Pause the whole room",
        icon: "M4 3h2v10H4zM10 3h2v10h-2z",
        key: "F4",
        isEnabled: (room) => !isAtRest(room),
        press: (room) => room.pause(),
    },
    {
        label: "Step back",
        title: "Undo the chosen machine's last line",
        icon: "M13 3.5v9L7 8zM3.5 3h.5v10h-.5z",
        key: "F7",
        isEnabled: hasRun,
        press: (room) => room.step("back"),
    },
    {
        label: "Step",
        title: "Carry out its next line; at first, go to the program's entry point",
        icon: "M3 3.5v9L9 8zM12 3h.5v10H12z",
        key: "F8",
        isEnabled: isAtRest,
        press: (room) => room.step("step"),
    },
    {
        label: "Step over",
        title: "The same, with all that the line calls",
        icon: "M2 4v8l5-4zM9 4v8l5-4z",
        key: "F10",
        isEnabled: isAtRest,
        press: (room) => room.step("next"),
    },
    {
        label: "Restart",
        title: "Build the room afresh",
        icon: "M8 3.5a4.5 4.5 0 1 1-4.5 4.5 4.5 4.5 0 1 0 4.500-4.5zM8 1.5v4l-3-2z",
        isEnabled: () => true,
        press: (room) => room.restart(),
    },
];

function iconOf(path: string): SVGElement {
    const icon = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    icon.setAttribute("viewBox", "0 0 16 16");
    icon.ariaHidden = "true";
    icon.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "path")).setAttribute(
        "d",
        path,
    );
    return icon;
}

/** It returns what brings the buttons up to date. */
export function setUpTransport(room: Room): () => void {
    const pace = byId("pace", HTMLInputElement);
    const buttons = CONTROLS.map(({ label, title, icon, key, press }, i) => {
        const hint = key === undefined ? title : `${title} (${key.replace("Control+", "Ctrl-")})`;
        const element = button(iconOf(icon), () => press(room), {
            class: i === 0 ? "primary" : "",
            title: hint,
            "aria-keyshortcuts": key,
        });
        element.append(el("span", {}, label));
        return element;
    });
    const review = (): void => {
        buttons.map((element, i) => enable(element, CONTROLS[i]?.isEnabled(room) === true));
    };
    byId("transport", HTMLDivElement).append(...buttons);
    pace.onchange = () => room.setPace(pace.checked);
    room.looked.listen((look) => {
        review();
        pace.checked = room.isBehind ? pace.checked : look.realPace;
    });
    const takeKey = (event: KeyboardEvent): void => {
        const pressed = (event.ctrlKey || event.metaKey ? "Control+" : "") + event.key;
        const element = buttons[CONTROLS.findIndex(({ key }) => key === pressed)];
        if (
            element !== undefined &&
            !event.altKey &&
            !event.shiftKey &&
            document.querySelector("dialog[open]") === null
        ) {
            event.preventDefault();
            event.stopPropagation();
            element.click();
        }
    };
    addEventListener("keydown", takeKey, { capture: true });
    return review;
}
