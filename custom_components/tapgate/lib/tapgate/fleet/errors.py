"""What goes wrong between a hub and a gateway, and carrying an error from one to the other."""

from typing import Any

from .. import schema
from ..errors import Invalid, ReaderOffline, Refused, TapgateError


class GatewayOffline(ReaderOffline):
    code = "gateway_offline"
    template = "Gateway {gateway} is not connected. Nothing was sent, or kept for later."


class GatewayLost(GatewayOffline):
    template = "Gateway {gateway} did not answer. It is not known whether it carried this out."


class TooLate(TapgateError):
    code = "too_late"
    template = "The request took too long to reach gateway {gateway}, and was dropped."


class ClocksDiffer(Refused):
    template = (
        "The gateway's clock shows {time}, which is not Home Assistant's time. Set it right first."
    )


def pack(error: TapgateError) -> list[Any]:
    return [type(error).__name__, error.details, str(error)]


def unpack(packed: Any) -> TapgateError:
    """The same class where this side has it, so that it is caught and translated as usual."""
    try:
        name, given, message = packed
        details = {str(key): schema.text(value) for key, value in given.items()}
        message = schema.text(message)
        if name == Invalid.__name__:
            return Invalid([details["place"]], details["problem"])
    except (ValueError, LookupError, TypeError, AttributeError):
        return TapgateError(problem="The other side reported an error that cannot be read.")
    kinds = [TapgateError]
    for kind in kinds:
        if kind.__name__ == name:
            error = kind.__new__(kind, message)
            error.details = details
            return error
        kinds.extend(kind.__subclasses__())
    return TapgateError(problem=message)
