"""The site's problems, as repairs."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from .const import DOMAIN
from .lib.tapgate.problems import Problems, Severity

_SEVERITIES = {Severity.ERROR: ir.IssueSeverity.ERROR, Severity.NOTICE: ir.IssueSeverity.WARNING}


def show_problems(hass: HomeAssistant, problems: Problems) -> None:
    shown: set[str] = set()

    def update(_: None) -> None:
        for key in shown - problems.current.keys():
            ir.async_delete_issue(hass, DOMAIN, key)
        shown.clear()
        for key, problem in problems.current.items():
            shown.add(key)
            ir.async_create_issue(
                hass,
                DOMAIN,
                key,
                is_fixable=False,
                severity=_SEVERITIES[problem.severity],
                translation_key=problem.translation_key(),
                translation_placeholders=problem.details,
            )

    problems.changed.subscribe(update)
