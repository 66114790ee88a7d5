"""This module defines the two ways in which a run fails: bad input, and an early stop."""


class CaseError(ValueError):
    """CaseError is raised for bad input, before anything is run.

    It is a ValueError whose message names the key, the cause and the remedy.
    """


class StoppedEarly(RuntimeError):
    """StoppedEarly is raised when a run cannot go on. A callback may raise it to end a run.

    Parameters
    ----------
    time : float
        The simulated time past which the run cannot go, in s. It is kept as an attribute.
    cause : str
        A sentence that says why. It is kept as an attribute.
    """

    def __init__(self, time: float, cause: str) -> None:
        super().__init__(time, cause)
        self.time = time
        self.cause = cause

    def __str__(self) -> str:
        return f"Stopped at t = {self.time:.4g} s. {self.cause}"
