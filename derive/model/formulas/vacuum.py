"""The constants of the vacuum. Two follow from the others, so a proof may use the relations between them."""

from derive.language import Reason
from derive.numeric.named import define
from derive.quantities.constants import c0, mu0

__all__ = ["CONSTANTS", "NAMES", "c0", "eps0", "eta0", "mu0"]

eps0 = define("eps0", 1 / (mu0 * c0**2))
eta0 = define("eta0", mu0 * c0)

NAMES = ("c0", "mu0", "eps0", "eta0")
CONSTANTS = {
    c0: ("m/s", Reason("vacuum.c0")),
    mu0: ("H/m", Reason("vacuum.mu0")),
    eps0: ("F/m", Reason("vacuum.eps0")),
    eta0: ("ohm", Reason("vacuum.eta0")),
}
