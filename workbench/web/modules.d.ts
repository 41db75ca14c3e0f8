// What pack.ts supplies.

declare module "isere:engine" {
    export interface FileStatus {
        ino: number;
        mode: number;
        size: number;
        mtime: Date;
    }

    export interface FileSystem {
        chdir(path: string): void;
        isDir(mode: number): boolean;
        mkdirTree(path: string): void;
        readdir(path: string): string[];
        readFile(path: string): Uint8Array<ArrayBuffer>;
        analyzePath(path: string): { exists: boolean };
        rename(from: string, to: string): void;
        rmdir(path: string): void;
        stat(path: string): FileStatus;
        unlink(path: string): void;
        writeFile(path: string, bytes: Uint8Array, options?: { canOwn: boolean }): void;
    }

    export interface Instance {
        FS: FileSystem;
        HEAPU8: Uint8Array<ArrayBuffer>;
        UTF8ToString(address: number): string;
        _malloc(size: number): number;
        _free(address: number): void;
        _engine_answer(request: number): number;
        _engine_advance(): number;
        _engine_slices(): number;
    }

    export default function instantiate(settings: {
        wasmBinary: Uint8Array;
        stdin(): null;
        stdout(byte: number): void;
        stderr(byte: number): void;
    }): Promise<Instance>;
}

/** The text of a file, by its path in the project. */
declare module "text:*" {
    const text: string;
    export default text;
}

declare module "*.css";
