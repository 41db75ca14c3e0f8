"""The debugger on the UCB: its extensions and port names, its lines, and its two memories."""

import random
import re

from tests.support import SEED, ToolTest, read_intel_hex

EXCHANGE = r'type "write\n3\n12\nread\n3\n12\n"'

# From the listing of INTCAN in annex 5 of the thesis, with the addresses worked out.
LISTED = {
    0x100: (0x0017B022, "NZT OCCUPE,1,H'0102' Z,STA,Z"),
    0x101: (0x003FE109, "JMP H'0109'"),
    0x104: (0x003D0317, "MOVE R3,0,LB7 Z,Z,BI"),
    0x105: (0x0384B627, "NZT SLO,1,H'0107' STI,TO,TI"),
    0x109: (0x03D4D520, "XMIT SEL,1,H'00' OI,STA,TI"),
    0x10E: (0x0039B336, "NZT REQ,1,H'0116' Z,Z,ADHI"),
    0x111: (0x001B1717, "NOP Z,RZTI,RZBI"),
}

# It changes both memories, and comes to rest.
SCRIBE = """\
         ORG   0
         XMIT  IVR,5
         XMIT  R1,H'11'
FIRST    MOVE  R1,0,RB7
         XMIT  R1,H'22'
SECOND   MOVE  R1,0,RB7
         XMIT  R1,H'70'
         MOVE  R1,0,LB7      Z,Z,ADHI
         XMIT  R1,~H'FF'
         MOVE  R1,0,LB7      Z,Z,ADLO
         XMIT  R1,~H'C1'
STORE    MOVE  R1,0,LB7      Z,RQST,DATA
         NOP
         NOP                 Z,SUPRQ,Z
FLAG     EQU   RB3
REST     JMP   REST
         END
"""


def statements(shown):
    return [" ".join(line.split()[2:]) for line in shown.splitlines()]


class Board(ToolTest):
    def play(self, *lines, **options):
        script = self.write("m.room", "\n".join(["machine m ucb", *lines, ""]))
        return self.sim(script, commands=["quit"], **options)

    def scribe(self, *lines, **options):
        self.tool("asm8x300", "-o", "scribe.elf", self.write("scribe.s", SCRIBE))
        return self.play("load m scribe.elf", "start m 0", *lines, **options)


class Words(Board):
    def test_the_thesis_s_listing_is_shown_and_taken(self):
        shown = self.play(*(line for at, (word, _) in LISTED.items() for line in (
            f"deposit m {at:X} {word:X}", f"disassemble m {at:X} {at:X}"))).out
        self.assertEqual(statements(shown), [text for _, text in LISTED.values()])
        shown = self.play(*(line for at, (_, text) in LISTED.items() for line in (
            f'deposit m {at:X} as instructions "{text.lower()}"', f"examine m {at:X}"))).out
        self.assertEqual(shown.split()[1::2], [f"{word:08X}" for word, _ in LISTED.values()])

    def test_every_extension_and_name_means_what_it_does_to_the_assembler(self):
        draw = random.Random(SEED)
        forms = (0xB020, 0xD020, 0x1021, 0x0130, 0x1030)  # NZT, XMIT, and three MOVEs, of one bit
        words = [extension << 16 | form | (draw.randrange(8) << 8 if form & 0x1000 else 0) |
                 (draw.randrange(8) if form & 0x10 else 0)
                 for extension in range(0x400) if extension >> 6 != 8 for form in forms]
        last = f"{len(words) - 1:X}"
        self.write("i.raw", b"".join(word.to_bytes(4, "big") for word in words))
        texts = statements(self.play("load m i.raw word=32", f"disassemble m 0 {last}").out)
        self.assertLessEqual({"RECO", "BADPAR", "OCCUPE", "ATTN", "RWRAM", "REQ"},
                             set(re.findall(r"\w+", " ".join(texts))))
        self.play(*(f'deposit m 0{at:X} as instructions "{text}"' for at, text in enumerate(texts)),
                  f"dump m 0 {last} again.raw")
        self.assertEqual(self.read("again.raw"), self.read("i.raw"))
        named = [(word, text) for word, text in zip(words, texts)
                 if "LB" not in text and not text.startswith("NZT")]
        self.write("named.s", "".join(f" {text}\n" for text in
                                      ["ORG 0", *(text for _, text in named), "END"]))
        self.tool("asm8x300", "-o", "named.hex", "named.s")
        self.assertEqual(list(read_intel_hex(self.read("named.hex").decode(), 4).values()),
                         [word for word, _ in named])

    def test_a_program_s_own_field_the_location_and_a_kept_port(self):
        shown = self.scribe("deposit m 20 00071717", 'deposit m 20 as instructions "NZT SO,1,*+2"'
                            ' "XMIT FLAG,1,0" "NOP Z,Z,Z"', "examine m 20 22").out
        self.assertEqual(shown, "0020  0007B422 003FDB20 003F1717\n")

    def test_a_trace_has_the_extension(self):
        self.assertRegex(self.scribe("trace instructions", "run").err,
                         r"m +000A  00200117  MOVE  R1,0,LB7 +Z,RQST,DATA \(STORE, ")

    def test_mistakes(self):
        for text, reason in (("XMIT ATTN,1,0", "ATTN is a bit of STA, which the word's extension"),
                             ("NZT SO,1,* Z,STA,Z", "SO is a bit of TO"),
                             ("XMIT SO,1,0 Z,TO,Z", "does not write"),
                             ("XMIT R1,5 OI,Z,TI", "only if its instruction addresses the left"),
                             ("JMP 0 OI,Z,TI", "only if its instruction addresses the left"),
                             ("NOP Z,TI,Z", "A2 is one of TO BO STA RZTI RQST SUPRQ VSOS Z, not"),
                             ("NOP Z,Z", "write one in quotes"),
                             ("MOVE R1,0,LB7 Z,Z,BI,Z", "write one in quotes")):
            self.assertIn(reason, self.play(f'deposit m 0 as instructions "{text}"', status=1).err)


class Memories(Board):
    def test_ranges_are_shown_and_changed(self):
        shown = self.play("deposit m right0E 12 34", "examine m right0 right0F",
                          "deposit m commonFFD C1 C2 F3", "examine m commonFEE commonFFF",
                          "examine m commonFFC commonFFF as characters").out
        self.assertEqual(shown.splitlines(), [
            "right00  " + "00 " * 14 + "12 34", "commonFEE  " + "00 " * 15 + "C1",
            "commonFFE  C2 F3", "commonFFC  *.AB3*"])

    def test_a_range_stays_within_its_memory(self):
        for command, message in (("deposit m right0F 1 2", "passes the end of right"),
                                 ("deposit m right0 1 100", "past the highest"),
                                 ("deposit m sta 1 2", "write: deposit"),
                                 ("examine m right2 right1", "between right02 and right0F"),
                                 ("watch m right0 common0", "between right00 and right0F"),
                                 ("watch m common1 common1000", "between common01 and commonFFF"),
                                 ("examine m right0 right1 as fields", "numbers or as characters"),
                                 ("deposit m status_in 1", "cannot be changed"),
                                 ("history m write r1", "this is a register"),
                                 ("history m wrote right0", "write: history")):
            result = self.play(command, status=1)
            self.assertIn(message, result.err)
            self.assertEqual(result.out, "", command)

    def test_the_whole_common_memory_is_the_most_that_can_be_watched(self):
        self.assertIn("commonFFF has changed from 00 to C1",
                      self.scribe("watch m common0 commonFFF", "run").err)
        self.assertIn("at most 4096", self.play("watch m r1", "watch m common0 commonFFF",
                                                status=1).err)

    def test_back_to_each_write(self):
        self.scribe("run", "back m write commonFFF", "assert m pc == STORE",
                    "assert m commonFFF == 0", "back m write right5", "assert m pc == SECOND",
                    "back m write right5", "assert m pc == FIRST", "watch m right0 rightF", "run",
                    "assert m pc == FIRST+1")

    def test_the_history_of_a_byte(self):
        shown = self.scribe("run", "deposit m right5 33", "history m write right5",
                            "history m write right5 2", "history m write right6").out
        changes = ["0.000000500 m     00 to 11 by 0002 (FIRST, scribe.s:4)",
                   "0.000001000 m     11 to 22 by 0004 (SECOND, scribe.s:6)",
                   r"0.00000\d+ m     22 to 33 by a command"]
        self.assertRegex(shown, "^" + "".join(
            " +" + line.replace("(", r"\(").replace(")", r"\)") + "\n"
            for line in changes + changes[1:]) + "$")

    def test_the_peer_s_writes_are_seen_and_followed_back(self):
        """It fills the first of its own buffers, at 780, and then hands that over."""
        told = self.sim("ucb", commands=[
            EXCHANGE, "watch ucb common784 common78F", "run", "watch ucb off", "run",
            "back ucb write common786", "assert ucb common785 == F2", "assert ucb common786 == 0"])
        self.assertRegex(told.err, "(?s)common784 has changed from 00 to F1.*to C1 by a unit")


class Lines(ToolTest):
    def test_registers_show_the_tags_and_both_buses(self):
        shown = self.sim("ucb", commands=[EXCHANGE, "watch ucb address_in", "run",
                                          "registers ucb"]).out
        self.assertRegex(shown, r"states at 0:.* PRET SEL\nbus_out \w\w  operational_out select_out"
                                r"\nbus_in  12  operational_in address_in\n$")

    def test_a_watch_and_a_history_miss_no_change_that_the_trace_shows(self):
        traced = self.sim("ucb", commands=[EXCHANGE, "trace tags", "run"]).err
        for line in "select_out", "command_out", "service_out", "service_in", "request_in":
            changes = re.findall(rf"(\S+) tags +([-+]){line}\b", traced)
            self.assertGreater(len(changes), 1)
            result = self.sim("ucb", commands=[
                EXCHANGE, f"watch ucb {line}", *["run"] * (len(changes) + 1),
                f"history ucb write {line} 999"])
            self.assertEqual(re.findall(rf"{line} has changed from . to (.)", result.err),
                             [str(int(sign == "+")) for _, sign in changes])
            self.assertEqual(re.findall(r"(?m)^ *(\S+) ucb +. to (.) by", result.out),
                             [(time, str(int(sign == "+"))) for time, sign in changes])
            self.assertNotIn("warning", result.err)

    def test_a_line_is_watched_while_the_firmware_does_not_look_at_it(self):
        self.tool("asm8x300", "-o", "deaf.elf", self.write("deaf.s", " ORG 0\n JMP 0\n END\n"))
        self.sim("ucb", "firmware=deaf.elf", commands=[
            EXCHANGE, "watch ucb select_passed", "run", "assert ucb select_passed == 1",
            "assert ucb bus_out == 12", "assert ucb bo == ED", "run",
            "assert ucb select_passed == 0", "back ucb write select_passed",
            "assert ucb select_passed == 1"])
