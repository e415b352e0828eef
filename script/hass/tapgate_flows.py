"""Setting Tapgate up through the forms that a person fills in."""

from .client import Client, Json, eventually


async def add_reader(client: Client, name: str, port: str, model: str) -> Json:
    """Return the reader's config entry, once the reader is online. `name` is one word."""
    form = {"name": name, "port": port, "model": model}
    entry = await client.config_flow("tapgate", {"next_step_id": "reader"}, form)
    await wait_for_reader(client, name)
    return entry


async def wait_for_reader(client: Client, name: str) -> None:
    """A card that comes before this returns may count as lying there, and not as a tap."""
    await client.wait_for_state(f"binary_sensor.{name.lower()}_card_present", "on", "off")


async def add_key(client: Client, name: str, secret: str) -> None:
    site = await site_entry(client)
    form = {"name": name, "key": secret}
    await client.options_flow(site["entry_id"], {"next_step_id": "add_key"}, form)


async def site_entry(client: Client) -> Json:
    """The entry that holds the keys and the policy. It appears after the first reader."""

    async def loaded() -> Json | None:
        entries = await client.command("config_entries/get", domain="tapgate")
        return next((e for e in entries if (e["title"], e["state"]) == ("Tapgate", "loaded")), None)

    return await eventually(loaded, "Tapgate's own entry")
