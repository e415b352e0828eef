# Written by script/generate.
card_scanned:
  target:
    entity:
      integration: tapgate
      domain: event
  fields:
    person:
      example: ada
      selector:
        text:
          multiple: true
    card_type:
      selector:
        select:
          options:
          - mifare_mini
          - mifare_classic_1k
          - mifare_classic_4k
          - mifare_ultralight
          - mifare_plus
          - mifare_desfire
          - iso14443_4a
          - iso14443a
          - iso14443b
          - st_sr
          - iso15693
          - felica
          - resident_id
          translation_key: card_type
          multiple: true
    uid:
      example: BD-32-30-63
      selector:
        text:
          multiple: true
access_granted:
  target:
    entity:
      integration: tapgate
      domain: event
  fields:
    person:
      example: ada
      selector:
        text:
          multiple: true
    card_type:
      selector:
        select:
          options:
          - mifare_mini
          - mifare_classic_1k
          - mifare_classic_4k
          - mifare_ultralight
          - mifare_plus
          - mifare_desfire
          - iso14443_4a
          - iso14443a
          - iso14443b
          - st_sr
          - iso15693
          - felica
          - resident_id
          translation_key: card_type
          multiple: true
    uid:
      example: BD-32-30-63
      selector:
        text:
          multiple: true
    direction:
      selector:
        select:
          options:
          - in
          - out
          translation_key: direction
          multiple: true
access_denied:
  target:
    entity:
      integration: tapgate
      domain: event
  fields:
    person:
      example: ada
      selector:
        text:
          multiple: true
    card_type:
      selector:
        select:
          options:
          - mifare_mini
          - mifare_classic_1k
          - mifare_classic_4k
          - mifare_ultralight
          - mifare_plus
          - mifare_desfire
          - iso14443_4a
          - iso14443a
          - iso14443b
          - st_sr
          - iso15693
          - felica
          - resident_id
          translation_key: card_type
          multiple: true
    uid:
      example: BD-32-30-63
      selector:
        text:
          multiple: true
    direction:
      selector:
        select:
          options:
          - in
          - out
          translation_key: direction
          multiple: true
    reason:
      selector:
        select:
          options:
          - unknown_card
          - disabled
          - clock_untrusted
          - not_yet_valid
          - expired
          - no_rule
          - outside_schedule
          - condition_not_met
          - uses_exhausted
          - storage_failed
          - lockdown
          - offline
          - clone_suspected
          - passback
          - proof_failed
          - lock_failed
          translation_key: reason
          multiple: true
door_forced:
  target:
    entity:
      integration: tapgate
      domain: event
door_held_open:
  target:
    entity:
      integration: tapgate
      domain: event
