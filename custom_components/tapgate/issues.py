"""The site's problems, as repairs."""

import hmac
from collections.abc import Mapping

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.start import async_at_started

from .const import DOMAIN
from .lib.tapgate.access.clock import ClockUntrusted
from .lib.tapgate.access.storage_problems import LogDamaged
from .lib.tapgate.problems import Severity
from .lib.tapgate.site import Site

# By the repair's id, the action that a confirmation runs. Each has a `fix_flow` in the strings.
MENDED_BY: Mapping[str, str] = {
    ClockUntrusted.translation_key(): "trust_clock",
    LogDamaged.translation_key(): "acknowledge_damage",
}
_SEVERITIES = {Severity.ERROR: ir.IssueSeverity.ERROR, Severity.NOTICE: ir.IssueSeverity.WARNING}


def show_problems(hass: HomeAssistant, site: Site) -> None:
    shown: set[str] = set()

    def update(_: None) -> None:
        # A stop mends nothing, and deleting a repair would forget that it was dismissed.
        if site.stopping:
            return
        current = {_issue_id(site, key): problem for key, problem in site.problems.current.items()}
        for issue_id in shown - current.keys():
            ir.async_delete_issue(hass, DOMAIN, issue_id)
        shown.clear()
        for issue_id, problem in current.items():
            shown.add(issue_id)
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=issue_id in MENDED_BY,
                severity=_SEVERITIES[problem.severity],
                translation_key=problem.translation_key(),
                translation_placeholders=problem.details,
            )

    site.problems.changed.subscribe(update)


def forget_ended_problems(hass: HomeAssistant) -> None:
    """One that was dismissed, and then ended with a restart, must show if it ever comes back."""

    @callback
    def forget(hass: HomeAssistant) -> None:
        for issue in tuple(ir.async_get(hass).issues.values()):
            if issue.domain == DOMAIN and not issue.active:
                ir.async_delete_issue(hass, DOMAIN, issue.issue_id)

    async_at_started(hass, forget)


def _issue_id(site: Site, key: str) -> str:
    """Home Assistant adds these ids to diagnostics, and a subject may be a name or a UID."""
    kind, _, subject = key.partition(":")
    digest = hmac.digest((site.journal.id or "").encode(), subject.encode(), "sha256")
    return f"{kind}:{digest[:8].hex()}" if subject else kind
