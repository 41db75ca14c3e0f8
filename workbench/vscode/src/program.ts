// Where the program `isere` is.

import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export interface Surroundings {
    /** The folders of PATH. */
    path: string;
    home: string;
    /** What a relative setting starts from. */
    folder: string;
}

function isProgram(path: string): boolean {
    try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
    } catch {
        return false;
    }
}

/** Finds it as a shell would, or gives undefined. */
export function findProgram(setting: string, around: Surroundings): string | undefined {
    if (setting.includes("/")) {
        const path = setting.startsWith("~/") ? join(around.home, setting.slice(2)) : setting;
        return [resolve(around.folder, path)].find(isProgram);
    }
    return around.path
        .split(delimiter)
        .filter((folder) => folder !== "")
        .map((folder) => join(folder, setting))
        .find(isProgram);
}

export function explainMissing(setting: string): string {
    const where = setting.includes("/") ? "is not a program" : "is not on the PATH";
    return (
        `Isère: '${setting}' ${where}. Install the suite with 'make install', ` +
        "or set isere.path to build/bin/isere in its folder."
    );
}
