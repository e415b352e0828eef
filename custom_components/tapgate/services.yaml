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
read_sector:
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
change_keys:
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
    new_key_a:
      required: true
      selector:
        text: {}
    new_key_b:
      required: true
      selector:
        text: {}
    access:
      example: b_writes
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
    confirm:
      default: false
      selector:
        boolean: {}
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
read_value:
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
init_value:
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
    value:
      required: true
      example: 100
      selector:
        number:
          min: -2147483648
          max: 2147483647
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
increment_value:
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
    value:
      required: true
      example: 1
      selector:
        number:
          min: 0
          max: 2147483647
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
decrement_value:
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
    value:
      required: true
      example: 1
      selector:
        number:
          min: 0
          max: 2147483647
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
copy_value:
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
    target_block:
      required: true
      example: 5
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
read_pages:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    page:
      required: true
      example: 4
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    count:
      default: 1
      selector:
        number:
          min: 1
          max: 256
          step: 1
          mode: box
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
write_page:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    page:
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
      example: 0011AABB
      selector:
        text: {}
    confirm:
      default: false
      selector:
        boolean: {}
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
read_iso15693_blocks:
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
      example: 7
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    count:
      default: 1
      selector:
        number:
          min: 1
          max: 256
          step: 1
          mode: box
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
write_iso15693_block:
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
      example: 7
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    data:
      required: true
      example: 0011AABB
      selector:
        text: {}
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
read_sr_blocks:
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
      example: 7
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    count:
      default: 1
      selector:
        number:
          min: 1
          max: 256
          step: 1
          mode: box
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
write_sr_block:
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
      example: 7
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    data:
      required: true
      example: 0011AABB
      selector:
        text: {}
    confirm:
      default: false
      selector:
        boolean: {}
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
read_ndef:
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
write_ndef:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    text:
      example: Hello
      selector:
        text: {}
    uri:
      example: tel:+15550100
      selector:
        text: {}
    tag_id:
      example: kitchen-light
      selector:
        text: {}
    confirm:
      default: false
      selector:
        boolean: {}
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
send_apdus:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    apdus:
      required: true
      example:
      - 00A4040007D276000085010100
      selector:
        text:
          multiple: true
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
send_sam_apdus:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
          entity:
          - domain: sensor
    apdus:
      required: true
      example:
      - 00A4040007D276000085010100
      selector:
        text:
          multiple: true
    slot:
      default: 1
      selector:
        number:
          min: 0
          max: 255
          step: 1
          mode: box
    sam_baud:
      default: '9600'
      selector:
        select:
          options:
          - '9600'
          - '19200'
          - '38400'
          - '55800'
          - '57600'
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
