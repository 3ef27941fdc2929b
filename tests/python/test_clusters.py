"""Clusters as Python objects, and T-matrix files."""

import pickle

import numpy as np
import pytest
from conftest import optional

import cloak

ROD = cloak.Scatterer("cylinder", (0.01, "pec"), [(0.015, cloak.Isotropic(4 - 0.2j))])
RODS = cloak.Cluster([(ROD, [[0, 0.02], [0.01, -0.02]]), cloak.Member(ROD.bare(), [0.05, 0], "mast")])
DESIGN = {
    "geometry": "cylinder",
    "frequency": 10e9,
    "incidence": {"polarization": "TE", "theta": 70, "phi": 20},
    "bodies": [
        {
            "core": {"radius": 0.01, "material": "pec"},
            "layers": [{"radius": 0.015, "material": {"eps": "4-0.2j"}}],
            "positions": [[0, 0.02], [0.01, -0.02]],
        },
        {"core": {"radius": 0.01, "material": "pec"}, "position": [0.05, 0]},
    ],
    "output": {"angles": [0, 40], "points": [[0, 0.032, 0]]},
}
CENTRES = np.array([[90, 20, -30], [-80, 0, 60], [0, 150, 70]]) * 1e-9


def bead(convention="engineering"):
    eps = 6 - 0.5j if convention == "engineering" else 6 + 0.5j
    layers = [(60e-9, cloak.Isotropic(3, 1.2))]
    return cloak.Scatterer("sphere", (40e-9, cloak.Isotropic(eps)), layers, host=1.7, convention=convention)


def test_objects_and_designs_give_the_same():
    wanted = cloak.solve(DESIGN)
    loaded = pickle.loads(pickle.dumps(cloak.load(DESIGN)))
    for response in (RODS.solve(10e9, "TE", theta=70, phi=20), loaded.solve()):
        assert response.extinction == pytest.approx(wanted.extinction, rel=1e-12)
        assert response.body_absorption == pytest.approx(wanted.body_absorption, rel=1e-12)
        assert response.bistatic([0, 40]).cross == pytest.approx(wanted.bistatic.cross, rel=1e-10)
        assert pytest.approx(wanted.fields.E, rel=1e-10) == response.fields([[0, 0.032]]).E
        assert response.gain == pytest.approx(response.bare.scattering / response.scattering)
        assert response.pattern(60) == pytest.approx(response.bistatic(40).co + response.bistatic(40).cross)
        assert response.read(cloak.Quantity.body_absorption(1)) == response.body_absorption[1]
        assert response.albedo == pytest.approx(wanted.albedo)
        assert response.field_error_estimate < 1e-8
        assert pickle.loads(pickle.dumps(response)).scattering == response.scattering
    assert len(loaded) == 3 and loaded.radii.tolist() == [0.015, 0.015, 0.01]


def test_sources_light_a_cluster():
    design = {key: value for key, value in DESIGN.items() if key not in ("incidence", "output")}
    design["source"] = {"kind": "line", "position": [-0.03, 0]}
    response = RODS.solve(10e9, source=cloak.LineSource([-0.03, 0]))
    assert response.emitted == pytest.approx(cloak.solve(design).emitted, rel=1e-12)
    assert response.emitted == pytest.approx(cloak.load(design).solve().emitted, rel=1e-12)
    assert response.emitted == pytest.approx(1 + response.impedance_change().real, rel=1e-8)
    assert response.directivity(np.arange(0, 360, 3)).mean() == pytest.approx(1)
    with pytest.raises(AttributeError, match="needs a plane wave"):
        _ = response.scattering


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: cloak.Cluster([]), "at least one"),
        (lambda: cloak.Cluster([ROD, bead()]), "not both"),
        (lambda: cloak.Cluster(bead(), [[0, 0]]), "x, y and z"),
        (lambda: cloak.Cluster([("rod", [0, 0])]), "body 1: give a pair"),
        (lambda: cloak.Cluster(ROD, [[0, 0], [0, 0.02]]).solve(1e9), "overlap"),
        (lambda: RODS.solve(1e9, "TE", source=cloak.LineSource([1, 0])), "replaces"),
        (lambda: RODS.solve(1e9, solver="lu"), "solver"),
        (lambda: RODS.solve(10e9, solver="iterative", max_iterations=2), "did not converge"),
        (lambda: RODS.orientation_average(1e9), "spheres"),
        (lambda: cloak.Cluster(bead()).orientation_average(1e14, theta=3), "theta: the options"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(cloak.Error, match=words):
        call()


def test_a_missed_accuracy_warns_and_progress_can_stop():
    with pytest.warns(cloak.CloakWarning, match="max_order"):
        RODS.solve(10e9, max_order=4)

    def stop(*_):
        raise KeyboardInterrupt

    lattice = cloak.Cluster(ROD, 0.04 * np.indices((25, 25)).reshape(2, -1).T)
    with pytest.raises(KeyboardInterrupt):
        lattice.solve(10e9, progress=stop)


def test_pictures_outline_each_body():
    plt = optional("matplotlib.pyplot")
    response = RODS.solve(10e9)
    assert len(cloak.plot.field(response, points_per_side=21, ax=plt.subplots()[1]).patches) == 5
    assert cloak.plot.pattern(response, ax=plt.subplots()[1]).lines[0].get_xdata()[0] == -180


def test_a_design_gives_a_file_over_its_sweep(tmp_path):
    h5py = optional("h5py")
    design = {"geometry": "sphere", "core": {"radius": "80 nm", "material": {"n": "3.5-0.1j"}}}
    design["sweep"] = {"wavelength": ["600 nm", "700 nm"]}
    path = tmp_path / "bead.tmat.h5"
    cloak.save_tmatrix(path, design, orders=6)
    wanted = cloak.spheres(80e-9, n=3.5 + 0.1j, wavelength=700e-9, convention="physics", coefficients=2)
    with h5py.File(path) as file:
        assert file["tmatrix"].shape == (2, 96, 96) and file["tmatrix"].compression == "gzip"
        assert "semi-analytical" in file["computation"].attrs["keywords"]
        assert file["modes/polarization"][:2].tolist() == [b"electric", b"magnetic"]
        assert file["modes/m"][:7].tolist() == [-1, -1, 0, 0, 1, 1, -2]
        assert file["scatterer/material/relative_permittivity"][1] == pytest.approx((3.5 + 0.1j) ** 2)
        diagonal = -np.diag(file["tmatrix"][1])
    assert diagonal[[0, 6]] == pytest.approx(wanted.coefficients.a, rel=1e-10)
    assert diagonal[[1, 7]] == pytest.approx(wanted.coefficients.b, rel=1e-10)

    before = path.read_bytes()
    with pytest.raises(cloak.Error, match="limit"):
        cloak.save_tmatrix(path, design, orders=99)
    with pytest.raises(cloak.Error, match="cylinders"):
        cloak.save_tmatrix(path, ROD, frequency=1e9)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == before
    with pytest.warns(cloak.CloakWarning, match="leaves out"):
        cloak.save_tmatrix(path, design, orders=1)


@pytest.mark.parametrize("convention", ["engineering", "physics"])
def test_treams_reads_a_cluster_and_finds_its_fields(tmp_path, convention):
    """A conjugated or transposed matrix would give other fields."""
    optional("h5py")
    treams, files = optional("treams"), optional("treams.io")
    cluster, path = cloak.Cluster(bead(convention), CENTRES), tmp_path / "three.tmat.h5"
    cloak.save_tmatrix(path, cluster, wavelength=[900e-9, 800e-9], accuracy=1e-6)
    matrix = files.load_hdf5(path, "nm")[1]
    wave = treams.plane_wave([0, 0, 1], [1, 0, 0], k0=matrix.k0, material=matrix.material, poltype="parity")
    response = cluster.solve(wavelength=800e-9)
    assert np.array(matrix.xs(wave)) == pytest.approx(
        1e18 * np.array([response.scattering, response.extinction]), rel=1e-5
    )
    point = np.array([700.0, -400, 500])
    theirs = np.asarray((matrix @ wave.expand(matrix.basis)).efield(point))
    ours = response.fields(1e-9 * point, "scattered").E
    assert theirs == pytest.approx(ours if convention == "physics" else ours.conj(), rel=1e-4)
    mean = cluster.orientation_average(wavelength=800e-9)
    assert matrix.xs_ext_avg == pytest.approx(1e18 * mean.extinction, rel=1e-6)
