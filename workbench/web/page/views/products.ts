// What the sources make as they now stand, for the views that show it. It is made again when the
// keys have paused, and only while someone looks.

import type { Shelf } from "../project/shelf";
import type { Made, Room } from "../room";

const QUIET_MILLISECONDS = 250;

export function followProducts(
    room: Room,
    shelf: Shelf,
    element: HTMLElement,
    show: (made: Made[]) => void,
): () => void {
    let pending: ReturnType<typeof setTimeout> | undefined;
    const renew = (): void => {
        clearTimeout(pending);
        if (element.isConnected) {
            void room.make().then(show);
        }
    };
    const renewSoon = (): void => {
        clearTimeout(pending);
        pending = setTimeout(renew, QUIET_MILLISECONDS);
    };
    shelf.opened.listen(renew);
    shelf.changed.listen(renewSoon);
    shelf.fileChanged.listen(renewSoon);
    return renew;
}
