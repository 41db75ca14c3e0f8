// The page: its parts, and how they are joined.

import "@xterm/xterm/css/xterm.css";
import "./style/base.css";
import "./style/layout.css";
import "./style/editor.css";
import "./style/instruments.css";
import "./style/panels.css";
import { byId } from "./dom";
import { Editor } from "./editor/editor";
import { Crash, Engine } from "./engine";
import { setUpDialogs, setUpProjectParts, setUpSplitter, setUpTheme } from "./frame";
import { LinesView } from "./lines/lines";
import { alarm } from "./notices";
import { setUpChooser } from "./project/chooser";
import { setUpDropping } from "./project/dropping";
import { Shelf } from "./project/shelf";
import { Room } from "./room";
import { Terminals } from "./terminals/terminals";
import { setUpTransport } from "./transport";
import { CardsView } from "./views/cards";
import { FilesView } from "./views/files";
import { ListingView } from "./views/listing";
import { setUpMachines } from "./views/machines";
import { PanelsView } from "./views/panels";
import { ScreenView } from "./views/screen";
import { StateView } from "./views/state";
import { Views } from "./views/view";

/** An engine that crashes again so soon is not started once more, as the project may be the cause. */
const RELAPSE_MILLISECONDS = 5000;

const engine = new Engine();
const room = new Room(engine);
const terminals = new Terminals(byId("terminals", HTMLElement), room);
const shelf = new Shelf(room, terminals);
const editor = new Editor(byId("editor", HTMLElement), room, shelf);
const views = new Views(byId("views", HTMLElement), room, shelf, [
    new LinesView(room),
    new ScreenView(room),
    new PanelsView(room),
    new StateView(room, shelf),
    new CardsView(room),
    new ListingView(room, shelf),
    new FilesView(room, shelf),
]);
const reviews = [setUpTransport(room), setUpMachines(byId("machines", HTMLElement), room, editor)];

setUpSplitter("down", 50);
setUpSplitter("across", 62);
setUpProjectParts(shelf, room);
setUpDialogs(shelf);
setUpChooser(shelf);
setUpDropping(shelf, room);
setUpTheme(() => {
    terminals.show();
    views.redraw();
});
for (const review of reviews) {
    shelf.changed.listen(review);
    shelf.fileChanged.listen(review);
}

room.busied.listen((busy) => {
    byId("main", HTMLElement).ariaBusy = String(busy && room.look.phase !== "running");
});

let lastCrash = -RELAPSE_MILLISECONDS;
engine.crashed.listen((cause) => {
    const relapses = performance.now() < lastCrash + RELAPSE_MILLISECONDS;
    lastCrash = performance.now();
    alarm(
        `The engine has stopped: ${cause}. ${relapses ? "Reload the page to start it again" : "It has been started again"}, and your files are safe.`,
    );
    if (!relapses) {
        engine.restart();
        editor.reconnect();
        void shelf.reopen();
    }
});
addEventListener(
    "unhandledrejection",
    (event) => event.reason instanceof Crash && event.preventDefault(),
);

void shelf.start();
