"""Simplified Chinese: nothing is missing, and Home Assistant uses it."""

import json
import re
from pathlib import Path

from homeassistant.helpers.translation import async_get_translations
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from tests.integration.home import STRANGER, office_card, policy

TRANSLATIONS = Path(__file__).parents[2] / "custom_components" / "tapgate" / "translations"
PLACEHOLDER = re.compile(r"\{\w+\}")
# What a user types: `a command`, --an-option, a_field.
TYPED = re.compile(r"`[^`]+`|--[a-z-]+|[a-z]+(?:_[a-z]+)+")
NAMES = re.compile(
    r"Home Assistant|Tapgate|ModemManager|FeliCa|DESFire|Ultralight|MIFARE (Classic|Mini|Plus)"
    r"|[A-Z0-9]{2,}"
)
WORD = re.compile(r"[A-Za-z]{2,}")
PHRASE = re.compile(r"[A-Za-z]+(?: [A-Za-z]+){2}")
HAN = re.compile(r"[\u4e00-\u9fff]")


def flat(node, path=()):
    if isinstance(node, str):
        return {".".join(path): node}
    return {
        k: text for name, child in node.items() for k, text in flat(child, (*path, name)).items()
    }


ENGLISH, CHINESE = (
    flat(json.loads((TRANSLATIONS / f"{language}.json").read_text("utf-8")))
    for language in ("en", "zh-Hans")
)
BOTH = [(key, ENGLISH[key], CHINESE[key]) for key in ENGLISH if key in CHINESE]


def report(faults):
    assert not faults, "\n".join(["In translations/zh-Hans.json:", *faults])


def prose(text):
    for pattern in (TYPED, PLACEHOLDER, NAMES):
        text = pattern.sub("|", text)
    return text


def test_both_languages_have_the_same_keys():
    missing = [f"missing {key}: {text}" for key, text in ENGLISH.items() if key not in CHINESE]
    surplus = [f"surplus {key}" for key in CHINESE if key not in ENGLISH]

    report(missing + surplus)


def test_each_string_keeps_its_placeholders_and_what_a_user_types():
    def kept(text):
        return sorted({*PLACEHOLDER.findall(text), *TYPED.findall(text)})

    report(
        [f"{key} has {kept(zh)}, not {kept(en)}" for key, en, zh in BOTH if kept(zh) != kept(en)]
    )


def test_nothing_but_names_is_left_in_english():
    def untranslated(en, zh):
        return (WORD.search(prose(en)) and not HAN.search(zh)) or PHRASE.search(prose(zh))

    report([f"{key} is not Chinese: {zh!r}" for key, en, zh in BOTH if untranslated(en, zh)])


async def test_home_assistant_loads_every_string(home, hass):
    loaded = {}
    for category in {key.partition(".")[0] for key in CHINESE}:
        loaded |= await async_get_translations(hass, "zh-Hans", category, ["tapgate"])

    assert {key: loaded[f"component.tapgate.{key}"] for key in CHINESE} == CHINESE


async def test_names_and_the_logbook_are_chinese_and_entity_ids_stay(
    recorder_mock, home, hass, hass_ws_client
):
    since = dt_util.utcnow().isoformat()
    await hass.config.async_update(language="zh-Hans")
    hass.config.components.add("frontend")
    assert await async_setup_component(hass, "logbook", {})
    outer, inner = await home.reader(name="大门"), await home.reader(name="Hall")
    site = policy(name="大门", reader="da_men", exit_reader="hall")
    site["people"]["ada"]["name"] = "张三"
    await home.set_policy(site)

    await home.decision(outer, office_card(STRANGER), "da_men")
    await home.call("set_door_mode", mode="lockdown")
    await home.decision(inner, office_card(), "hall")
    await async_wait_recording_done(hass)

    assert hass.states.get("sensor.da_men_card_type").name == "大门 卡片类型"
    client = await hass_ws_client()
    await client.send_json_auto_id({"type": "logbook/get_events", "start_time": since})
    lines = (await client.receive_json())["result"]
    assert [line["message"] for line in lines if line.get("domain") == "tapgate"] == [
        f"已拒绝：{STRANGER}（未知卡）",
        "模式已更改：已封锁（自动化）",
        "已放行：张三（出门）",
    ]
