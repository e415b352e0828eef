blueprint:
  name: Run an action for a tag
  description: >-
    Runs your actions when one tag or card is tapped on a Tapgate reader. It goes by the UID, which
    can be copied, so do not unlock or disarm with it.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    uid:
      name: UID
      description: >-
        As the reader's Last UID sensor shows it after a tap, such as BD-32-30-63, or the ten digits
        printed on a fob.
      selector:
        text:
    readers:
      name: Readers
      description: Without any, every reader.
      default: {}
      selector:
        target:
          entity: {integration: tapgate, domain: event}
    actions:
      name: Actions
      selector:
        action:

mode: queued
triggers:
  - trigger: tapgate.card_scanned
    target: !input readers
    options:
      uid: !input uid
actions: !input actions
