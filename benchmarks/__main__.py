"""Print every speed and memory ratio: ``python -m benchmarks [TOPIC ...]``."""

import argparse
import importlib
import os
import pkgutil
import platform
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info


def main() -> None:
    found = pkgutil.iter_modules([str(Path(__file__).parent)])
    topics = [module.name for module in found if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("topic", nargs="*", help=f"any of {', '.join(topics)} (default: all)")
    chosen = parser.parse_args().topic or topics
    if unknown := sorted(set(chosen) - set(topics)):
        parser.error(f"no topic {unknown[0]!r}. Choose from {', '.join(topics)}.")

    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {os.cpu_count()} cores")
    for pool in threadpool_info():
        kernel = pool.get("architecture", "unknown")
        print(f"BLAS: {pool['internal_api']}, {kernel} kernel, {pool['num_threads']} threads")
    for topic in chosen:
        print(f"\n{topic}")
        importlib.import_module(f"benchmarks.{topic}").run()


if __name__ == "__main__":
    main()
