"""The `cpsched` command, noting each improvement and phase in a file: `python -m benchmarks.traced FILE ARGS...`."""

import json
import sys
import time
from typing import Any

from cpsched import cli
from cpsched.report.terminal import ProgressLine


def main() -> None:
    _, trace, *arguments = sys.argv
    seen = set()

    def note(self: Any, progress: Any) -> None:
        if (news := (progress.objective, progress.phase)) not in seen:
            seen.add(news)
            with open(trace, "a") as stream:
                print(json.dumps([time.time(), *news]), file=stream)

    ProgressLine.update = note  # type: ignore[method-assign]
    sys.argv[1:] = arguments
    cli.main()


if __name__ == "__main__":
    main()
