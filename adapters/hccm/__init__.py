"""Hierarchical control (Furian, O'Sullivan, Walker and Vössner): a tree of rules in place of queues.

`behaviour` has the entities, their requests and their activities, and `requests` keeps those that wait in order.
`activities` is all that a rule may do to them. A model writes its rules in the units of `control`, and `engine` applies
them until each instant has settled.
"""

from adapters.hccm.activities import ControlError, TraceLine
from adapters.hccm.behaviour import Activity, Entity, Request, Spell
from adapters.hccm.control import ControlUnit, Delegate
from adapters.hccm.engine import Engine

__all__ = [
    "Activity",
    "ControlError",
    "ControlUnit",
    "Delegate",
    "Engine",
    "Entity",
    "Request",
    "Spell",
    "TraceLine",
]
