"""Times Newton's method for the AC flow of a MATPOWER case, on SciPy's sparse matrices.

Usage: ac_flow.py CASE.m. It prints the median seconds of a solve from a flat start, and the losses in MW.
The time includes building the admittances, and leaves out reading the file.
"""

import re
import statistics
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

TOLERANCE = 1e-8
MOST_ITERATIONS = 20
ROUNDS = 11
VOLTAGE_BUS, REFERENCE_BUS = 2, 3


def read_matrix(text, name):
    body = re.search(rf"mpc\.{name}\s*=\s*\[(.*?)\];", text, re.DOTALL).group(1)
    rows = [line.split("%")[0].replace(";", " ").split() for line in body.splitlines()]
    return np.array([row for row in rows if row], dtype=float)


def admittances(base, buses, branches, row_of):
    """The bus admittance matrix, from each branch's pi model behind an ideal transformer."""
    branches = branches[branches[:, 10] > 0]
    start, end = row_of[branches[:, 0].astype(int)], row_of[branches[:, 1].astype(int)]
    series = 1 / (branches[:, 2] + 1j * branches[:, 3])
    own = series + 0.5j * branches[:, 4]
    ratio = np.where(branches[:, 8] == 0, 1, branches[:, 8]) * np.exp(1j * np.radians(branches[:, 9]))
    values = np.concatenate([own / abs(ratio) ** 2, -series / ratio.conj(), -series / ratio, own])
    places = np.concatenate([start, start, end, end]), np.concatenate([start, end, start, end])
    shunts = sparse.diags((buses[:, 4] + 1j * buses[:, 5]) / base)
    return (sparse.coo_matrix((values, places), shape=shunts.shape) + shunts).tocsr()


def jacobian(matrix, voltage, free_angles, free_sizes):
    """The slopes of S = V conj(Y V) by angle and by size."""
    coupling = sparse.diags(voltage) @ (matrix @ sparse.diags(voltage)).conj()
    power = sparse.diags(voltage * (matrix @ voltage).conj())
    by_angle = (1j * (power - coupling)).tocsr()
    by_size = ((power + coupling) @ sparse.diags(1 / abs(voltage))).tocsr()
    real = [by_angle[free_angles][:, free_angles].real, by_size[free_angles][:, free_sizes].real]
    reactive = [by_angle[free_sizes][:, free_angles].imag, by_size[free_sizes][:, free_sizes].imag]
    return sparse.bmat([real, reactive], format="csc")


def losses_mw(base, buses, generators, branches):
    row_of = np.zeros(int(buses[:, 0].max()) + 1, dtype=int)
    row_of[buses[:, 0].astype(int)] = np.arange(len(buses))
    matrix = admittances(base, buses, branches, row_of)
    generators = generators[generators[:, 7] > 0]
    at = row_of[generators[:, 0].astype(int)]
    wanted = -(buses[:, 2] + 1j * buses[:, 3]) / base
    np.add.at(wanted, at, (generators[:, 1] + 1j * generators[:, 2]) / base)

    is_held = np.isin(np.arange(len(buses)), at) & (buses[:, 1] >= VOLTAGE_BUS)
    free_angles, free_sizes = np.flatnonzero(buses[:, 1] != REFERENCE_BUS), np.flatnonzero(~is_held)
    angles, sizes = np.zeros(len(buses)), np.ones(len(buses))
    sizes[at] = np.where(is_held[at], generators[:, 5], 1)
    for _ in range(MOST_ITERATIONS):
        voltage = sizes * np.exp(1j * angles)
        power = voltage * (matrix @ voltage).conj()
        mismatch = np.concatenate([(power - wanted).real[free_angles], (power - wanted).imag[free_sizes]])
        if abs(mismatch).max() < TOLERANCE:
            return base * power.real.sum() - buses[:, 4] @ sizes**2
        step = splu(jacobian(matrix, voltage, free_angles, free_sizes)).solve(mismatch)
        angles[free_angles] -= step[: len(free_angles)]
        sizes[free_sizes] -= step[len(free_angles) :]
    raise RuntimeError("Newton's method did not converge.")


def main(path):
    text = Path(path).read_text(encoding="utf-8")
    base = float(re.search(r"mpc\.baseMVA\s*=\s*([\d.]+)", text).group(1))
    case = [read_matrix(text, name) for name in ("bus", "gen", "branch")]
    seconds = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        losses = losses_mw(base, *case)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), losses)


main(*sys.argv[1:])
