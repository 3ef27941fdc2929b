"""Random designs over the supported range, regime by regime. The wavenumber in vacuum is 1."""

import cmath
import math
import random

import mpmath
from check import typed

ANGLES = [0, 20, 65, 90, 140, 180]


class Draw(random.Random):
    def log(self, low, high):
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def chance(self, p):
        return self.random() < p

    def component(self, low=0.1, high=10, negative=0.25, lossy=0.5):
        size = self.log(low, high)
        loss = size * self.log(1e-6, 1) if self.chance(lossy) else 0
        return complex(-size if self.chance(negative) else size, -loss)

    def isotropic(self, **limits):
        return {key: typed(self.component(**limits)) for key in ("eps", "mu")[: self.randint(1, 2)]}

    def anisotropic(self, geometry, ratio=None, **limits):
        """Independent components, or a radial one up to `ratio` times the others' size, or as small."""

        def tensor():
            keys = ("r", "t") if geometry == "sphere" else ("r", "phi", "z")
            values = {key: self.component(**limits) for key in keys}
            if ratio:
                values["r"] *= self.log(1 / ratio, ratio)
            return {key: typed(value) for key, value in values.items()}

        return {"eps": tensor(), "mu": tensor()}

    def radii(self, size, layers, core=0.2):
        return [*sorted(size * self.uniform(core, 1) for _ in range(layers)), size]

    def body(self, radii, shell, core=None, geometry=None, fields=True):
        """`shell` and `core` draw a material for a geometry. The default core may be a conductor."""
        geometry = geometry or self.choice(["sphere", "cylinder"])
        inside = core(geometry) if core else self.choice(["pec", "pmc", self.isotropic(), self.isotropic()])
        design = {
            "geometry": geometry,
            "wavelength": 2 * math.pi,
            "core": {"radius": radii[0], "material": inside},
            "layers": [{"radius": radius, "material": shell(geometry)} for radius in radii[1:]],
            "output": {"angles": ANGLES},
        }
        if geometry == "cylinder":
            design["incidence"] = {"polarization": self.choice(["TM", "TE"]), "theta": 90}
        if fields:
            edges = [0, *radii]
            region = self.randrange(len(radii))
            distances = self.uniform(*edges[region : region + 2]), radii[-1] * self.uniform(1.01, 3)
            design["output"]["points"] = [self.point(geometry, r) for r in distances]
        return design

    def point(self, geometry, r):
        z = self.uniform(-1, 1)
        across = cmath.rect(r * (math.sqrt(1 - z * z) if geometry == "sphere" else 1), self.uniform(0, 7))
        return [across.real, across.imag, r * z]

    def in_host(self, design):
        if self.chance(0.3):
            design["host"] = {"eps": self.uniform(1, 3), "mu": self.choice([1, self.uniform(0.5, 2)])}
        return design

    def tilted(self, design, low=5, high=85):
        theta = self.log(low, high) if low < 1 else self.uniform(low, high)
        design["incidence"]["theta"] = self.choice([theta, 180 - theta])
        return design


def ordinary(d):
    return d.in_host(d.body(d.radii(d.log(0.01, 30), d.randint(0, 6)), lambda _: d.isotropic()))


def small(d):
    radii = d.radii(d.log(1e-6, 1e-2), d.randint(0, 3))
    return d.in_host(d.body(radii, lambda g: d.anisotropic(g) if d.chance(0.3) else d.isotropic()))


def sized(low, high, layers):
    def large(d):
        def material(_):
            return d.isotropic(low=0.3, high=5)

        size = d.log(low, high)
        return d.body(d.radii(size, d.randint(0, layers)), material, material, fields=size < 300)

    return large


def extreme_materials(d):
    size = d.log(1e-4, 10)

    def material(_):
        while True:  # the joint limit on size and index
            drawn = d.isotropic(low=1e-9, high=1e9)
            if size * math.prod(abs(complex(v)) for v in drawn.values()) ** 0.5 < 1e6:
                return drawn

    return d.body(d.radii(size, d.randint(0, 3)), material, material)


def good_conductors(d):
    def metal(_):
        return {"eps": typed(complex(d.choice([1, -d.log(1, 1e5)]), -d.log(1e2, 1e9)))}

    size = d.log(1e-3, 20)
    film = size * (1 - d.log(1e-7, 0.5))
    design = d.body([film * d.uniform(0.3, 0.9), film, size], metal, metal if d.chance(0.3) else None)
    design["layers"][d.randrange(2)]["material"] = d.isotropic()
    return design


def thin_and_deep(d):
    radii = [d.log(0.1, 10)]
    for _ in range(d.randint(1, 3)):
        radii.insert(0, radii[0] * (1 - d.log(1e-9, 1e-2) if d.chance(0.5) else d.log(1e-3, 0.1)))
    return d.body(radii, lambda g: d.anisotropic(g) if d.chance(0.3) else d.isotropic())


def bessel_zeros(d):
    """Each radius is a zero of a Bessel function in the medium just inside or just outside it."""
    geometry = d.choice(["sphere", "cylinder"])
    indices = [*(d.uniform(1.1, 3) for _ in range(d.randint(1, 4))), 1]
    radii = [0.0]
    for i in range(len(indices) - 1):
        order, index = d.randint(0, 3) + (geometry == "sphere") / 2, d.choice(indices[i : i + 2])
        zero, slope = d.choice([mpmath.besseljzero, mpmath.besselyzero]), d.randint(0, 1)
        zeros = (float(zero(order, m, slope)) / index for m in range(1, 99))
        radii.append(next(r for r in zeros if r > radii[-1]))
    materials = iter({"eps": n * n} for n in indices)
    return d.body(radii[1:], lambda _: next(materials), lambda _: next(materials), geometry)


def layered(low, high):
    def many_layers(d):
        lossy = d.choice([0, 0.5])
        radii = d.radii(d.log(0.3, 10 if low < 1000 else 1), round(d.log(low, high)))
        return d.body(radii, lambda _: d.isotropic(lossy=lossy, negative=0), fields=low < 1000)

    return many_layers


def anisotropic(d):
    core = (lambda g: d.anisotropic(g, negative=0)) if d.chance(0.3) else None
    return d.in_host(d.body(d.radii(d.log(0.01, 12), d.randint(1, 3)), d.anisotropic, core))


def extreme_anisotropy(d):
    radii = d.radii(d.log(0.01, 5), d.randint(1, 2))
    return d.body(radii, lambda g: d.anisotropic(g, ratio=1e6, low=0.5, high=2))


def sized_anisotropic(low, high):
    def large_anisotropic(d):
        radii = d.radii(d.log(low, high), 1, core=0.5)
        return d.body(radii, lambda g: d.anisotropic(g, low=0.5, high=2, negative=0.1), fields=False)

    return large_anisotropic


def cloaks(d):
    size = d.log(0.3, 10)
    design = d.body([size * d.uniform(0.3, 0.9)], None, fields=False)
    special = ["schurig", "cai"] if design["geometry"] == "cylinder" else []
    design["cloak"] = {
        "radius": size,
        "transform": d.choice(["linear", "concave_up", "concave_down", *special]),
        "layers": d.randint(1, 8),
        "virtual_radius": d.choice([0, size * d.log(1e-3, 0.2)]),
        "spacing": d.choice(["physical", "virtual"]),
    }
    if design["cloak"]["transform"].startswith("concave"):
        design["cloak"]["exponent"] = d.log(0.1, 5)
    return design


def continuous_cloaks(d):
    """The oracle solves the bare virtual core, which scatters alike."""
    design = cloaks(d)
    size, transform = design["cloak"]["radius"], design["cloak"]["transform"]
    design["cloak"] |= {"layers": "continuous", "virtual_radius": size * d.log(1e-2, 0.25)}
    if transform in ("schurig", "cai"):
        design["cloak"]["transform"] = "linear"
    if design["geometry"] == "cylinder" and isinstance(design["core"]["material"], str):
        d.tilted(design)
    design["output"]["points"] = [d.point(design["geometry"], size * d.uniform(1.01, 3))]
    return design


def rod(d, low, high, shell, layers=3, **options):
    return d.body(d.radii(d.log(low, high), d.randint(1, layers)), shell, geometry="cylinder", **options)


def oblique(d):
    return d.in_host(d.tilted(rod(d, 1e-6 if d.chance(0.3) else 0.1, 30, lambda _: d.isotropic())))


def oblique_extreme(d):
    design = extreme_materials(d) if d.chance(0.5) else good_conductors(d)
    return d.tilted(design) if "incidence" in design else oblique_extreme(d)


def oblique_large(d):
    return d.tilted(rod(d, 30, 1000, lambda _: d.isotropic(low=0.3, high=5), layers=2, fields=False))


def oblique_edges(d):
    """Near grazing, near 90 degrees, and a shell with almost no radial wavenumber."""
    design = rod(d, 0.01, 10, lambda _: d.isotropic())
    kind = d.randrange(3)
    if kind == 0:
        return d.tilted(design, 1e-4, 2)
    if kind == 1:
        design["incidence"]["theta"] = 90 + d.choice([-1, 1]) * d.log(1e-10, 0.1)
        return design
    cosine = math.cos(math.radians(d.tilted(design)["incidence"]["theta"]))
    region = d.choice([design["core"], *design["layers"]])
    region["material"] = {"eps": cosine**2 * (1 + d.choice([-1, 1]) * d.log(1e-12, 1e-3))}
    return design


def oblique_anisotropic(d):
    size = d.log(0.01, 4)
    radii = d.radii(size, d.randint(1, 2), core=0.6)
    ratio = 100 if d.chance(0.2) else None
    design = d.body(
        radii, lambda g: d.anisotropic(g, ratio, low=0.3, high=4), None, "cylinder", d.chance(0.2)
    )
    return d.tilted(design)


def oblique_anisotropic_core(d):
    """The oracle starts deep inside, which is forgotten only if the orders are not small."""

    def core(geometry):
        return d.anisotropic(geometry, low=1, high=2, negative=0)

    radii = d.radii(d.log(0.01, 2), d.randint(0, 1))
    return d.tilted(d.body(radii, lambda _: d.isotropic(), core, "cylinder", fields=False))


def covered(generator, low=1e-2, high=1e2):
    """The same with sheets, whose admittance is from `low` to `high` times that of vacuum."""

    def with_sheets(d):
        def ohms():
            size = 377 / d.log(low, high)
            loss = size * d.log(1e-6, 10) if d.chance(0.5) else 0
            return 0 if d.chance(0.1) else typed(complex(loss, d.choice([-1, 1]) * size))

        design = generator(d)
        regions = [design["core"], *design["layers"]]
        for region in d.sample(regions, d.randint(1, len(regions))):
            axes = d.choice([["phi"], ["z"], ["phi", "z"], [], []]) if "incidence" in design else []
            region["sheet"] = {"impedance": {axis: ohms() for axis in axes} or ohms()}
        return design

    return with_sheets


# The name, the generator and the count. The few slow designs come last.
REGIMES = [
    ("ordinary", ordinary, 300),
    ("small", small, 200),
    ("extreme materials", extreme_materials, 250),
    ("good conductors", good_conductors, 150),
    ("thin films, tiny cores", thin_and_deep, 120),
    ("Bessel zeros", bessel_zeros, 100),
    ("anisotropic", anisotropic, 200),
    ("extreme anisotropy", extreme_anisotropy, 150),
    ("layered cloaks", cloaks, 60),
    ("continuous cloaks", continuous_cloaks, 80),
    ("oblique", oblique, 200),
    ("oblique, extreme materials", oblique_extreme, 100),
    ("oblique, edge angles", oblique_edges, 120),
    ("oblique, anisotropic", oblique_anisotropic, 100),
    ("oblique, anisotropic core", oblique_anisotropic_core, 20),
    ("sheets", covered(ordinary), 200),
    ("sheets, small", covered(small), 100),
    ("sheets, small and strong", covered(small, 1, 1e5), 100),
    ("sheets, extreme", covered(ordinary, 1e-9, 1e9), 100),
    ("sheets, anisotropic", covered(anisotropic), 60),
    ("sheets, oblique", covered(oblique), 150),
    ("sheets, oblique and extreme", covered(oblique, 1e-9, 1e9), 80),
    ("sheets, oblique and anisotropic", covered(oblique_anisotropic), 30),
    ("sheets, large", covered(sized(30, 1000, 2)), 30),
    ("oblique, large", oblique_large, 25),
    ("large", sized(30, 3000, 3), 80),
    ("many layers", layered(30, 1000), 25),
    ("large anisotropic", sized_anisotropic(20, 150), 15),
    ("very large", sized(3e3, 1e5, 1), 8),
    ("10,000 layers", layered(1e4, 1e4), 1),
    ("anisotropic, size 1000", sized_anisotropic(1e3, 1e3), 1),
    ("size 1e6", sized(1e6, 1e6, 0), 1),
    ("100,000 layers", layered(1e5, 1e5), 1),
]


def designs(seed):
    """(regime, name, design). Each design has its own seed, so a change of counts moves no other."""
    for regime, generator, count in REGIMES:
        for index in range(count):
            name = f"{regime} {seed}.{index}"
            yield regime, name, generator(Draw(name))
