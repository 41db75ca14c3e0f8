// What lies round the panes: the theme, the splitters, the notes, the command, and the dialogs.

import { fromBase64, inflate } from "../bytes";
import { byId, el, packedFile, setText } from "./dom";
import { clamp } from "./figures";
import { causeOf, warn, withdraw } from "./notices";
import { toFragment } from "./project/link";
import type { Shelf } from "./project/shelf";
import { recall, remember } from "./project/store";
import type { Room } from "./room";

const SHARES = { least: 15, most: 85, step: 3 };
const SPLITTER_KEYS: Record<string, number> = {
    ArrowLeft: -1,
    ArrowUp: -1,
    ArrowRight: 1,
    ArrowDown: 1,
};

/** It is the system's, until the user picks one. */
export function setUpTheme(changed: () => void): void {
    const system = matchMedia("(prefers-color-scheme: dark)");
    const toggle = byId("theme", HTMLButtonElement);
    const root = document.documentElement;
    const apply = (theme: string): void => {
        root.dataset.theme = theme;
        toggle.textContent = theme === "dark" ? "Light" : "Dark";
        toggle.ariaLabel = `${toggle.textContent} theme`;
        changed();
    };
    system.onchange = () => apply(recall("theme") ?? (system.matches ? "dark" : "light"));
    system.dispatchEvent(new Event("change"));
    toggle.onclick = () => {
        apply(root.dataset.theme === "dark" ? "light" : "dark");
        remember("theme", root.dataset.theme ?? "");
    };
}

/** The style sheet has the share, in percent, as a variable with the splitter's id. */
export function setUpSplitter(id: string, usual: number): void {
    const splitter = byId(id, HTMLDivElement);
    const isUpright = splitter.ariaOrientation === "vertical";
    const put = (share: number): void => {
        splitter.ariaValueNow = String(Math.round(clamp(share, SHARES.least, SHARES.most)));
        document.documentElement.style.setProperty(`--${id}`, `${splitter.ariaValueNow}%`);
    };
    const move = (share: number): void => {
        splitter.parentElement?.classList.remove("sourceless");
        put(share);
        remember(id, splitter.ariaValueNow ?? "");
    };
    put(Number(recall(id)) || usual);
    splitter.onpointerdown = (event) => splitter.setPointerCapture(event.pointerId);
    splitter.onpointermove = (event) => {
        const whole = splitter.parentElement?.getBoundingClientRect();
        if (whole !== undefined && splitter.hasPointerCapture(event.pointerId)) {
            move(
                100 *
                    (isUpright
                        ? (event.clientX - whole.left) / whole.width
                        : (event.clientY - whole.top) / whole.height),
            );
        }
    };
    splitter.onkeydown = ({ key }) =>
        key in SPLITTER_KEYS
            ? move(Number(splitter.ariaValueNow) + SHARES.step * (SPLITTER_KEYS[key] ?? 0))
            : undefined;
}

export function setUpProjectParts(shelf: Shelf, room: Room): void {
    const command = byId("command", HTMLInputElement);
    const show = (): void => {
        const { title, notes } = shelf.project;
        const paragraph = (text: string): HTMLElement =>
            el(
                "p",
                {},
                ...text.split("`").map((part, i) => (i % 2 === 0 ? part : el("b", {}, part))),
            );
        document.title = `${title} · Isère`;
        setText(byId("title", HTMLSpanElement), title);
        byId("notes", HTMLDetailsElement).hidden = notes.length === 0;
        byId("notes-text", HTMLDivElement).replaceChildren(...notes.map(paragraph));
        if (command.value !== shelf.project.command) {
            command.value = shelf.project.command;
        }
    };
    shelf.opened.listen(show);
    shelf.changed.listen(show);
    command.oninput = () => {
        withdraw("offer");
        shelf.project.change({ command: command.value });
    };
    byId("launch", HTMLFormElement).onsubmit = (event) => {
        event.preventDefault();
        void room.run();
    };
}

export function setUpDialogs(shelf: Shelf): void {
    const link = byId("link-text", HTMLInputElement);
    const copy = byId("copy", HTMLButtonElement);
    byId("share", HTMLButtonElement).onclick = async () => {
        try {
            link.value = location.href.replace(/#.*/, "") + (await toFragment(shelf.project));
            copy.textContent = "Copy";
            byId("link", HTMLDialogElement).showModal();
            link.select();
        } catch (error) {
            warn(`No link can be made: ${causeOf(error)}. Download the files from Files instead.`);
        }
    };
    copy.onclick = async () => {
        link.select();
        const copied = await navigator.clipboard?.writeText(link.value).then(
            () => true,
            () => false,
        );
        copy.textContent = copied ? "Copied" : "Press Ctrl-C";
    };
    byId("help", HTMLButtonElement).onclick = () => byId("about", HTMLDialogElement).showModal();
    byId("licences", HTMLDetailsElement).ontoggle = async () => {
        byId("licences-text", HTMLPreElement).textContent = new TextDecoder().decode(
            await inflate(fromBase64(packedFile("licences"))),
        );
    };
}
