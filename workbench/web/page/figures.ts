// Numbers, times and sizes as text.

const MICROSECOND = 1e3;
const MILLISECOND = 1e6;
export const SECOND = 1e9;
export const MEGABYTE = 1024 * 1024;

export function digits(value: number, radix: number, count: number): string {
    return value.toString(radix).toUpperCase().padStart(count, "0");
}

/** To the nanosecond, as in "3.641 970 250 s". */
export function instant(time: number): string {
    const fraction = digits(time % SECOND, 10, 9).replace(/(...)(...)(...)/, "$1\u202f$2\u202f$3");
    return `${Math.floor(time / SECOND)}.${fraction} s`;
}

export function duration(time: number): string {
    const [length, unit] =
        time >= SECOND
            ? [SECOND, "s"]
            : time >= MILLISECOND
              ? [MILLISECOND, "ms"]
              : time >= MICROSECOND
                ? [MICROSECOND, "µs"]
                : [1, "ns"];
    return `${Number((time / length).toPrecision(3))} ${unit}`;
}

export function size(bytes: number): string {
    if (bytes < 10_000) {
        return `${bytes} bytes`;
    }
    return bytes < MEGABYTE
        ? `${Math.round(bytes / 1024)} KB`
        : `${(bytes / MEGABYTE).toFixed(1)} MB`;
}

export function clamp(value: number, least: number, most: number): number {
    return Math.max(least, Math.min(value, most));
}
