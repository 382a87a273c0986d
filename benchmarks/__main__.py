"""Run benchmark suites, and write their tables into docs/benchmarks.md."""

import argparse
import pkgutil
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path

from benchmarks import page, suites
from benchmarks.harness import Options
from benchmarks.tables import verdicts


def main() -> int:
    found = pkgutil.iter_modules(suites.__path__)
    known = [module.name for module in found if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(known)}")
    parser.add_argument("--print", action="store_true", help="print only; leave the docs alone")
    parser.add_argument("--quick", action="store_true", help="small cases only; implies --print")
    parser.add_argument(
        "--reference", type=Path, metavar="CSV", help="the corpus's terminals and known bounds"
    )
    parser.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help="for each pair of corpus_pairs"
    )
    given = parser.parse_args()
    if unknown := [name for name in given.suites if name not in known]:
        parser.error(f"no suite {unknown[0]!r}. Choose from {', '.join(known)}")
    if given.reference and not given.reference.is_file():
        parser.error(f"{given.reference} is not a file")

    options, broken = Options(given.quick, given.reference, given.time_limit), []
    for name in given.suites or known:
        print(f"Running {name}", file=sys.stderr)
        started = time.monotonic()
        try:
            text, judged = _run(name, options)
        except KeyboardInterrupt:
            print(f"Stopped in {name}; its section is as it was", file=sys.stderr)
            return 130
        except Exception:  # the other suites still run
            traceback.print_exc()
            broken.append(name)
            continue
        print(*filter(None, [text, judged]), sep="\n\n", end="\n\n", flush=True)
        if not (given.print or given.quick):
            page.replace_section(name, text)
        print(f"{name} took {time.monotonic() - started:.0f} s", file=sys.stderr)
    if broken:
        print(f"Did not finish: {', '.join(broken)}", file=sys.stderr)
    return 1 if broken else 0


def _run(name: str, options: Options) -> tuple[str, str]:
    """The suite's section of the docs, and its verdicts."""
    suite = import_module(f"benchmarks.suites.{name}")
    command = f"python -m benchmarks {name}" + (" --quick" if options.quick else "")
    flags = getattr(suite, "FLAGS", ())
    if options.reference and "--reference" in flags:
        command += " --reference CSV"
    if options.time_limit and "--time-limit" in flags:
        command += f" --time-limit {options.time_limit:g}"
    blocks = list(suite.run(options))
    return page.section(suite.TITLE, blocks, command), verdicts(blocks)


if __name__ == "__main__":
    sys.exit(main())
