// The examples. Each is a project, which the user may change and later have back as it was.

import drac from "text:examples/gage/drac.gage";
import dracHello from "text:examples/gage/hello.s";
import receive from "text:examples/imag/receive.s";
import sample from "text:examples/imag/sample.pal";
import signal from "text:examples/imag/signal.txt";
import latePal from "text:examples/pda/1-late.pal";
import late from "text:examples/pda/1-late.s";
import link from "text:examples/pda/link.cpy";
import helloPal from "text:examples/pdp8/hello.pal";
import hello from "text:examples/s360/hello.s";
import primes from "text:examples/s360/primes.s";
import message from "text:examples/ucb/message.s";
import intmem from "text:systems/ucb/intmem.s";
import panel from "text:workbench/web/gallery/panel.room";
import stuck from "text:workbench/web/gallery/stuck.s";
import { fromText } from "../../bytes";
import { Project } from "./project";

export interface Example {
    id: string;
    title: string;
    machines: string;
    summary: string;
    notes: string[];
    command: string;
    view: string;
    files: Record<string, string>;
}

export const FIRST_EXAMPLE: Example = {
    id: "example primes",
    title: "The primes",
    machines: "System/360",
    summary: "A program is punched on cards, loaded by IPL, and types on the console.",
    notes: [
        "Press `Run`. The source is assembled and punched as a deck, which the 360 loads from its card reader: `Cards` shows the holes.",
        "Then click the number of line 16 for a breakpoint, and run again. `Step` and `Step back` go both ways, and `Registers` marks what changes.",
    ],
    command: "isere run primes.s",
    view: "Panels",
    files: { "primes.s": primes },
};

export const EXAMPLES: Example[] = [
    FIRST_EXAMPLE,
    {
        id: "example tran",
        title: "A program over the link",
        machines: "System/360, PDP-8",
        summary: "The 360 sends a PDP-8 program across the PDA, and the PDP-8 runs it.",
        notes: [
            "The PDA is a parallel link from the 360's channel to the PDP-8. Press `Run`: the 360 reads this program from cards and sends it over, and the PDP-8's `Teletype` greets you.",
            "`Lines` shows each word crossing. Click on one to see both machines at that instant.",
        ],
        command: "isere run -m tran hello.pal",
        view: "Lines",
        files: { "hello.pal": helloPal },
    },
    {
        id: "example ucb",
        title: "Firmware on the channel",
        machines: "System/360, UCB",
        summary: "An 8X300 control unit answers the 360's channel, tag by tag.",
        notes: [
            "The UCB is a control unit built around an 8X300. Press `Run`: the 360 writes it a message, and reads the echo.",
            "Then click anywhere on the diagram. The whole room goes to that instant, and you see which line of firmware raised the tag.",
        ],
        command: "isere run message.s intmem.s",
        view: "Lines",
        files: { "message.s": message, "intmem.s": intmem },
    },
    {
        id: "example checker",
        title: "A unit that breaks a rule",
        machines: "System/360, UCB",
        summary: "Faulty firmware hangs the channel, and the checker says where.",
        notes: [
            "Press `Run`. This firmware takes one byte and then hangs, so the checker flags the diagram in red.",
            "Click just before the flag to see where the UCB was. Mend line 15 and run again: all twelve bytes then go through, and the 360 waits for an echo that this unit never sends.",
        ],
        command: "isere run stuck.s message.s",
        view: "Lines",
        files: { "stuck.s": stuck, "message.s": message },
    },
    {
        id: "example panel",
        title: "Toggle in a program",
        machines: "PDP-8",
        summary: "An empty machine, its twelve switches and its lamps.",
        notes: [
            "Set the switches to `0200` and press `Load add`. Then set each of these words, and press `Dep` after it: `7001` `2205` `5201` `5200`. They count slowly in the accumulator.",
            "Set `0200`, press `Load add` and `Start`, and tick `Real pace` to watch the lamps.",
        ],
        command: "isere-sim panel.room",
        view: "Panels",
        files: { "panel.room": panel },
    },
    {
        id: "example display",
        title: "A signal on the screen",
        machines: "PDP-8, System/360",
        summary: "The PDP-8 samples a signal, draws it on the 30N, and sends it to the 360.",
        notes: [
            "Press `Run`. The PDP-8 takes 256 samples from its analogue converter, and draws them point by point on the type 30N display. The 360 then receives them, and types their least, greatest and sum.",
            "The signal is `signal.txt`: change some of its first 256 numbers, and run again.",
        ],
        command:
            "asmpdp8 -o sample.elf sample.pal && asm360 -o receive.elf receive.s && isere-sim imag pdp=sample.elf host=receive.elf signal=signal.txt",
        view: "Screen",
        files: { "sample.pal": sample, "receive.s": receive, "signal.txt": signal },
    },
    {
        id: "example pda",
        title: "Five microseconds on the PDA",
        machines: "PDP-8, System/360",
        summary: "A measurement: how late may End of Record come?",
        notes: [
            "The 360 writes two words, twice. The PDP-8 must send End of Record within 5 µs of its last Demand: the first time it does, and the second time it is one `NOP` late.",
            "Press `Run`, and compare the two writes in `Lines`. Then take out the `NOP`, and the incorrect length goes away.",
        ],
        command: "isere run -I . late.pal late.s",
        view: "Lines",
        files: { "late.pal": latePal, "late.s": late, "link.cpy": link },
    },
    {
        id: "example gage",
        title: "Your own processor",
        machines: "GAGE",
        summary: "A description of an invented processor gives its assembler and disassembler.",
        notes: [
            "GAGE is a language that describes instruction sets. `drac.gage` describes an invented processor, and `hello.s` is a program for it. `Run` assembles that, and disassembles the result in the `Monitor`.",
            "Change a number in `MNEMO JUMP`, and see the words change beside `hello.s`.",
        ],
        command:
            "asm8x300 -m drac.gage -o hello.hex -l hello.lst hello.s && asm8x300 -m drac.gage --disassemble hello.hex",
        view: "Listing",
        files: {
            "drac.gage": drac,
            "hello.s": dracHello,
            "isere.project": "isere-project 1\ntarget drac.gage\n",
        },
    },
];

export function projectOf(example: Example): Project {
    const { id, title, notes, command, view, files } = example;
    const shown = Object.keys(files)[0] ?? "";
    return new Project(
        { id, title, notes, command, view, shown },
        Object.entries(files).map(([name, text]) => [name, fromText(text)]),
    );
}

export function newProject(title: string): Project {
    return new Project({ title, command: "isere run hello.s", shown: "hello.s" }, [
        ["hello.s", fromText(hello)],
    ]);
}

export function exampleOf(id: string): Example | undefined {
    return EXAMPLES.find((example) => example.id === id);
}
