"""A gateway's file with one door, as a user would write it."""

from tests.support.bench import ADA, OFFICE_KEY

BASE = "tapgate/hall"
LOCK = "locks/front/set"


def write_gateway_file(folder, reader_port, broker_port, *, model="jmy504a", mqtt="", seconds=1):
    path = folder / "gateway.yaml"
    path.write_text(f"""\
id: hall
timezone: Asia/Kathmandu
state_dir: state
mqtt:
  host: 127.0.0.1
  port: {broker_port}
  {mqtt}
readers:
  front: {{port: "{reader_port}", model: {model}}}
keys:
  office: {OFFICE_KEY}
doors:
  front:
    reader: front
    unlock_seconds: {seconds}
    lock: {{mqtt: {{topic: {LOCK}, unlock: UNLOCK, lock: LOCK}}}}
    require: {{sector: 1, key: office}}
people:
  ada: {{cards: [{ADA}], groups: [family]}}
rules:
  - {{groups: [family], doors: [front]}}
""")
    return path
