"""The assemblers' part of the benchmark."""

from tests.bench.measure import Work

WORKS: list[Work] = []
