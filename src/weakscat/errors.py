"""The two ways in which a run fails."""


class CaseError(ValueError):
    """Bad input. The message names the key, the cause and the remedy; nothing was run."""


class StoppedEarly(RuntimeError):
    """The run cannot go on past ``time`` (s). ``cause`` is a sentence that says why."""

    def __init__(self, time: float, cause: str) -> None:
        super().__init__(time, cause)
        self.time = time
        self.cause = cause

    def __str__(self) -> str:
        return f"Stopped at t = {self.time:.4g} s. {self.cause}"
