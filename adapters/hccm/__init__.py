"""Hierarchical control (Furian, O'Sullivan, Walker and Vössner): a tree of rules in place of queues."""

from adapters.hccm.behaviour import Activity, Entity, Request, Spell
from adapters.hccm.control import ControlError, ControlUnit, Delegate
from adapters.hccm.engine import Engine, TraceLine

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
