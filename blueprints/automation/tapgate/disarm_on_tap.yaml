blueprint:
  name: Disarm an alarm when a card opens a door
  description: >-
    Disarms when a Tapgate door lets a card in. Exit readers, the exit button and the unlock action
    do not disarm. This is as safe as the door's proof: where the door goes by the UID alone, a
    copied card disarms too.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    doors:
      name: Doors
      selector:
        target:
          entity: {integration: tapgate, domain: event}
    alarm:
      name: Alarm
      selector:
        entity:
          filter: {domain: alarm_control_panel}
    people:
      name: People
      description: Their ids in the policy. Without any, everybody whom the door lets in.
      default: []
      selector:
        text: {multiple: true}
    code:
      name: Code
      description: >-
        If the alarm needs one. It is stored and recorded as plain text, so prefer a default code
        in the alarm entity's settings.
      default: ""
      selector:
        text: {type: password}

mode: queued
triggers:
  - trigger: tapgate.access_granted
    target: !input doors
    options:
      person: !input people
      # An exit reader lets out any known card, even a lost one.
      direction: in
conditions:
  - not:
      - condition: state
        entity_id: !input alarm
        state: disarmed
actions:
  - action: alarm_control_panel.alarm_disarm
    target:
      entity_id: !input alarm
    data:
      code: !input code
