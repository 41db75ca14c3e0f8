/** Something that happens, and those who want to hear of it. */
export class Signal<Told = void> {
    private readonly listeners: ((told: Told) => unknown)[] = [];

    listen(listener: (told: Told) => unknown): void {
        this.listeners.push(listener);
    }

    tell(told: Told): void {
        for (const listener of this.listeners) {
            listener(told);
        }
    }
}
