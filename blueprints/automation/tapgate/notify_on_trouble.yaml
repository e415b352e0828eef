blueprint:
  name: Notify of a denial or a forced door
  description: Sends the door's name and what happened, with who was denied and why.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    notify:
      name: Send to
      selector:
        entity:
          filter: {domain: notify}
          multiple: true
    doors:
      name: Doors
      description: Without any, every door.
      default: {}
      selector:
        target:
          entity: {integration: tapgate, domain: event}
    denied:
      name: When access is denied
      default: true
      selector:
        boolean:
    forced:
      name: When a door is forced open
      default: true
      selector:
        boolean:
    held_open:
      name: When a door is held open
      default: false
      selector:
        boolean:

# A burst of denials must not crowd out the forced door that follows it.
mode: parallel
max: 100
triggers:
  - trigger: tapgate.access_denied
    target: !input doors
    enabled: !input denied
  - trigger: tapgate.door_forced
    target: !input doors
    enabled: !input forced
  - trigger: tapgate.door_held_open
    target: !input doors
    enabled: !input held_open
actions:
  - action: notify.send_message
    target:
      entity_id: !input notify
    data:
      message: "{{ trigger.door_name }}: {{ trigger.message }}"
