"""People from a CSV file and back, in the raw form that `people.parse_people` takes. No I/O."""

from .card_numbers import CardFormat
from .comparing import Changes, changes
from .dates import DateOrder
from .escaping import safe_cell
from .problems import BadSpreadsheet
from .reading import read_people
from .table import MAX_BYTES
from .writing import rewrite, write_people

__all__ = [
    "MAX_BYTES",
    "BadSpreadsheet",
    "CardFormat",
    "Changes",
    "DateOrder",
    "changes",
    "read_people",
    "rewrite",
    "safe_cell",
    "write_people",
]
