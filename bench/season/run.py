"""Benchmarks `raincolumn reprocess` on simulated archives: against xarray, with more workers, on longer archives and rerun.

It runs on Linux, after `npm run build`, and needs numpy, scipy, netCDF4, h5py and xarray. All of it takes an hour or more.
"""

import argparse
import os
import resource
import select
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import xarray

import archive
from bare import bare_cost_s

HERE = Path(__file__).resolve().parent
RAINCOLUMN = ["node", str(HERE / "../../dist/cli/main.js")]
# How often the simulated days are repeated for the ratio to xarray, and when one worker and two are compared.
RATIO_REPEATS = 10
REPEATS = {"classic": [10, 30, 100], "netcdf4": [10]}
# A shared machine's speed drifts, so rivals take turns, and each ratio is the median of the rounds' own.
ROUNDS, FEWER_ROUNDS = 5, 3
NAMES = {"classic": "classic", "netcdf4": "NetCDF-4"}
# Of xarray's engines, the faster on each container.
ENGINES = {"classic": "scipy", "netcdf4": "netcdf4"}
ALL_DRY = ["--events-min-rain-rate-mm-h", "100"]
# The archive of the estimate.
YEARS, WET_DAYS_A_YEAR, CORES_A_NODE, PARALLEL_EFFICIENCY = 15, 120, 32, 0.85

Round = dict[str, float]


@dataclass
class Cost:
    seconds: float
    processor_s: float
    main_mb: float
    worker_mb: float
    output: str


def measure(command: list) -> Cost:
    """Wall time, processor time with its workers', and the peak resident memory of the process and of its largest child."""
    peaks_mb: dict[str, float] = {}
    with tempfile.TemporaryFile("w+") as log:
        start, earlier_s = time.perf_counter(), children_processor_s()
        process = subprocess.Popen(command, stdout=log, stderr=log)
        main = str(process.pid)
        while not has_ended(process):
            for pid in [main, *proc_text(f"{main}/task/{main}/children").split()]:
                status = proc_text(f"{pid}/status").split()
                if "VmHWM:" in status:
                    peaks_mb[pid] = int(status[status.index("VmHWM:") + 1]) * 1024 / 1e6
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if process.returncode != 0:
        sys.exit(f"{command} failed:\n{output}")
    return Cost(seconds, children_processor_s() - earlier_s, peaks_mb.pop(main, 0), max(peaks_mb.values(), default=0), output)


def children_processor_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def has_ended(process: subprocess.Popen) -> bool:
    """Waits a tenth of a second at most, and wakes the moment that the process ends."""
    descriptor = os.pidfd_open(process.pid)
    select.select([descriptor], [], [], 0.1)
    os.close(descriptor)
    return process.poll() is not None


def proc_text(name: str) -> str:
    try:
        return Path("/proc", name).read_text()
    except OSError:
        return ""


def cache(season: Path) -> None:
    """Into the page cache, for all alike."""
    for path in season.rglob("*.nc"):
        path.read_bytes()


def run_xarray(folder: Path, engine: str) -> Cost:
    return measure([sys.executable, HERE / "xarray_baseline.py", folder, engine])


class Bench:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.out = root / "out"

    def reprocess(self, folder: Path, *flags: str, workers: int = 1, again: bool = False, one_core: bool = False) -> Cost:
        if not again:
            shutil.rmtree(self.out, ignore_errors=True)
        print(f"reprocess {folder.name}, {workers} worker(s){', again' * again}", file=sys.stderr)
        pinning = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))] if one_core else []
        return measure([*pinning, *RAINCOLUMN, "reprocess", folder, "--out", self.out, "--workers", str(workers), *flags])

    def against_peers(self, season: Path, engine: str) -> Round:
        bare_s = bare_cost_s(season)
        before = self.reprocess(season)
        peer = run_xarray(season, engine)
        after = self.reprocess(season)
        statuses = [line.split(",")[1] for line in (self.out / "retrievals.csv").read_text().splitlines()[1:]]
        return {
            "gigabytes": sum(path.stat().st_size for path in season.rglob("*.nc")) / 1e9,
            "read": len(statuses) - statuses.count("dry"),
            "retrieved": statuses.count("ok"),
            "averaged": int(peer.output.split()[-1]),
            "ours": (before.seconds + after.seconds) / 2,
            "xarray": peer.seconds,
            "bare": bare_s,
            "worker_mb": after.worker_mb,
            "one_core": self.reprocess(season, one_core=True).seconds,
            "dry": self.reprocess(season, *ALL_DRY).seconds,
            "catalogue": self.reprocess(season, "--dry-run").seconds,
        }

    def rounds(self, season: Path, engine: str, count: int) -> list[Round]:
        cache(season)
        return [self.against_peers(season, engine) for _ in range(count)]

    def first_and_again(self, folder: Path, flags: list[str], workers: int) -> Round:
        first = self.reprocess(folder, *flags, workers=workers)
        rerun_s = self.reprocess(folder, *flags, workers=workers, again=True).seconds
        return {"seconds": first.seconds, "worker_mb": first.worker_mb, "main_mb": first.main_mb, "rerun": rerun_s}


def medians(rounds: list[Round]) -> Round:
    return {name: median(one[name] for one in rounds) for name in rounds[0]}


def spread(ratios: list[float], digits: int = 1) -> str:
    return f"**{median(ratios):.{digits}f}** ({min(ratios):.{digits}f} to {max(ratios):.{digits}f})"


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print("\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]), end="\n\n", flush=True)


def print_speed(results: dict[str, list[Round]]) -> None:
    def figure(template: str) -> Callable[[list[Round]], str]:
        return lambda rounds: template.format(**medians(rounds))

    def ratio(over: str, under: str) -> Callable[[list[Round]], str]:
        return lambda rounds: spread([one[over] / one[under] for one in rounds])

    cells = {
        "size": figure("{gigabytes:.1f} GB"),
        "wet scans: xarray, raincolumn (retrieved)": figure("{averaged}, {read} ({retrieved})"),
        "`reprocess`, one worker": figure("{ours:.1f} s"),
        "xarray script": figure("{xarray:.1f} s"),
        "**xarray / `reprocess`**": ratio("xarray", "ours"),
        "bare reading and inflating": figure("{bare:.2f} s"),
        "**`reprocess` / bare**": ratio("ours", "bare"),
        "`reprocess`, held to one core": figure("{one_core:.1f} s"),
        "`reprocess`, were every day dry": figure("{dry:.1f} s"),
        "the catalogue alone": figure("{catalogue:.1f} s"),
        "peak memory of the worker": figure("{worker_mb:.0f} MB"),
    }
    rows = [[name, *map(cell, results.values())] for name, cell in cells.items()]
    print_table([f"{archive.DAYS} simulated wet days", *results], rows)


def print_ratio(bench: Bench, seasons: dict[str, Path]) -> None:
    rows = []
    for container, one in seasons.items():
        folder, shifts = archive.many_seasons(bench.root, one, RATIO_REPEATS)
        cache(one)
        ours = bench.reprocess(folder, *shifts)
        cache(one)
        peer = run_xarray(folder, ENGINES[container])
        times = {"wall": (ours.seconds, peer.seconds), "processor": (ours.processor_s, peer.processor_s)}
        for kind, (ours_s, peer_s) in times.items():
            rows.append([NAMES[container], kind, f"{ours_s:.0f}", f"{peer_s:.0f}", f"**{peer_s / ours_s:.1f}**"])
        print(f"{NAMES[container]}: the worker's memory peaks at {ours.worker_mb:.0f} MB.\n")
    print_table([f"{RATIO_REPEATS * archive.DAYS} simulated wet days", "time", "`reprocess`, s", "xarray, s", "ratio"], rows)


def scaling_rows(bench: Bench, container: str, one: Path) -> list[list[str]]:
    cache(one)
    rows = []
    for count in [1, *REPEATS[container]]:
        folder, shifts = (one, []) if count == 1 else archive.many_seasons(bench.root, one, count)
        round_count = ROUNDS if count <= REPEATS[container][0] else FEWER_ROUNDS
        rounds = [[bench.first_and_again(folder, shifts, workers) for workers in [1, 2]] for _ in range(round_count)]
        alone, two = map(medians, zip(*rounds))
        rows.append([
            NAMES[container],
            str(count * archive.DAYS),
            f"{alone['seconds']:.1f} s",
            f"{two['seconds']:.1f} s",
            spread([first["seconds"] / second["seconds"] for first, second in rounds], 2),
            f"{max(alone['worker_mb'], two['worker_mb']):.0f}, {max(alone['main_mb'], two['main_mb']):.0f} MB",
            f"{alone['rerun']:.2f} s ({100 * alone['rerun'] / alone['seconds']:.1f} %)",
        ])
        print(*rows[-1], file=sys.stderr)
    return rows


def print_scaling(bench: Bench, seasons: dict[str, Path]) -> None:
    header = ["files", "wet days", "one worker", "two", "gain", "peak: worker, main", "rerun"]
    print_table(header, [row for container, one in seasons.items() for row in scaling_rows(bench, container, one)])


def print_estimate(results: dict[str, list[Round]]) -> None:
    """The catalogue is always made on one node; only the days spread over more."""
    rows = []
    for name, rounds in results.items():
        r = medians(rounds)
        catalogue_s = YEARS * 365 * r["catalogue"] / archive.DAYS
        all_s = YEARS * (WET_DAYS_A_YEAR * r["ours"] + (365 - WET_DAYS_A_YEAR) * r["dry"]) / archive.DAYS
        speed = CORES_A_NODE * PARALLEL_EFFICIENCY
        nodes = [f"{(catalogue_s + (all_s - catalogue_s) / count) / speed:.0f} s" for count in [1, 100]]
        rows.append([name, f"{all_s / 60:.0f} min", *nodes])
    print_table([f"estimate for {YEARS} years", "one worker", f"one node of {CORES_A_NODE} cores", "a hundred nodes"], rows)


def print_the_rest(bench: Bench, lean: dict[str, Path], full: dict[str, Path]) -> None:
    results = {name: bench.rounds(full[c], ENGINES[c], ROUNDS) for c, name in NAMES.items()}
    lean_results = {f"{name}, bare headers": bench.rounds(lean[c], ENGINES[c], FEWER_ROUNDS) for c, name in NAMES.items()}
    print_speed({**results, **lean_results})
    print_estimate(results)
    print_scaling(bench, full)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual_folder = Path(tempfile.gettempdir(), "raincolumn-bench-season")
    parser.add_argument("folder", nargs="?", type=Path, default=usual_folder, help="keeps the archives (7 GB) for the next run")
    parser.add_argument("--ratio", choices=NAMES, help="only one worker against xarray, on 80 days in this format")
    arguments = parser.parse_args()
    bench = Bench(arguments.folder)
    processor = next(line for line in proc_text("cpuinfo").splitlines() if "model name" in line).split(": ")[1]
    node = subprocess.check_output(["node", "--version"], text=True).strip()
    print(f"{processor}, {os.cpu_count()} cores; Node {node}, xarray {xarray.__version__}.\n")
    containers = [arguments.ratio] if arguments.ratio else NAMES
    lean = {container: archive.season(bench.root, container, RAINCOLUMN) for container in containers}
    full = {container: archive.with_full_headers(bench.root, container, lean[container]) for container in containers}
    print_ratio(bench, full)
    if not arguments.ratio:
        print_the_rest(bench, lean, full)
    shutil.rmtree(bench.out)


if __name__ == "__main__":
    main()
