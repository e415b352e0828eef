"""The format of a value block: the value three times, once inverted, then an address byte."""

VALUES = range(-(2**31), 2**31)


def encode_value(value: int, address: int) -> bytes:
    plain, inverted = (n.to_bytes(4, "little", signed=True) for n in (value, ~value))
    return plain + inverted + plain + bytes([address, address ^ 0xFF] * 2)


def decode_value(block: bytes) -> int | None:
    """None if the block is not in this format."""
    value = int.from_bytes(block[:4], "little", signed=True)
    return value if block == encode_value(value, block[12]) else None
