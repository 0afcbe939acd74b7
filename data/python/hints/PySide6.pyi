from PySide6 import QtCore

@hint("PySide6.QtCore.Signal")
class Signal:
    def __get__(self, instance: object, owner: object) -> QtCore.SignalInstance: ...

@hint("PySide6.QtCore.SignalInstance")
class SignalInstance:
    __page__ = "https://doc.qt.io/qtforpython-6/tutorials/basictutorial/signals_and_slots.html"
    def connect(self, slot: object, type: object = ...) -> QtCore.QMetaObject.Connection:
        """Has `slot` called each time that this signal is emitted.

        :param slot: A callable, which gets the signal's arguments, or another signal.
        :param type: When the slot runs. By default at once within a thread, and queued between threads.
        """
    def disconnect(self, slot: object = ...) -> bool:
        """Ends the connection to `slot`, or with no argument every connection of this signal."""
    def emit(self, *args: object) -> None:
        """Sends the signal: each connected slot is called with these arguments."""
