"""The `inkset` program."""

import glob
import signal
import sys

from . import _native


def main() -> None:
    # The program has its own use for Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = sys.argv[1:]
    if sys.platform == "win32":
        # No Windows shell expands `part*.json`. The value of an option may be a pattern of names.
        words = [
            own
            for before, word in zip(["", *words], words, strict=False)
            for own in (
                before not in ("--require", "--exclude") and sorted(glob.glob(word)) or [word]
            )
        ]
    sys.exit(_native.main(["inkset", *words]))


if __name__ == "__main__":
    main()
