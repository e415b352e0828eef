"""Made-up people, cards and a key, for the demos and the simulator."""

from tapgate.simulator.cards.card import SimCard, TypeACard
from tapgate.simulator.cards.classic import SimClassic
from tapgate.simulator.cards.smart import SimResidentId, SimSmartCardA, SimSmartCardB
from tapgate.simulator.cards.tags import SimFelica, SimSr, SimVicinity
from tapgate.simulator.cards.ultralight import SimUltralight

_ADA, _BEN = "BD-32-30-63", "04-B3-00-00-00-00-80"

KEYS = {"office": "DE30DE30DE30"}
REQUIRE = {"sector": 1, "key": "office"}
PEOPLE = {
    "ada": {"name": "Ada Example", "cards": [_ADA], "groups": ["family"]},
    "ben": {"name": "Ben Example", "cards": [_BEN], "groups": ["neighbours"]},
}
ABOUT_CARDS = """\
  ada       may open, and her card knows the key
  copy      has Ada's UID, but not the key
  ben       is known, but no rule lets him in
  stranger  belongs to nobody
  phone     shows a random UID"""


def sample_cards() -> dict[str, SimCard]:
    ada, ben = SimClassic(_ADA), SimClassic(_BEN, "4k")
    for card in (ada, ben):
        card.set_sector(1, key_a=KEYS["office"])
    return {
        "ada": ada,
        "copy": SimClassic(_ADA),
        "ben": ben,
        "stranger": SimClassic("11-22-33-44"),
        "phone": TypeACard("08-12-34-56"),
    }


def other_kinds_of_card() -> dict[str, SimCard]:
    return {
        "ntag": SimUltralight("04-00-00-00-00-00-13"),
        "smart": SimSmartCardA("04-00-00-00-00-00-20"),
        "type_b": SimSmartCardB("B0-00-00-01"),
        "sr": SimSr("D0-02-1C-00-00-00-00-01"),
        "iso15693": SimVicinity("E0-04-01-00-00-00-00-01"),
        "felica": SimFelica("01-00-00-00-00-00-00-01"),
        "resident_id": SimResidentId("01-02-03-04-05-06-07-08"),
    }
