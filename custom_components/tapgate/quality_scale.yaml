# Our own assessment. Home Assistant grades only the integrations that it ships, and while a bronze
# rule is to do, no tier is reached.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: exempt
    comment: No entity polls. The library scans for cards, and pushes what it finds.
  brands:
    status: done
    comment: In the brand folder, where a custom integration keeps them.
  common-modules: done
  config-flow: done
  config-flow-test-coverage:
    status: todo
    comment: The flows are tested, but no check holds their coverage at 100%.
  dependency-transparency:
    status: todo
    comment: The library is open source, but lives in this folder and is on no package index.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no conditions.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers: done
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data:
    status: done
    comment: For readers. The site is in hass.data, since it must relock while no entry is loaded.
  test-before-configure: done
  test-before-setup:
    status: todo
    comment: >-
      On purpose, a reader that does not answer is set up with unavailable entities. The library
      tries it twice a second, where Home Assistant's retries would leave a door dead for longer.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The manifest names no code owner.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: Readers have no credentials.
  test-coverage:
    status: todo
    comment: No check holds each module's coverage above 95%.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: The readers' USB adapters are the same as many other devices'.
  discovery-update-info:
    status: exempt
    comment: Nothing is discovered.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices: done
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: exempt
    comment: No entity is noisy or of rare use.
  entity-translations: done
  exception-translations:
    status: done
    comment: A placeholder, such as the cause of a failure, may still be in English.
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices: done

  # Platinum
  async-dependency: done
  inject-websession:
    status: exempt
    comment: Nothing is fetched over HTTP.
  strict-typing: done
