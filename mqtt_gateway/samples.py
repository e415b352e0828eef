"""Made-up people, cards and a key, for the demos and the simulator."""

from tapgate.simulator.cards.card import SimCard, TypeACard
from tapgate.simulator.cards.classic import SimClassic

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
