// A record of the log in plain words.
import { html, nothing } from "lit";
import { button } from "../core/form";
import { personName, userName } from "../core/names";
import { site } from "../core/site";
import { joined, named, showTime, t } from "../core/text";
import type { LogRecord } from "../core/types";
import { GiveCard } from "./give-card";

const ALARMS = ["door_forced", "door_held_open", "repeated_denials", "lock_failed", "clone_alarm"];

export function tone(eventType: string): string {
  if (eventType === "access_granted") return "good";
  return eventType === "access_denied" || ALARMS.includes(eventType) ? "bad" : "";
}

function actor(by: string): string {
  const user = by.match(/^user:(.*)/)?.[1];
  const gateway = by.match(/^gateway:(.*)/)?.[1];
  if (gateway) return t("gateway.name", { gateway });
  return user ? (userName(user) ?? t("by.user")) : named("by", by);
}

function details(record: LogRecord): string[] {
  const { mode, changed, action, name, error, direction, by } = record;
  return [
    typeof mode === "string" && named("mode", mode),
    Array.isArray(changed) && joined(changed.map((part) => named("section", part))),
    action,
    name,
    error && t("activity.failed", { code: String(error) }),
    direction === "out" && t("activity.leaving"),
    by && t("activity.by", { who: actor(by) }),
  ].filter((detail) => typeof detail === "string");
}

export function recordRow(from: Element, record: LogRecord, withDoor = true) {
  const { event_type: kind, person, uid, door, reason } = record;
  const who = person ? personName(person) : uid;
  const title = [named("event", kind), who, withDoor && door && site.doorName(door)];
  const more = [...details(record), ...(withDoor && person && uid ? [uid] : [])];
  return html`<li class="record">
    <span class="dot ${tone(kind)}"></span>
    <div class="grow">
      ${title.filter(Boolean).join(" · ")}
      ${reason ? html`<small>${named("why", reason)}</small>` : nothing}
      ${more.length ? html`<small>${more.join(" · ")}</small>` : nothing}
      ${
        reason === "unknown_card" && uid
          ? button(t("give.title"), () => new GiveCard().show(from, { uid }), "plain", uid)
          : nothing
      }
    </div>
    <time datetime=${record.time} title=${record.time}>${showTime(record.time)}</time>
  </li>`;
}
