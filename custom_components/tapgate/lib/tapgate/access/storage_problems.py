"""What can be wrong with the audit log's file."""

from ..problems import Problem


class CannotStore(Problem):
    code = "storage_failed"
    title = "The audit log cannot be written"
    template = (
        "Cannot write {path}: {cause}. Ordinary cards still open, and cards with max_uses do not. "
        "Records wait in memory, so make room on the disk before any restart."
    )


class LogDamaged(Problem):
    code = "log_damaged"
    title = "The audit log was damaged"
    template = (
        "What is left of the damaged file is kept as {path}, and a new log was started. Use counts "
        "and lockdowns may be lost, so cards with max_uses are denied. Check the doors and those "
        "people, and then run the acknowledge_damage action."
    )
