"""The iteration that makes forces and cracked stiffness agree. Start at `newton.py`."""
