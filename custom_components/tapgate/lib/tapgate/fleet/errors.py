"""What goes wrong between a hub and a gateway, and carrying an error from one to the other."""

from typing import Any

from ..errors import ReaderOffline, TapgateError


class GatewayOffline(ReaderOffline):
    code = "gateway_offline"
    template = "Gateway {gateway} is not connected. Nothing was sent, or kept for later."


class GatewayLost(GatewayOffline):
    template = "Gateway {gateway} did not answer. It is not known whether it carried this out."


class TooLate(TapgateError):
    code = "too_late"
    template = "The request took too long to reach gateway {gateway}, and was dropped."


def pack(error: TapgateError) -> list[Any]:
    return [type(error).__name__, error.details, str(error)]


def unpack(name: str, details: dict[str, str], message: str) -> TapgateError:
    """The same class where this side has it, so that it is caught and translated as usual."""
    kinds = [TapgateError]
    for kind in kinds:
        if kind.__name__ == name:
            error = kind.__new__(kind, message)
            error.details = details
            return error
        kinds.extend(kind.__subclasses__())
    return TapgateError(problem=message)
