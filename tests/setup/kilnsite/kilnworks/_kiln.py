"""The kiln and its measures."""


class Overload(Exception):
    """The pieces do not fit."""


class Kiln:
    """An oven for clay."""

    shelves: int = 4
    """How many pieces fit."""

    def fire(self, pieces: list[str], cone: int = 6) -> float:
        """Heats the pieces and lets them *cool*.

        Args:
            pieces: What goes on the shelves.
            cone: How hot.

        Returns:
            The highest temperature.

        Raises:
            Overload: When the pieces do not fit.

        Examples:
            >>> Kiln().fire(["mug"], cone=10)
            1300.0

        Note:
            Keep the door shut.
        """
        if len(pieces) > self.shelves:
            raise Overload
        return cone_temperature(cone)


def cone_temperature(cone: int = 6) -> float:
    """Converts a cone number to degrees Celsius.

    Args:
        cone: The number on the cone.

    Returns:
        The temperature at which it bends.
    """
    return 1100.0 + 20 * cone


def glaze(piece: str, coats: int = 2) -> str:
    """Dips a piece.

    Args:
        piece: What is dipped.
        coats: How many times.

    Returns:
        The piece, wet.

    Raises:
        Overload: When the bucket is too small.
    """
    return piece * coats
