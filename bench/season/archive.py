"""Simulated archives of real size: `raincolumn simulate` gives the weather, and this resamples it as instruments do."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from netCDF4 import Dataset

FORMATS = {"classic": "NETCDF3_64BIT_OFFSET", "netcdf4": "NETCDF4"}
DAYS = 8
FIRST_DAY = date(2010, 12, 28)
YEAR_S = 365 * 86400
# Seed, freezing level and rain rate. The days take turns with these.
WEATHERS = [(1, 4800, 2.5), (2, 4500, 4.0)]
PROFILES, GATES, GATE_M = 43_200, 600, 30.0
PROFILES_PER_CHUNK = 120
RAY_FACTOR, SCAN_GATES = 2, 600
# After a DOW8 RHI of 11 October 2021 from openradar/open-radar-data.
RADX_VARIABLES, RADX_RAY_VARIABLES = 113, 20

Fields = dict[str, tuple[tuple[str, ...], np.ndarray, dict]]


def season(root: Path, container: str, raincolumn: list[str]) -> Path:
    """One season of wet days, made on first use."""
    folder = root / container
    if not folder.exists():
        partial = fresh(root / "partial")
        for day in range(DAYS):
            if day < len(WEATHERS):
                write_day(simulated_day(root, day, raincolumn), day_folder(partial, day), FORMATS[container])
            else:
                copy_day(day_folder(partial, day % len(WEATHERS)), day_folder(partial, day), day)
        partial.rename(folder)
    return folder


def with_full_headers(root: Path, container: str, lean: Path) -> Path:
    """The same season, its scans given as many variables and attributes as a real CfRadial file from Radx has."""
    folder = root / f"{container}-radx"
    if not folder.exists():
        partial = fresh(root / "partial")
        blank = root / "blank.nc"
        for day in range(DAYS):
            # Defining so many variables is slow, so it is done once a day: its scans have the same shape.
            attributes, fields = load(next(day_folder(lean, day).glob("*rhi*")))
            store(blank, FORMATS[container], attributes, {**fields, **housekeeping(fields)})
            target = fresh(day_folder(partial, day))
            for path in day_folder(lean, day).iterdir():
                if "rhi" in path.name:
                    fill_in(shutil.copy(blank, target / path.name), load(path)[1])
                else:
                    os.link(path, target / path.name)
        blank.unlink()
        partial.rename(folder)
    return folder


def many_seasons(root: Path, one: Path, count: int) -> tuple[Path, list[str]]:
    """Hard links to one season, so that many fit on disk, and the flags that put each in a year of its own."""
    folder = root / f"{one.name}-{count}"
    if not folder.exists():
        partial = fresh(root / "partial")
        for year in range(count):
            for path in one.rglob("*.nc"):
                link = partial / f"year{year}" / path.parent.name / f"year{year}-{path.name}"
                link.parent.mkdir(parents=True, exist_ok=True)
                os.link(path, link)
        partial.rename(folder)
    return folder, [f"--clock-shift-s=year{year}-={(year - count // 2) * YEAR_S}" for year in range(count)]


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def day_folder(season_folder: Path, day: int) -> Path:
    return season_folder / str(FIRST_DAY + timedelta(day))


def simulated_day(root: Path, day: int, raincolumn: list[str]) -> Path:
    """It rains all day, but for the 40 minutes at each end that keep the days' events apart."""
    folder = root / f"weather-{day}"
    if not (folder / "truth.csv").exists():
        seed, freezing_m, rain_mm_h = WEATHERS[day]
        flags = f"--start {FIRST_DAY + timedelta(day)} --hours 24 --seed {seed} --freezing-level-m {freezing_m}"
        flags += f" --rain-rate-mm-h {rain_mm_h} --cloud-radars Ka --spells dry:0+40,dry:1400+40"
        subprocess.run([*raincolumn, "simulate", "--out", fresh(folder), *flags.split()], check=True)
    return folder / "input"


def write_day(source: Path, folder: Path, container: str) -> None:
    folder.mkdir()
    random = np.random.default_rng(0)
    for name, pattern in [("disdrometer", "*disdrometer*"), ("sonde", "*sonde*"), ("kazr", "*ka-band*"), ("rhi", "*/*rhi*")]:
        for index, path in enumerate(sorted(source.glob(pattern))):
            attributes, fields = load(path)
            if name == "kazr":
                enlarge_kazr(fields, random)
            if name == "rhi":
                enlarge_rhi(fields, random)
            store(folder / f"simulated-{name}-{index:03}.nc", container, attributes, fields)


def copy_day(source: Path, folder: Path, day: int) -> None:
    shutil.copytree(source, folder)
    for path in folder.iterdir():
        with Dataset(path, "r+") as file:
            for name in {"time", "time_offset"} & set(file.variables):
                file[name].units = file[name].units.replace(source.name, folder.name)
            if "base_time" in file.variables:
                file["base_time"][...] += (day - day % len(WEATHERS)) * 86400


def enlarge_kazr(fields: Fields, random: np.random.Generator) -> None:
    """A profile every 2 s on 30 m gates, as floats. Every value has its own noise, so files compress as real ones do."""
    time_s = np.arange(PROFILES) * (86400 / PROFILES) + 1
    range_m = 100 + GATE_M * np.arange(GATES)
    rows, gates = nearest(fields["time"][1], time_s), nearest(fields["range"][1], range_m)
    noise_floor_db = -25.0
    floors = {
        "reflectivity_copol": -45 + 20 * np.log10(range_m / 1000) + noise_floor_db,
        "signal_to_noise_ratio_copol": noise_floor_db,
        "mean_doppler_velocity_copol": 0.0,
    }
    for name, floor in floors.items():
        dimensions, stored, attributes = fields[name]
        values = stored[np.ix_(rows, gates)]
        is_echo = (values != attributes.pop("_FillValue")) & (range_m <= fields["range"][1][-1])
        values = np.where(is_echo, values * np.float32(attributes.pop("scale_factor")), np.float32(floor))
        values += random.standard_normal(values.shape, np.float32) * (0.05 if "velocity" in name else 0.3)
        fields[name] = dimensions, values.astype(np.float32), attributes
    for name, values in [("time", time_s), ("time_offset", time_s), ("range", range_m)]:
        fields[name] = fields[name][0], values, fields[name][2]


def enlarge_rhi(fields: Fields, random: np.random.Generator) -> None:
    """Twice the rays, out to 150 km, with two fields that the retrieval does not use."""
    old_rays = np.arange(len(fields["time"][1]))
    rays = np.linspace(0, old_rays[-1], RAY_FACTOR * len(old_rays))
    for name in ["time", "azimuth", "elevation"]:
        fields[name] = fields[name][0], np.interp(rays, old_rays, fields[name][1]), fields[name][2]
    fields["sweep_end_ray_index"][1][...] = len(rays) - 1
    old_range_m = fields["range"][1]
    gates = np.minimum(np.arange(SCAN_GATES), len(old_range_m) - 1)
    fields["range"] = ("range",), old_range_m[0] + np.diff(old_range_m)[0] * np.arange(SCAN_GATES), fields["range"][2]
    for name in ["DBZ", "PHIDP"]:
        dimensions, stored, attributes = fields[name]
        values = stored[np.ix_(nearest(old_rays, rays), gates)]
        noisy = values + np.round(random.normal(0, 30, values.shape)).astype(values.dtype)
        fields[name] = dimensions, np.where(values == attributes["_FillValue"], values, noisy), attributes
    for name, units in [("VEL", "m/s"), ("ZDR", "dB")]:
        dimensions, values, attributes = fields["DBZ"]
        packing = {key: attributes[key] for key in ["_FillValue", "scale_factor"]}
        fields[name] = dimensions, np.where(values == packing["_FillValue"], values, values // 10), {"units": units, **packing}
    fields["sweep_mode"] = ("sweep", "string_length"), np.frombuffer(b"rhi".ljust(32, b"\0"), "S1")[None], {}


def housekeeping(fields: Fields) -> Fields:
    """Stands for the calibration constants and the values by ray that a radar records and a retrieval ignores."""
    extra: Fields = {}
    for index in range(RADX_VARIABLES - len(fields)):
        dimensions, length = (("time",), len(fields["time"][1])) if index < RADX_RAY_VARIABLES else (("r_calib",), 1)
        attributes = {"long_name": f"simulated_housekeeping_{index}", "units": "dB", "_FillValue": np.float32(-9999)}
        extra[f"housekeeping_{index}"] = dimensions, np.full(length, index, np.float32), attributes
    return extra


def nearest(known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return np.round(np.interp(wanted, known, np.arange(len(known)))).astype(int)


def load(path: Path) -> tuple[dict, Fields]:
    with Dataset(path) as file:
        file.set_auto_maskandscale(False)
        return vars(file), {name: (v.dimensions, np.asarray(v[...]), vars(v)) for name, v in file.variables.items()}


def store(path: Path, container: str, attributes: dict, fields: Fields) -> None:
    """A classic zenith file has its profiles as records, as ARM's do; NetCDF-4 is shuffled and deflated."""
    is_classic = container != "NETCDF4"
    with Dataset(path, "w", format=container) as file:
        file.set_fill_off()
        file.setncatts(attributes)
        for name, length in dict(lengths(fields)).items():
            file.createDimension(name, None if is_classic and length == PROFILES else length)
        for name, (dimensions, values, own) in fields.items():
            storage = {}
            if not is_classic and values.ndim == 2 and values.dtype.kind != "S":
                rows = PROFILES_PER_CHUNK if len(values) == PROFILES else len(values)
                storage = {"zlib": True, "complevel": 1, "shuffle": True, "chunksizes": (rows, values.shape[1])}
            variable = file.createVariable(name, values.dtype, dimensions, fill_value=own.get("_FillValue"), **storage)
            variable.setncatts({key: value for key, value in own.items() if key != "_FillValue"})
        file.set_auto_maskandscale(False)
        for name, (_, values, _) in fields.items():
            file[name][...] = values


def fill_in(path: Path, fields: Fields) -> None:
    with Dataset(path, "r+") as file:
        file.set_auto_maskandscale(False)
        file["time"].units = fields["time"][2]["units"]
        for name, (_, values, _) in fields.items():
            file[name][...] = values


def lengths(fields: Fields) -> Iterator[tuple[str, int]]:
    for dimensions, values, _ in fields.values():
        yield from zip(dimensions, values.shape)
