// Bytes as text, and compressed.

import type { Bytes } from "./protocol";

const PIECE = 0x8000;

/** Older browsers lack the quick way. */
export function fromBase64(text: string): Bytes {
    if ("fromBase64" in Uint8Array && typeof Uint8Array.fromBase64 === "function") {
        return Uint8Array.fromBase64(text);
    }
    const characters = atob(text);
    const bytes = new Uint8Array(characters.length);
    for (let i = 0; i < bytes.length; i++) {
        bytes[i] = characters.charCodeAt(i);
    }
    return bytes;
}

export function toBase64(bytes: Bytes): string {
    let characters = "";
    for (let i = 0; i < bytes.length; i += PIECE) {
        characters += String.fromCharCode(...bytes.subarray(i, i + PIECE));
    }
    return btoa(characters);
}

export function fromText(text: string): Bytes {
    return new TextEncoder().encode(text);
}

export function areEqual(one: Bytes, other: Bytes): boolean {
    return one.length === other.length && one.every((byte, i) => byte === other[i]);
}

export async function deflate(bytes: Bytes): Promise<Bytes> {
    const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** It throws a RangeError as soon as there is more than `limit`. */
export async function inflate(bytes: Bytes, limit = Number.POSITIVE_INFINITY): Promise<Bytes> {
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const reader = stream.getReader();
    const pieces: Bytes[] = [];
    let size = 0;
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        size += piece.value.length;
        if (size > limit) {
            await reader.cancel();
            throw new RangeError("it is too large");
        }
        pieces.push(piece.value);
    }
    return new Uint8Array(await new Blob(pieces).arrayBuffer());
}
