"""What an exported file says in comments, which other tools skip."""

import re
from collections.abc import Iterator
from fractions import Fraction

from attrs import Factory, define

from revqram.errors import InputError
from revqram.exact import parse_integer, parse_rational
from revqram.version import FORMAT_VERSION

_LINE = re.compile(r"^// revqram (format|input|memory|approximation|angle) (.*?)\s*$", re.MULTILINE)


@define
class Header:
    input: str = ""
    memory_qubits: int | None = None
    approximation_bound: Fraction = Fraction(0)
    # OpenQASM 2 has no arccos. Such an angle is written as a decimal, and spelled out here.
    angles: dict[str, str] = Factory(dict)

    def lines(self) -> Iterator[str]:
        yield f"// revqram format {FORMAT_VERSION}"
        if self.input:
            yield f"// revqram input {self.input}"
        if self.memory_qubits:
            yield f"// revqram memory {self.memory_qubits}"
        if self.approximation_bound:
            yield f"// revqram approximation {self.approximation_bound}"
        for decimal, exact in self.angles.items():
            yield f"// revqram angle {decimal} = {exact}"

    @staticmethod
    def read(text: str, name: str) -> "Header":
        header, entries = Header(), _LINE.findall(text)
        versions = [value for key, value in entries if key == "format"]
        if versions and versions != [str(FORMAT_VERSION)]:
            raise InputError(
                f"{name} is in revqram format {versions[-1]:.20}, and this release reads format "
                f"{FORMAT_VERSION}; upgrade revqram"
            )
        for key, value in entries if versions else ():
            place = f"the comment 'revqram {key}' in {name}"
            if key == "input":
                header.input = value
            elif key == "memory":
                header.memory_qubits = parse_integer(value, place)
            elif key == "approximation":
                header.approximation_bound = abs(parse_rational(value, place))
            elif key == "angle":
                decimal, _, exact = value.partition(" = ")
                header.angles[decimal] = exact
        return header
