"""The list of proofs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from proofs.machine import Machine

Model = Callable[..., None]


@dataclass(frozen=True)
class Proof:
    model: Model
    too_tight: Fraction
    choices: dict[str, tuple[Any, ...]]

    def scripts(self, tightened: bool) -> Iterator[tuple[str, str]]:
        """A name and a text for each choice of the arguments, without FMA and with. Repeats are left out."""
        seen = set()
        for values in product(*self.choices.values()):
            arguments = dict(zip(self.choices, values, strict=True))
            name = "-".join([self.model.__name__, *(f"{key}={value}" for key, value in arguments.items())])
            for fma in (False, True):
                machine = Machine(fma, self.too_tight if tightened else Fraction(1))
                self.model(machine, **arguments)
                if (text := machine.text()) not in seen:
                    seen.add(text)
                    yield name + "-fma" * fma, text


PROOFS: list[Proof] = []


def proof(too_tight: float, **choices: tuple[Any, ...]) -> Callable[[Model], Model]:
    """Lists a model. With its bound times `too_tight`, Gappa must refuse every script of it."""

    def listed(model: Model) -> Model:
        PROOFS.append(Proof(model, Fraction(too_tight), choices))
        return model

    return listed
