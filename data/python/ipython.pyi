"""The names that IPython defines in every notebook and session."""

try:
    from IPython.core.getipython import get_ipython as get_ipython
    from IPython.display import display as display
except ImportError:
    # The kernel may run in another environment than the one that hoverdoc reads.
    def get_ipython() -> object:
        """Gives the running IPython shell."""

    def display(*objs: object, raw: bool = False, clear: bool = False, **kwargs: object) -> None:
        """Shows objects in the cell's output, as a table, an image or HTML where they have one."""

In: list[str]
"""The text of each cell that has run, by its execution count."""

Out: dict[int, object]
"""The result of each cell that had one, by its execution count."""
