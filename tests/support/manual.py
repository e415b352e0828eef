"""The manual's pages, and their examples."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
PAGES = (*sorted(DOCS.glob("*.md")), *sorted(DOCS.parent.glob("README*.md")))


def examples(language, pages=PAGES):
    text = "".join((DOCS / page).read_text() for page in pages)
    found = re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert found
    return found
