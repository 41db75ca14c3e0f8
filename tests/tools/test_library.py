"""What libisere.a needs from outside, and what it offers to the programs that link it."""

import re
import subprocess
import unittest
from collections import Counter

from tests.support import BUILD

OF_THE_HOST = {
    "prints": "stdin stdout stderr printf vprintf fprintf vfprintf dprintf vdprintf puts fputs "
              "putc fputc putchar fwrite fflush perror write writev pwrite syslog",
    "exits": "exit _exit _Exit quick_exit atexit assert_fail raise kill signal sysv_signal "
             "sigaction",
    "opens files": "open openat creat fopen fdopen freopen tmpfile mkstemp opendir scandir glob "
                   "stat lstat fstat xstat fxstat access realpath readlink mkdir rename link "
                   "unlink remove elf_begin dlopen socket getaddrinfo popen system fork",
    "blocks": "read pread fread getc fgetc fgets getchar getline scanf fscanf poll select sleep "
              "usleep nanosleep accept connect recv send",
    "reads the environment": "getenv secure_getenv environ getcwd getpid isatty setlocale time "
                             "clock clock_gettime gettimeofday localtime localtime_r mktime",
}


def symbols(path, *options):
    """Each external name, with the object that has it."""
    table = subprocess.run(["nm", "-A", "-P", "-g", *options, path], check=True, text=True,
                           stdout=subprocess.PIPE).stdout
    return [(name, member) for member, name in re.findall(r"^.*\[(.*)\]: (\S+)", table, re.M)]


def offences(archive):
    """The C library has variants of a function, such as __fprintf_chk and open64."""
    verbs = {name: verb for verb, names in OF_THE_HOST.items() for name in names.split()}
    plain = re.compile(r"(?:__isoc\d+_|__)?(.*?)(?:64)?(?:_chk|_2|_unlocked)?")
    return [f"{member} {verbs[stem]}: {name}" for name, member in symbols(archive, "-u")
            if (stem := plain.fullmatch(name)[1]) in verbs]


class Library(unittest.TestCase):
    def test_it_leaves_the_host_alone(self):
        self.assertEqual(offences(BUILD / "libisere.a"), [])

    def test_the_frame_of_the_commands_would_not_pass(self):
        self.assertIn("tool.o reads the environment: getenv", offences(BUILD / "libisere-tool.a"))

    def test_it_needs_nothing_of_the_frame(self):
        frame = {name for name, _ in symbols(BUILD / "libisere-tool.a", "--defined-only")}
        self.assertEqual([use for use in symbols(BUILD / "libisere.a", "-u") if use[0] in frame],
                         [])

    def test_no_name_is_defined_twice(self):
        names = Counter(name for archive in ("libisere.a", "libisere-tool.a")
                        for name, _ in symbols(BUILD / archive, "--defined-only"))
        self.assertIn("asm360_assemble", names)
        self.assertNotIn("main", names)
        self.assertEqual([name for name, count in names.items()
                          if count > 1 and not name.startswith("_")], [])
