"""Every command of the manuals, run by name against the simulator."""

import asyncio
import logging

import pytest

from tapgate.actions.action import Channel
from tapgate.cards.classic.value_block import decode_value
from tapgate.readers.models import MODELS
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.smart import SimResidentId, SimSmartCardA, SimSmartCardB
from tapgate.simulator.cards.tags import SimFelica, SimSr, SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight
from tests.support.bench import ADA, OFFICE_KEY, STRANGER, heard, office_card
from tests.support.errors import fails
from tests.support.waiting import until

LONG = "04-01-02-03-04-05-06"
RESIDENT = "01-02-03-04-05-06-07-08"
DATA = "AB" * 16
SELECT, CHALLENGE = "00A40400", "0084000002"
VALUE_7 = "07000000F8FFFFFF0700000004FB04FB"
ANY = object()  # Any reply but a failure, which would raise.

# Each command takes those of these that it has a field for.
DEFAULTS = {
    "key": "factory", "key_id": 0, "key_type": "A", "block": 4, "sector": 1, "block_in_sector": 0,
    "count": 1, "skip_halted": False, "afi": 0, "slots": 1, "slot": 1, "baud": 19200, "on": True,
    "uid": ADA, "page": 5, "chip_id": 0x5A, "new_key_a": "office", "new_key_b": "spare",
}  # fmt: skip

# A card, and commands to run on it in one call: the name, more fields, and the result.
# A model skips those that it does not have.
SCRIPTS = [
    (None, [
        ("read_info", {}, ANY), ("set_mode", {"mode": 1}, None), ("set_field", {}, None),
        ("set_antenna", {"antenna": 1}, None), ("set_multi_card", {}, None),
        ("set_search_interval", {"tens_of_ms": 2}, None), ("set_search_at_power_on", {}, None),
        ("set_push_at_power_on", {"on": False}, None), ("idle", {"any_byte": 0x55}, None),
        ("write_eeprom", {"address": 510, "size": 2, "data": "AA55"}, None),
        ("read_eeprom", {"address": 509, "size": 3}, "FFAA55"),
        ("pulse", {"high_tens_of_ms": 1, "low_tens_of_ms": 0}, None),
        ("reset_samv", {}, None), ("samv_status", {}, ""), ("samv_info", {}, ANY),
        ("set_sam_reset_baud", {}, None), ("reset_sam", {}, "3B021450"), ("set_sam_baud", {}, ANY),
        ("send_sam_apdu", {"apdu": SELECT}, "9000"),
        ("set_i2c_address", {"address": 0xA2}, None), ("set_baud", {}, None),
    ]),
    (lambda: SimClassic(ADA), [
        ("request_a", {}, ANY), ("activate", {}, ANY), ("authenticate", {}, None),
        ("write_block", {"data": DATA}, None), ("read_block", {}, DATA),
        ("write_blocks", {"count": 2, "data": VALUE_7 + DATA}, None),
        ("read_blocks", {}, ANY), ("read_four_blocks", {"block_group": 1}, ANY),
        ("init_value", {"value": -5}, None), ("increment", {"amount": 15}, None),
        ("decrement", {"amount": 3}, None), ("copy_value", {"target_block": 6}, None),
        ("store_key", {"index": 3}, None), ("read_value", {"block": 6}, 7), ("halt_a", {}, None),
    ]),
    (lambda: SimClassic(ADA), [
        ("once_write_a", {"data": DATA}, None), ("once_read_a", {}, DATA),
        ("once_write", {"data": VALUE_7}, None), ("once_read", {}, VALUE_7),
        ("change_value", {"operation": "copy", "target_in_sector": 1, "amount": 0}, None),
        ("once_read_sector_a", {}, {"data": VALUE_7 * 2 + "00" * 16, "uid": ADA}),
        ("once_change_key_a", {}, None), ("once_authenticate_a", {"key": "office"}, None),
        ("once_change_keys", {"key": "office"}, None),
    ]),
    (lambda: SimUltralight(LONG), [
        ("write_page", {"data": "01020304"}, None), ("read_pages", {}, "01020304" + "00" * 12),
    ]),
    (lambda: SimSmartCardA(LONG), [
        ("rats", {}, "067577810280"), ("send_apdu", {"apdu": SELECT}, "9000"),
    ]),
    (lambda: SimSmartCardA(LONG), [("request_and_reset", {}, ANY)]),
    (lambda: SimSmartCardB(ADA), [
        ("set_protocol", {"protocol": "iso14443b"}, None), ("request_b", {}, ANY),
        ("halt_b", {"pupi": ADA}, None),
    ]),
    (lambda: SimSr("D0-02-0C-01-02-03-04-05"), [
        ("set_protocol", {"protocol": "iso14443b"}, None), ("sri_initiate_16", {}, ANY),
        ("sr_select", {}, 0x5A), ("sri_read_uid", {}, "05040302010C02D0"),
        ("sri_write", {"block": 7, "data": "01020304"}, None),
        ("sri_read", {"block": 7}, "01020304"), ("sri_lock", {"lock_bits": 0xFE}, None),
        ("srix_authenticate", {"challenge": "00" * 6}, ANY), ("sri_to_inventory", {}, None),
    ]),
    (lambda: SimSr("D0-02-08-01-02-03-04-05"), [
        ("set_protocol", {"protocol": "iso14443b"}, None), ("sr_initiate", {}, 0x5A),
        ("sr_select", {}, 0x5A), ("sr176_write", {"data": "0102"}, None),
        ("sr176_read", {}, "0102"), ("sr176_lock", {"lock_bits": 4}, None),
        ("sr_complete", {}, None),
    ]),
    (lambda: SimVicinity("E0-04-01-00-00-00-00-01"), [
        ("inventory", {}, ANY), ("write_afi", {"afi": 7}, None), ("lock_afi", {}, None),
        ("write_dsfid", {"dsfid": 9}, None), ("lock_dsfid", {}, None),
        ("system_info", {}, "0F01000000000104E009071B0301"),
        ("write_vicinity", {"data": "01020304"}, None), ("read_vicinity", {}, "01020304"),
        ("lock_vicinity", {}, None), ("block_security", {"count": 2}, "0100"),
        ("stay_quiet", {}, None),
        ("reset_to_ready", {"uid_low_byte_first": "01000000000104E0"}, None),
        ("inventory_by_afi", {"afi": 7}, ANY),
    ]),
    (lambda: SimResidentId(RESIDENT), [("find_id", {}, "00" * 4), ("select_id", {}, "00" * 8)]),
    (lambda: SimResidentId(RESIDENT), [
        ("reset_id", {}, ANY), ("send_id_apdu", {"apdu": SELECT}, "9000"), ("read_id_uid", {}, ANY),
    ]),
    (lambda: SimFelica(RESIDENT), [("send_felica", {"data": "0600FFFF0000"}, ANY)]),
]  # fmt: skip


async def run(bench, command, *, confirm=False, **fields):
    result = await bench.act("run_command", command=command, fields=fields, confirm=confirm)
    return result["result"]


async def test_every_command_of_a_model_runs_and_is_simulated(bench, model):
    module = await bench.reader(model)
    table = {command.name: command for command in MODELS[model].commands}
    for make_card, script in SCRIPTS:
        rows = [row for row in script if row[0] in table]
        steps = []
        for name, more, _ in rows:
            names = [parameter.name for parameter in table[name].parameters]
            steps.append({"command": name, "fields": {n: (DEFAULTS | more)[n] for n in names}})
        if not steps:
            continue
        module.remove()
        await asyncio.sleep(0.5)
        if make_card:
            module.present(make_card())
        result = await bench.act("run_command", **steps[0], then=steps[1:], confirm=True)
        for (name, _, expected), got in zip(
            rows, [result["result"], *result.get("then", [])], strict=True
        ):
            assert expected in (ANY, got), name
    assert set(table) - {entry.command for entry in module.heard} <= {"read_id_record"}


async def test_scanning_resumes_after_any_command_without_a_false_tap(bench):
    module = await bench.reader("jmy602c", card=SimSmartCardA(LONG))
    for command, fields in [
        ("rats", {}), ("halt_a", {}), ("idle", {"any_byte": 0}), ("set_mode", {"mode": 0}),
        ("set_protocol", {"protocol": "iso14443b"}),
    ]:  # fmt: skip
        await run(bench, command, **fields)
        await asyncio.sleep(2)
        assert bench.site.readers["front"].present
    module.remove()
    await module.tap(SimClassic(STRANGER))
    assert bench.uids == [STRANGER]


async def test_a_stored_key_works_by_its_index(bench):
    await bench.reader("jmy504a", card=(card := office_card()))
    await run(bench, "store_key", index=12, key="office")
    await run(bench, "init_value", key_id=0x32, block=4, key="factory", value=9)
    assert decode_value(card.blocks[4]) == 9


@pytest.mark.parametrize(
    ("name", "command", "fields"),
    [
        ("jmy504a", "read_block", {"key_id": 0, "block": 7, "key": "factory"}),
        ("jmy504a", "read_blocks", {"key_id": 0, "block": 6, "count": 2, "key": "factory"}),
        ("jmy602c", "read_four_blocks", {"key_id": 0, "block_group": 1, "key": "factory"}),
        ("mut100", "once_read_a", {"sector": 1, "block_in_sector": 3, "key": "factory"}),
    ],
)
async def test_keys_in_a_trailer_are_masked(bench, name, command, fields):
    card = SimClassic(ADA)
    card.set_sector(1, key_b=OFFICE_KEY)
    await bench.reader(name, card=card)
    assert (await run(bench, command, **fields)).endswith("000000000000FF078069000000000000")


TRAILER = "FFFFFFFFFFFF FF078069 FFFFFFFFFFFF"
TWO = DATA * 2
BY_KEY = {"key_id": 0, "key": "factory"}


@pytest.mark.parametrize(
    ("name", "command", "fields", "code"),
    [
        ("jmy504a", "set_baud", {"baud": 115200}, "needs_confirmation"),
        ("jmy504a", "set_i2c_address", {"address": 0xA2}, "needs_confirmation"),
        ("jmy504a", "set_i2c_address", {"address": 0xA1}, "invalid"),
        ("jmy504a", "write_block", {**BY_KEY, "block": 7, "data": TRAILER}, "needs_confirmation"),
        ("jmy504a", "write_block", {**BY_KEY, "block": 7, "data": DATA}, "invalid"),
        ("jmy504a", "write_block", {**BY_KEY, "block": 0, "data": DATA}, "refused"),
        ("jmy504a", "write_blocks", {**BY_KEY, "block": 6, "count": 2, "data": TWO}, "invalid"),
        ("jmy504a", "write_blocks", {**BY_KEY, "block": 6, "count": 1, "data": TWO}, "invalid"),
        ("jmy504a", "init_value", {**BY_KEY, "block": 143, "value": 1}, "refused"),
        ("jmy504a", "copy_value", {**BY_KEY, "block": 4, "target_block": 7}, "refused"),
        ("jmy504a", "write_page", {"page": 3, "data": "FF" * 4}, "needs_confirmation"),
        ("jmy504a", "store_key", {"index": 0, "key": OFFICE_KEY}, "invalid"),
        ("jmy504a", "read_eeprom", {"address": 512, "size": 1}, "invalid"),
        ("jmy504a", "read_eeprom", {}, "invalid"),
        ("jmy504a", "lock_afi", {}, "not_supported"),
        ("jmy504a", "nonsense", {}, "invalid"),
        ("jmy602c", "sri_lock", {"lock_bits": 0}, "needs_confirmation"),
        ("jmy602c", "sri_write", {"block": 255, "data": "00" * 4}, "needs_confirmation"),
        ("jmy613", "lock_vicinity", {"block": 1}, "needs_confirmation"),
        ("jmy613", "read_id_record", {}, "refused"),
        ("mut100", "write_block", {"sector": 1, "block_in_sector": 7, "data": DATA}, "invalid"),
        ("mut100", "write_block", {"sector": 32, "block_in_sector": 15, "data": DATA}, "invalid"),
    ],
)  # fmt: skip
async def test_what_is_risky_or_wrong_is_not_sent(bench, name, command, fields, code):
    module = await bench.reader(name, card=SimClassic(ADA, "4k"))
    with fails(code):
        await run(bench, command, confirm=code != "needs_confirmation", **fields)
    assert not heard(module, command)


async def test_a_named_pulse_cannot_open_a_door(bench):
    module = await bench.reader("mut100")
    bench.set_policy({"doors": {"shed": {"lock": {"pulse": "front"}}}})
    with fails("refused", "would open the door"):
        await run(bench, "pulse", count=1, high_tens_of_ms=1, low_tens_of_ms=1, confirm=True)
    assert not heard(module, "pulse")


@pytest.mark.real_time
async def test_a_reader_is_found_again_at_its_new_rate(bench):
    reader = await bench.connect(await bench.module("jmy504a", pty=True), "jmy504a")
    await run(bench, "set_baud", baud=115200, confirm=True)
    await until(lambda: reader.found.baud == 115200 and reader.online)


async def test_a_setting_is_written_only_if_it_differs(bench):
    module = await bench.reader("jmy504a")
    reader = bench.site.readers["front"]
    for setting in reader.settings:
        value = 50 if setting.limits else not setting.read(reader.info)
        module.heard.clear()
        await reader.change_setting(setting, value)
        await reader.change_setting(setting, value)
        assert setting.read(reader.info) == value
        assert len(heard(module, f"set_{setting.name}")) == 1


async def test_a_resident_record_goes_to_its_caller_alone(bench, caplog):
    caplog.set_level(logging.DEBUG)
    events = []
    bench.site.events.subscribe(events.append)
    module = await bench.reader("jmy613", families="resident_id")
    module.present(SimResidentId(RESIDENT))
    await asyncio.sleep(1)
    assert not heard(module, "read_id_record")
    result = await bench.act("read_resident_id")
    assert result["uid"] == RESIDENT
    assert result["record"] == {
        "name": "示例人", "sex": "2", "ethnic_code": "01", "birth_date": "19000101",
        "address": "示例省示例市", "number": "0" * 18, "issuer": "示例公安局",
        "valid_from": "20200101", "valid_to": "长期",
    }  # fmt: skip
    for channel in (Channel.AUTOMATION, Channel.MQTT):
        with fails("refused"):
            await bench.act("read_resident_id", channel=channel)
    await asyncio.sleep(2)
    assert bench.uids == [RESIDENT]
    assert "示例" not in f"{caplog.text}{events}{await bench.records()}"


@pytest.mark.parametrize(
    ("name", "command", "fields", "problem"),
    [
        ("jmy504a", "write_eeprom", {"address": 0, "size": 4}, "as many bytes as size says"),
        ("jmy613", "write_vicinity", {"block": 1, "count": 2}, "4 bytes for each block"),
        ("jmy504a", "write_blocks", {"key_id": 0, "key": "mad", "block": 4, "count": 2}, "16 b"),
    ],
)
async def test_data_of_another_length_than_announced_is_not_sent(
    bench, name, command, fields, problem
):
    module = await bench.reader(name)
    with fails("invalid", problem):
        await bench.act("run_command", command=command, fields={**fields, "data": DATA})
    assert heard(module, command) == []
