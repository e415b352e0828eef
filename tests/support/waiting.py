import asyncio


async def until(condition, seconds=10.0):
    """Wait for a condition and return its value. Fails if it takes longer than `seconds`."""
    loop = asyncio.get_running_loop()
    deadline = loop.time() + seconds
    while not (value := condition()):
        assert loop.time() < deadline, f"not true within {seconds} s"
        await asyncio.sleep(0.005)
    return value
