"""Threads, processes, memory, Ctrl-C and progress."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from conftest import DESIGNS, optional
from numpy.testing import assert_array_equal

import cloak

WAVELENGTHS = np.linspace(0.5, 2, 3000)
BEAD = cloak.Scatterer("sphere", (0.3, cloak.Lorentz(1e8, 2e8, 1e7)), [(0.4, cloak.Isotropic(2))])
ENDLESS = np.broadcast_to(1e-3, (400_000,))


def spectrum(radius):
    return cloak.spheres([radius, 1.0], n=[2 - 0.1j, 1.4], wavelength=WAVELENGTHS)


def run(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing_after_threaded_work(method):
    wanted = cloak.sweep(BEAD, wavelength=WAVELENGTHS)
    with multiprocessing.get_context(method).Pool(1) as pool:
        got = pool.apply_async(cloak.sweep, (BEAD,), {"wavelength": WAVELENGTHS}).get(120)
        with pytest.raises(cloak.Error) as caught:
            pool.apply_async(cloak.spheres, ([[1.0], [-1.0]],), {"n": 2, "wavelength": 1}).get(120)
    assert_array_equal(got.extinction, wanted.extinction)
    assert caught.value.index == (1,)


def test_a_sweep_on_a_local_dask_cluster():
    distributed = optional("dask.distributed")
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        parts = np.array_split(WAVELENGTHS, 4)
        got = client.gather([client.submit(cloak.sweep, BEAD, wavelength=part, threads=1) for part in parts])
    wanted = cloak.sweep(BEAD, wavelength=WAVELENGTHS).extinction
    np.testing.assert_allclose(np.concatenate([part.extinction for part in got]), wanted, rtol=1e-10)


LONG_CALLS = {
    "spheres": lambda **how: cloak.spheres(
        np.linspace(0.5, 1, 200), n=[1.5] * 200, wavelength=ENDLESS, **how
    ),
    "quantities": lambda **how: cloak.spheres([1, 2], n=[2, 3], wavelength=ENDLESS, angles=0, **how),
    "fields": lambda **how: cloak.spheres(
        [1, 2], n=[2, 3], wavelength=ENDLESS[:999] * 50, points=np.ones((4000, 3)), **how
    ),
    "command": lambda **how: cloak.tolerance(DESIGNS / "rings.yml", samples=10**9, **how),
    "search": lambda **how: cloak.optimize(
        lambda x: x, parameters={"x": (0, 1)}, method="pso", max_evaluations=10**9, **how
    ),
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_stops_work_that_would_take_minutes(name):
    """The signal comes from a thread that runs only if the work has let go of the GIL."""
    begun = threading.Event()
    sender = threading.Thread(target=lambda: begun.wait(60) and os.kill(os.getpid(), signal.SIGINT))
    sender.start()
    seen = []

    def progress(done, total):
        if total > 1000:  # The fields come after a short pass for the cross sections.
            seen.append(done / total)
            begun.set()

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[name](progress=progress)
    signal.signal(signal.SIGINT, usual)
    sender.join()
    assert seen == sorted(seen) and seen[-1] < 0.5


def test_ctrl_c_in_a_function_stops_the_other_threads_too():
    calls = []

    def profile(r):
        calls.append(r)
        if len(calls) > 1000 and threading.current_thread() is threading.main_thread() and calls[0]:
            calls[:] = [0]
            raise KeyboardInterrupt
        return cloak.Isotropic(2 - r)

    lens = cloak.Scatterer("sphere", (1, cloak.Graded(profile)))
    with pytest.raises(KeyboardInterrupt):
        cloak.sweep(lens, np.linspace(1e8, 2e8, 10**5))
    assert len(calls) < 5000  # One thread's share would make over 100,000.
    assert lens.solve(1e8).scattering > 0


def test_the_bar_is_drawn_and_cleared(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            if self.getvalue().count("\r") == 1:
                raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS["command"]()
    assert terminal.getvalue().startswith("\rtolerance [") and terminal.getvalue().endswith(" \r")


@pytest.mark.skipif(sys.platform != "linux", reason="ru_maxrss is in kilobytes only on Linux")
def test_many_points_need_only_their_inputs_and_outputs():
    grown = run("""
import resource, numpy as np, cloak
radii, w = np.linspace([0.01, 0.02], [0.02, 0.03], 2000), np.linspace(1, 2, 1000)
cloak.spheres(radii[:9, None], n=[2, 1.5], wavelength=w, threads=2)
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
r = cloak.spheres(radii[:, None], n=[2, 1.5], wavelength=w, threads=2)
print(1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) - 5 * r.scattering.nbytes)
""")
    assert int(grown) < 14e6  # One more array of the points' size would be 16e6.


def test_importing_needs_only_numpy():
    others = "jax", "torch", "xarray", "matplotlib", "scipy"
    assert run(f"import sys, cloak; print([name for name in {others} if name in sys.modules])") == "[]\n"
