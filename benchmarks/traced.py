"""The `cpsched` command, noting each improvement in a file: `python -m benchmarks.traced FILE on|off ARGS...`.

`off` takes CP-SAT's neighbourhoods, components and whole-model attempts out of the default method.
"""

import sys
import time
from importlib import import_module
from typing import Any

SHARES = ("PROOF_SHARE", "NEIGHBOURHOOD_SHARE")


def main() -> None:
    from cpsched import cli
    from cpsched.report.terminal import ProgressLine

    _, trace, cpsat, *arguments = sys.argv
    for problem in ("conference", "exam") if cpsat == "off" else ():
        vars(import_module(f"cpsched.{problem}.solve")).update(dict.fromkeys(SHARES, 0.0))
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
