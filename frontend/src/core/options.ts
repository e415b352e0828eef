// What the site offers to choose from.
import { ids, list } from "./changes";
import type { Option } from "./form";
import { site } from "./site";
import { named, t } from "./text";
import type { Wired } from "./types";

export const plain = (name: string): Option => [name, name];

export function namedOptions(kind: string, names: string[]): Option[] {
  return names.map((name) => [name, named(kind, name)]);
}

export function doorOptions(): Option[] {
  return site.policy.doors.map((door) => [door.id, door.name]);
}

export function readerOptions(): Option[] {
  return site.status.readers.map((reader) => [reader.reader, reader.name]);
}

export function groupOptions(): Option[] {
  const inRules = list(site.policy.written.rules).flatMap((rule) => ids(rule.groups));
  return [...new Set([...site.policy.groups, ...inRules])].map(plain);
}

export function scheduleOptions(): Option[] {
  return site.policy.schedules.map((schedule) => plain(schedule.id));
}

export function keyOptions(): Option[] {
  return ["factory", "mad", "ndef", ...site.policy.keys].map(plain);
}

export function can(reader: string | undefined, capability: string): boolean {
  return site.reader(reader)?.can?.includes(capability) ?? false;
}

export function entityName(id: string): string {
  return site.hass.states[id]?.attributes.friendly_name ?? id;
}

function entityOptions(...domains: string[]): Option[] {
  return domains.flatMap((domain) =>
    Object.keys(site.hass.states)
      .filter((id) => id.startsWith(`${domain}.`))
      .map((id): Option => [id, `${entityName(id)} (${id})`])
      .sort((a, b) => a[1].localeCompare(b[1])),
  );
}

export function inputOptions(): Option[] {
  return entityOptions("binary_sensor", "input_boolean", "switch", "schedule", "calendar");
}

// In a list of locks, an entity goes by its id. No entity's id has a colon.
const PULSE = "pulse:";
export const MQTT_LOCK = "mqtt:";

/** A relay on a gateway's reader belongs in that gateway's file. */
export function lockOptions(): Option[] {
  const relays = site.status.readers
    .filter(({ reader }) => can(reader, "pulse") && !reader.includes("/"))
    .map(({ reader, name }): Option => [PULSE + reader, t("door.relay", { reader: name })]);
  return [...entityOptions("lock"), ...relays, ...entityOptions("switch", "input_boolean")];
}

export function lockChoice(lock: Wired | undefined): string {
  return !lock ? "" : (lock.entity ?? (lock.pulse ? PULSE + lock.pulse : MQTT_LOCK));
}

export function chosenLock(choice: string): Wired {
  return choice.startsWith(PULSE) ? { pulse: choice.slice(PULSE.length) } : { entity: choice };
}
