"""Minimum driver sets and control sequences for Boolean networks.

Each function runs the boolctl command, which comes with this package, and returns its answer as a dataclass.
"""

from ._api import check, minimize, report, roles, simulate, steer
from ._errors import Error, InfeasibleError, InputError, ModelWarning, UndecidedError
from ._results import Check, Minimum, Report, Roles, Steering, Trajectory, Witness

__all__ = [
    "Check",
    "Error",
    "InfeasibleError",
    "InputError",
    "Minimum",
    "ModelWarning",
    "Report",
    "Roles",
    "Steering",
    "Trajectory",
    "UndecidedError",
    "Witness",
    "check",
    "minimize",
    "report",
    "roles",
    "simulate",
    "steer",
]
