"""usage: python3 -m tests.fuzz.run SECONDS [NAME]...

Runs each fuzzer for that long, JOBS at a time. What they learn stays in build/fuzz/corpus, and what
they find in build/fuzz/findings; with SECONDS 0, they only go through both again.
"""

import os
import random
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from tests.rooms import pdp8_drives
from tests.rooms.images import aws, pack, sims_pack, wav
from tests.support import BUILD, ROOT

FUZZ = BUILD / "fuzz"
MADE = FUZZ / "made"

# The command, in which "in" is the input, and the files that seed it.
FUZZERS = {
    "asm360": ("asm360 -o o -l l in", "tests/cases/asm360/*.s examples/s360/* examples/pda/*.s"),
    "jobs": ("isere run in.jcl -e quit", "tests/fuzz/seeds/*.jcl"),
    "pal": ("asmpdp8 -o o -l l in", "tests/cases/asmpdp8/*.pal examples/p*/*.pal"),
    "pald": ("asmpdp8 --dialect pald -o o -l l in", "tests/cases/asmpdp8/*.pal examples/p*/*.pal"),
    "asspdp": ("asmpdp8 --dialect asspdp -o o -l l in", "tests/fuzz/seeds/*.asspdp"),
    "asm8x300": ("asm8x300 -o o -l l in", "tests/cases/asm8x300/*.s examples/ucb/[al]*.s "
                                          "tests/fuzz/seeds/*.s"),
    "gage": (f"asm8x300 -d -m in.gage {MADE}/bytes.raw",
             "examples/gage/*.gage asm8x300/targets/[6uz]*.gage tests/fuzz/seeds/*.gage"),
    "flow": ("asm8x300 -d -m 6800 in", "vectors.*"),
    "objects": ("isere-link -o o.elf --map m in", "*.obj *.elf *.oct* *.bin *.rim *.s19 *.hex"),
    "dump": ("isere-load dump in", "*.obj *.elf *.oct *.bin *.hex *.deck *.aws *.tap *.2311"),
    "memh": ("isere-load convert --from memh -f mif -o o in", "*.memh"),
    "mif": ("isere-load convert --from mif -f whex -o o in", "*.mif tests/fuzz/seeds/*.mif"),
    "whex": ("isere-load convert --from whex --word 24 -f memh -o o in", "*.whex *.hex"),
    "tapes": ("isere-load convert -f aws -o o in.tap", "*.aws *.tap *.het"),
    "disks": ("isere-load convert -f ckd -o o in", "*.cckd *.2311"),
    "os8-get": ("isere-load os8 get -o - in.rk05 *", "*.rk05"),
    "os8-put": (f"isere-load os8 put -o o in.rk05 {MADE}/hello.elf", "*.rk05"),
    "vcd": ("isere check -o o in", "*.vcd tests/fuzz/seeds/*.vcd"),
    "signals": (f"isere check --map in -o o {MADE}/bench.vcd", "tests/fuzz/seeds/*.map"),
    "lsp": ("lsp", "tests/fuzz/seeds/*.lsp"),
    "lsp-texts": ("lsp texts", "tests/cases/asm*/macros.* examples/s360/h* examples/pdp8/*.pal "
                               "examples/gage/*.gage tests/fuzz/seeds/*.s tests/fuzz/seeds/*.jcl "
                               "tests/fuzz/seeds/*.asspdp tests/fuzz/seeds/*.project"),
    "rooms": ("isere-sim in.room", "tests/fuzz/seeds/*.room"),
    "saved": ("saved", "tests/rooms/saved/*.sav *.sav"),
    "dap": ("dap", "tests/fuzz/seeds/*.dap"),
    "s360": (f"isere-sim {MADE}/s360.room", "primes.raw"),
    "channel": (f"isere-sim {MADE}/channel.room", "ccws.raw"),
    "pdp8": (f"isere-sim {MADE}/pdp8.room", "hello.bin"),
    "drives": (f"isere-sim {MADE}/drives.room", "drives.bin"),
    "volumes": (f"isere-sim {MADE}/volumes.room", "boot.image"),
    "converter": (f"isere-sim {MADE}/converter.room", "tone.wav examples/imag/*.txt"),
    "8x300": (f"isere-sim {MADE}/8x300.room", "firmware.raw"),
    "solar": (f"isere-sim {MADE}/solar.room", "iocbs.raw"),
}

PAGES = {"vcd": "check", "signals": "check", "mif": "formats",
         "asm360": "asm360 macros", "jobs": "runtime",
         "pal": "asmpdp8", "pald": "asmpdp8 pald", "asspdp": "asspdp", "gage": "gage gage-sources",
         "asm8x300": "asm8x300 targets", "lsp-texts": "macros asmpdp8 asm8x300 gage isere",
         "rooms": "simulator debugger pda channel 8x300 lines solar",
         "dap": "debug-adapter debugger",
         "saved": "simulator channel lines solar"}

# They make the binary seeds, and what the rooms need.
RECIPES = """
cp {root}/tests/fuzz/rooms/* .
iverilog -o bench -DPRECISION=1ps -DLEAD=250 -DSTATUS="9'h10C" {root}/tests/workbench/bench.v
vvp bench
sigrok-cli -I vcd:downsample=500 -i {root}/tests/fuzz/seeds/byte.vcd -O vcd -o sampled.vcd
asm360 -o primes.obj {root}/examples/s360/primes.s
asm360 -o primes.elf {root}/examples/s360/primes.s
asm360 -o primes.raw {root}/examples/s360/primes.s
asm360 -o driver.elf driver.s
cp {root}/tests/tools/stored/lines.elf .
asm360 -o ccws.raw {root}/tests/fuzz/seeds/ccws.360
asm360 -o iocbs.raw {root}/tests/fuzz/seeds/iocbs.360
isere-load ipl -o primes.deck primes.obj
for kind in oct oct80 bin rim elf; do asmpdp8 -o hello.$kind {root}/examples/pdp8/hello.pal; done
for kind in memh mif whex; do isere-load convert -o hello.$kind hello.elf; done
asm8x300 -o latch.elf {root}/examples/ucb/latch.s
for kind in elf s19; do asm8x300 -o vectors.$kind {root}/tests/fuzz/seeds/vectors.s; done
for kind in s19 hex; do isere-load convert -o primes.$kind primes.obj; done
isere-load convert -o firmware.raw "$(isere-sim --data)/systems/ucb/firmware.elf"
head -c 48 primes.raw > bytes.raw
rm -f disk.2311 tape.aws tape.tap *.het *.cckd
isere-load disk --cylinders 1 -o disk.2311
for kind in aws tap; do isere-sim tape.room tape=tape.$kind; done
for method in z b; do hetupd -$method tape.aws $method.het; done
(head -c 94 tape.tap; tail -c 30 tape.tap; cat tape.tap) > overwritten.tap
for method in z bz2 0; do dasdcopy -q -$method -cyls 1 filled.2311 $method.cckd; done
cp z.cckd swapped.cckd; cckdswap swapped.cckd
rm -f os8.rk05; isere-load os8 make os8.rk05
isere-load os8 put os8.rk05 hello.bin {root}/examples/pdp8/hello.pal
truncate -s 6144 os8.rk05
asmpdp8 -o drives.bin drives.pal
asmpdp8 -o sample.elf {root}/examples/imag/sample.pal
isere-sim pdp8 program=hello.bin -e 'step 9' -e 'expect N' -e 'save hello.sav'
"""


def prepare():
    MADE.mkdir(exist_ok=True)
    (FUZZ / "findings").mkdir(exist_ok=True)
    records = {1: [b"ISERE" * 200, b""], 2: [b""]}
    (MADE / "filled.2311").write_bytes(pack("2311", 1, records))
    (MADE / "simh.2311").write_bytes(sims_pack("2311", 1, records))
    (MADE / "chunks.aws").write_bytes(b"".join(aws([b"ISERE" * 9, b""], 16, method)
                                               for method in range(3)))
    (MADE / "boot.image").write_bytes(pdp8_drives.image_of([0o7402] * 64 * 27))
    (MADE / "tone.wav").write_bytes(wav(2, 2, 8000, bytes(range(64))))
    steps = [step for kind in ("rk05", "df32", "rx01", "tu56")
             for step in getattr(pdp8_drives, f"{kind}_steps")(random.Random(1), 1)]
    (MADE / "drives.pal").write_text(pdp8_drives.program(steps) + "\n$\n")
    subprocess.run(["sh", "-ec", RECIPES.format(root=shlex.quote(str(ROOT)))], cwd=MADE, check=True,
                   env=dict(os.environ, PATH=f"{BUILD}/bin:{os.environ['PATH']}"),
                   stdin=subprocess.DEVNULL, capture_output=True)


def check_room(name):
    """A room that could not be built would come back clean. It is tried with its seed."""
    if (MADE / f"{name}.room").exists():
        script = (MADE / f"{name}.room").read_text().partition("\nrun")[0]
        seed = FUZZERS[name][1].split()[0]
        (MADE / "tried.room").write_text(re.sub(r" in\b\S*", f" {seed}", script))
        subprocess.run([BUILD / "bin/isere-sim", "tried.room", "-e", "quit"], cwd=MADE, check=True,
                       stdin=subprocess.DEVNULL)


def dictionary(name):
    """The words that its pages of the manual show as code."""
    text = "".join((ROOT / "docs" / f"{page}.md").read_text()
                   for page in PAGES.get(name, "").split())
    words = {word for code in re.findall(r"`([^`]+)`", text)
             for word in re.findall(r"[!#-Z^-~]{2,}", code)}
    path = FUZZ / f"{name}.words"
    path.write_text("".join(f'"{word}"\n' for word in sorted(words | {"END"})))
    return path


def fuzz(name, seconds):
    command, seeds = FUZZERS[name]
    corpus = FUZZ / "corpus" / name
    corpus.mkdir(parents=True, exist_ok=True)
    for pattern in seeds.split():
        for seed in (ROOT if "/" in pattern else MADE).glob(pattern):
            (corpus / seed.name).write_bytes(seed.read_bytes())
    found = sorted(FUZZ.glob(f"findings/{name}-*"))
    for path in found:
        path.rename(corpus / path.name)
    log = FUZZ / f"{name}.log"
    with log.open("w") as output:
        status = subprocess.call(
            [FUZZ / "bin" / command.split()[0], f"-max_total_time={seconds}"
             if seconds else "-runs=0",
             "-timeout=120", "-report_slow_units=120", "-rss_limit_mb=4096",
             f"-dict={dictionary(name)}", "-len_control=20",
             f"-artifact_prefix={FUZZ}/findings/{name}-", corpus],
            env=dict(os.environ, FUZZ_COMMAND="\n".join(command.split()), FUZZ_FOLDER=str(BUILD),
                     ASAN_OPTIONS="malloc_context_size=0:quarantine_size_mb=32"),
            cwd=MADE, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    runs, edges = (re.findall(r"#(\d+)\s.* cov: (\d+)",
                              log.read_text(errors="replace")) or [(0, 0)])[-1]
    print(f"{'FAIL' if status else 'ok  '} {name}: {runs} runs, {edges} edges; see {log}",
          flush=True)
    return status


def main(seconds, *names):
    prepare()
    for name in FUZZERS:
        check_room(name)
    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count()))) as pool:
        return any(list(pool.map(lambda name: fuzz(name, int(seconds)), names or FUZZERS)))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
