from PyQt6 import QtCore

@hint("PyQt6.QtCore.pyqtSignal")
class Signal:
    def __get__(self, instance: object, owner: object) -> QtCore.pyqtBoundSignal: ...

@hint("PyQt6.QtCore.pyqtBoundSignal")
class BoundSignal:
    __page__ = "https://www.riverbankcomputing.com/static/Docs/PyQt6/signals_slots.html"
    def connect(self, slot: object, type: object = ...) -> QtCore.QMetaObject.Connection:
        """Has `slot`, a callable or another signal, called each time that this signal is emitted."""
    def disconnect(self, slot: object = ...) -> None:
        """Ends the connection to `slot`, or with no argument every connection of this signal."""
    def emit(self, *args: object) -> None:
        """Sends the signal: each connected slot is called with these arguments."""
