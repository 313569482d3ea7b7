import argparse
import platform
import tempfile
from pathlib import Path

from tests.benchmarks import bugs, engines, files, oracle, packing, policies, trials

GROUPS = {
    "engines": engines.engines,
    "optimum": engines.hindsight,
    "trials": trials.trials,
    "policies": policies.policies,
    "packing": packing.packing,
    "import": files.importing,
    "conform": oracle.conforming,
    "search": oracle.searching,
    "bugs": bugs.planted_bugs,
}


def main():
    parser = argparse.ArgumentParser(description="Measure speed and memory against their targets.")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    names = parser.parse_args().groups or list(GROUPS)
    if unknown := set(names) - GROUPS.keys():
        parser.error(f"there is no group {min(unknown)}; choose from {', '.join(GROUPS)}")
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}\n")
    print("| What | Measured | Target | From |\n|---|---|---|---|")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for row in GROUPS[name](Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
