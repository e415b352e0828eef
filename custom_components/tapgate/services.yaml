# Written by script/generate.
inspect_card:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
    key:
      example: office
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
read_block:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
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
set_door_mode:
  fields:
    mode:
      required: true
      selector:
        select:
          options:
          - normal
          - held_unlocked
          - lockdown
    door:
      example: front
      selector:
        text: {}
reset_uses:
  fields:
    person:
      required: true
      example: ada
      selector:
        text: {}
reset_presence:
  fields:
    person:
      example: ada
      selector:
        text: {}
dismiss_notice:
  fields:
    door:
      required: true
      example: front
      selector:
        text: {}
trust_clock:
  fields:
    gateway:
      example: hall
      selector:
        text: {}
set_person:
  fields:
    person:
      required: true
      example: ada
      selector:
        text: {}
    name:
      selector:
        text: {}
    cards:
      selector:
        text:
          multiple: true
    groups:
      selector:
        text:
          multiple: true
    valid_from:
      example: 2026-12-31 17:30
      selector:
        text: {}
    valid_until:
      example: 2026-12-31 17:30
      selector:
        text: {}
    max_uses:
      selector:
        number:
          min: 0
          max: 1000000
          step: 1
          mode: box
    disabled:
      selector:
        boolean: {}
    clear:
      selector:
        text:
          multiple: true
remove_person:
  fields:
    person:
      required: true
      example: ada
      selector:
        text: {}
add_card:
  fields:
    person:
      required: true
      example: ada
      selector:
        text: {}
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
remove_card:
  fields:
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
mark_card_lost:
  fields:
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
enrol_card:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
    person:
      required: true
      example: ada
      selector:
        text: {}
    wait:
      default: 30
      selector:
        number:
          min: 1
          max: 300
          step: any
          mode: box
          unit_of_measurement: s
import_people:
  fields:
    csv:
      required: true
      selector:
        text:
          multiline: true
    apply:
      default: false
      selector:
        boolean: {}
    remove_missing:
      default: false
      selector:
        boolean: {}
    card_format:
      selector:
        select:
          options:
          - hex
          - reversed_hex
          - decimal
    date_order:
      selector:
        select:
          options:
          - day_first
          - month_first
export_people: {}
issue_card:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
    person:
      example: ada
      selector:
        text: {}
    sector:
      selector:
        number:
          min: 1
          max: 31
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
reset_card:
  fields:
    device_id:
      required: true
      selector:
        device:
          filter:
          - integration: tapgate
            manufacturer: Jinmuyu
          - integration: tapgate
            manufacturer: Shengju
    sector:
      selector:
        number:
          min: 1
          max: 31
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
revoke_card:
  fields:
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
unblock_card:
  fields:
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
get_site_key: {}
rotate_site_key: {}
retire_site_key:
  fields:
    version:
      required: true
      selector:
        number:
          min: 1
          max: 255
          step: 1
          mode: box
    confirm:
      default: false
      selector:
        boolean: {}
decide:
  fields:
    door:
      required: true
      example: front
      selector:
        text: {}
    card:
      required: true
      example: BD-32-30-63
      selector:
        text: {}
    at:
      example: 2026-12-24 18:30
      selector:
        text: {}
who_can_open:
  fields:
    door:
      required: true
      example: front
      selector:
        text: {}
    at:
      example: 2026-12-24 18:30
      selector:
        text: {}
get_status: {}
get_log:
  fields:
    event_type:
      example: access_denied
      selector:
        text: {}
    reason:
      example: unknown_card
      selector:
        text: {}
    door:
      selector:
        text: {}
    person:
      selector:
        text: {}
    uid:
      selector:
        text: {}
    since:
      example: '2026-12-01'
      selector:
        text: {}
    until:
      selector:
        text: {}
    limit:
      default: 50
      selector:
        number:
          min: 1
          max: 1000
          step: 1
          mode: box
    before:
      selector:
        text: {}
export_log:
  fields:
    format:
      default: csv
      selector:
        select:
          options:
          - csv
          - json
    event_type:
      example: access_denied
      selector:
        text: {}
    reason:
      example: unknown_card
      selector:
        text: {}
    door:
      selector:
        text: {}
    person:
      selector:
        text: {}
    uid:
      selector:
        text: {}
    since:
      example: '2026-12-01'
      selector:
        text: {}
    until:
      selector:
        text: {}
erase_person:
  fields:
    person:
      required: true
      example: ada
      selector:
        text: {}
    confirm:
      default: false
      selector:
        boolean: {}
acknowledge_damage:
  fields:
    gateway:
      example: hall
      selector:
        text: {}
set_policy:
  fields:
    policy:
      required: true
      selector:
        object: {}
get_policy: {}
