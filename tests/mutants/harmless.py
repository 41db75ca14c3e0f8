"""The list of changes that alter nothing."""

from pathlib import Path


def read_harmless() -> dict[str, str]:
    """The reasons, by the mutants' keys."""
    entries = (Path(__file__).parent / "harmless.txt").read_text("utf-8").strip().split("\n\n")
    return {"\n".join(lines[:3]): " ".join(lines[3:])
            for lines in map(str.splitlines, entries) if not lines[0].startswith("#")}
