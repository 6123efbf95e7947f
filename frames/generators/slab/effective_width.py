"""The effective width of a flange (EN 1992-1-1:2004, 5.3.2.1)."""

from collections.abc import Iterable


def zero_moment_length(span: float, continuous_ends: int) -> float:
    """The distance l0 between points of zero moment, in m, with 0, 1 or 2 continuous ends (figure 5.2)."""
    return span * (1.0, 0.85, 0.7)[continuous_ends]


def effective_width(web: float, outstands: Iterable[float], l0: float) -> float:
    """The effective width of a flange together with its web, in m (eq. 5.7).

    Args:
        web: The web's width, m.
        outstands: On each side, half the clear distance to the next web or all of it to an edge, m.
        l0: The distance between points of zero moment, m.
    """
    clear = [max(outstand, 0.0) for outstand in outstands]
    return web + sum(min(0.2 * b + 0.1 * l0, 0.2 * l0, b) for b in clear)
