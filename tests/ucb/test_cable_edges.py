"""The channel's end of the interface, at the edges of the rules of docs/channel.md."""

from tests.ucb.streams import WRITE, Operation, StreamTest, board, do, tag_times


class Cable(StreamTest):
    def test_a_reset_during_a_reset_keeps_operational_out_down(self):
        for gap, resets in ("3us", 1), ("100us", 2):
            told = self.run_streams(board("ucb", 0x10), [], script=[
                "run for 1ms", "trace tags", "fault host 010 system_reset=1us", f"run for {gap}",
                "fault host 010 system_reset=1us", "run for 1ms"]).err
            self.assertEqual(len(tag_times(told, "+operational_out")), resets, told)

    def test_a_later_connection_of_32_us_is_a_burst(self):
        """A unit in multibyte mode comes back for each group of bytes."""
        for mode, busy in ("multibyte", True), ("multiplex", False):
            tests = [Operation(pause=1) for _ in range(20)]
            self.run_streams([*board("ucb", 0x10, mode), "unit host 011 punch"], [do(WRITE, 370)],
                             tests)
            self.assertEqual(2 in [test.condition for test in tests[5:]], busy, mode)
