"""Fires pottery."""

from kilnworks._kiln import Kiln, Overload, cone_temperature, glaze

__all__ = ["Kiln", "Overload", "cone_temperature", "glaze"]
