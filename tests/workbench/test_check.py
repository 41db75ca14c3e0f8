"""isere check on the simulator's own recordings: as they are, as a logic analyser would have taken
them, and with a fault planted in them."""

import random
import re
from xml.etree import ElementTree

from tests.support import SEED
from tests.ucb import test_checker, test_soak
from tests.ucb.streams import NO_OPERATION, SENSE, UNITS, WRITE, Command, Operation, board
from tests.workbench.recordings import (BUS_IN, BUS_OUT, TAGS, WIRES, CheckTest, dump, edge, force,
                                        stretch)

FASTEST = dict(answer="0ns", byte="0ns", hold="0ns")
SELECT = ("select_out", "hold_out")


class Lawful(CheckTest):
    def busy_day(self, count, channel=0, **pace):
        """Three boards in all the modes that the channel takes, with halts, resets and stacked
        statuses."""
        rng = random.Random(SEED)
        streams = [[test_soak.random_operation(rng) for _ in range(count)] for _ in UNITS]
        modes = ("burst", "multibyte", "burst") if channel else test_soak.MODES
        room = [line for i, (mode, unit) in enumerate(zip(modes, UNITS))
                for line in board(f"ucb{i}", channel << 8 | unit, mode, **pace)]
        faults = [fault.replace("host 0", f"host {channel}") for _ in range(count)
                  if "bad" not in (fault := test_soak.random_fault(rng))]
        return self.record(room, *streams, channel=channel, script=[
            "run for 700ms", *(line for fault in faults for line in (fault, "run for 1ms"))])

    def is_clean(self, result):
        self.assertRegex(result.out, r"^\d+ selections?, .*: no rule is broken")
        return result

    def test_nothing_is_found_and_all_is_counted(self):
        moments = self.busy_day(40)
        rose = [(up - before, up) for (_, before), (_, up) in zip(moments, moments[1:])]
        counts = (sum("select_out" in new for new, _ in rose),
                  sum("service_out" in new and "service_in" in up for new, up in rose),
                  sum("status_in" in new for new, _ in rose))
        result = self.check("lines.vcd")
        self.assertEqual((result.out, result.err), (
            "%d selections, %d bytes and %d statuses: no rule is broken\n" % counts, ""))
        self.assertGreater(min(counts), 100)

    def test_a_selector_and_the_fastest_channel(self):
        for channel, pace in ((1, {}), (0, FASTEST), (1, FASTEST)):
            self.busy_day(15, channel, **pace)
            self.assertEqual(self.is_clean(self.check("lines.vcd")).err, "")

    def test_a_recording_may_start_at_any_step_of_any_sequence(self):
        moments = self.busy_day(15)
        tags = [up.intersection(TAGS) - {"request_in"} for _, up in moments]
        starts = {step: start for start, step in enumerate(zip(tags, tags[1:]))}
        self.assertGreater(len(starts), 60)
        for start in starts.values():
            self.assertEqual(self.check_text(dump(moments[start:start + 60])).err, "")

    def test_sigrok_s_samples_at_any_rate(self):
        moments = self.busy_day(8)
        self.write("short.vcd", dump([(time - moments[2][0], up) for time, up in moments[2:3000]]))
        for period in (40, 125, 250, 1000):
            self.peer("sigrok-cli", "-I", f"vcd:downsample={period}:compress={20000 // period}",
                      "-i", "short.vcd", "-O", "vcd", "-o", "sampled.vcd")
            told = self.is_clean(self.check("sampled.vcd")).err
            self.assertRegex(told, "^$" if period <= 250 else "warning: .* between two samples")

    def test_samples_of_another_analyser_need_their_resolution(self):
        text = dump(list({-(-time // 240) * 240: up for time, up in self.busy_day(8)}.items()))
        self.assertIn("rule 7", self.check_text(text, status=1).out)
        self.is_clean(self.check_text(text, "--resolution", "240ns"))
        self.assertEqual(self.check_text(text, "--resolution", "2us").err, "")
        self.assertIn("reports may be false", self.check_text(text, "--resolution", "2001ns").err)

    def test_a_poll_in_the_sample_that_ends_a_disconnect_names_no_unit(self):
        poll = "select_out hold_out operational_in address_in bus_in[0]"
        steps = ("operational_in", "operational_in address_out",
                 "operational_in address_out service_in",
                 "select_out hold_out",
                 poll, poll + " command_out")
        self.is_clean(self.check_text(dump([
            (1000 * i, {"operational_out", "bus_out_parity", *wires.split()})
            for i, wires in enumerate(steps)])))

    def test_any_wires_may_be_missing(self):
        moments = self.busy_day(8)
        groups = [[tag] for tag in TAGS] + [SELECT, BUS_IN, BUS_OUT, ["bus_in_parity"],
                                            ["bus_out_parity"], WIRES[len(TAGS):]]
        rng = random.Random(SEED)
        moments = moments[:1500]
        for lacking in groups + [[wire for group in rng.sample(groups, 2) for wire in group]
                                 for _ in range(20)]:
            with self.subTest(lacking):
                self.is_clean(self.check_text(
                    dump(moments, {wire: wire for wire in WIRES if wire not in lacking})))
        told = self.check_text(dump(moments, {tag: tag for tag in TAGS})).err
        self.assertIn("not checked: bus_out, bus_out_parity, bus_in, bus_in_parity\n", told)


class Planted(CheckTest):
    def setUp(self):
        super().setUp()
        self.moments = self.record(board("ucb", 0x10), [
            Operation([Command(WRITE, b"ABC")]), Operation([Command(SENSE)]),
            Operation([Command(NO_OPERATION), Command(NO_OPERATION)])])

    def edge(self, *change, **after):
        return edge(self.moments, *change, **after)

    def finds(self, rule, moments, *options):
        """It is the first report, whose time is given."""
        told = self.check_text(dump(moments), *options, status=1).err
        first = re.search(r"error: (.*) \(after (\d+)\.(\d{9}) s\)", told)
        self.assertIn(rule, first[1])
        return int(first[2] + first[3])

    def limit(self, rule, plant, kept, broken, *options):
        self.assertEqual(self.check_text(dump(plant(kept)), *options).err, "")
        self.finds(rule, plant(broken), *options)

    def test_tags_out_of_their_order(self):
        byte = self.edge("+service_in")
        answer = self.edge("+service_out", "service_in")
        idle = self.edge("-operational_in") + 1000
        for rule, start, levels in (
                ("rule 1: only one", byte + 50, dict(up=["status_in"])),
                ("rule 2", idle, dict(up=["service_in"])),
                ("rule 3: operational-in may rise", idle, dict(up=["operational_in"])),
                ("rule 3: operational-in may fall", byte - 50, dict(down=["operational_in"])),
                ("rule 4", byte - 50, dict(up=["address_out"])),
                ("rule 5", byte + 50, dict(down=["service_in"])),
                ("rule 9: only one", answer + 50, dict(up=["command_out"])),
                ("rule 9: an in-tag", self.edge("-service_in") + 50, dict(up=["status_in"]))):
            self.assertEqual(self.finds(rule, force(self.moments, start, start + 20, **levels)),
                             start)

    def test_wrong_bytes(self):
        read = self.edge("+address_out", after=self.edge("+service_in"))
        for rule, time, wires in (
                ("rule 6: the address", self.edge("+address_in"), BUS_IN[:2]),
                ("rule 6: both", self.edge("+status_in"), BUS_IN[:1]),
                ("rule 6: both", self.edge("+service_in", after=read), ["bus_in_parity"]),
                ("rule 6: both", self.edge("+address_out") - 1000, ["bus_out_parity"]),
                ("rule 6: both", self.edge("+service_in"), BUS_OUT[:1])):
            end = min(self.edge(change, after=time) for change in ("-command_out", "-service_out"))
            self.finds(rule, force(self.moments, time, end, flipped=wires))

    def test_the_address_that_was_sent_is_told(self):
        moments = force(self.moments, self.edge("+address_in"), self.edge("-command_out"),
                        flipped=BUS_IN[:2])
        self.assertRegex(self.check_text(dump(moments), status=1).err,
                         r"bus_in D0 .*\n.*the address that was sent is 10\n")

    def test_an_inverted_operational_out_is_no_pass(self):
        for reset in 0, self.moments[-1][0] + 10000:
            moments = force(self.moments, reset, reset + 100, down=WIRES)
            result = self.check_text(dump(moments), "operational_out=~operational_out", status=1)
            self.assertIn("is its signal inverted", result.err)
            self.assertEqual(result.out, "")

    def test_signs_of_a_wrong_map_are_told(self):
        def rewired(**sources):
            return [(time, {wire for wire in WIRES if sources.get(wire, wire) in up})
                    for time, up in self.moments]
        reset = [(1000 * i, set(wires.split()))
                 for i, wires in enumerate(("", "select_out", "", "operational_out"))]
        for moments, sign in (
                (reset + stretch(self.moments, 0, 10000), "while operational_out is down"),
                (self.moments[:1] + [(10**6, {"operational_out"})], "no sequence takes a step"),
                (rewired(service_in=None), "answers no in-tag"),
                (rewired(service_out="command_out", command_out="service_out"),
                 "service_out answers address_in"),
                (rewired(address_in=None), "without address_in"),
                (rewired(service_in="status_in", status_in="service_in"), "in place of status_in"),
                (rewired(address_out=None), "address_out has not named")):
            result = self.check_text(dump(moments), "--ignore", "6,7,8,11")
            self.assertIn(sign, result.err)
            self.assertIn("are the signals the right ones?" if sign.startswith("no sequence")
                          else "is a signal inverted, or the wrong one?", result.err)
            self.assertIn("but the signals are in doubt", result.out)

    def test_a_bus_that_carries_no_byte_may_hold_anything(self):
        read = self.edge("+address_out", after=self.edge("+service_in"))
        for time, wire in ((self.edge("+service_in"), BUS_IN[0]),
                           (self.edge("+service_in", after=read), BUS_OUT[0])):
            end = self.edge("-service_in", after=time)
            self.check_text(dump(force(self.moments, time + 500, end, flipped=[wire])))

    def test_the_channel_s_limits_from_both_sides(self):
        def late_byte(tag):
            return lambda lead: force(self.moments, tag - 1000, tag - lead, flipped=BUS_OUT[:2])
        named, select = self.edge("+address_out"), self.edge("+select_out")
        self.limit("rule 7", late_byte(named), 250, 249)
        self.limit("rule 7", late_byte(self.edge("+command_out")), 100, 99)
        self.limit("rule 7", late_byte(self.edge("+service_out", "service_in")), 100, 0)
        self.limit("rule 7", lambda lead: force(self.moments, named + lead, select, up=SELECT), 400,
                   399)
        again = self.edge("+select_out", after=select)
        self.limit("rule 8: hold-out", lambda rest: force(
            self.moments, again - rest - 900, again - rest, up=SELECT), 4000, 3999)

    def test_the_unit_s_limits_from_both_sides(self):
        status, left = self.edge("+status_in"), self.edge("-operational_in")
        idle = left + 10000
        self.limit("rule 8: bus-in", lambda late: force(
            self.moments, status, status + late, flipped=BUS_IN[:2]), 100, 101)
        self.limit("rule 10: the in-tags", lambda late: force(
            self.moments, left, left + late, up=["bus_in_parity"]), 100, 101)

        def alone(*steps):
            return [(0, frozenset({"operational_out"})), *(
                (idle + time, frozenset(wires.split())) for time, wires in steps)]
        polled = "operational_out select_out hold_out"
        for options, most in ((["--units", "1"], 1800), ([], 8 * 1800)):
            self.limit("rule 10: select-out", lambda late: alone(
                (0, polled), (late, polled + " select_in")), most, most + 1, *options)
        connected = [(0, polled), (10, polled + " operational_in"),
                     (20, "operational_out operational_in")]
        self.limit("rule 10: operational-in must fall", lambda late: alone(
            *connected, (30, "operational_out operational_in address_out"),
            (30 + late, "operational_out address_out")), 6000, 6001)
        self.limit("rule 10: all lines", lambda late: alone(
            *connected, (30, "operational_in"), (30 + late, "")), 1500, 1501)

    def test_time_outs_from_both_sides(self):
        for rule, limit, start, end in (("within 1 ms", 10**6, "-command_out", "+status_in"),
                                        ("within 500 ms", 5 * 10**8, "-service_out",
                                         "+service_in")):
            start, end = self.edge(start), self.edge(end)
            self.limit(rule, lambda wait: stretch(self.moments, end, wait - (end - start)),
                       limit - 1, limit)

    def test_a_fault_is_found_among_coarse_samples(self):
        status = self.edge("+status_in")
        moments = force(self.moments, status, self.edge("-status_in"), flipped=BUS_IN[:1])
        sampled = list({-(-time // 1000) * 1000: up for time, up in moments}.items())
        self.finds("rule 6: both", sampled, "--resolution", "1us")

    def test_a_rule_is_reported_three_times_and_then_counted_or_it_is_ignored(self):
        moments = force(self.moments, 1, self.moments[-1][0] + 1000, flipped=["bus_out_parity"])
        result = self.check_text(dump(moments), status=1)
        self.assertEqual(result.err.count("error: rule 6"), 3)
        # Four addresses, four commands, three bytes, and "proceed" for each poll.
        polls = sum("select_out" in up - before and "address_out" not in up
                    for (_, before), (_, up) in zip(moments, moments[1:]))
        self.assertRegex(result.out, rf"^ +{11 + polls}  rule 6: both")
        self.assertEqual(self.check_text(dump(moments), "--ignore", "1,6").err, "")

    def test_the_diagram_marks_the_report_on_the_edge_that_it_is_about(self):
        first, second = (self.edge("+service_in", after=after) + 50
                         for after in (0, self.edge("-operational_in")))
        moments = force(force(self.moments, first, first + 20, up=["status_in"]),
                        second, second + 20, down=["service_in"])
        for options, rule, line in (([], "rule 1", "status_in"),
                                    (["--from", f"{second}ns"], "rule 5", "service_in")):
            self.check_text(dump(moments), "-o", "d.svg", *options, status=1)
            parts = list(ElementTree.fromstring(self.read("d.svg")).iter())
            words, flag = (next(part for part in parts if part.get("class") == style)
                           for style in ("flagged", "flag"))
            path = next(part for part in parts if part.get("id") == line)
            self.assertIn(rule, words.text)
            self.assertIn(f"H{flag.get('d')[1:].split()[0]}V", path.get("d"))
        self.assertIn("initial selection", self.check_text(dump(self.moments), "-o", "-").out)


class RecordedFirmware(test_checker.WrongFirmware):
    """Each wrong firmware's recording gives the report that the simulator gave. Rule 12 is about
    the room."""

    def run_streams(self, room, *streams, **options):
        result = super().run_streams([*room, "attach host 010 lines.vcd"], *streams, **options)
        rule = re.search(r"error: (rule (?!12)\d+: .*) \(ucb", result.err)
        if rule:
            # A run that the checker has stopped leaves only its draft.
            recording, = self.folder.glob("lines.vcd*")
            told = self.tool("isere", "check", "--units", "1", recording, status=1).err
            self.assertIn(rule[1], told)
        return result
