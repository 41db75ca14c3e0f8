"""Saved rooms of version 2, taken apart and put together as docs/formats.md lays them out."""

import struct
import zlib
from dataclasses import dataclass
from functools import cached_property

MAGIC = b"\x89ISERE ROOM\n\2"
PAGE, DIRECTORY_PAGES, PAGED = 2048, 256, 0x80


def sealed(body):
    return body + zlib.crc32(body).to_bytes(4, "big")


class Cursor:
    def __init__(self, data):
        self.data, self.at = data, 0

    def __bool__(self):
        return self.at < len(self.data)

    def take(self, size):
        self.at += size
        return self.data[self.at - size:self.at]

    def number(self, width=4):
        return int.from_bytes(self.take(width), "big")

    def counted(self, width=4):
        return self.take(self.number(width))

    def varying(self):
        byte = self.number(1)
        return byte if byte < 0x80 else byte - 0x80 | self.varying() << 7

    def packed(self, size):
        data = b""
        while len(data) < size:
            data += bytes(self.number(2)) + self.counted(2)
        return data


def counted(data, width=4):
    return len(data).to_bytes(width, "big") + data


def varying(number):
    rest = number >> 7
    return bytes([number & 0x7F | 0x80]) + varying(rest) if rest else bytes([number])


@dataclass
class Record:
    kind: str
    numbers: list
    text: bytes = b""

    def __bytes__(self):
        numbers = (ord(self.kind), len(self.numbers), *self.numbers, len(self.text))
        return b"".join(map(varying, numbers)) + self.text


def read_records(data):
    cursor, records = Cursor(data), []
    while cursor:
        records.append(Record(chr(cursor.varying()),
                              [cursor.varying() for _ in range(cursor.varying())],
                              cursor.take(cursor.varying())))
    return records


class Snapshot:
    def __init__(self, cursor):
        self.directories = [cursor.number() for _ in range(cursor.number())]
        self.parts = cursor.counted()

    @cached_property
    def fields(self):
        """The form, the size and the bytes of each, by its part's name and its own."""
        found, parts = {}, Cursor(self.parts)
        while parts:
            part, fields = parts.counted().decode(), Cursor(parts.counted())
            while fields:
                name, form, size = fields.counted(1).decode(), fields.number(1), fields.number()
                found[part, name] = (form, size, fields.take(4 if form & PAGED else size))
        return found

    def number(self, part, name):
        return int.from_bytes(self.fields[part, name][2], "big")

    def set_number(self, part, name, number):
        self.fields[part, name] = (8, 8, number.to_bytes(8, "big"))

    def changed_parts(self):
        parts = {}
        for (part, name), (form, size, data) in self.fields.items():
            parts.setdefault(part, []).append(
                counted(name.encode(), 1) + struct.pack(">BI", form, size) + data)
        return b"".join(counted(part.encode()) + counted(b"".join(fields))
                        for part, fields in parts.items())

    def __bytes__(self):
        count = len(self.directories)
        return (struct.pack(f">{count + 1}I", count, *self.directories)
                + counted(self.changed_parts() if "fields" in vars(self) else self.parts))


class SavedFile:
    """Its records, those of its journal, and its snapshots may be changed."""

    def __init__(self, data):
        assert data == sealed(data[:-4]) and data.startswith(MAGIC)
        *self.records, journal, snapshots = read_records(data[len(MAGIC):-4])
        self.journal = read_records(journal.text)
        self.checkpoints = [record for record in self.records if record.kind == "P"]
        ends = [0]
        for record in self.journal:
            ends.append(ends[-1] + len(bytes(record)))
        for record in self.checkpoints:
            record.numbers += [0] * (4 - len(record.numbers))
        self.places = [ends.index(record.numbers[0]) for record in self.checkpoints]
        cursor = Cursor(snapshots.text)
        self.pages = [bytes(PAGE)] + [cursor.packed(PAGE) for _ in range(cursor.number())]
        self.listings = [bytes(4 * DIRECTORY_PAGES)] + [cursor.packed(4 * DIRECTORY_PAGES)
                                                        for _ in range(cursor.number())]
        self.shared = snapshots.text[:cursor.at]
        self.snapshots = [Snapshot(cursor) for _ in range(cursor.number())]
        self.present = self.snapshots[-1]
        self.time = self.checkpoints[-1].numbers[3]

    def commands(self):
        """Those that built the room, each as its words."""
        return [record.text.decode().split("\0")[1::2]
                for record in self.records if record.kind == "C"]

    def state(self):
        """The present's fields as their bytes, however they are paged."""
        state = {}
        for key, (form, size, data) in self.present.fields.items():
            if form & PAGED:
                first, count = int.from_bytes(data, "big"), -(-size // PAGE)
                directories = self.present.directories[first:first - (-count // DIRECTORY_PAGES)]
                listing = Cursor(b"".join(self.listings[number] for number in directories))
                data = b"".join(self.pages[listing.number()] for _ in range(count))[:size]
            state[key] = data
        return state

    def __bytes__(self):
        journal = [bytes(record) for record in self.journal]
        for record, place in zip(self.checkpoints, self.places):
            record.numbers[0] = sum(map(len, journal[:place]))
        snapshots = (self.shared + struct.pack(">I", len(self.snapshots))
                     + b"".join(map(bytes, self.snapshots)))
        records = [*self.records, Record("J", [], b"".join(journal)), Record("T", [], snapshots)]
        return sealed(MAGIC + b"".join(map(bytes, records)))
