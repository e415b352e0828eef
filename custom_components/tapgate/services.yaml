# Written by script/generate.
read_block:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    block:
      required: true
      example: 4
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    key:
      default: factory
      selector:
        text: {}
    key_type:
      default: A
      selector:
        select:
          options:
          - A
          - B
    uid:
      example: BD-32-30-63
      selector:
        text: {}
    wait:
      default: 0
      selector:
        number:
          min: 0
          max: 300
          step: any
          mode: box
          unit_of_measurement: s
write_block:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    block:
      required: true
      example: 4
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    data:
      required: true
      example: 00112233445566778899AABBCCDDEEFF
      selector:
        text: {}
    key:
      default: factory
      selector:
        text: {}
    key_type:
      default: A
      selector:
        select:
          options:
          - A
          - B
    uid:
      example: BD-32-30-63
      selector:
        text: {}
    wait:
      default: 0
      selector:
        number:
          min: 0
          max: 300
          step: any
          mode: box
          unit_of_measurement: s
authenticate_sector:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    sector:
      required: true
      example: 1
      selector:
        number:
          min: 0
          max: 39
          step: 1
          mode: box
    key:
      default: factory
      selector:
        text: {}
    key_type:
      default: A
      selector:
        select:
          options:
          - A
          - B
    uid:
      example: BD-32-30-63
      selector:
        text: {}
    wait:
      default: 0
      selector:
        number:
          min: 0
          max: 300
          step: any
          mode: box
          unit_of_measurement: s
read_resident_id:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    uid:
      example: BD-32-30-63
      selector:
        text: {}
    wait:
      default: 0
      selector:
        number:
          min: 0
          max: 300
          step: any
          mode: box
          unit_of_measurement: s
pulse:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    count:
      default: 1
      selector:
        number:
          min: 1
          max: 255
          step: 1
          mode: box
    on_ms:
      default: 100
      selector:
        number:
          min: 10
          max: 2500
          step: 1
          mode: box
          unit_of_measurement: ms
    off_ms:
      default: 100
      selector:
        number:
          min: 0
          max: 2490
          step: 1
          mode: box
          unit_of_measurement: ms
run_command:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    command:
      required: true
      example: read_info
      selector:
        text: {}
    fields:
      selector:
        object: {}
    then:
      selector:
        object: {}
    confirm:
      default: false
      selector:
        boolean: {}
unlock:
  fields:
    door:
      required: true
      example: front
      selector:
        text: {}
set_policy:
  fields:
    policy:
      required: true
      selector:
        object: {}
get_policy: {}
