"""The `lastbit` command.
It parses flags, calls the routes' own code and prints; no mathematics lives here."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from lastbit.cli import console
from lastbit.cli.arguments import UsageError, completed, make_parser
from lastbit.core.errors import LastbitError


def main(arguments: Sequence[str] | None = None) -> int:
    console.tolerate_any_encoding()
    try:
        options = make_parser().parse_args(completed(sys.argv[1:] if arguments is None else arguments))
        options.run(options)
        sys.stdout.flush()
    except (UsageError, LastbitError) as error:
        console.say(str(error))
        return 2 if isinstance(error, UsageError) else 1
    except MemoryError:
        console.say("out of memory")
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
