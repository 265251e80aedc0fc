"""All that a study needs to know of a structure, be it a designed frame or a user's script."""

from typing import Protocol


class Structure(Protocol):
    """`engine.structures` builds one in the solver, and says which components it watches."""

    @property
    def digest(self) -> str:
        """Of all that decides its response. The same in any process and on any machine."""

    @property
    def storey_heights(self) -> tuple[float, ...]: ...

    @property
    def floor_masses(self) -> tuple[float, ...]: ...

    @property
    def damping_ratio(self) -> float: ...

    @property
    def takes_record_pairs(self) -> bool:
        """It stands in space, and meets both components of a recording at once."""

    @property
    def needs_time_step(self) -> bool:
        """No rule gives its time step, so trial runs must find one."""
