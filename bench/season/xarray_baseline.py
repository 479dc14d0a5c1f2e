"""What a careful xarray user writes to open an archive and average the windows of a retrieval, and no more.

It knows the files by their names, opens each once, leaves times as numbers, and reads only the slices of wet scans.
Usage: xarray_baseline.py SEASON ENGINE
"""

import sys
from pathlib import Path

import numpy as np
import xarray as xr

HALF_WINDOW_S = 30
TOP_M, LAYER_TOP_M = 15_000, 4000
SITE_DISTANCE_M, SITE_RADIUS_M = 25_000, 750
RAINY_MM_H = 0.1
WEAKEST_SNR_DB = -10
STREAK_FIELDS = ["reflectivity_copol", "signal_to_noise_ratio_copol"]
WINDOW_FIELDS = [*STREAK_FIELDS, "mean_doppler_velocity_copol"]


def average_day(folder: Path, engine: str) -> list[tuple[np.ndarray, ...]]:
    def open_file(path: Path) -> xr.Dataset:
        return xr.open_dataset(path, engine=engine, decode_times=False, decode_timedelta=False, cache=False)

    with open_file(next(folder.glob("*sonde*"))) as sonde:
        sonde[["alt", "tdry", "pres", "rh"]].load()
    with open_file(next(folder.glob("*disdrometer*"))) as file:
        minute_s, rain_mm_h, spectra = file.time.values, file.rain_rate.values, file.nd.values
    columns = []
    with open_file(next(folder.glob("*kazr*"))) as kazr:
        profile_s = kazr.time.values
        gates = slice(np.searchsorted(kazr.range.values, TOP_M, "right"))
        for path in sorted(folder.glob("*rhi*")):
            with open_file(path) as rhi:
                time_s = rhi.time.values.mean()
                minutes = np.abs(minute_s + 30 - time_s) < 30 + HALF_WINDOW_S
                if rain_mm_h[minutes].mean() < RAINY_MM_H:
                    continue
                window = slice(*np.searchsorted(profile_s, [time_s - HALF_WINDOW_S, time_s + HALF_WINDOW_S]))
                columns.append((*zenith_mean(kazr, window, gates), *over_site(rhi), spectra[minutes].mean(0)))
        follow_streaks(kazr, profile_s, minute_s[rain_mm_h >= RAINY_MM_H])
    return columns


def zenith_mean(kazr: xr.Dataset, window: slice, gates: slice) -> tuple[np.ndarray, ...]:
    dbz, snr, velocity = (kazr.variables[name][window, gates].values for name in WINDOW_FIELDS)
    is_signal = snr > WEAKEST_SNR_DB
    return tuple(mean_where(values, is_signal, 0) for values in (10 ** (dbz / 10), velocity, 10 ** (snr / 10)))


def follow_streaks(kazr: xr.Dataset, profile_s: np.ndarray, rainy_s: np.ndarray) -> np.ndarray:
    """The joint method also takes one profile a minute below the melting layer."""
    rows, gates = streak_rows(profile_s, rainy_s), slice(np.searchsorted(kazr.range.values, LAYER_TOP_M))
    dbz, snr = (kazr.variables[name][rows, gates].values for name in STREAK_FIELDS)
    return np.where(snr > WEAKEST_SNR_DB, dbz, np.nan)


def streak_rows(profile_s: np.ndarray, rainy_s: np.ndarray) -> slice:
    return slice(*np.searchsorted(profile_s, rainy_s[[0, -1]]), round(60 / np.median(np.diff(profile_s))))


def over_site(rhi: xr.Dataset) -> tuple[np.ndarray, ...]:
    ground_m = np.outer(np.cos(np.radians(rhi.elevation.values)), rhi.range.values)
    is_near = np.abs(ground_m - SITE_DISTANCE_M) <= SITE_RADIUS_M
    gates = slice(np.flatnonzero(is_near.any(0))[-1] + 1)
    dbz, phase = (rhi.variables[name][:, gates].values for name in ["DBZ", "PHIDP"])
    is_used = is_near[:, gates] & ~np.isnan(dbz)
    return mean_where(10 ** (dbz / 10), is_used, 1), mean_where(phase, is_used, 1)


def mean_where(values: np.ndarray, is_used: np.ndarray, axis: int) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return np.where(is_used, values, 0).sum(axis) / is_used.sum(axis)


if __name__ == "__main__":
    season, engine = sys.argv[1:]
    days = sorted(Path(season).glob("**/????-??-??/"))
    print(sum(len(average_day(folder, engine)) for folder in days))
