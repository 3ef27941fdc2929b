"""Sheets as objects and as arrays, against the design file."""

import pickle

import numpy as np
import pytest
from conftest import optional

import cloak

SAME = [
    (cloak.Impedance(50 + 120j), {"impedance": "50+120j"}),
    (cloak.Impedance(z=0), {"impedance": {"z": 0}}),
    (cloak.Admittance(phi=0.004j, z=0.001), {"admittance": {"phi": "4j mS", "z": "1 mS"}}),
    (cloak.SeriesRlc(resistance=5, inductance=2e-9), {"series_rlc": {"resistance": 5, "inductance": "2 nH"}}),
    (
        cloak.ParallelRlc(resistance=500, capacitance=1e-13),
        {"parallel_rlc": {"resistance": 500, "capacitance": "0.1 pF"}},
    ),
    (
        cloak.StripGrid(3e-3, width=1e-3, along="phi"),
        {"strip_grid": {"period": "3 mm", "gap": "2 mm", "along": "phi"}},
    ),
    (cloak.MeshGrid(3e-3, width=2e-4), {"mesh_grid": {"period": "3 mm", "width": "0.2 mm"}}),
    (
        cloak.SheetAxes(phi=cloak.PatchGrid(3e-3, gap=2e-4), z=cloak.Impedance(377)),
        {"phi": {"patch_grid": {"period": "3 mm", "gap": "0.2 mm"}}, "z": {"impedance": 377}},
    ),
    (
        cloak.Graphene(cloak.electronvolts(0.4), 1e-12, 77),
        {"graphene": {"chemical_potential": "0.4 eV", "tau": "1 ps", "temperature": 77}},
    ),
    (
        cloak.TabulatedSheet.impedance([50 + 100j, 70 + 140j], frequency=[8e9, 12e9]),
        {"impedance": {"table": "8 50 100\n12 70 140", "unit": "GHz"}},
    ),
]


def rod(sheet, **options):
    return cloak.Scatterer("cylinder", (0.01, "pec"), [(0.012, cloak.Isotropic(3), sheet)], **options)


@pytest.mark.parametrize(("sheet", "typed"), SAME)
def test_each_is_the_design_files(sheet, typed):
    design = {
        "geometry": "cylinder",
        "frequency": 10e9,
        "incidence": {"theta": 70, "polarization": "TE"},
        "core": {"radius": 0.01, "material": "pec"},
        "layers": [{"radius": 0.012, "material": {"eps": 3}, "sheet": typed}],
    }
    body = pickle.loads(pickle.dumps(rod(sheet)))
    wanted = cloak.solve(design).extinction
    assert body.solve(10e9, "TE", theta=70).extinction == pytest.approx(wanted, 1e-12)
    assert cloak.sweep(body, [9e9, 10e9], "TE", theta=70).extinction[1] == pytest.approx(wanted, 1e-10)


def test_a_sheet_of_ones_own_and_one_from_a_file(tmp_path):
    class Coil:
        def at(self, frequency):
            return cloak.Impedance(2j * np.pi * frequency * 2e-9)

    wanted = rod(cloak.SeriesRlc(inductance=2e-9)).solve(10e9).scattering
    assert rod(Coil()).solve(10e9).scattering == pytest.approx(wanted, 1e-12)
    file = tmp_path / "coil.csv"
    file.write_text(f"f [GHz],re,im\n5,0,{20 * np.pi}\n15,0,{60 * np.pi}\n")
    assert rod(cloak.TabulatedSheet.impedance(file)).solve(10e9).scattering == pytest.approx(wanted, 1e-12)


def test_a_cloak_carries_a_sheet():
    rings = cloak.Cloak(0.02, 4, "schurig", sheet=cloak.Impedance(377))
    stack = cloak.Scatterer("cylinder", (0.01, "pec"), cloak=rings).stack(10e9)
    assert stack.impedance.tolist() == [np.inf] * 4 + [pytest.approx(377)]


@pytest.mark.parametrize("kind", ["impedance", "admittance"])
def test_derivatives_of_arrays(kind):
    values = np.array([30 + 150j, 400 - 90j]) ** (1 if kind == "impedance" else -1)

    def solve(sheets=values, host=1.5, **more):
        return cloak.spheres([0.1, 0.2], eps=[2, 3], wavelength=1.0, host=host, **{kind: sheets}, **more)

    slopes = solve(derivatives=[kind, "host"]).derivatives
    for step in (1e-5 * values * [1, 0], 1e-5j * values * [0, 1]):
        change = (solve(values + step).extinction - solve(values - step).extinction) / 2
        assert (slopes[kind].extinction.conj() @ step).real == pytest.approx(change, 1e-7)
    change = (solve(host=1.50001).extinction - solve(host=1.49999).extinction) / 2e-5
    assert slopes.host.extinction == pytest.approx(change, 1e-7)


def test_jax_differentiates_by_a_sheet_on_a_wall():
    jax = optional("jax")

    def width(x):
        ohms = cloak.SheetAxes(z=jax.numpy.array([50 + 0j, 1j * x]))
        return cloak.jax.cylinders(
            np.array([0.1, 0.2]), eps=np.array([3.0]), conductor="pmc", wavelength=1.0, impedance=ohms
        ).scattering

    assert float(jax.grad(width)(100.0)) == pytest.approx(float(width(100.5) - width(99.5)), 1e-3)


def test_arrays_take_a_models_values():
    f = np.linspace(1e12, 10e12, 40)
    layer = cloak.Graphene(cloak.electronvolts(0.4), 1e-12)
    bead = cloak.Scatterer("sphere", (2e-6, cloak.Isotropic(3.9), layer))
    found = cloak.spheres(2e-6, eps=3.9, frequency=f, admittance=layer.at(f).admittance[:, None], of="gain")
    swept = cloak.sweep(bead, f, gain=True)
    assert found.absorption == pytest.approx(swept.absorption, 1e-9)
    assert found.of == pytest.approx(swept.gain, 1e-9)


def test_warnings_reach_solves_and_studies():
    def built(period):
        return rod(cloak.PatchGrid(period, gap=2e-4))

    design = cloak.Design({"period": cloak.Parameter(6e-3, 8e-3, value=7e-3)}, built)
    for call in (
        lambda: built(7e-3).solve(10e9),
        lambda: cloak.sweep(built(3e-3), [10e9, 30e9]),
        lambda: cloak.sweep(design, 10e9, parameters={"period": [2e-3, 7e-3]}),
        lambda: cloak.tolerance(design, 10e9, samples=10),
        lambda: cloak.optimize(design, cloak.Objective(frequency=10e9), max_evaluations=20),
    ):
        with pytest.warns(cloak.CloakWarning, match="layer 1: its grid is too coarse"):
            call()
    with pytest.warns(cloak.CloakWarning, match="shorts"):
        cloak.spheres(0.1, conductor="pec", wavelength=1.0, impedance=50)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rod(377), "no sheet"),
        (lambda: rod(cloak.Isotropic(2)), "no sheet"),
        (lambda: rod(cloak.Impedance(1, z=2)), "one value"),
        (lambda: rod(cloak.SeriesRlc()), "give it a resistance"),
        (lambda: rod(cloak.Graphene(0.4, 1e-12)), "electronvolts"),
        (lambda: rod(cloak.Impedance(-5)).solve(1e9), "gain"),
        (lambda: cloak.spheres([1, 2], eps=[2, 3], wavelength=9, impedance=377), "one for each"),
        (lambda: cloak.spheres(1, eps=2, wavelength=9, impedance=1, admittance=1), "not both"),
        (lambda: cloak.spheres(1, eps=2, wavelength=9, impedance=cloak.Impedance(1)), "takes numbers"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(cloak.Error, match=words):
        call()
