"""Builds a copy of the native module that reports every enclosure, and puts it in the place of the installed one."""

import importlib.util
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "build/hunt"
NAMED = "probe::stage = __PRETTY_FUNCTION__;"
#: For each header, a text that occurs once in it, and what goes before that text.
PROBES = {
    "evaluate/enclosure.hpp": {
        "namespace lastbit {": '#include "evaluate/probe.hpp"\n',
        "if constexpr (K > 2) ball.radius +=": "probe::whole = {ball, ball.radius * kRadiusMargin};",
        "4 * weight * weight": "hunt_shrink *",
    },
    "evaluate/rounding.hpp": {
        "const Lanes half_gap =": "probe::real(batch, wanted, columns_, column, {e.hi, e.lo, e.radius}, exponent);"
    },
    "evaluate/stages.hpp": {"Enclosure bottom{};": f"{NAMED} probe::divides = rational;"},
    "evaluate/unit_powers.hpp": {
        "if (!round(": f"{NAMED} probe::first_place = first * count + column + i, probe::columns = count;",
        "if (!less(below, value))": "probe::in_powers({high, sum.lo, column.radius});",
    },
    "splines/stages.hpp": {"cell_.set(at);": f"{NAMED} probe::divides = false;"},
    "complex_values/horner.hpp": {
        "const Complex<Lanes> found{": 'probe::complex("complex Horner", z.re, z.im, {real.hi, real.lo, real.radius},'
        "{imaginary.hi, imaginary.lo, imaginary.radius}, form.exponent);",
        "ColumnGrains grains{};": 'probe::complex("complex Horner, by parts", z.re, z.im, {re.hi, re.lo, re.radius},'
        "{im.hi, im.lo, im.radius}, form.exponent);",
    },
    "complex_values/balls.hpp": {
        "return {with_known_zeros(": 'probe::complex(K == 2 ? "complex balls of 2" : K == 3 ? "complex balls of 3" :'
        '"complex balls of 5", z.re, z.im, {sum.centre.re, sum.radius * kRadiusMargin},'
        "{sum.centre.im, sum.radius * kRadiusMargin}, form.exponent);"
    },
}


def headers() -> dict[str, str]:
    """The text of each header that takes the place of a real one."""
    texts = {"evaluate/probe.hpp": Path(__file__).with_name("probe.hpp").read_text()}
    for header, probes in PROBES.items():
        text = (ROOT / "native" / header).read_text()
        for place, probe in probes.items():
            if text.count(place) != 1:
                raise LookupError(f"{header} no longer has `{place}` once: move its probe in {__file__}")
            text = text.replace(place, f"{probe} {place}")
        texts[header] = text
    return texts


def build() -> Path:
    import pybind11

    for header, text in headers().items():
        file = FOLDER / "probed" / header
        if not file.exists() or file.read_text() != text:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text)
    ask = "from lastbit.core import native; print(*native.instruction_sets(), sep=';', end='')"
    options = {
        "CMAKE_BUILD_TYPE": "Release",
        "CMAKE_PROJECT_INCLUDE": Path(__file__).with_name("probed.cmake"),
        "PROBED_SETS": subprocess.check_output([sys.executable, "-c", ask], text=True),
        "Python_EXECUTABLE": sys.executable,
        "pybind11_DIR": pybind11.get_cmake_dir(),
    }
    configure = ["cmake", "-S", ROOT, "-B", FOLDER, "-G", "Ninja", "--log-level=WARNING"]
    subprocess.run(configure + [f"-D{name}={value}" for name, value in options.items()], check=True, stdout=sys.stderr)
    subprocess.run(["cmake", "--build", FOLDER], check=True, stdout=sys.stderr)
    return next(FOLDER.glob("_native*.so"))


def install() -> None:
    """Comes after the judge is loaded, whose symbols the copy needs, and before lastbit is imported."""
    assert "lastbit" not in sys.modules
    spec = importlib.util.spec_from_file_location("lastbit.core._native", build())
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
