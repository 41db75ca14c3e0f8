// What the page asks of its worker, and what that answers. Most requests go on to the C in engine/.
// Times are nanoseconds of the room's clock, and lines count from 1.

export type Bytes = Uint8Array<ArrayBuffer>;
export type Phase = "empty" | "ready" | "running" | "paused" | "ended";

export interface Place {
    file: string;
    line: number;
}

export interface Machine {
    name: string;
    type: string;
    state: "stopped" | "running" | "waiting";
    reason: string;
    radix: number;
    location: number;
    address: string;
    word: number;
    instruction: string;
    /** With `past`, it is the last that the machine carried out before it began to wait. */
    source?: Place & { text: string; past?: boolean };
    registers: { name: string; value: string }[];
    arrays: string[];
}

export interface Unit {
    name: string;
    machine: string;
    address: string;
    type: string;
    hasKeyboard: boolean;
    asksForKey: boolean;
    hasRequestKey: boolean;
    hopper?: { cards: number; fed: number };
}

export interface StorageWish {
    machine: string;
    array: string;
    from: number;
    count: number;
}

export interface Storage extends Omit<StorageWish, "count"> {
    size: number;
    bits: number;
    words: number[];
    characters: string;
}

export interface Row {
    name: string;
    kind: "level" | "pulse" | "out" | "in";
    bit: number;
}

export interface Legend {
    rows: Row[];
    sequences: string[];
    /** By a meaning, and then by a byte. */
    captions: string[][];
    radix: number;
    digits: number;
    /** The time that suits one pixel. */
    pixel: number;
}

/** After `dropped` changes in all, the page keeps the next `kept`, and adds these. */
export interface RecordingNews {
    name: string;
    dropped: number;
    kept: number;
    added: Bytes;
    reports: string[];
    legend?: Legend;
}

export interface Printed {
    unit: string;
    text: string;
    /** The room has gone back, and this is all that the unit has printed. */
    afresh: boolean;
}

export interface RoomLook {
    time: number;
    focus: number;
    /** Counts the commands, the stops and the keys. */
    stirs: number;
    /** It holds some work of the user's, which building it afresh would lose. */
    precious: boolean;
    awaitsKey: boolean;
    /** The machine in focus has met a breakpoint or a watch. */
    atPoint: boolean;
    prompt: string;
    machines: Machine[];
    units: Unit[];
    printed: Printed[];
    /** A display's has no title. */
    recordings: { name: string; title?: string }[];
    storage?: Storage;
    recording?: RecordingNews;
}

export interface Wish {
    storage?: StorageWish;
    recording?: { name: string; afresh: boolean };
}

export interface PlacedMark extends Place {
    /** The line at which it stops. */
    at: number;
    reached: boolean;
    remark: string;
}

export interface FileChange {
    name: string;
    /** Null if the file is gone. */
    bytes: Bytes | null;
}

export interface Look {
    phase: Phase;
    /** Its last run has, or it could not be built. */
    failed: boolean;
    realPace: boolean;
    said: string;
    fault?: { text: string; file?: string; line: number };
    marks?: PlacedMark[];
    room?: RoomLook;
    /** What the guests and the programs have written. */
    files: FileChange[];
}

export interface Product {
    name: string;
    description: string;
    contents: string;
}

type Call<Asked, Answer> = { asked: Asked; answer: Answer };
type Nothing = Record<never, never>;
type Words = { words: string[] };

/** Those about the room give null if there is none. */
export interface Calls {
    put: Call<{ files: FileChange[]; afresh: boolean }, null>;
    language: Call<{ message: unknown }, unknown[]>;
    /** It gives the files that the room uses. A `kept` room stands for the words. */
    open: Call<Words & { kept?: Bytes }, string[] | null>;
    close: Call<Nothing, null>;
    products: Call<Words, Product[]>;
    program: Call<Words, number | null>;
    suggest: Call<Words & { files: FileChange[] }, string[]>;
    describe: Call<{ file: string }, { isText: boolean; text: string } | null>;
    mark: Call<{ marks: Place[] }, null>;
    pace: Call<{ real: boolean }, null>;
    look: Call<Wish, Look>;
    resume: Call<{ toEntry: boolean }, null>;
    pause: Call<Nothing, null>;
    command: Call<{ text: string }, boolean | null>;
    keep: Call<Nothing, Bytes | null>;
    type: Call<{ unit: string; text: string; pressed: boolean }, null>;
    complete: Call<{ text: string }, { word: string; candidates: string[] } | null>;
    locate: Call<{ machine: string; text: string }, number | null>;
    card: Call<{ unit: string; number: number }, string | null>;
}

export type Method = keyof Calls;
export type Request = { [M in Method]: { method: M } & Calls[M]["asked"] }[Method];

/** Answers come in the order of the requests. After a crash, each request is answered with that. */
export type Message =
    | { kind: "answer"; answer: unknown }
    | { kind: "stirred"; rests: boolean }
    | { kind: "crashed"; cause: string };
