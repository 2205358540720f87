"""The `cpsched` command, noting each improvement in a file: `python -m benchmarks.traced FILE ARGS...`."""

import sys
import time
from typing import Any

from cpsched import cli
from cpsched.report.terminal import ProgressLine


def main() -> None:
    _, trace, *arguments = sys.argv
    seen = set()

    def note(self: Any, progress: Any) -> None:
        if progress.objective is not None and progress.objective not in seen:
            seen.add(progress.objective)
            with open(trace, "a") as stream:
                print(time.time(), progress.objective, file=stream)

    ProgressLine.update = note  # type: ignore[method-assign]
    sys.argv[1:] = arguments
    cli.main()


if __name__ == "__main__":
    main()
