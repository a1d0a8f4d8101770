"""Square roots of rationals that are too large to factor, and so to be amplitudes."""

from fractions import Fraction

from attrs import Factory, field, frozen

from revqram.exact.amplitude import Amplitude
from revqram.exact.distance import Distance


@frozen(eq=False, repr=False, kw_only=True)
class Root(Distance):
    """times * sqrt(square), for a square of at most 2: the distance at the overlap 1 - square/2.

    >>> Root(times=4, square=Fraction(7, 192)), Root(times=3, square=Fraction(1, 9)) == 1
    (4√(7/192), True)
    """

    square: Fraction
    fidelity: Fraction = field(
        init=False, default=Factory(lambda self: (1 - self.square / 2) ** 2, takes_self=True)
    )

    def expression(self) -> str:
        return f"{self.times}*sqrt({Amplitude(self.square).expression()})"

    def __repr__(self) -> str:
        return f"{self.times}√({Amplitude(self.square)})"
