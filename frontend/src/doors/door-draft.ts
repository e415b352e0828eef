// Between a door as the policy has it and the fields of its form.
import { filled, ids, numberOr } from "../core/changes";
import { chosenLock, lockChoice, MQTT_LOCK } from "../core/options";
import type { Fields, Wired, WrittenDoor } from "../core/types";

export const INPUTS = ["contact", "exit_button", "emergency_release"] as const;
export type DoorDraft = ReturnType<typeof draftOf>;

const text = (value: unknown) => String(value ?? "");
// The policy also takes these words for a flag.
const flag = (value: unknown) => /^(true|yes|on)$/i.test(text(value));

export function draftOf(door: WrittenDoor) {
  const proof = typeof door.require === "object" ? door.require : undefined;
  const mqtt = door.lock?.mqtt as Fields | undefined;
  const alarm = typeof door.alarm === "object" ? (door.alarm as Fields | null) : undefined;
  return {
    name: text(door.name),
    reader: ids(door.reader),
    exit_reader: ids(door.exit_reader),
    lock: lockChoice(door.lock),
    lock_open: flag(door.lock?.open),
    lock_invert: flag(door.lock?.invert),
    bolt: flag(door.lock?.bolt),
    relocks_itself: flag(door.lock?.relocks_itself),
    topic: text(mqtt?.topic),
    unlock_payload: text(mqtt?.unlock),
    lock_payload: text(mqtt?.lock),
    unlock_seconds: text(door.unlock_seconds),
    require: proof ? "sector" : text(door.require ?? "uid").toLowerCase(),
    sector: text(proof?.sector),
    key: text(proof?.key ?? "factory"),
    key_type: text(proof?.key_type ?? "A").toUpperCase(),
    contact: text(door.contact?.entity),
    contact_invert: flag(door.contact?.invert),
    exit_button: text(door.exit_button?.entity),
    exit_button_invert: flag(door.exit_button?.invert),
    emergency_release: text(door.emergency_release?.entity),
    emergency_release_invert: flag(door.emergency_release?.invert),
    held_open_seconds: text(door.held_open_seconds),
    unlock_schedule: text(door.unlock_schedule),
    lockdown_group: ids(door.lockdown_group),
    area: text(door.area),
    passback_minutes: text(door.passback_minutes),
    alarm: alarm !== undefined || flag(door.alarm ?? true),
    alarm_denials: text(alarm?.denials),
    alarm_seconds: text(alarm?.seconds),
  };
}

/** The options that the chosen lock takes. */
export function lockFlags(lock: string) {
  if (!lock || "pulse" in chosenLock(lock)) return [];
  const common = ["bolt", "relocks_itself"] as const;
  if (lock === MQTT_LOCK) return common;
  return [lock.startsWith("lock.") ? "lock_open" : "lock_invert", ...common] as const;
}

function lockOf(draft: DoorDraft): Wired | undefined {
  if (!draft.lock) return undefined;
  const mqtt = filled({
    topic: draft.topic,
    unlock: draft.unlock_payload,
    lock: draft.lock_payload,
  });
  const flags = lockFlags(draft.lock).map((name) => [name.replace(/^lock_/, ""), draft[name]]);
  const target = draft.lock === MQTT_LOCK ? { mqtt } : chosenLock(draft.lock);
  return filled({ ...target, ...Object.fromEntries(flags) });
}

/** `written` gives what the form has no field for. */
export function doorOf(draft: DoorDraft, written: WrittenDoor): Fields {
  const { sector, key, key_type } = draft;
  const proof = typeof written.require === "object" ? written.require : {};
  const alarm = filled({
    denials: numberOr(draft.alarm_denials),
    seconds: numberOr(draft.alarm_seconds),
  });
  const inputs = INPUTS.map((name) => [
    name,
    draft[name] && filled({ entity: draft[name], invert: draft[`${name}_invert`] }),
  ]);
  return {
    ...filled({
      name: draft.name.trim(),
      reader: draft.reader,
      exit_reader: draft.exit_reader,
      lock: lockOf(draft),
      unlock_seconds: numberOr(draft.unlock_seconds),
      require:
        draft.require === "sector"
          ? { ...proof, sector: numberOr(sector), key, key_type }
          : draft.require,
      ...Object.fromEntries(inputs),
      held_open_seconds: numberOr(draft.held_open_seconds),
      unlock_schedule: draft.unlock_schedule,
      lockdown_group: draft.lockdown_group,
      area: draft.area.trim(),
      passback_minutes: numberOr(draft.passback_minutes),
    }),
    alarm: draft.alarm && (Object.keys(alarm).length ? alarm : undefined),
  };
}
